/** What the core needs to keep bounds of meshes and instances, and to know when they no longer hold. */
import { type BatchedMesh, type InstancedMesh, Matrix4, type Mesh, Object3D } from 'three';
import { transformBox } from '../../../src/math/box.js';
import { boundsOf, EVERYWHERE } from '../../../src/mesh/geometry-cache.js';
import type { Instances } from '../../../src/mesh/instances.js';
import type { MeshData, Revision } from '../../../src/mesh/mesh.js';
import { noteNumbers } from '../../../src/mesh/world-bounds.js';
import { findInstances, idLimit, isBatched, isDrawn, isInstanced, isInstancedMesh2 } from '../batch/instance-store.js';
import { type Chunk, chunksOf } from './batched.js';
import { hasFreedInstances } from './freed.js';
import { isSkinned, readMesh } from './mesh-data.js';
import { type GeometryRevision, hasSameShape, revisionOf } from './revision.js';

const matrix = /* @__PURE__ */ new Matrix4();

/** For a node whose properties do not say it all. */
function noteMatrix(known: number[], node: Object3D, parentId: number): boolean {
  if (node.matrixAutoUpdate) node.updateMatrix();
  const { elements } = node.matrixWorldAutoUpdate ? node.matrix : node.matrixWorld;
  const same = known[16] === parentId && known[17] === Number(node.matrixWorldAutoUpdate);
  const changed = noteNumbers(known, elements);
  known[16] = parentId;
  known[17] = Number(node.matrixWorldAutoUpdate);
  return changed || !same;
}

/** It runs for every tile of every search, and so is written out. */
export function noteTransform(known: number[], node: Object3D): boolean {
  const { position: p, quaternion: q, scale: s, parent } = node;
  const parentId = parent ? parent.id : -1;
  const usual = node.matrixAutoUpdate && node.matrixWorldAutoUpdate && !(node as { pivot?: unknown }).pivot;
  if (!usual || node.updateMatrix !== Object3D.prototype.updateMatrix) return noteMatrix(known, node, parentId);
  const samePlace =
    known.length === 11 && known[0] === parentId && known[1] === p.x && known[2] === p.y && known[3] === p.z;
  const sameTurn = samePlace && known[4] === q.x && known[5] === q.y && known[6] === q.z && known[7] === q.w;
  if (sameTurn && known[8] === s.x && known[9] === s.y && known[10] === s.z) return false;
  known.splice(0, known.length, parentId, p.x, p.y, p.z, q.x, q.y, q.z, q.w, s.x, s.y, s.z);
  return true;
}

export function rigidRevision(mesh: Mesh, known: Revision | null): Revision | null {
  if (isInstanced(mesh) || isBatched(mesh) || isSkinned(mesh) || mesh.morphTargetInfluences) return null;
  return known && hasSameShape(known as GeometryRevision, mesh.geometry) ? known : revisionOf(mesh.geometry);
}

function ofInstanced(data: MeshData, mesh: InstancedMesh): Instances {
  const count = idLimit(mesh);
  const shape = count === 0 || mesh.morphTexture ? EVERYWHERE : boundsOf(readMesh(data, mesh, 0));
  const { instanceMatrix } = mesh;
  const packed = !isInstancedMesh2(mesh as object);
  return {
    count,
    world: mesh.matrixWorld.elements,
    inputs: packed ? [instanceMatrix, instanceMatrix.array, instanceMatrix.version, data.revision, shape] : null,
    bound(boxes): void {
      for (let id = 0; id < count; id++) {
        if (packed) transformBox(boxes, shape, instanceMatrix.array, id, id);
        else if (isDrawn(mesh, id)) {
          mesh.getMatrixAt(id, matrix);
          transformBox(boxes, shape, matrix.elements, 0, id);
        }
      }
    },
  };
}

/** three does not tell when an instance of a batch is moved, hidden or deleted. */
function ofBatched(data: MeshData, mesh: BatchedMesh): Instances {
  const ids = findInstances(mesh);
  const chunks = chunksOf(mesh);
  const measure = (id: number): Float32Array => {
    const chunk = readMesh(data, mesh, id).revision as Chunk;
    chunk.bounds = boundsOf(data);
    return chunk.bounds;
  };
  return {
    count: ids.length > 0 ? ids[ids.length - 1] + 1 : 0,
    world: mesh.matrixWorld.elements,
    inputs: null,
    bound(boxes): void {
      for (const id of ids) {
        if (!mesh.getVisibleAt(id)) continue;
        const shape = chunks.get(mesh.getGeometryIdAt(id))?.bounds ?? measure(id);
        transformBox(boxes, shape, mesh.getMatrixAt(id, matrix).elements, 0, id);
      }
    },
  };
}

export function instancesOf(data: MeshData, mesh: Mesh): Instances | null {
  if (isBatched(mesh)) return ofBatched(data, mesh);
  return isInstanced(mesh) && !hasFreedInstances(mesh) ? ofInstanced(data, mesh) : null;
}
