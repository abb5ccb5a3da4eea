/** What the core needs to keep bounds of meshes and instances, and to know when they no longer hold. */
import { type BatchedMesh, DynamicDrawUsage, type InstancedMesh, Matrix4, type Mesh } from 'three';
import { transformBox } from '../../../src/math/box.js';
import { boundsOf, EVERYWHERE } from '../../../src/mesh/geometry-cache.js';
import type { Instances } from '../../../src/mesh/instances.js';
import type { MeshData } from '../../../src/mesh/mesh.js';
import { findInstances, idLimit, isBatched, isDrawn, isInstanced, isInstancedMesh2 } from '../batch/instance-store.js';
import { type Attribute, versionOf } from './attributes.js';
import { type Chunk, chunksOf } from './batched.js';
import { hasFreedInstances } from './freed.js';
import { isSkinned, readMesh } from './mesh-data.js';

const matrix = /* @__PURE__ */ new Matrix4();

export function isRigid(mesh: Mesh): boolean {
  return !(isInstanced(mesh) || isBatched(mesh) || isSkinned(mesh) || mesh.morphTargetInfluences);
}

const attributeIds = new WeakMap<Attribute, number>();
let lastId = 0;

/** Interleaved attributes have no id, nor has any in older versions of three. Ours are negative. */
function makeId(attribute: Attribute): number {
  if (!attributeIds.has(attribute)) attributeIds.set(attribute, --lastId);
  return attributeIds.get(attribute) as number;
}

export function noteShape(known: Float64Array, at: number, mesh: Mesh): boolean {
  const { position } = mesh.geometry.attributes;
  const id = position ? ((position as { id?: number }).id ?? makeId(position)) : NaN;
  const version = position ? versionOf(position) : NaN;
  if (known[at] === id && known[at + 1] === version) return false;
  known[at] = id;
  known[at + 1] = version;
  return true;
}

function ofInstanced(data: MeshData, mesh: InstancedMesh): Instances {
  const count = idLimit(mesh);
  const shape = count === 0 || mesh.morphTexture ? EVERYWHERE : boundsOf(readMesh(data, mesh, 0));
  const { instanceMatrix } = mesh;
  const packed = !isInstancedMesh2(mesh as object);
  return {
    count,
    world: mesh.matrixWorld.elements,
    matrices: packed ? instanceMatrix.array : null,
    // WebGPURenderer uploads these in every frame, without `needsUpdate`.
    dynamic: packed && instanceMatrix.usage === DynamicDrawUsage,
    inputs: packed ? [instanceMatrix, instanceMatrix.array, instanceMatrix.version, data.revision, shape] : [],
    bound(boxes): void {
      for (let id = 0; id < count; id++) {
        if (packed) transformBox(boxes, shape, instanceMatrix.array, 6 * id, 0, 16 * id);
        else if (isDrawn(mesh, id)) {
          mesh.getMatrixAt(id, matrix);
          transformBox(boxes, shape, matrix.elements, 6 * id);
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
    matrices: null,
    inputs: [],
    bound(boxes): void {
      for (const id of ids) {
        if (!mesh.getVisibleAt(id)) continue;
        const shape = chunks.get(mesh.getGeometryIdAt(id))?.bounds ?? measure(id);
        transformBox(boxes, shape, mesh.getMatrixAt(id, matrix).elements, 6 * id);
      }
    },
  };
}

export function instancesOf(data: MeshData, mesh: Mesh): Instances | null {
  if (isBatched(mesh)) return ofBatched(data, mesh);
  return isInstanced(mesh) && !hasFreedInstances(mesh) ? ofInstanced(data, mesh) : null;
}
