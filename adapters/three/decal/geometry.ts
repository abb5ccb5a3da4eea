import { BufferGeometry, Float32BufferAttribute, Uint16BufferAttribute } from 'three';
import type { DecalVertices } from '../../../src/decal/build/vertices.js';
import type { KeptVertices } from '../../../src/decal/scene/piece.js';

export function toGeometry(decal: DecalVertices): BufferGeometry {
  const { positions, normals, uvs, alphas, indices, joints, weights } = decal;
  const geometry = new BufferGeometry();
  geometry.setAttribute('position', new Float32BufferAttribute(positions, 3));
  geometry.setAttribute('normal', new Float32BufferAttribute(normals, 3));
  geometry.setAttribute('uv', new Float32BufferAttribute(uvs, 2));
  const colours = alphas?.flatMap((alpha) => [1, 1, 1, alpha]);
  if (colours) geometry.setAttribute('color', new Float32BufferAttribute(colours, 4));
  if (joints.length > 0) {
    geometry.setAttribute('skinIndex', new Uint16BufferAttribute(joints[0], 4));
    geometry.setAttribute('skinWeight', new Float32BufferAttribute(weights[0], 4));
  }
  return geometry.setIndex(indices);
}

/** The vertices with the arrays of the geometry that was made of them. */
export function shareArrays(decal: DecalVertices, { attributes, index }: BufferGeometry): KeptVertices {
  const { position, normal, uv } = attributes;
  return { ...decal, positions: position.array, normals: normal.array, uvs: uv.array, indices: index?.array ?? [] };
}
