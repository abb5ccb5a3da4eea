/** Throws the image from a sheet onto the triangles near it. */
import type { Box } from '../../../../math/box.js';
import { copy, dot, normalize, subtract, type Vec, vec3 } from '../../../../math/vector.js';
import { isOutside } from '../../../../mesh/bvh/lazy-bvh.js';
import { createCorners, faceNormal, interpolate } from '../../../../mesh/triangle.js';
import { clipPolygon, type Linear, linearThrough, STRIDE, sidesOf } from '../../clip.js';
import { keepOutermost, type MappedTriangle } from '../layers.js';
import type { Surface } from '../surface.js';
import { type Chart, THROW } from './chart.js';
import { type Corner, type Divider, divide, extent } from './divide.js';

/** A piece that is stretched more is left out. It is 2.5, less room for float32. */
const MOST_STRETCH = 2.48;
/** In cells, the step at whose multiples long edges are divided. */
const STEP = 1.6;
/** In cells. Corners of a piece that are further apart on the sheet have been found on different laps of it. */
const LAPS_APART = 8;
/** In cells. Triangles that are nearer to each other than this are one layer. */
const SAME_LAYER = 1e-5;
/**
 * A back face that is more than this far over the sheet is the inside of a two-sided neighbour, and must not hide the
 * host. It is sunk below all other layers. Both are in depths of the image's box.
 */
const OVERHANG = 0.1;
const SUNK = 16;

const points = createCorners();
const places = createCorners();
const start = vec3();
const first = vec3();
const second = vec3();
const normal = vec3();
/** The corners of a whole triangle. `divideTriangle` fills in their points. */
const wholeCorners = [
  [NaN, NaN, NaN, 1, 0, 0],
  [NaN, NaN, NaN, 0, 1, 0],
  [NaN, NaN, NaN, 0, 0, 1],
];

/** Sets `start` to the place of the middle of an edge. A large piece may cross the image's corner with all its own far off. */
function locateAnEdge(chart: Chart, a: Corner, b: Corner, c: Corner): boolean {
  const locateMiddle = (p: Corner, q: Corner): boolean =>
    extent(p, q) > 2 * chart.cell && chart.locate(start, [(p[0] + q[0]) / 2, (p[1] + q[1]) / 2, (p[2] + q[2]) / 2]);
  return locateMiddle(a, b) || locateMiddle(b, c) || locateMiddle(c, a);
}

