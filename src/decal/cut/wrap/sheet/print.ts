/** Projects the image from a sheet onto the triangles near it. Large triangles are first subdivided into facets. */
import { copy, dot, normalize, subtract, type Vec, vec3 } from '../../../../math/vector.js';
import { isOutside } from '../../../../mesh/bvh/lazy-bvh.js';
import { createCorners, faceNormal, interpolate } from '../../../../mesh/triangle.js';
import { clipPolygon, type Linear, linearThrough, STRIDE, sidesOf } from '../../clip.js';
import { keepOutermost, type MappedTriangle } from '../occlusion.js';
import type { WrapSurface } from '../surface.js';
import { type Chart, PROJECTION_DEPTH } from './chart.js';
import { type Divider, divide, extent, type FacetCorner } from './divide.js';

/** A facet that stretches the image more than this is left out. The limit is 2.5, less a margin for float32. */
const MAX_STRETCH = 2.48;
/** Long edges are divided at multiples of this many cells. */
const STEP = 1.6;
/** Corners of a facet that are more cells apart than this were located on different laps of an overlapping sheet. */
const LAPS_APART = 8;
/** Triangles that are closer to each other than this many cells count as one layer. */
const SAME_LAYER = 1e-5;
/**
 * A back face more than `OVERHANG` above the sheet is the inside of a two-sided neighbour, and must not hide the host.
 * It is lowered by `SUNK`, below all other layers. Both are in units of the depth of the image's box.
 */
const OVERHANG = 0.1;
const SUNK = 16;

const points = createCorners();
const places = createCorners();
const start = vec3();
const first = vec3();
const second = vec3();
const normal = vec3();
/** The corners of an undivided triangle. `divideTriangle` fills in their positions. */
const wholeCorners = [
  [NaN, NaN, NaN, 1, 0, 0],
  [NaN, NaN, NaN, 0, 1, 0],
  [NaN, NaN, NaN, 0, 0, 1],
];

/** Sets `start` to the place of an edge's midpoint. A large facet may cross the sheet with every corner far off it. */
function locateAnEdge(chart: Chart, a: FacetCorner, b: FacetCorner, c: FacetCorner): boolean {
  const { cell } = chart.grid;
  const locateMiddle = (p: FacetCorner, q: FacetCorner): boolean =>
    extent(p, q) > 2 * cell && chart.locate(start, [(p[0] + q[0]) / 2, (p[1] + q[1]) / 2, (p[2] + q[2]) / 2]);
  return locateMiddle(a, b) || locateMiddle(b, c) || locateMiddle(c, a);
}

/** Sets `places` to the column, row and height of a facet's corners on the sheet. Returns false if one has none. */
function locateCorners(chart: Chart, a: FacetCorner, b: FacetCorner, c: FacetCorner): boolean {
  let nearest = -1;
  let missing = 0;
  for (let k = 0; k < 3; k++) {
    if (!chart.locate(places[k], k === 0 ? a : k === 1 ? b : c)) missing |= 1 << k;
    else if (nearest < 0 || dot(places[k], places[k]) < dot(places[nearest], places[nearest])) nearest = k;
  }
  if (nearest >= 0) copy(start, places[nearest]);
  else if (!locateAnEdge(chart, a, b, c)) return false;
  for (let k = 0; k < 3; k++) {
    subtract(first, places[k], start);
    if (!(missing & (1 << k)) && dot(first, first) < LAPS_APART ** 2) continue;
    copy(places[k], start);
    if (!chart.locateFrom(places[k], k === 0 ? a : k === 1 ? b : c)) return false;
  }
  return true;
}

/** The side (1 or −1) of the facet at `places` that shows the image unmirrored, or 0 if it stretches too much. */
function sideShown(a: FacetCorner, b: FacetCorner, c: FacetCorner, cell: number): number {
  const x1 = places[1][0] - places[0][0];
  const y1 = places[1][1] - places[0][1];
  const x2 = places[2][0] - places[0][0];
  const y2 = places[2][1] - places[0][1];
  const scale = 1 / (cell * (x1 * y2 - y1 * x2));
  for (let i = 0; i < 3; i++) {
    first[i] = scale * ((b[i] - a[i]) * y2 - (c[i] - a[i]) * y1);
    second[i] = scale * ((c[i] - a[i]) * x1 - (b[i] - a[i]) * x2);
  }
  // The squares of the singular values are `mean` ± `spread`.
  const mean = (dot(first, first) + dot(second, second)) / 2;
  const spread = Math.sqrt((dot(first, first) - mean) ** 2 + dot(first, second) ** 2);
  return mean + spread <= MAX_STRETCH ** 2 && (mean - spread) * MAX_STRETCH ** 2 >= 1 ? Math.sign(scale) : 0;
}

