/**
 * The mean normal of the surface within a radius r of a point.
 *
 * Area at a distance d counts by (1 − d²/r²)², which falls smoothly to 0, so the mean does not jump as triangles come
 * into reach. Faces that look away from the mean, such as the back of a thin panel, are left out. That needs the mean,
 * so it is found by iteration.
 */

import { createBox, transformBox } from '../../math/box.js';
import { invert, mat4, transformPoint } from '../../math/matrix.js';
import { normalize, type Vec, vec3 } from '../../math/vector.js';
import { type MeshData, vertexAt } from '../../mesh/mesh.js';
import { searchTriangles, type TriangleQuery } from '../../mesh/search.js';
import type { Submesh } from '../../mesh/submeshes.js';

/** A triangle is halved until its edges are shorter than half the radius, so that its size does not matter. */
const MAX_EDGE_SQUARED = 0.25;
/** This many halvings reach a radius of a millionth of the triangle. */
const MAX_SPLITS = 48;
const ROUNDS = 4;
/** A face counts in full up to a right angle from the mean, and fades out by where the cosine is −1 over this. */
const FADE = 3;

const box = createBox();
const inverse = mat4();
const corner = vec3();
/** Nine coordinates for the triangle at each depth of `weigh`. */
const stack = /* @__PURE__ */ new Float64Array(9 * (MAX_SPLITS + 1));

function edgeSquared(a: number, b: number): number {
  return (stack[a] - stack[b]) ** 2 + (stack[a + 1] - stack[b + 1]) ** 2 + (stack[a + 2] - stack[b + 2]) ** 2;
}

/** The mean weight over the triangle at `depth` of the stack. The ball is the unit ball. */
function weigh(depth: number): number {
  const at = 9 * depth;
  let centroidSquared = 0;
  let boxSquared = 0;
  for (let i = at; i < at + 3; i++) {
    const [a, b, c] = [stack[i], stack[i + 3], stack[i + 6]];
    centroidSquared += ((a + b + c) / 3) ** 2;
    boxSquared += Math.max(Math.min(a, b, c), -Math.max(a, b, c), 0) ** 2;
  }
  if (!(boxSquared < 1)) return 0;
  const [ab, bc, ca] = [edgeSquared(at, at + 3), edgeSquared(at + 3, at + 6), edgeSquared(at + 6, at)];
  const longest = Math.max(ab, bc, ca);
  if (longest <= MAX_EDGE_SQUARED || depth === MAX_SPLITS) return Math.max(0, 1 - centroidSquared) ** 2;
  const from = longest === ab ? 0 : longest === bc ? 3 : 6;
  const to = (from + 3) % 9;
  let sum = 0;
  for (let half = 0; half < 2; half++) {
    for (let i = 0; i < 9; i++) stack[at + 9 + i] = stack[at + i];
    for (let i = 0; i < 3; i++)
      stack[at + 9 + (half ? from : to) + i] = (stack[at + from + i] + stack[at + to + i]) / 2;
    sum += weigh(depth + 1);
  }
  return sum / 2;
}

export class MeanNormal implements TriangleQuery {
  private readonly centre: Vec;
  private readonly radius: number;
  /** Four numbers for each triangle in reach: its unit normal, and its weighted area. */
  private readonly faces: number[] = [];
  /** From the mesh that is being added to the space in which the ball is the unit ball. */
  private readonly toBall = mat4();
  private sign = 1;

  constructor(centre: Vec, radius: number) {
    this.centre = centre;
    this.radius = radius;
  }

  /** Adds a mesh's drawn side or, if `side` is −1, its other. */
  add(mesh: MeshData, side: number): void {
    const { toBall, centre, radius } = this;
    for (let i = 0; i < 15; i++) toBall[i] = (mesh.world[i] - (i >= 12 ? centre[i - 12] : 0)) / radius;
    this.sign = side * invert(inverse, mesh.world);
    if (this.sign !== 0) searchTriangles(this, mesh);
  }

  /** The mean of the faces that look the same way as it, found from the unit `guess`. That is also the result if none does. */
  around(guess: Vec): Vec {
    const { faces } = this;
    const [mean, sum] = [guess.slice(), vec3()];
    for (let round = 0; round < ROUNDS; round++) {
      sum.fill(0);
      for (let at = 0; at < faces.length; at += 4) {
        const cosine = faces[at] * mean[0] + faces[at + 1] * mean[1] + faces[at + 2] * mean[2];
        const weight = faces[at + 3] * Math.max(0, Math.min(1, 1 + FADE * cosine));
        for (let i = 0; i < 3; i++) sum[i] += weight * faces[at + i];
      }
      normalize(mean, sum);
    }
    return mean;
  }

  intersectsBox(boxes: Float32Array, node: number): boolean {
    transformBox(box, boxes, this.toBall, 0, 6 * node);
    let squared = 0;
    for (let i = 0; i < 3; i++) squared += Math.max(box[i], -box[3 + i], 0) ** 2;
    return !(squared > 1);
  }

  visitsFirst(): boolean {
    return true;
  }

  visit(mesh: MeshData, positions: ArrayLike<number>, first: number, submesh: Submesh): void {
    for (let k = 0; k < 3; k++) {
      const at = 3 * vertexAt(mesh, first + k);
      for (let i = 0; i < 3; i++) corner[i] = positions[at + i];
      transformPoint(corner, this.toBall, corner);
      for (let i = 0; i < 3; i++) stack[3 * k + i] = corner[i];
    }
    const weight = weigh(0);
    if (weight === 0) return;
    const [ux, uy, uz] = [stack[3] - stack[0], stack[4] - stack[1], stack[5] - stack[2]];
    const [vx, vy, vz] = [stack[6] - stack[0], stack[7] - stack[1], stack[8] - stack[2]];
    const [x, y, z] = [uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx];
    const area = Math.sqrt(x * x + y * y + z * z);
    const scale = (this.sign * submesh.front) / area;
    if (area > 0 && area < Infinity) this.faces.push(x * scale, y * scale, z * scale, weight * area);
  }
}
