/** Compares decals by what is drawn: where each point of the image is, in the space of a model. */
import { decalRig } from './decal-rig.js';
import * as g from './geometry.js';
import { pointsAt, probes, trianglesOf } from './stickers.js';

/** For each of 60 points of the image, the points that show it. `toModel` is from the world to the model. */
export function printOf(rig, decal, toModel = g.compose({}), [u0, v0, u1, v1] = [0, 0, 1, 1]) {
  const pieces = rig.api.decalPieces(decal);
  decalRig(rig).points();
  const triangles = trianglesOf(pieces.map(rig.drawn));
  return probes(60).map(([u, v]) =>
    pointsAt(triangles, [u0 + u * (u1 - u0), v0 + v * (v1 - v0)]).map((point) => g.pointBy(toModel, point)),
  );
}

/** The furthest that a point of either print is from the same point of the other. Infinity if one lacks it, or is empty. */
export function gapBetween(a, b) {
  const from = (one, other) =>
    one.flatMap((points, i) => points.map((point) => Math.min(...other[i].map((each) => g.distance(point, each)))));
  const gaps = [...from(a, b), ...from(b, a)];
  return gaps.length > 0 ? Math.max(...gaps) : Infinity;
}
