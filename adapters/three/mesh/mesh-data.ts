import { Matrix4, type Mesh, type Object3D, type SkinnedMesh } from 'three';
import { loadMatrix } from '../../../src/math/matrix.js';
import { type MeshData, type Morph, markFreed, morphSlot } from '../../../src/mesh/mesh.js';
import { truncate } from '../../../src/mesh/submeshes.js';
import { refreshWorld } from '../align/pose.js';
import { findInstances, idLimit, isBatched, isInstanceDrawn, isInstanced } from '../batch/instance-store.js';
import { readAttribute } from './attributes.js';
import { instanceRevision } from './batched.js';
import { findFreed, hasFreedInstances } from './freed.js';
import { revisionOf } from './revision.js';
import { readSubmeshes } from './submeshes.js';

const matrix = /* @__PURE__ */ new Matrix4();
/** Stands in for the mesh that `getMorphAt` writes to. */
const instanceMorphs = { morphTargetInfluences: [] as number[] };

/** The flags of three's and its addons' meshes whose vertices are a template, from which a shader builds what is drawn. */
interface Template {
  readonly isLineSegments2?: boolean;
  readonly isGaussianSplat?: boolean;
  readonly isLensflare?: boolean;
  readonly isLensflareMesh?: boolean;
  readonly isQuadMesh?: boolean;
  readonly geometry?: { readonly isLineSegmentsGeometry?: boolean };
}

function isTemplate(mesh: Template): boolean | undefined {
  const isLine = mesh.isLineSegments2 || mesh.geometry?.isLineSegmentsGeometry;
  return isLine || mesh.isGaussianSplat || mesh.isLensflare || mesh.isLensflareMesh || mesh.isQuadMesh;
}

/** Whether `object` draws its own triangles. */
export function hasTriangles(object: Object3D | undefined): object is Mesh {
  return (object as Mesh)?.isMesh === true && !isTemplate(object as Template);
}

export function isSkinned(mesh: Mesh): mesh is SkinnedMesh {
  return (mesh as SkinnedMesh).isSkinnedMesh === true && (mesh as SkinnedMesh).skeleton !== undefined;
}

/** Fills in all of a morph target but its weight. */
export function readMorphTarget(out: Morph, { geometry: { morphAttributes } }: Mesh, index: number): void {
  out.index = index;
  out.positions = readAttribute(morphAttributes.position?.[index], 3);
  out.normals = readAttribute(morphAttributes.normal?.[index], 3);
}

function readMorphs(data: MeshData, mesh: Mesh, instance: number): void {
  const { morphAttributes, morphTargetsRelative } = mesh.geometry;
  const count = isBatched(mesh) ? 0 : (morphAttributes.position?.length ?? 0);
  let weights = mesh.morphTargetInfluences;
  if (isInstanced(mesh) && mesh.morphTexture) {
    weights = instanceMorphs.morphTargetInfluences;
    weights.length = count;
    mesh.getMorphAt(instance, instanceMorphs as Mesh);
  }
  data.morphable = count > 0;
  data.relative = morphTargetsRelative;
  let active = 0;
  for (let i = 0; i < count; i++) {
    if (!weights?.[i]) continue;
    const target = morphSlot(data, active++);
    target.weight = weights[i];
    readMorphTarget(target, mesh, i);
  }
  truncate(data.morphs, active);
}

function readSkin(data: MeshData, mesh: Mesh): void {
  const { attributes } = mesh.geometry;
  const joints = isSkinned(mesh) && readAttribute(attributes.skinIndex, 4);
  const weights = joints && readAttribute(attributes.skinWeight, 4);
  if (!joints || !weights) {
    truncate(data.joints, 0);
    truncate(data.weights, 0);
    return;
  }
  data.joints[0] = joints;
  data.weights[0] = weights;
  const { bones, boneInverses } = mesh.skeleton;
  if (data.bones.length !== 16 * bones.length) data.bones = new Float64Array(16 * bones.length);
  for (let i = 0; i < bones.length; i++) {
    matrix.multiplyMatrices(mesh.bindMatrixInverse, bones[i].matrixWorld);
    matrix.multiply(boneInverses[i]).multiply(mesh.bindMatrix);
    (data.bones as Float64Array).set(matrix.elements, 16 * i);
  }
}

/** Sets only `data.world`. */
export function readWorld(data: MeshData, mesh: Mesh, instance: number): void {
  if (isBatched(mesh) || (isInstanced(mesh) && !hasFreedInstances(mesh))) {
    mesh.getMatrixAt(instance, matrix);
    loadMatrix(data.world, matrix.premultiply(mesh.matrixWorld).elements, 0);
  } else loadMatrix(data.world, mesh.matrixWorld.elements, 0);
}

/** The part of `readMesh` that says where the vertices are drawn, which is all that a single triangle needs. */
export function readVertices(data: MeshData, mesh: Mesh, instance: number): MeshData {
  const { attributes } = mesh.geometry;
  data.freedBounds = findFreed(mesh, isSkinned(mesh));
  data.positions = readAttribute(attributes.position, 3) ?? [];
  data.normals = readAttribute(attributes.normal, 3);
  readMorphs(data, mesh, instance);
  readSkin(data, mesh);
  readWorld(data, mesh, instance);
  return data;
}

/** Fills `data` with the mesh as it is drawn or, for an InstancedMesh or a BatchedMesh, with one instance. */
export function readMesh(data: MeshData, mesh: Mesh, instance: number): MeshData {
  readVertices(data, mesh, instance);
  const { index, drawRange } = mesh.geometry;
  data.indices = index?.array ?? null;
  const batched = isBatched(mesh) ? instanceRevision(mesh, instance) : null;
  data.revision = batched ?? revisionOf(mesh.geometry);
  const { start, count } = batched ?? drawRange;
  data.start = start;
  data.end = Math.min(start + count, index?.count ?? data.positions.length / 3);
  if (data.freedBounds) markFreed(data, data.freedBounds);
  readSubmeshes(data, mesh);
  return data;
}

/** Fills `data` with each drawn copy of the mesh in turn, and yields its instance, or −1 for a plain mesh. */
export function* readCopies(data: MeshData, mesh: Mesh): Generator<number> {
  if (isBatched(mesh)) {
    for (const id of findInstances(mesh)) {
      if (!isInstanceDrawn(mesh, id)) continue;
      readMesh(data, mesh, id);
      yield id;
    }
  } else if (isInstanced(mesh)) {
    for (let id = 0, read = 0; id < idLimit(mesh); id++) {
      if (!isInstanceDrawn(mesh, id)) continue;
      if (read++ === 0 || mesh.morphTexture) readMesh(data, mesh, id);
      else readWorld(data, mesh, id);
      yield id;
    }
  } else {
    readMesh(data, mesh, -1);
    yield -1;
  }
}

/** Brings up to date all the matrices that raycasting and `readMesh` read. */
export function refreshSurface(mesh: Mesh): void {
  refreshWorld(mesh);
  if (!isSkinned(mesh)) return;
  for (const bone of mesh.skeleton.bones) refreshWorld(bone);
  // Only this call updates a SkinnedMesh's `bindMatrixInverse`.
  mesh.updateMatrixWorld();
}
