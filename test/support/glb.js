/** A .glb of one mesh. `change` may edit its manifest. */
export function glb({ positions, indices }, change = () => {}) {
  const data = Buffer.concat(
    [Float32Array.from(positions), Uint32Array.from(indices)].map(({ buffer }) => Buffer.from(buffer)),
  );
  const manifest = {
    asset: { version: '2.0' },
    scenes: [{ nodes: [0] }],
    nodes: [{ mesh: 0, scale: [-40, 40, 40] }],
    meshes: [{ primitives: [{ attributes: { POSITION: 0 }, indices: 1 }] }],
    accessors: [
      {
        bufferView: 0,
        componentType: 5126,
        count: positions.length / 3,
        type: 'VEC3',
        min: [-1, -1, -1],
        max: [1, 1, 1],
      },
      { bufferView: 0, byteOffset: 4 * positions.length, componentType: 5125, count: indices.length, type: 'SCALAR' },
    ],
    bufferViews: [{ buffer: 0, byteLength: data.length }],
    buffers: [{ byteLength: data.length }],
  };
  change(manifest);
  const text = JSON.stringify(manifest);
  const json = Buffer.from(text.padEnd(4 * Math.ceil(text.length / 4)));
  const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
  const total = 28 + json.length + data.length;
  return Buffer.concat([
    Buffer.from('glTF'),
    words(2, total, json.length),
    Buffer.from('JSON'),
    json,
    words(data.length),
    Buffer.from('BIN\0'),
    data,
  ]);
}
