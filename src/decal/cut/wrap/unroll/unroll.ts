/** The exact way to wrap, for a surface that paper can lie on: each triangle is turned into the plane about an edge. */
import { type Vec, vec3 } from '../../../../math/vector.js';
import { createCorners } from '../../../../mesh/triangle.js';
import { VertexWelder } from '../../../../mesh/weld.js';
import { STRIDE } from '../../clip.js';
import { keepOutermost, type MappedTriangle } from '../layers.js';
import type { Surface } from '../surface.js';
import { angleRound, Hinge } from './hinge.js';
import { firstTile, placeOf, shownOf, type Tile, wholeOf } from './tile.js';

/** A gap between two paths below this share of the image is rounding. */
const FITS = 1e-5;
/** Two paths are different ends of the image if their gap is over this share of the way there. Round a pole it is 2. */
const ENDS_APART = 0.5;
/** The most times that an image may wind over one triangle. */
const MOST_TURNS = 32;

const corners = createCorners();
/** The stretch of an edge that lies in the image. */
const start = vec3();
const end = vec3();
const middle = vec3();

/** Sets `start`, `middle` and `end`. Returns false if the edge does not pass through the image. */
function clipEdge(tile: Tile, a: Vec, b: Vec, size: Vec): boolean {
  let enter = 0;
  let leave = 1;
  for (let axis = 0; axis < 2; axis++) {
    const from = placeOf(tile, a, axis) / size[axis];
    const run = placeOf(tile, b, axis) / size[axis] - from;
    const low = (-0.5 - from) / run;
    const high = (0.5 - from) / run;
    enter = Math.max(enter, Math.min(low, high));
    leave = Math.min(leave, Math.max(low, high));
  }
  for (let i = 0; i < 3; i++) {
    start[i] = a[i] + enter * (b[i] - a[i]);
    end[i] = a[i] + leave * (b[i] - a[i]);
    middle[i] = (start[i] + end[i]) / 2;
  }
  return enter < leave;
}

/** How far apart two tiles put a point. */
function gapAt(point: Vec, a: Tile, b: Tile): number {
  return Math.sqrt(
    (placeOf(a, point, 0) - placeOf(b, point, 0)) ** 2 + (placeOf(a, point, 1) - placeOf(b, point, 1)) ** 2,
  );
}

/** How near the stretch from `start` to `end` comes to the image's middle. */
function wayTo(tile: Tile): number {
  const [x, y] = [placeOf(tile, start, 0), placeOf(tile, start, 1)];
  const [runX, runY] = [placeOf(tile, end, 0) - x, placeOf(tile, end, 1) - y];
  const share = Math.min(1, Math.max(0, -(x * runX + y * runY) / (runX * runX + runY * runY)));
  return Math.hypot(x + share * runX, y + share * runY);
}

export class Unrolling {
  readonly tiles: Tile[] = [];
  /** Whether the image runs over an edge with nothing joined to it. */
  metBorder = false;
  /** By triangle, its latest tile. */
  readonly laid = new Map<number, Tile>();
  private readonly surface: Surface;
  private readonly size: Vec;
  private readonly tolerance: number;
  private readonly fits: number;
  /** The least gap that has been found between two ends of the image. */
  private seam = Infinity;

  /** Points within `tolerance` are the same. */
  constructor(surface: Surface, size: Vec, tolerance: number) {
    this.surface = surface;
    this.size = size;
    this.tolerance = tolerance;
    this.fits = FITS * Math.min(size[0], size[1]) + tolerance;
  }

  /** Spreads over the image. Returns false at the first sign that the surface is curved both ways, which comes early. */
  spread(): boolean {
    const { surface, tiles, size } = this;
    const first = surface.hit && firstTile(surface, surface.hit);
    if (!first) return false;
    this.add(first);
    const hinge = new Hinge(surface, this.tolerance);
    for (const tile of tiles) {
      surface.load(corners, tile.triangle);
      for (let k = 0; k < 3; k++) {
        if (tile.crossed & (1 << k) || !clipEdge(tile, corners[k], corners[(k + 1) % 3], size)) continue;
        const next = hinge.cross(tile, k, middle, this.laid);
        if (!next) this.metBorder = true;
        else if (!this.meet(next)) return false;
      }
    }
    return true;
  }

  toMapped(): MappedTriangle[] {
    const { surface, size } = this;
    // Paths to one vertex differ by rounding, which would be a crack.
    const places = new VertexWelder(this.fits);
    const place = vec3();
    const prints = this.tiles.map((tile) => {
      const whole = wholeOf(surface, tile, size);
      for (let at = 0; at < whole.length; at += STRIDE) {
        for (let axis = 0; axis < 2; axis++) place[axis] = whole[at + axis] * size[axis];
        const id = places.add(place);
        for (let axis = 0; axis < 2; axis++) whole[at + axis] = places.points[3 * id + axis] / size[axis];
      }
      const { triangle, side } = tile;
      return { triangle, side, whole, polygons: shownOf(surface, tile, whole, this.laid.get(triangle), size) };
    });
    // Only round a border can two paths bring one part of the image to two places. The earlier keeps it.
    if (this.metBorder) keepOutermost(prints, size, () => [0, 0, 0]);
    return prints;
  }

  private add(tile: Tile): void {
    this.tiles.push(tile);
    this.laid.set(tile.triangle, tile);
  }

  /** Adds a tile, unless another path has laid it. Returns false if that path disagrees, and is no other end of the image. */
  private meet(tile: Tile): boolean {
    const { surface, size } = this;
    let nearest: Tile | null = null;
    let least = Infinity;
    let turns = 0;
    for (let rival = tile.rival; rival; rival = rival.rival, turns++) {
      const gap = Math.max(gapAt(start, tile, rival), gapAt(end, tile, rival));
      if (rival.side !== tile.side || gap >= least) continue;
      nearest = rival;
      least = gap;
    }
    if (!nearest) this.add(tile);
    else if (least <= this.fits) nearest.crossed |= tile.crossed;
    else {
      if (!this.isSeam(tile, nearest, least)) return false;
      this.seam = Math.min(this.seam, least);
      const shows = shownOf(surface, tile, wholeOf(surface, tile, size), tile.rival, size).length > 0;
      if (shows && turns < MOST_TURNS) this.add(tile);
    }
    return true;
  }

  private isSeam(tile: Tile, rival: Tile, gap: number): boolean {
    const pivot = [start, end].find((point) => gapAt(point, tile, rival) <= this.fits);
    // A gap that opens from a vertex is curvature. Only the tip of a spike, which uses little of the image, is cut open.
    if (pivot) return angleRound(this.surface, pivot, this.tolerance) < Math.PI;
    // A seam runs on. Far along a thin pole, the way round would otherwise pass for a small gap.
    return gap > ENDS_APART * Math.min(wayTo(tile), this.seam);
  }
}
