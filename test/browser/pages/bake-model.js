/** The glTF model that the baking tests print on, and the images that they print. */

const COLUMNS = 6;
const ROWS = 4;

/** Where each quarter of the model lies in the texture: upright, turned, mirrored, and past the texture's edge. */
const ISLANDS = [
  (s, t) => [0.04 + 0.41 * s, 0.05 + 0.4 * t],
  (s, t) => [0.75 + 0.25 * s - 0.17 * t, 0.04 + 0.17 * s + 0.25 * t],
  (s, t) => [0.52 - 0.3 * s, 0.53 + 0.4 * t],
  (s, t) => [0.72 + 0.4 * t, 0.56 + 0.37 * s],
];

/** The left or right half of a curved wall that faces +Z, as two islands. Its top hangs on the second bone. */
function half(side, toUv = (uv) => uv) {
  const shape = { POSITION: [], NORMAL: [], TEXCOORD_0: [], JOINTS_0: [], WEIGHTS_0: [], indices: [] };
  for (const level of [0, 1]) {
    for (let row = 0; row <= ROWS; row++) {
      for (let column = 0; column <= COLUMNS; column++) {
        const vertex = shape.POSITION.length / 3;
        const [angle, y] = [1.2 * (side - 1 + column / COLUMNS), level - 1 + row / ROWS];
        shape.POSITION.push(Math.sin(angle), y, Math.cos(angle));
        shape.NORMAL.push(Math.sin(angle), 0, Math.cos(angle));
        shape.TEXCOORD_0.push(...toUv(ISLANDS[2 * side + level](column / COLUMNS, row / ROWS)));
        shape.JOINTS_0.push(0, 1, 0, 0);
        shape.WEIGHTS_0.push((1 - y) / 2, (1 + y) / 2, 0, 0);
        const above = vertex + COLUMNS + 1;
        if (row < ROWS && column < COLUMNS) shape.indices.push(vertex, vertex + 1, above + 1, vertex, above + 1, above);
      }
    }
  }
  return shape;
}

function paint(size, draw) {
  const canvas = Object.assign(document.createElement('canvas'), { width: size, height: size });
  const pen = canvas.getContext('2d');
  pen.scale(size / 8, size / 8);
  draw((colour, ...box) => Object.assign(pen, { fillStyle: colour }).fillRect(...box));
  return canvas;
}

/** A green F on orange, with a clear corner and a corner that is half clear. No flip or turn leaves it the same. */
export const label = (size = 256) =>
  paint(size, (fill) => {
    fill('#e07020', 0, 0, 5, 8);
    fill('#e07020', 5, 0, 3, 3);
    fill('#ffffffb0', 5, 3, 3, 2);
    for (const bar of [
      [1, 1, 1, 6],
      [1, 1, 5, 1],
      [1, 3, 3, 1],
    ])
      fill('#30c060', ...bar);
  });

/** Opaque, and darker to the right. */
export const shades = () =>
  paint(128, (fill) => {
    for (const [i, colour] of ['#fff', '#bbb', '#777', '#000'].entries()) fill(colour, 2 * i, 0, 2, 8);
  });

/** Ways to spoil the UVs. */
const LAYOUTS = {
  folded: ([u, v]) => [Math.abs(u - 0.5), v],
  tiled: ([u, v]) => [3 * u, 3 * v],
  palette: () => [0.5, 0.5],
  tiny: ([u, v]) => [u / 16, v / 16],
  inside: ([u, v]) => [0.85 * u, v],
};

/** The model's own texture. */
export const base = (size) =>
  paint(size, (fill) => {
    fill('#4060d0', 0, 0, 8, 8);
    fill('#9090a0', 0, 0, 8, 2);
    fill('#a040a0', 2, 4, 1, 3);
  });

/**
 * A mesh of two primitives that share a texture. Out of sight, a second mesh named "swatch" carries a material with the
 * label, and with the properties of `swatch`. `wall` has properties for the wall's material, `map` for its use of the
 * texture (null for none), and `uvs` names its set of UVs and `layout` one of `LAYOUTS`. `baseMap` is the texture's size, or
 * 'clear' for one with clear pixels.
 */
