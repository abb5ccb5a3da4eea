/** Walls with UVs, decals of plain colours and blank textures, for the baking tests. */
import { RawTexture } from '@babylonjs/core/Materials/Textures/rawTexture.js';
import { Texture } from '@babylonjs/core/Materials/Textures/texture.js';
import { Color3 } from '@babylonjs/core/Maths/math.color.js';
import * as THREE from 'three';
import { decalRig } from './decal-rig.js';
import * as g from './geometry.js';

/** Walls that face +Z, side by side from x = 0 to 1, and from y = 0 to 1. Each is `n` by `n` squares, and a UV island. */
export function walls(islands, n = 1) {
  const shape = { positions: [], indices: [], uvs: [] };
  for (const [i, toUv] of islands.entries()) {
    for (let row = 0; row <= n; row++) {
      for (let column = 0; column <= n; column++) {
        const vertex = shape.positions.length / 3;
        shape.positions.push((i + column / n) / islands.length, row / n, 0);
        shape.uvs.push(...toUv(column / n, row / n));
        const above = vertex + n + 1;
        if (row < n && column < n) shape.indices.push(vertex, vertex + 1, above + 1, vertex, above + 1, above);
      }
    }
  }
  return shape;
}

export const whole = (s, t) => [s, t];
export const box = (u0, v0, u1, v1) => (s, t) => [u0 + s * (u1 - u0), v0 + t * (v1 - v0)];
export const pixelAt = ({ data, width }, x, y) => [...data.subarray(4 * (y * width + x), 4 * (y * width + x) + 4)];
export const pixelsOf = ({ data }) => g.rows([...data], 4);

export function bakeRig(rig) {
  function setUvs(mesh, uvs, channel = 0) {
    if (rig.scene) return mesh.setVerticesData(['uv', 'uv2'][channel], uvs);
    mesh.geometry.setAttribute(['uv', 'uv1'][channel], new THREE.Float32BufferAttribute(uvs, 2));
    return mesh;
  }
  /** The colour is sRGB. */
  function paint(colour, opacity = 1) {
    const material = decalRig(rig).material();
    if (rig.scene) return Object.assign(material, { diffuseColor: new Color3(...colour), alpha: opacity });
    material.color.setRGB(...colour, THREE.SRGBColorSpace);
    return Object.assign(material, { opacity, transparent: true });
  }
  function wall(islands = [whole], n = 1) {
    const shape = walls(islands, n);
    return setUvs(rig.mesh(shape), shape.uvs);
  }
  function print(mesh, [x, y], width, height, options) {
    const size = rig.vec([width, height, 1]);
    return rig.api.createDecal(
      { point: rig.vec([x, y, 0]) },
      { meshes: mesh, size, material: paint([1, 0, 0]), ...options },
    );
  }
  /** A texture that a mesh samples at `uv * scale + offset`. */
  function texture(
    [width, height],
    { scale = [1, 1], offset = [0, 0], wrap = 'repeat', flip = false, channel = 0 } = {},
  ) {
    const data = new Uint8Array(4 * width * height);
    if (rig.scene) {
      const mode = {
        repeat: Texture.WRAP_ADDRESSMODE,
        clamp: Texture.CLAMP_ADDRESSMODE,
        mirror: Texture.MIRROR_ADDRESSMODE,
      }[wrap];
      const transform = {
        uScale: scale[0],
        vScale: scale[1],
        uOffset: offset[0],
        vOffset: offset[1],
        uRotationCenter: 0,
        vRotationCenter: 0,
      };
      const made = RawTexture.CreateRGBATexture(data, width, height, rig.scene(), false, flip);
      // A NullEngine never uploads it.
      made.getInternalTexture().isReady = true;
      return Object.assign(made, transform, { wrapU: mode, wrapV: mode, coordinatesIndex: channel });
    }
    const mode = {
      repeat: THREE.RepeatWrapping,
      clamp: THREE.ClampToEdgeWrapping,
      mirror: THREE.MirroredRepeatWrapping,
    }[wrap];
    const transform = { repeat: new THREE.Vector2(...scale), offset: new THREE.Vector2(...offset) };
    return Object.assign(new THREE.DataTexture(data, width, height), transform, {
      wrapS: mode,
      wrapT: mode,
      flipY: flip,
      channel,
    });
  }
  return { setUvs, texture, paint, wall, print, bake: rig.api.bakeDecals };
}