/** Sets `places` to where the corners of a piece are on the sheet. Returns false if one is nowhere. */
function locateCorners(chart: Chart, a: Corner, b: Corner, c: Corner): boolean {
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

/** The side of a piece at `places` that shows the image the right way round, or 0 if it is stretched too far. */
function sideShown(a: Corner, b: Corner, c: Corner, cell: number): number {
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
  return mean + spread <= MOST_STRETCH ** 2 && (mean - spread) * MOST_STRETCH ** 2 >= 1 ? Math.sign(scale) : 0;
}

function divideTriangle({ points }: Surface, triangle: number, divider: Divider): void {
  for (let k = 0; k < 3; k++) for (let i = 0; i < 3; i++) wholeCorners[k][i] = points[9 * triangle + 3 * k + i];
  divide(wholeCorners[0], wholeCorners[1], wholeCorners[2], divider);
}

/** Where the decal's centre is on the sheet, as the piece that it is on will be drawn. */
function locateCentre(surface: Surface, chart: Chart): Vec {
  const centre = vec3();
  if (!chart.locate(centre, [0, 0, 0])) centre.fill(0);
  let best = -1e-6;
  const visit = (a: Corner, b: Corner, c: Corner): void => {
    // Seen along z, which the triangle faces.
    const shares = sidesOf([...a, ...b, ...c]).map((side) => side[2]);
    if (!(Math.min(...shares) > best) || !locateCorners(chart, a, b, c)) return;
    best = Math.min(...shares);
    interpolate(centre, places, Float64Array.from(shares));
  };
  const step = STEP * chart.cell;
  const bounds = Float64Array.of(-step, -step, -step, step, step, step).map((wall) => wall / 8);
  if (surface.hit) divideTriangle(surface, surface.hit.triangle, { step, bounds, visit });
  return centre;
}

class Printer implements Divider {
  readonly prints: MappedTriangle[] = [];
  readonly step: number;
  readonly bounds: Box;
  triangle = 0;
  private readonly surface: Surface;
  private readonly chart: Chart;
  private readonly centre: Vec;
  /** From cells of the sheet to the image's box, row by row. */
  private readonly toBox: number[];

  constructor(surface: Surface, chart: Chart, size: Vec, angle: number) {
    const [cos, sin] = [chart.cell * Math.cos(angle), chart.cell * Math.sin(angle)];
    this.surface = surface;
    this.chart = chart;
    this.step = STEP * chart.cell;
    this.bounds = chart.lit;
    this.centre = locateCentre(surface, chart);
    this.toBox = [cos / size[0], sin / size[0], -sin / size[1], cos / size[1]];
  }

  visit(a: Corner, b: Corner, c: Corner): void {
    const { chart, centre, toBox, triangle } = this;
    if (!locateCorners(chart, a, b, c)) return;
    const side = sideShown(a, b, c, chart.cell);
    if (side === 0 || !this.surface.takesPrint(triangle, side)) return;
    for (let k = 0; k < 3; k++) {
      const x = places[k][0] - centre[0];
      const y = places[k][1] - centre[1];
      places[k][0] = toBox[0] * x + toBox[1] * y;
      places[k][1] = toBox[2] * x + toBox[3] * y;
      places[k][2] /= 2 * THROW;
    }
    const p = places[0];
    const q = places[1];
    const r = places[2];
    for (let i = 0; i < 3; i++) if (isOutside(p[i], q[i], r[i], -0.5, 0.5)) return;
    // biome-ignore format: one corner to a line
    let whole = [
      p[0], p[1], p[2], a[3], a[4], a[5],
      q[0], q[1], q[2], b[3], b[4], b[5],
      r[0], r[1], r[2], c[3], c[4], c[5],
    ];
    const polygon = clipPolygon(whole);
    if (!polygon) return;
    if (!this.surface.isFront(triangle, side) && Math.max(p[2], q[2], r[2]) > OVERHANG) {
      whole = whole.map((value, i) => (i % STRIDE === 2 ? value - SUNK : value));
    }
    this.prints.push({ triangle, side, whole, polygons: [polygon] });
  }
}

/**
 * How far `upper` is over the plane of `lower`, in units of `SAME_LAYER`. Heights over the sheet would not tell a thin
 * patch from what it lies on, as they are not linear within a piece.
 */
function heightOver(surface: Surface, cell: number, upper: MappedTriangle, lower: MappedTriangle): Linear {
  const apart = upper.whole[2] - lower.whole[2];
  if (Math.abs(apart) > SUNK / 2) return [0, 0, apart];
  surface.load(points, lower.triangle);
  faceNormal(normal, points);
  normalize(normal, normal);
  const base = dot(normal, points[0]);
  surface.load(points, upper.triangle);
  for (let k = 0; k < 3; k++) first[k] = (lower.side * (dot(normal, points[k]) - base)) / (SAME_LAYER * cell);
  const { whole } = upper;
  const heightAt = (at: number): number =>
    first[0] * whole[at + 3] + first[1] * whole[at + 4] + first[2] * whole[at + 5];
  return linearThrough(whole, heightAt(0), heightAt(STRIDE), heightAt(2 * STRIDE));
}

/** `angle` is from the sheet's rows to the image's. */
export function printFromSheet(surface: Surface, chart: Chart, size: Vec, angle: number): MappedTriangle[] {
  const printer = new Printer(surface, chart, size, angle);
  for (; printer.triangle < surface.count; printer.triangle++) divideTriangle(surface, printer.triangle, printer);
  printer.prints.sort((a, b) => surface.compare(a.triangle, b.triangle));
  keepOutermost(printer.prints, size, (upper, lower) => heightOver(surface, chart.cell, upper, lower));
  return printer.prints;
}
