import { createBox, emptyBox, expandBox } from '../../math/box.js';
import { loadVector, vec3 } from '../../math/vector.js';
import type { MeshData } from '../../mesh/mesh.js';
import { createCorners, interpolate } from '../../mesh/triangle.js';
import type { DecalVertices } from '../build/vertices.js';
import type { Boxed } from './box-grid.js';

/** A piece of a decal in the stack of its host. Its box is on the host at rest, and its `DrawOrder` is the stack's to set. */
export interface Layer extends Boxed {
  /** Greater for a newer decal. */
  readonly age: number;
  height: number;
  level: number;
  buried: boolean;
}

let decals = 0;

/** The `age` of a new decal. */
export function nextAge(): number {
  return decals++;
}

/** A new layer. Decals that were cut in different poses compare on the host at rest. */
export function createLayer(age: number, instance: number, decal: DecalVertices, mesh: MeshData): Layer {
  const box = emptyBox(createBox());
  const corners = createCorners();
  const point = vec3();
  for (let vertex = 0, next = 0; 3 * vertex < decal.positions.length; vertex++) {
    if (decal.anchors[next]?.vertex === vertex) {
      const { vertices, shares } = decal.anchors[next++];
      for (let i = 0; i < 3; i++) loadVector(corners[i], mesh.positions, vertices[i]);
      interpolate(point, corners, shares);
    } else loadVector(point, decal.positions, vertex);
    expandBox(box, point);
  }
  // On a flat wall a box has no thickness, and rounding or an offset could part two.
  const margin = decal.positions.length > 0 ? Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]) / 32 : 0;
  for (let i = 0; i < 6; i++) box[i] += i < 3 ? -margin : margin;
  return { age, instance, box, height: 0, level: 0, buried: false };
}