export function modelText({
  skinned,
  mirrored,
  swatch = {},
  wall,
  map,
  sampler,
  layout,
  uvs = 'TEXCOORD_0',
  coloured,
  twice,
  instanced,
  baseMap = 128,
} = {}) {
  const file = { asset: { version: '2.0' }, accessors: [], bufferViews: [], buffers: [] };
  function add(array, type, more) {
    const uri = `data:application/octet-stream;base64,${btoa(String.fromCharCode(...new Uint8Array(array.buffer)))}`;
    const buffer = file.buffers.push({ uri, byteLength: array.byteLength }) - 1;
    const bufferView = file.bufferViews.push({ buffer, byteLength: array.byteLength }) - 1;
    const count = array.length / (Number(type[3]) || 1);
    const componentType = array instanceof Float32Array ? 5126 : 5123;
    return file.accessors.push({ bufferView, componentType, count, type, ...more }) - 1;
  }
  function primitive(shape, material, withSkin) {
    const floats = (name, type, more) => add(Float32Array.from(shape[name]), type, more);
    const attributes = {
      POSITION: floats('POSITION', 'VEC3', { min: [-1, -1, 0], max: [1, 1, 1] }),
      NORMAL: floats('NORMAL', 'VEC3'),
    };
    if (uvs) attributes.TEXCOORD_0 = add(new Float32Array(shape.TEXCOORD_0.length), 'VEC2');
    if (uvs) attributes[uvs] = floats('TEXCOORD_0', 'VEC2');
    if (coloured)
      attributes.COLOR_0 = add(
        Float32Array.from(shape.NORMAL, (value) => (value + 1) / 2),
        'VEC3',
      );
    if (withSkin) {
      attributes.JOINTS_0 = add(Uint16Array.from(shape.JOINTS_0), 'VEC4');
      attributes.WEIGHTS_0 = floats('WEIGHTS_0', 'VEC4');
    }
    return { attributes, indices: add(Uint16Array.from(shape.indices), 'SCALAR'), material };
  }
  const extensions = { KHR_materials_unlit: {} };
  const { factor, transform, ...alpha } = swatch;
  const baseColorTexture = { index: 1, extensions: transform && { KHR_texture_transform: transform } };
  const keys = {
    input: add(Float32Array.of(0, 1), 'SCALAR', { min: [0], max: [1] }),
    output: add(Float32Array.of(0, 50, 0, 0, 60, 0), 'VEC3'),
  };
  const instancing = instanced && {
    EXT_mesh_gpu_instancing: { attributes: { TRANSLATION: add(Float32Array.of(0, 0, 0, 0, 2.05, 0), 'VEC3') } },
  };
  const wallMap = map === null ? undefined : { index: 0, ...map };
  return JSON.stringify({
    meshes: [
      { primitives: [0, 1].map((side) => primitive(half(side, LAYOUTS[layout]), 0, skinned)) },
      { primitives: [primitive(half(0), 1, false)] },
    ],
    ...file,
    extensionsUsed: ['KHR_materials_unlit', 'KHR_texture_transform', 'EXT_mesh_gpu_instancing'],
    animations: [{ samplers: [keys], channels: [{ sampler: 0, target: { node: 1, path: 'translation' } }] }],
    scene: 0,
    scenes: [{ nodes: twice ? [0, 1, 2, 4] : [0, 1, 2] }],
    nodes: [
      {
        name: 'wall',
        mesh: 0,
        skin: skinned ? 0 : undefined,
        scale: [mirrored ? -1 : 1, 1, 1],
        extensions: instancing,
      },
      { name: 'swatch', mesh: 1, translation: [0, 50, 0] },
      { name: 'foot', children: [3] },
      { name: 'head', rotation: [0, 0, Math.sin(0.15), Math.cos(0.15)] },
      ...(twice ? [{ name: 'twin', mesh: 0, translation: [0.9, 0.9, 0.5], scale: [0.25, 0.25, 0.25] }] : []),
    ],
    skins: skinned ? [{ joints: [2, 3] }] : undefined,
    materials: [
      { pbrMetallicRoughness: { baseColorTexture: wallMap, baseColorFactor: [0.6, 1, 0.7, 1] }, extensions, ...wall },
      { pbrMetallicRoughness: { baseColorTexture, baseColorFactor: factor }, extensions, ...alpha },
    ],
    samplers: [{ ...sampler }],
    textures: [{ source: 0, sampler: 0 }, { source: 1 }],
    images: [baseMap === 'clear' ? label() : base(baseMap), label()].map((canvas) => ({ uri: canvas.toDataURL() })),
  });
}
