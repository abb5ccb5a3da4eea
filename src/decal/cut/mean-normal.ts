/**
 * The mean normal of the surface within a radius r of a point.
 *
 * Area at a distance d counts by (1 − d²/r²)², which falls smoothly to 0, so the mean does not jump as triangles come
 * into reach. A face counts in full up to a right angle from the mean, and fades out as it turns further, so the back of
 * a thin panel is left out. That needs the mean, so it is found by iteration.
 */

import { createBox, transformBox } from '../../math/box.js';
import { invert, mat4 } from '../../math/matrix.js';
import { cross, dot, normalize, type Vec, vec3 } from '../../math/vector.js';
import { type MeshData, vertexAt } from '../../mesh/mesh.js';
import { searchTriangles, type TriangleQuery } from '../../mesh/search.js';
import type { Submesh } from '../../mesh/submeshes.js';

/** A triangle is halved until its edges are shorter than half the radius, so that its size does not matter. */
const MAX_EDGE_SQUARED = 0.25;
/** This many halvings reach a radius of a millionth of the triangle. */
const MAX_SPLITS = 48;
const ROUNDS = 4;

const box = createBox();
const inverse = mat4();
const edge = vec3();
const normal = vec3();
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
    const a = stack[i];
    const b = stack[i + 3];
    const c = stack[i + 6];
    centroidSquared += ((a + b + c) / 3) ** 2;
    boxSquared += Math.max(Math.min(a, b, c), -Math.max(a, b, c), 0) ** 2;
  }
  if (!(boxSquared < 1)) return 0;
  const ab = edgeSquared(at, at + 3);
  const bc = edgeSquared(at + 3, at + 6);
  const ca = edgeSquared(at + 6, at);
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
      let x = 0;
      let y = 0;
      let z = 0;
      for (let at = 0; at < faces.length; at += 4) {
        const cosine = faces[at] * mean[0] + faces[at + 1] * mean[1] + faces[at + 2] * mean[2];
        // A sharper cut-off would give a wheel or a grille several means, between which the image jumps.
        const weight = faces[at + 3] * Math.min(1, 1 + cosine);
        x += weight * faces[at];
        y += weight * faces[at + 1];
        z += weight * faces[at + 2];
      }
      sum.set([x, y, z]);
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
    const m = this.toBall;
    for (let k = 0; k < 3; k++) {
      const at = 3 * vertexAt(mesh, first + k);
      const x = positions[at];
      const y = positions[at + 1];
      const z = positions[at + 2];
      for (let i = 0; i < 3; i++) stack[3 * k + i] = m[i] * x + m[4 + i] * y + m[8 + i] * z + m[12 + i];
    }
    const weight = weigh(0);
    if (weight === 0) return;
    for (let i = 0; i < 3; i++) {
      normal[i] = stack[3 + i] - stack[i];
      edge[i] = stack[6 + i] - stack[i];
    }
    cross(normal, normal, edge);
    const area = Math.sqrt(dot(normal, normal));
    const scale = (this.sign * submesh.front) / area;
    if (area > 0 && area < Infinity)
      this.faces.push(normal[0] * scale, normal[1] * scale, normal[2] * scale, weight * area);
  }
}
