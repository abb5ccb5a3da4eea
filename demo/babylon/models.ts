import { PBRMaterial } from '@babylonjs/core/Materials/PBR/pbrMaterial.js';
import { Color3 } from '@babylonjs/core/Maths/math.color.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { VertexData } from '@babylonjs/core/Meshes/mesh.vertexData.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { Model } from '../shared/models.js';
import type { Point, Shape } from '../shared/shapes.js';

/** Mirrors x, as Babylon's glTF loader does. */
export function leftHanded([x, y, z]: Point): Vector3 {
  return new Vector3(-x, y, z);
}

export function toMesh({ points, indices, colors, uvs }: Shape, scene: Scene): Mesh {
  const positions = points.flatMap((point) => leftHanded(point).asArray());
  const normals: number[] = [];
  VertexData.ComputeNormals(positions, indices, normals);
  const data = Object.assign(new VertexData(), { positions, normals, indices });
  if (colors) data.colors = colors.flatMap((color) => [...color, 1]);
  const mesh = new Mesh('part', scene);
  data.applyToMesh(mesh);
  if (uvs) mesh.convertToUnIndexedMesh().setVerticesData('uv', uvs.flat());
  return mesh;
}

export const toLinear = (color: string): Color3 => Color3.FromHexString(color).toLinearSpace();

export function createMaterial(color: string, roughness: number, scene: Scene): PBRMaterial {
  return Object.assign(new PBRMaterial(color, scene), { albedoColor: toLinear(color), roughness, metallic: 0 });
}

/** A node with a mesh for each part. */
export function toNode(model: Model, scene: Scene): TransformNode {
  const parent = new TransformNode('model', scene);
  for (const { shape, color, at = [0, 0, 0] as const, roughness = 0.9, unlit = false } of model) {
    const look = { material: Object.assign(createMaterial(color, roughness, scene), { unlit }), receiveShadows: true };
    Object.assign(toMesh(shape, scene), look, { parent, position: leftHanded(at) });
  }
  return parent;
}

/** Updates world matrices and bounding boxes. Babylon otherwise picks a mesh in its rest pose, where it was last drawn. */
export function refreshPose(model: TransformNode): void {
  for (const node of [model, ...model.getChildTransformNodes()]) node.computeWorldMatrix(true);
  for (const mesh of model.getChildMeshes(false, ({ name }) => name !== 'decal')) {
    mesh.skeleton?.prepare(true);
    if (mesh.skeleton || mesh.morphTargetManager) mesh.refreshBoundingInfo({ applySkeleton: true, applyMorph: true });
  }
}
