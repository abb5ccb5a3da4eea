/** What the core needs to cache the bounding boxes of meshes and instances, and to know when they are out of date. */
import { type BatchedMesh, DynamicDrawUsage, type InstancedMesh, Matrix4, type Mesh } from 'three';
import { transformBox } from '../../../src/math/box.js';
import { boundsOf, EVERYWHERE } from '../../../src/mesh/geometry-cache.js';
import type { Instances } from '../../../src/mesh/instances.js';
import type { MeshData } from '../../../src/mesh/mesh.js';
import {
  findInstances,
  idLimit,
  isBatched,
  isInstanceDrawn,
  isInstanced,
  isInstancedMesh2,
} from '../batch/instance-store.js';
import { type Attribute, versionOf } from './attributes.js';
import { batchRevisions, type RangeRevision } from './batched.js';
import { hasFreedInstances } from './freed.js';
import { isSkinned, readMesh } from './mesh-data.js';

const matrix = /* @__PURE__ */ new Matrix4();

export function isRigid(mesh: Mesh): boolean {
  return !(isInstanced(mesh) || isBatched(mesh) || isSkinned(mesh) || mesh.morphTargetInfluences);
}

const attributeIds = new WeakMap<Attribute, number>();
let lastId = 0;

/** Gives an attribute a negative id, since interleaved ones have no `id`, and in older versions of three none has. */
function makeId(attribute: Attribute): number {
  if (!attributeIds.has(attribute)) attributeIds.set(attribute, --lastId);
  return attributeIds.get(attribute) as number;
}

export function updateShapeSnapshot(snapshot: Float64Array, at: number, mesh: Mesh): boolean {
  const { position } = mesh.geometry.attributes;
  const id = position ? ((position as { id?: number }).id ?? makeId(position)) : NaN;
  const version = position ? versionOf(position) : NaN;
  if (snapshot[at] === id && snapshot[at + 1] === version) return false;
  snapshot[at] = id;
  snapshot[at + 1] = version;
  return true;
}

function readInstanced(data: MeshData, mesh: InstancedMesh): Instances {
  const count = idLimit(mesh);
  const localBox = count === 0 || mesh.morphTexture ? EVERYWHERE : boundsOf(readMesh(data, mesh, 0));
  const { instanceMatrix } = mesh;
  const packed = !isInstancedMesh2(mesh as object);
  return {
    count,
    world: mesh.matrixWorld.elements,
    matrices: packed ? instanceMatrix.array : null,
    // WebGPURenderer uploads these in every frame, without `needsUpdate`.
    dynamic: packed && instanceMatrix.usage === DynamicDrawUsage,
    inputs: packed ? [instanceMatrix, instanceMatrix.array, instanceMatrix.version, data.revision, localBox] : [],
    bound(boxes): void {
      for (let id = 0; id < count; id++) {
        if (packed) transformBox(boxes, localBox, instanceMatrix.array, 6 * id, 0, 16 * id);
        else if (isInstanceDrawn(mesh, id)) {
          mesh.getMatrixAt(id, matrix);
          transformBox(boxes, localBox, matrix.elements, 6 * id);
        }
      }
    },
  };
}

/** three does not report when an instance of a batch is moved, hidden or deleted, so every search bounds them all. */
function boundBatchedInstances(data: MeshData, mesh: BatchedMesh): Instances {
  const ids = findInstances(mesh);
  const revisions = batchRevisions(mesh);
  const measure = (id: number): Float32Array => {
    const revision = readMesh(data, mesh, id).revision as RangeRevision;
    revision.bounds = boundsOf(data);
    return revision.bounds;
  };
  return {
    count: ids.length > 0 ? ids[ids.length - 1] + 1 : 0,
    world: mesh.matrixWorld.elements,
    matrices: null,
    inputs: [],
    bound(boxes): void {
      for (const id of ids) {
        if (!mesh.getVisibleAt(id)) continue;
        const localBox = revisions.get(mesh.getGeometryIdAt(id))?.bounds ?? measure(id);
        transformBox(boxes, localBox, mesh.getMatrixAt(id, matrix).elements, 6 * id);
      }
    },
  };
}

export function instancesOf(data: MeshData, mesh: Mesh): Instances | null {
  if (isBatched(mesh)) return boundBatchedInstances(data, mesh);
  return isInstanced(mesh) && !hasFreedInstances(mesh) ? readInstanced(data, mesh) : null;
}
