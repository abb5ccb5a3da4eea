import { createBox, emptyBox, expandBox } from '../../math/box.js';
import { loadVector, vec3 } from '../../math/vector.js';
import type { MeshData } from '../../mesh/mesh.js';
import { createCorners, interpolate, loadCorners } from '../../mesh/triangle.js';
import type { DecalVertices } from '../build/vertices.js';
import type { Boxed } from './box-grid.js';
import type { DrawOrder } from './draw-order.js';

/** A piece of a decal in the stack of its host. Its box is in the host's rest pose. The stack sets its draw order. */
export interface StackEntry extends Boxed, DrawOrder {
  /** The decal's serial number, which is greater for a newer decal. */
  readonly age: number;
}

/** Bounds a piece in its host's rest pose, so that decals which were cut in different poses can be compared. */
export function createStackEntry(age: number, instance: number, decal: DecalVertices, mesh: MeshData): StackEntry {
  const box = emptyBox(createBox());
  const corners = createCorners();
  const point = vec3();
  for (let vertex = 0, next = 0; 3 * vertex < decal.positions.length; vertex++) {
    if (decal.anchors[next]?.vertex === vertex) {
      const { vertices, barycentric } = decal.anchors[next++];
      loadCorners(corners, mesh.positions, vertices);
      interpolate(point, corners, barycentric);
    } else loadVector(point, decal.positions, vertex);
    expandBox(box, point);
  }
  // On a flat wall a box has no thickness, so without a margin, rounding or an offset could hide an overlap.
  const margin = decal.positions.length > 0 ? Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]) / 32 : 0;
  for (let i = 0; i < 6; i++) box[i] += i < 3 ? -margin : margin;
  return { age, instance, box, height: 0, stackIndex: 0, buried: false };
}
