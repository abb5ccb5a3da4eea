/** Checks that a mesh's UVs let a base map show a print: all of it, and nowhere else. Areas are in pixels. */
import { countCorners, readTriangle, type UvLayout } from '../islands.js';
import type { ImageSize, TextureSpace } from '../options.js';
import { countSamples, FULL_MASK, type PixelTriangle, scanTriangle } from '../scanline.js';
import type { DecalToBake } from '../shader.js';
import { clamp } from '../texture-sampler.js';
import { countRepeats, forTilesOfTriangle, MAX_REPEATS, TILE_SIZE } from '../tiles.js';
import type { RefuseMesh } from './engine.js';

/** A mesh whose UVs cover less than this takes its colours from a palette, or the image is too small. */
const MIN_UV_AREA = 256;
/** The fraction of a print that may be missing or repeated. Few unwrapped models are free of flaws. */
const TOLERANCE = 0.01;

const OVERLAP = 'has UVs that overlap or tile';
const FEW_PIXELS = 'has UVs that cover few pixels';

/** The area of the triangle whose six numbers start at `at`. */
function areaOf(xy: ArrayLike<number>, at = 0): number {
  const [x, y] = [xy[at], xy[at + 1]];
  return Math.abs((xy[at + 2] - x) * (xy[at + 5] - y) - (xy[at + 4] - x) * (xy[at + 3] - y)) / 2;
}

/** Visits the triangles whose UVs are finite. */
function forTriangles(layout: UvLayout, space: TextureSpace, visit: (triangle: PixelTriangle) => void): void {
  const triangle = new Float64Array(6);
  const corners = countCorners(layout);
  for (let corner = 0; corner + 2 < corners; corner += 3) {
    readTriangle(triangle, layout, corner, space);
    if (countRepeats(triangle, space) > 0) visit(triangle);
  }
}

/** Refuses UVs that are far too small or too large for the image. It must pass before any triangle is scanned. */
export function checkUvArea(layout: UvLayout, space: TextureSpace, refuse: RefuseMesh): void {
  let area = 0;
  forTriangles(layout, space, (triangle) => {
    if (countRepeats(triangle, space) > MAX_REPEATS) refuse(OVERLAP);
    area += areaOf(triangle);
  });
  if (area < MIN_UV_AREA) refuse(FEW_PIXELS);
  // Scanning takes a time in proportion to this area.
  if (area > MAX_REPEATS * space.width * space.height) refuse(OVERLAP);
}

/** The fraction of a decal's image that lies on triangles so small in UV space that all of it would get no pixel. */
function collapsedFraction({ triangles, coverage: { image } }: DecalToBake): number {
  let fraction = 0;
  for (let at = 0; at < triangles.length; at += 6) {
    const ofImage = areaOf(image, at);
    if (areaOf(triangles, at) < ofImage) fraction += ofImage;
  }
  return fraction;
}

/** Returns the tiles in which `print` has a pixel that is not clear. */
function findPrintedTiles(print: Uint8ClampedArray, { width, height }: ImageSize): Set<number> {
  const tiles = new Set<number>();
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x += TILE_SIZE) {
      const end = y * width + Math.min(x + TILE_SIZE, width);
      let pixel = y * width + x;
      while (pixel < end && print[4 * pixel + 3] === 0) pixel++;
      if (pixel < end) tiles.add((y - (y % TILE_SIZE)) * width + x);
    }
  }
  return tiles;
}

/** Measures the print that the mesh shows, and how much more it shows by using those pixels again. */
function measureUse(print: Uint8ClampedArray, layout: UvLayout, space: TextureSpace): { once: number; again: number } {
  const tiles = findPrintedTiles(print, space);
  const used = new Uint16Array(space.width * space.height);
  const masks = new Uint16Array(TILE_SIZE + 1);
  let once = 0;
  let again = 0;
  forTriangles(layout, space, (triangle) =>
    forTilesOfTriangle(triangle, space, (tile, area, drawn) => {
      if (!tiles.has(tile)) return;
      scanTriangle(drawn, area, masks, (row, from, to) => {
        for (let column = from, pixel = tile + row * space.width + from; column < to; column++, pixel++) {
          if (print[4 * pixel + 3] === 0) continue;
          once += countSamples(masks[column] & ~used[pixel]);
          again += countSamples(masks[column] & used[pixel]);
          used[pixel] |= masks[column];
        }
      });
    }),
  );
  const perPixel = countSamples(FULL_MASK);
  return { once: once / perPixel, again: again / perPixel };
}

/** The area of a triangle that lies past a clamped edge of the image. */
function areaOutside(triangle: PixelTriangle, space: TextureSpace): number {
  const isOutside = (value: number, i: number): boolean =>
    (i % 2 ? space.wrapV : space.wrapU) === 'clamp' && (value < 0 || value > (i % 2 ? space.height : space.width));
  if (!triangle.some(isOutside)) return 0;
  const masks = new Uint16Array(TILE_SIZE + 1);
  let samples = 0;
  forTilesOfTriangle(triangle, space, (_, area, drawn) =>
    scanTriangle(drawn, area, masks, (_row, from, to) => {
      for (let column = from; column < to; column++) samples += countSamples(masks[column]);
    }),
  );
  return areaOf(triangle) - samples / countSamples(FULL_MASK);
}

/** Whether a triangle that passes a clamped edge repeats a printed pixel of that edge. */
function smearsPrint(print: Uint8ClampedArray, triangle: PixelTriangle, space: TextureSpace): boolean {
  const sizes = [space.width, space.height];
  const wraps = [space.wrapU, space.wrapV];
  const rangeOf = (axis: number): number[] =>
    [Math.min, Math.max].map((pick) => pick(triangle[axis], triangle[axis + 2], triangle[axis + 4]));
  return [0, 1].some((axis) => {
    const along = 1 - axis;
    const [from, to] = rangeOf(along).map((end) => Math.floor(clamp(end, 0, sizes[along] - 1)));
    return rangeOf(axis).some((end) => {
      if (wraps[axis] !== 'clamp' || (end >= 0 && end <= sizes[axis])) return false;
      const edge = end < 0 ? 0 : sizes[axis] - 1;
      for (let at = from; at <= to; at++) {
        const pixel = axis === 0 ? at * space.width + edge : edge * space.width + at;
        if (print[4 * pixel + 3] > 0) return true;
      }
      return false;
    });
  });
}

/** Refuses the bake `print` of `decals` if the mesh would not show it as the decals look. */
export function checkPrint(
  print: Uint8ClampedArray,
  decals: readonly DecalToBake[],
  layout: UvLayout,
  space: TextureSpace,
  refuse: RefuseMesh,
): void {
  if (decals.some((decal) => collapsedFraction(decal) > TOLERANCE)) refuse(`${FEW_PIXELS} under a decal`);
  const { once, again } = measureUse(print, layout, space);
  // One pixel is allowed for the rounding of areas to samples.
  const allowed = 1 + TOLERANCE * once;
  if (again > allowed) refuse(OVERLAP);
  if (space.wrapU !== 'clamp' && space.wrapV !== 'clamp') return;
  let lost = 0;
  for (const { triangles } of decals) {
    for (let at = 0; at < triangles.length; at += 6) lost += areaOutside(triangles.subarray(at, at + 6), space);
  }
  let smeared = 0;
  forTriangles(layout, space, (triangle) => {
    const area = areaOutside(triangle, space);
    if (area > 0 && smearsPrint(print, triangle, space)) smeared += area;
  });
  if (Math.max(lost, smeared) > allowed) refuse('has UVs that leave the image of a clamped base map');
}
