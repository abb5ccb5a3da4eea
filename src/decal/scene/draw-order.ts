/**
 * Keeps the newest decal on top. Drawing in order settles that only among blended ones, as an engine draws all that is
 * opaque first. So each decal also gets a level of depth bias above the older ones that it overlaps.
 */
import { createBox, emptyBox, enclose } from '../../math/box.js';
import { load, vec3 } from '../../math/vector.js';
import type { MeshData } from '../../mesh/mesh.js';
import { createCorners, interpolate } from '../../mesh/triangle.js';
import type { DecalVertices } from '../build/vertices.js';
import { type Layer, Stack } from './stack.js';

export type { Layer };

/** Where a mesh stands among the decals of its host. */
export interface DrawOrder {
  /** More than that of each older decal that it overlaps. */
  readonly height: number;
  /** The same but for a bound, since a decal with too much bias shows through what is in front of it. */
  readonly level: number;
  /** Whether the bound left a newer decal on the same level. It then writes no depth, and the order of drawing decides. */
  readonly buried: boolean;
}

/** What a mesh lies on, and its place among the decals there. */
export interface Hosted<Mesh> {
  readonly host: Mesh | null;
  drawOrder(): DrawOrder;
}

/** Of a pool, which lies beneath the decals that are meshes of their own. */
export const BENEATH: DrawOrder = { height: -1, level: -1, buried: false };

export const DEPTH_BIAS = -4;

/** A fraction from 0 to 0.5 that rises with the height, for an engine's sort key. */
export function rankOf({ height }: DrawOrder): number {
  return (height + 2) * 2 ** -20;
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
      for (let i = 0; i < 3; i++) load(corners[i], mesh.positions, vertices[i]);
      interpolate(point, corners, shares);
    } else load(point, decal.positions, vertex);
    enclose(box, point);
  }
  // On a flat wall a box has no thickness, and rounding or an offset could part two.
  const margin = decal.positions.length > 0 ? Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]) / 32 : 0;
  for (let i = 0; i < 6; i++) box[i] += i < 3 ? -margin : margin;
  return { age, instance, box, height: 0, level: 0, buried: false };
}

const stacks = new WeakMap<object, Stack>();

export function stackOf(host: object): Stack {
  const stack = stacks.get(host) ?? new Stack();
  stacks.set(host, stack);
  return stack;
}
