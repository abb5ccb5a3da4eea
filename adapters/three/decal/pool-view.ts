import { Box3, BufferAttribute, type BufferGeometry, Matrix4, type Mesh, Sphere, Vector3 } from 'three';
import type { PoolView } from '../../../src/decal/pool/pool.js';
import { KINDS, type Kind, ringIndices, type Vertices, WIDTHS } from '../../../src/decal/pool/ring.js';
import type { PoolSpace } from '../../../src/decal/pool/vertices.js';
import type { Box } from '../../../src/math/box.js';
import { refreshWorld } from '../align/pose.js';

/** three keeps ranges until it draws the mesh, which may be never. Past this many, one range stands for them all. */
const MOST_RANGES = 64;

function addRange(attribute: BufferAttribute, start: number, end: number): void {
  const ranges = attribute.updateRanges;
  const touching = ranges.find((range) => range.start <= end && start <= range.start + range.count);
  if (touching) {
    const last = Math.max(end, touching.start + touching.count);
    touching.start = Math.min(start, touching.start);
    touching.count = last - touching.start;
  } else if (ranges.length < MOST_RANGES) {
    attribute.addUpdateRange(start, end - start);
  } else {
    const first = Math.min(start, ...ranges.map((range) => range.start));
    const last = Math.max(end, ...ranges.map((range) => range.start + range.count));
    attribute.clearUpdateRanges();
    attribute.addUpdateRange(first, last - first);
  }
}

/** Keeps a mesh in step with a pool. */
export class MeshView implements PoolView {
  private readonly mesh: Mesh;
  private readonly geometry: BufferGeometry;

  constructor(mesh: Mesh) {
    this.mesh = mesh;
    this.geometry = mesh.geometry;
  }

  readSpace(): PoolSpace {
    refreshWorld(this.mesh);
    return { world: Float64Array.from(this.mesh.matrixWorld.elements), flipV: false };
  }

  moveOrigin(to: readonly number[]): void {
    const { position, quaternion, scale, matrix, matrixWorld } = this.mesh;
    const step = new Vector3().fromArray(to);
    // The app may have turned off the updating of either matrix.
    for (const each of [matrix, matrixWorld]) each.multiply(new Matrix4().makeTranslation(step));
    position.add(step.multiply(scale).applyQuaternion(quaternion));
  }

  replace(ring: Vertices): void {
    const { geometry } = this;
    // Nothing else makes three free the buffers of the attributes that go.
    geometry.dispose();
    for (const kind of KINDS) {
      const attribute = new BufferAttribute(ring[kind], WIDTHS[kind]);
      // The first upload is whole, and would leave its ranges to be sent again with the second.
      geometry.setAttribute(
        kind,
        attribute.onUpload(() => attribute.clearUpdateRanges()),
      );
    }
    geometry.setIndex(new BufferAttribute(ringIndices(ring), 1));
  }

  upload(kind: Kind, start: number, end: number): void {
    const attribute = this.geometry.getAttribute(kind) as BufferAttribute;
    addRange(attribute, start, end);
    attribute.needsUpdate = true;
  }

  show(start: number, count: number, bounds: Box): void {
    const { geometry } = this;
    geometry.setDrawRange(start, count);
    geometry.boundingBox ??= new Box3();
    geometry.boundingSphere ??= new Sphere();
    geometry.boundingBox.min.fromArray(bounds, 0);
    geometry.boundingBox.max.fromArray(bounds, 3);
    geometry.boundingBox.getBoundingSphere(geometry.boundingSphere);
  }
}
