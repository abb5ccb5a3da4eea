import { BackSide, type BatchedMesh, Matrix4, type Mesh, type Object3D, type SkinnedMesh } from 'three';
import { type MeshData, recordOf, resizeMorphs } from '../../../src/mesh/mesh.js';
import { refreshWorld } from '../align/pose.js';
import { findInstances, isBatched, isDrawn, isInstanced } from '../batch/instance-store.js';
import { readAttribute } from './attributes.js';

const matrix = /* @__PURE__ */ new Matrix4();
const range = {} as NonNullable<ReturnType<BatchedMesh['getGeometryRangeAt']>>;
/** Stands in for the mesh that `getMorphAt` writes to. */
const instanceMorphs = { morphTargetInfluences: [] as number[] };

/** Whether `object` draws triangles of its own. The thick lines of the addons are meshes in name only. */
export function isSurface(object: Object3D | undefined): object is Mesh {
  return (object as Mesh)?.isMesh === true && !('isLineSegments2' in (object as Mesh));
}

export function isSkinned(mesh: Mesh): mesh is SkinnedMesh {
  return (mesh as SkinnedMesh).isSkinnedMesh === true && (mesh as SkinnedMesh).skeleton !== undefined;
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
  data.relative = morphTargetsRelative;
  resizeMorphs(data, count);
  for (let i = 0; i < count; i++) {
    const target = data.morphs[i];
    target.weight = weights?.[i] ?? 0;
    target.positions = target.weight === 0 ? null : readAttribute(morphAttributes.position?.[i], 3);
    target.normals = target.weight === 0 ? null : readAttribute(morphAttributes.normal?.[i], 3);
  }
}

function readSkin(data: MeshData, mesh: Mesh): void {
  const joints = readAttribute(mesh.geometry.attributes.skinIndex, 4);
  const weights = readAttribute(mesh.geometry.attributes.skinWeight, 4);
  if (!isSkinned(mesh) || !joints || !weights) {
    data.joints.length = data.weights.length = 0;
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

/** The mesh as it is drawn; of an InstancedMesh or a BatchedMesh, one instance. The next call for it overwrites this. */
export function readMesh(mesh: Mesh, instance: number): MeshData {
  const data = recordOf(mesh);
  const { attributes, index, drawRange } = mesh.geometry;
  data.positions = readAttribute(attributes.position, 3) ?? [];
  data.normals = readAttribute(attributes.normal, 3);
  data.indices = index?.array ?? null;
  if (isBatched(mesh)) mesh.getGeometryRangeAt(mesh.getGeometryIdAt(instance), range);
  const { start, count } = isBatched(mesh) ? range : drawRange;
  data.start = start;
  data.end = Math.min(start + count, index?.count ?? data.positions.length / 3);
  data.front = data.normalSign = !Array.isArray(mesh.material) && mesh.material.side === BackSide ? -1 : 1;
  readMorphs(data, mesh, instance);
  readSkin(data, mesh);
  if (isInstanced(mesh) || isBatched(mesh)) mesh.getMatrixAt(instance, matrix);
  else matrix.identity();
  data.world.set(matrix.premultiply(mesh.matrixWorld).elements);
  return data;
}

/** Every drawn copy of the mesh, one after another. */
export function* readCopies(mesh: Mesh): Generator<MeshData> {
  if (isBatched(mesh)) {
    for (const id of findInstances(mesh)) if (isDrawn(mesh, id)) yield readMesh(mesh, id);
  } else {
    for (let id = 0; id < (isInstanced(mesh) ? mesh.count : 1); id++) yield readMesh(mesh, id);
  }
}

/** Brings up to date all the matrices that raycasting and `readMesh` read. */
export function refreshSurface(mesh: Mesh): void {
  refreshWorld(mesh);
  if (!isSkinned(mesh)) return;
  for (const bone of mesh.skeleton.bones) refreshWorld(bone);
  // Only this call updates its bindMatrixInverse.
  mesh.updateMatrixWorld();
}
