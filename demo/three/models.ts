import {
  BufferGeometry,
  Float32BufferAttribute,
  Group,
  Mesh,
  MeshBasicMaterial,
  MeshStandardMaterial,
  type Object3D,
  Texture,
} from 'three';
import type { Model } from '../shared/models.js';
import type { Shape } from '../shared/shapes.js';

export function toGeometry({ points, indices, colors, uvs }: Shape): BufferGeometry {
  const geometry = new BufferGeometry().setIndex(indices);
  geometry.setAttribute('position', new Float32BufferAttribute(points.flat(), 3));
  if (colors) geometry.setAttribute('color', new Float32BufferAttribute(colors.flat(), 3));
  geometry.computeVertexNormals();
  return uvs ? geometry.toNonIndexed().setAttribute('uv', new Float32BufferAttribute(uvs.flat(), 2)) : geometry;
}

/** A group with a mesh for each part. */
export function toGroup(model: Model): Group {
  const meshes = model.map(({ shape, color, at = [0, 0, 0], roughness = 0.9, unlit }) => {
    const paint = { color, vertexColors: shape.colors !== undefined };
    const material = unlit ? new MeshBasicMaterial(paint) : new MeshStandardMaterial({ ...paint, roughness });
    const mesh = new Mesh(toGeometry(shape), material);
    mesh.position.set(...at);
    return Object.assign(mesh, { castShadow: true, receiveShadow: true });
  });
  return new Group().add(...meshes);
}

/** Frees what `root` and its descendants hold on the GPU. */
export function disposeTree(root: Object3D): void {
  // The nodes are collected first, since a decal leaves its parent when it is disposed.
  const nodes: Object3D[] = [];
  root.traverse((node) => nodes.push(node));
  for (const node of nodes) {
    node.dispose();
    if (!(node instanceof Mesh)) continue;
    node.geometry.dispose();
    for (const material of [node.material].flat()) {
      for (const value of Object.values(material)) if (value instanceof Texture) value.dispose();
      material.dispose();
    }
  }
}
