import { Constants } from '@babylonjs/core/Engines/constants.js';
import { Matrix } from '@babylonjs/core/Maths/math.vector.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { InstancedMesh } from '@babylonjs/core/Meshes/instancedMesh.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { loadMatrix, mat4, multiply } from '../../../src/math/matrix.js';
import { EVERYWHERE } from '../../../src/mesh/geometry-cache.js';
import { type MeshData, type Morph, markFreed, morphSlot } from '../../../src/mesh/mesh.js';
import type { DrawnCopy as CopyOf } from '../../../src/mesh/model.js';
import { truncate } from '../../../src/mesh/submeshes.js';
import { unproxy } from '../../../src/unproxy.js';
import { readInstanceMatrix } from '../batch/instance-store.js';
import { isFreed, readAttribute, stripToList } from './attributes.js';
import { refreshWorld } from './nodes.js';
import { revisionOf } from './revision.js';
import { readSubmeshes } from './submeshes.js';

export type DrawnCopy = CopyOf<AbstractMesh>;

const instanceMatrix = /* @__PURE__ */ new Matrix();
const matrix = mat4();

/** The mesh that holds the geometry: an InstancedMesh's source, or else the mesh itself. */
export function sourceOf(mesh: AbstractMesh): Mesh {
  return unproxy((mesh as InstancedMesh).sourceMesh) ?? (mesh as Mesh);
}

export function isStrip(mesh: AbstractMesh): boolean {
  return mesh.material?.fillMode === Constants.MATERIAL_TriangleStripDrawMode;
}

/** Whether `mesh` draws its own triangles, rather than lines, points, or splats that a shader builds from a template. */
export function hasTriangles(mesh: AbstractMesh | null | undefined): mesh is AbstractMesh {
  if (typeof mesh?.getTotalVertices !== 'function') return false;
  const kind = mesh.getClassName();
  // The common classes skip the string search, because this runs for every mesh of every search.
  if (kind !== 'Mesh' && kind !== 'InstancedMesh' && /Line|^GaussianSplatting/.test(kind)) return false;
  const { material } = mesh;
  // A splat draws itself through a plain mesh for each camera.
  if (material?.getClassName() === 'GaussianSplattingMaterial') return false;
  const mode = material?.fillMode ?? Constants.MATERIAL_TriangleFillMode;
  return mode === Constants.MATERIAL_TriangleFillMode || mode === Constants.MATERIAL_WireFrameFillMode || isStrip(mesh);
}

/** Fills in all of a morph target but its weight. */
export function readMorphTarget(out: Morph, mesh: AbstractMesh, index: number): void {
  const manager = sourceOf(mesh).morphTargetManager;
  const target = manager?.getTarget(index);
  out.index = index;
  out.positions = target && manager?.enablePositionMorphing ? target.getPositions() : null;
  out.normals = target && manager?.enableNormalMorphing ? target.getNormals() : null;
}

function readMorphs(data: MeshData, mesh: Mesh): void {
  const manager = mesh.morphTargetManager;
  data.morphable = !!manager?.numTargets;
  data.relative = false;
  let active = 0;
  for (let i = 0; manager && i < manager.numTargets; i++) {
    const target = manager.getTarget(i);
    if (target.influence === 0) continue;
    const morph = morphSlot(data, active++);
    morph.weight = target.influence;
    readMorphTarget(morph, mesh, i);
  }
  truncate(data.morphs, active);
}

/** The names of the vertex buffers for the first and the second set of four bones. */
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
  truncate(data.joints, set);
  truncate(data.weights, set);
  if (skeleton && set > 0) data.bones = skeleton.getTransformMatrices(mesh);
}

/** The bounding box if arrays were freed, by `clearCachedData` or by a partial update of a buffer; otherwise null. */
function findFreed({ positions, indices }: MeshData, mesh: Mesh): Float32Array | null {
  const { geometry } = mesh;
  if (!geometry) return null;
  const lostPositions = positions.length === 0 && geometry.getTotalVertices() > 0;
  // Older versions of Babylon forget the number of indices when they free them, but keep the index buffer.
  const lostIndices = !indices && (geometry.getTotalIndices() > 0 || (!!geometry.getIndexBuffer() && isFreed(mesh)));
  if (!lostPositions && !lostIndices) return null;
  const { extend } = geometry;
  return extend ? Float32Array.of(...extend.minimum.asArray(), ...extend.maximum.asArray()) : EVERYWHERE;
}

function readArrays(data: MeshData, mesh: AbstractMesh): void {
  const source = sourceOf(mesh);
  const strip = isStrip(mesh);
  data.positions = readAttribute(source, 'position') ?? [];
  data.normals = readAttribute(source, 'normal');
  const indices = source.getIndices();
  data.indices = indices?.length ? indices : null;
  if (strip) data.indices = stripToList(data.indices ?? [...Array(data.positions.length / 3).keys()]);
  data.start = 0;
  data.end = data.indices?.length ?? data.positions.length / 3;
  data.freedBounds = findFreed(data, source);
  if (data.freedBounds) markFreed(data, data.freedBounds);
  readSubmeshes(data, source, strip);
  readMorphs(data, source);
  readSkin(data, source);
}

function readRevision(data: MeshData, mesh: AbstractMesh): MeshData {
  data.revision = isStrip(mesh) ? null : revisionOf(sourceOf(mesh));
  return data;
}

/** Does all that `readMesh` does but read the world matrix. The bones are as Babylon last computed them. */
export function readShape(data: MeshData, mesh: AbstractMesh): MeshData {
  readArrays(data, mesh);
  return readRevision(data, mesh);
}

/** Sets only `data.world`, from the world matrix as Babylon last computed it. */
export function readWorld(data: MeshData, mesh: AbstractMesh, instance: number): void {
  loadMatrix(data.world, mesh.getWorldMatrix().m, 0);
  if (instance < 0) return;
  loadMatrix(matrix, readInstanceMatrix(instanceMatrix, sourceOf(mesh), instance).m, 0);
  multiply(data.world, data.world, matrix);
}

/** Does all that `readMesh` does but read the revision, which a single triangle does not need. */
export function readVertices(data: MeshData, mesh: AbstractMesh, instance: number): MeshData {
  mesh.skeleton?.prepare(true);
  refreshWorld(mesh);
  readArrays(data, mesh);
  readWorld(data, mesh, instance);
  return data;
}

/** Fills `data` with the mesh as it is drawn or, if `instance` is 0 or more, with that thin instance. */
export function readMesh(data: MeshData, mesh: AbstractMesh, instance: number): MeshData {
  return readRevision(readVertices(data, mesh, instance), mesh);
}

/** Fills `data` with each drawn copy of the mesh in turn, and yields its thin instance, or −1 for a plain mesh. */
export function* readCopies(data: MeshData, mesh: AbstractMesh): Generator<number> {
  readMesh(data, mesh, -1);
  if (!mesh.hasThinInstances) yield -1;
  else {
    for (let index = 0; index < sourceOf(mesh).thinInstanceCount; index++) {
      readWorld(data, mesh, index);
      yield index;
    }
  }
}
