import { Constants } from '@babylonjs/core/Engines/constants.js';
import type { Material } from '@babylonjs/core/Materials/material.js';
import { Matrix } from '@babylonjs/core/Maths/math.vector.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { InstancedMesh } from '@babylonjs/core/Meshes/instancedMesh.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { loadMatrix, mat4, multiply } from '../../../src/math/matrix.js';
import { type MeshData, recordOf, resizeMorphs } from '../../../src/mesh/mesh.js';
import { readInstanceMatrix } from '../batch/instance-store.js';
import { readAttribute, stripToList } from './attributes.js';

const instanceMatrix = /* @__PURE__ */ new Matrix();
const matrix = mat4();

/** The mesh that holds the geometry. */
export function sourceOf(mesh: AbstractMesh): Mesh {
  return (mesh as InstancedMesh).sourceMesh ?? (mesh as Mesh);
}

export function isStrip(mesh: AbstractMesh): boolean {
  return mesh.material?.fillMode === Constants.MATERIAL_TriangleStripDrawMode;
}

/** Whether `mesh` draws triangles, rather than lines or points. */
export function isSurface(mesh: AbstractMesh | null | undefined): mesh is AbstractMesh {
  if (typeof mesh?.getTotalVertices !== 'function' || mesh.getClassName().includes('Line')) return false;
  const mode = mesh.material?.fillMode ?? Constants.MATERIAL_TriangleFillMode;
  return mode === Constants.MATERIAL_TriangleFillMode || mode === Constants.MATERIAL_WireFrameFillMode || isStrip(mesh);
}

/** `MeshData.front` for a mesh that is drawn with `material`. */
export function frontOf(mesh: Mesh, material: Material | null): number {
  const clockwise = (material?.sideOrientation ?? mesh.sideOrientation) === Constants.MATERIAL_ClockWiseSideOrientation;
  return clockwise === mesh.getScene().useRightHandedSystem ? -1 : 1;
}

function readMorphs(data: MeshData, { morphTargetManager: manager }: Mesh): void {
  resizeMorphs(data, manager?.numTargets ?? 0);
  for (let i = 0; manager && i < manager.numTargets; i++) {
    const target = manager.getTarget(i);
    data.morphs[i].weight = target.influence;
    data.morphs[i].positions = manager.enablePositionMorphing ? target.getPositions() : null;
    data.morphs[i].normals = manager.enableNormalMorphing ? target.getNormals() : null;
  }
}

/** The kinds of vertex data for each set of four bones. */
export const JOINTS = ['matricesIndices', 'matricesIndicesExtra'];
export const WEIGHTS = ['matricesWeights', 'matricesWeightsExtra'];

function readSkin(data: MeshData, mesh: Mesh): void {
  const { skeleton } = mesh;
  data.skinApplied = !!skeleton && !mesh.computeBonesUsingShaders;
  const sets = !skeleton ? 0 : mesh.numBoneInfluencers > 4 ? 2 : 1;
  let set = 0;
  for (; set < sets; set++) {
    const joints = readAttribute(mesh, JOINTS[set]);
    const weights = readAttribute(mesh, WEIGHTS[set]);
    if (!joints || !weights) break;
    data.joints[set] = joints;
    data.weights[set] = weights;
  }
  data.joints.length = data.weights.length = set;
  if (skeleton && set > 0) data.bones = skeleton.getTransformMatrices(mesh);
}

/** All of `readMesh` but the world matrix, with the bones as Babylon last computed them. */
export function readShape(mesh: AbstractMesh): MeshData {
  const source = sourceOf(mesh);
  const data = recordOf(mesh);
  data.positions = readAttribute(source, 'position') ?? [];
  data.normals = readAttribute(source, 'normal');
  const indices = source.getIndices();
  data.indices = indices?.length ? indices : null;
  if (isStrip(mesh)) data.indices = stripToList(data.indices ?? [...Array(data.positions.length / 3).keys()]);
  data.end = data.indices?.length ?? data.positions.length / 3;
  data.front = frontOf(source, source.material);
  readMorphs(data, source);
  readSkin(data, source);
  return data;
}

/** The mesh as it is drawn; with an `instance` of 0 or more, that thin instance. The next call for it overwrites this. */
export function readMesh(mesh: AbstractMesh, instance: number): MeshData {
  mesh.skeleton?.prepare(true);
  const data = readShape(mesh);
  loadMatrix(data.world, mesh.computeWorldMatrix(true).m, 0);
  if (instance >= 0) {
    loadMatrix(matrix, readInstanceMatrix(instanceMatrix, sourceOf(mesh), instance).m, 0);
    multiply(data.world, data.world, matrix);
  }
  return data;
}

/** Every drawn copy of the mesh, one after another. */
export function* readCopies(mesh: AbstractMesh): Generator<MeshData> {
  if (!mesh.hasThinInstances) yield readMesh(mesh, -1);
  else for (let index = 0; index < sourceOf(mesh).thinInstanceCount; index++) yield readMesh(mesh, index);
}

/** Brings up to date all that picking reads. Left alone, Babylon picks a skinned or morphed mesh at rest. */
export function refreshSurface(mesh: AbstractMesh): void {
  mesh.computeWorldMatrix(true);
  if (mesh.hasThinInstances) {
    sourceOf(mesh).thinInstanceEnablePicking = true;
  } else if (mesh.skeleton || sourceOf(mesh).morphTargetManager) {
    mesh.skeleton?.prepare(true);
    mesh.refreshBoundingInfo({ applySkeleton: mesh.computeBonesUsingShaders, applyMorph: true });
  }
}