function divideTriangle({ points }: WrapSurface, triangle: number, divider: Divider): void {
  for (let k = 0; k < 3; k++) for (let i = 0; i < 3; i++) wholeCorners[k][i] = points[9 * triangle + 3 * k + i];
  divide(wholeCorners[0], wholeCorners[1], wholeCorners[2], divider);
}

/** Locates the decal's centre on the sheet. It interpolates within the centre's facet, as the renderer will. */
function locateCentre(surface: WrapSurface, chart: Chart): Vec {
  const centre = vec3();
  if (!chart.locate(centre, [0, 0, 0])) centre.fill(0);
  let best = -1e-6;
  const visit = (a: FacetCorner, b: FacetCorner, c: FacetCorner): void => {
    // These are the barycentric coordinates of the origin, seen along z, which the triangle faces.
    const barycentric = sidesOf([...a, ...b, ...c]).map((side) => side[2]);
    if (!(Math.min(...barycentric) > best) || !locateCorners(chart, a, b, c)) return;
    best = Math.min(...barycentric);
    interpolate(centre, places, Float64Array.from(barycentric));
  };
  const step = STEP * chart.grid.cell;
  const bounds = Float64Array.of(-1, -1, -1, 1, 1, 1).map((sign) => (sign * step) / 8);
  if (surface.hit) divideTriangle(surface, surface.hit.triangle, { step, bounds, visit });
  return centre;
}

/**
 * The height of `upper` above the plane of `lower`, in units of `SAME_LAYER`. Heights above the sheet are not linear
 * within a facet, so they could not tell a thin patch from what it lies on.
 */
function heightOver(surface: WrapSurface, cell: number, upper: MappedTriangle, lower: MappedTriangle): Linear {
  const apart = upper.unclipped[2] - lower.unclipped[2];
  if (Math.abs(apart) > SUNK / 2) return [0, 0, apart];
  surface.load(points, lower.triangle);
  faceNormal(normal, points);
  normalize(normal, normal);
  const base = dot(normal, points[0]);
  surface.load(points, upper.triangle);
  for (let k = 0; k < 3; k++) first[k] = (lower.side * (dot(normal, points[k]) - base)) / (SAME_LAYER * cell);
  const { unclipped } = upper;
  const heightAt = (at: number): number =>
    first[0] * unclipped[at + 3] + first[1] * unclipped[at + 4] + first[2] * unclipped[at + 5];
  return linearThrough(unclipped, heightAt(0), heightAt(STRIDE), heightAt(2 * STRIDE));
}

/** Maps the image onto the surface's triangles. `angle` is from the sheet's rows to the image's right, in radians. */
export function printFromSheet(surface: WrapSurface, chart: Chart, size: Vec, angle: number): MappedTriangle[] {
  const { cell } = chart.grid;
  const [cos, sin] = [cell * Math.cos(angle), cell * Math.sin(angle)];
  // This 2 × 2 matrix, stored row by row, converts cells of the sheet to the image's unit box.
  const toBox = [cos / size[0], sin / size[0], -sin / size[1], cos / size[1]];
  const centre = locateCentre(surface, chart);
  const prints: MappedTriangle[] = [];
  let triangle = 0;
  const visit: Divider['visit'] = (a, b, c) => {
    if (!locateCorners(chart, a, b, c)) return;
    const side = sideShown(a, b, c, cell);
    if (side === 0 || !surface.takesPrint(triangle, side)) return;
    for (let k = 0; k < 3; k++) {
      const x = places[k][0] - centre[0];
      const y = places[k][1] - centre[1];
      places[k][0] = toBox[0] * x + toBox[1] * y;
      places[k][1] = toBox[2] * x + toBox[3] * y;
      places[k][2] /= 2 * PROJECTION_DEPTH;
    }
    const p = places[0];
    const q = places[1];
    const r = places[2];
    for (let i = 0; i < 3; i++) if (isOutside(p[i], q[i], r[i], -0.5, 0.5)) return;
    // biome-ignore format: one corner to a line
    let unclipped = [
      p[0], p[1], p[2], a[3], a[4], a[5],
      q[0], q[1], q[2], b[3], b[4], b[5],
      r[0], r[1], r[2], c[3], c[4], c[5],
    ];
    const polygon = clipPolygon(unclipped);
    if (!polygon) return;
    if (!surface.isFront(triangle, side) && Math.max(p[2], q[2], r[2]) > OVERHANG) {
      unclipped = unclipped.map((value, i) => (i % STRIDE === 2 ? value - SUNK : value));
    }
    prints.push({ triangle, side, unclipped, polygons: [polygon] });
  };
  const divider = { step: STEP * cell, bounds: chart.printBounds, visit };
  for (; triangle < surface.count; triangle++) divideTriangle(surface, triangle, divider);
  prints.sort((a, b) => surface.compare(a.triangle, b.triangle));
  keepOutermost(prints, size, (upper, lower) => heightOver(surface, cell, upper, lower));
  return prints;
}
