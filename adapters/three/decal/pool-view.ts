import { Box3, BufferAttribute, type BufferGeometry, Matrix4, type Mesh, Sphere, Vector3 } from 'three';
import type { PoolView } from '../../../src/decal/pool/pool.js';
import { ATTRIBUTES, ITEM_SIZES, type PoolAttribute, type PoolVertices } from '../../../src/decal/pool/ring.js';
import type { PoolSpace } from '../../../src/decal/pool/vertices.js';
import type { Box } from '../../../src/math/box.js';
import { refreshWorld } from '../align/pose.js';

/** three keeps update ranges until it draws the mesh, which may be never. Past this many, they are merged into one. */
const MAX_UPDATE_RANGES = 64;

function mergeUpdateRange(attribute: BufferAttribute, start: number, end: number): void {
  const ranges = attribute.updateRanges;
  const touching = ranges.find((range) => range.start <= end && start <= range.start + range.count);
  if (touching) {
    const last = Math.max(end, touching.start + touching.count);
    touching.start = Math.min(start, touching.start);
    touching.count = last - touching.start;
  } else if (ranges.length < MAX_UPDATE_RANGES) {
    attribute.addUpdateRange(start, end - start);
  } else {
    const first = Math.min(start, ...ranges.map((range) => range.start));
    const last = Math.max(end, ...ranges.map((range) => range.start + range.count));
    attribute.clearUpdateRanges();
    attribute.addUpdateRange(first, last - first);
  }
}

/** Applies a pool's changes to the mesh that draws it. */
export class PoolMeshView implements PoolView {
  private readonly mesh: Mesh;
  private readonly geometry: BufferGeometry;

  constructor(mesh: Mesh) {
    this.mesh = mesh;
    this.geometry = mesh.geometry;
  }

  readPoolSpace(): PoolSpace {
    refreshWorld(this.mesh);
    return { world: Float64Array.from(this.mesh.matrixWorld.elements), flipV: false };
  }

  moveOrigin(to: readonly number[]): void {
    const { position, quaternion, scale, matrix, matrixWorld } = this.mesh;
    const step = new Vector3().fromArray(to);
    // The app may have turned off automatic updates of either matrix, so both are moved here.
    for (const each of [matrix, matrixWorld]) each.multiply(new Matrix4().makeTranslation(step));
    position.add(step.multiply(scale).applyQuaternion(quaternion));
  }

  replace(ring: PoolVertices, indices: Uint32Array): void {
    const { geometry } = this;
    // Nothing else makes three free the buffers of the attributes that are replaced.
    geometry.dispose();
    for (const kind of ATTRIBUTES) {
      const attribute = new BufferAttribute(ring[kind], ITEM_SIZES[kind]);
      // three's first upload sends the whole array but keeps the update ranges, which it would then send again.
      attribute.onUpload(() => attribute.clearUpdateRanges());
      geometry.setAttribute(kind, attribute);
    }
    geometry.setIndex(new BufferAttribute(indices, 1));
  }

  upload(kind: PoolAttribute, start: number, end: number): void {
    const attribute = this.geometry.getAttribute(kind) as BufferAttribute;
    mergeUpdateRange(attribute, start, end);
    attribute.needsUpdate = true;
  }

  setDrawRange(start: number, count: number, bounds: Box): void {
    const { geometry } = this;
    geometry.setDrawRange(start, count);
    geometry.boundingBox ??= new Box3();
    geometry.boundingSphere ??= new Sphere();
    geometry.boundingBox.min.fromArray(bounds, 0);
    geometry.boundingBox.max.fromArray(bounds, 3);
    geometry.boundingBox.getBoundingSphere(geometry.boundingSphere);
  }
}
