/** Shapes to wrap, and measures of a decal as `rig.drawn` gives it. None of them knows how it was cut. */
import * as g from './geometry.js';

/** A shape as the rigs take it, from a geometry of three's. */
export const shapeOf = ({ attributes, index }, smooth = true) => ({
  positions: Array.from(attributes.position.array),
  normals: smooth ? Array.from(attributes.normal.array) : undefined,
  indices: index ? Array.from(index.array) : undefined,
});

/** A strip of quads along a path of [x, z], from y = −`half` to `half`. Along +x it faces +z. */
export function strip(path, half) {
  const positions = path.flatMap(([x, z]) => [x, -half, z, x, half, z]);
  const indices = path.slice(1).flatMap((_, i) => [0, 2, 1, 1, 2, 3].map((k) => 2 * i + k));
  return { positions, indices };
}

/** The triangles of some drawn pieces, each wound counter-clockwise as numbers about its visible side. */
export function trianglesOf(pieces) {
  return pieces.flatMap(({ vertices, indices = [], front }) =>
    g.rows(indices).map(([a, b, c]) => (front > 0 ? [a, b, c] : [a, c, b]).map((i) => vertices[i])),
  );
}

export const normalOf = ([a, b, c]) => g.cross(g.minus(b.point, a.point), g.minus(c.point, a.point));
export const areaOf = (triangle) => g.length(normalOf(triangle)) / 2;
export const sum = (values) => values.reduce((total, value) => total + value, 0);
const turnOf = (a, b, c) => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
const imageAreaOf = ([a, b, c]) => turnOf(a.uv, b.uv, c.uv) / 2;

/** The larger of σ1 and 1/σ2 of the map from the image to the world. */
function stretchOf([a, b, c], [width, height]) {
  const [e, f] = [b, c].map(({ point }) => g.minus(point, a.point));
  const [s, t] = [b, c].map(({ uv }) => [(uv[0] - a.uv[0]) * width, (uv[1] - a.uv[1]) * height]);
  const determinant = s[0] * t[1] - s[1] * t[0];
  const du = g.times(g.minus(g.times(e, t[1]), g.times(f, s[1])), 1 / determinant);
  const dv = g.times(g.minus(g.times(f, s[0]), g.times(e, t[0])), 1 / determinant);
  const mean = (g.dot(du, du) + g.dot(dv, dv)) / 2;
  const spread = Math.hypot((g.dot(du, du) - g.dot(dv, dv)) / 2, g.dot(du, dv));
  return Math.max(Math.sqrt(mean + spread), 1 / Math.sqrt(Math.max(0, mean - spread)));
}

/** The points of the surface that show a point of the image. */
export function pointsAt(triangles, uv) {
  const points = [];
  for (const [a, b, c] of triangles) {
    const whole = turnOf(a.uv, b.uv, c.uv);
    const first = turnOf(uv, b.uv, c.uv) / whole;
    const second = turnOf(a.uv, uv, c.uv) / whole;
    if (!(first > 0 && second > 0 && first + second < 1)) continue;
    points.push(
      g.plus(g.plus(g.times(a.point, first), g.times(b.point, second)), g.times(c.point, 1 - first - second)),
    );
  }
  return points;
}

/** Points all over the image, off any line that a mesh is likely to have. */
export const probes = (count) =>
  Array.from({ length: count }, (_, i) => [(0.31 + i * 0.7548776662) % 1, (0.17 + i * 0.5698402909) % 1]);

/** The widest step in the image between vertices that are at one point of the world. */
export function widestCrack(triangles) {
  const seen = new Map();
  let widest = 0;
  for (const { point, uv } of triangles.flat()) {
    const key = point.map((x) => Math.round(x * 1e6)).join();
    if (!seen.has(key)) seen.set(key, uv);
    widest = Math.max(widest, g.largestGap(uv, seen.get(key)));
  }
  return widest;
}

/** `stretch` is at the 95th percentile by area; `covered` and `mirrored` are shares of the image. */
export function measureSticker(triangles, size, rightHanded = true) {
  const total = sum(triangles.map(areaOf));
  // Float32 says little about the shape of a crumb.
  const stretches = triangles
    .filter((triangle) => areaOf(triangle) > 1e-5 * total)
    .map((triangle) => [stretchOf(triangle, size), areaOf(triangle)])
    .sort((a, b) => b[0] - a[0]);
  let worse = 0;
  const [stretch] = stretches.find(([, area]) => {
    worse += area;
    return worse >= 0.05 * total;
  }) ?? [NaN];
  const areas = triangles.map((triangle) => imageAreaOf(triangle) * (rightHanded ? 1 : -1));
  return {
    stretch,
    worst: stretches[0]?.[0],
    area: total,
    covered: sum(areas.map(Math.abs)),
    mirrored: sum(areas.map((area) => Math.max(0, -area))),
    twice: probes(200).filter((uv) => pointsAt(triangles, uv).length > 1).length,
  };
}

/** The fraction of the image that is printed with a stretch of at most `most`, where `isCovered(point, normal)` is false. */
export function legibleShare(triangles, size, isCovered, most = 1.5) {
  const clear = triangles.filter((triangle) => stretchOf(triangle, size) <= most);
  const shows = (uv) =>
    clear.some((triangle) => pointsAt([triangle], uv).some((point) => !isCovered(point, g.unit(normalOf(triangle)))));
  return probes(100).filter(shows).length / 100;
}
