/** Finds what an image covers when it is laid on like a sticker. docs/mathematics.md has the method. */
import type { Contact } from '../../../mesh/contact.js';
import type { Projector } from '../projector.js';
import { type CutTarget, seamTolerance } from '../target.js';
import { areaShown, type MappedTriangle } from './occlusion.js';
import { PROJECTION_DEPTH } from './sheet/chart.js';
import { drape, levelRow, sheetCellSize, toProjectorFrame } from './sheet/drape.js';
import { WrapSurface } from './surface.js';
import { isCovered, isLevel } from './unroll/checks.js';
import { toMapped, type Unrolling, unroll } from './unroll/unroll.js';

/** The margin around the image within which triangles are first read, in cells of the draped sheet. */
const FIRST_MARGIN = 1.4;
/** At a mesh border, draping replaces unrolling if it prints this fraction more of the image beyond the border. */
const WORTH_CROSSING = 0.002;

/** Unrolls the surface exactly. Returns null if it cannot, if another panel hides part of it, or if `level` is not met. */
function tryUnroll(surface: WrapSurface, projector: Projector, tolerance: number): Unrolling | null {
  const { size, level } = projector;
  const unrolling = unroll(surface, size, tolerance);
  if (!unrolling) return null;
  const up = level && toProjectorFrame(projector, level);
  if (up && levelRow(up, Float64Array.of(0, 0, 1)) && !isLevel(unrolling, up, size)) return null;
  return isCovered(surface, unrolling, size, tolerance, PROJECTION_DEPTH * sheetCellSize(size)) ? null : unrolling;
}

/** Drapes a sheet. Near the top of a dome `level` curls the rows up, so it is dropped if it loses most of the image. */
function drapeLevel(surface: WrapSurface, projector: Projector): MappedTriangle[] {
  const prints = drape(surface, projector);
  if (!projector.level || areaShown(prints) > 0.5) return prints;
  const plain = drape(surface, { ...projector, level: null });
  return areaShown(plain) > 2 * areaShown(prints) ? plain : prints;
}

function mapImage(surface: WrapSurface, projector: Projector, tolerance: number): MappedTriangle[] {
  const unrolling = tryUnroll(surface, projector, tolerance);
  if (!unrolling) return drapeLevel(surface, projector);
  const exact = toMapped(surface, unrolling, projector.size);
  if (!unrolling.metBorder || unrolling.laid.size === surface.count) return exact;
  const draped = drapeLevel(surface, projector);
  const beyond = areaShown(draped.filter(({ triangle }) => !unrolling.laid.has(triangle)));
  return Math.min(beyond, areaShown(draped) - areaShown(exact)) > WORTH_CROSSING ? draped : exact;
}

/** Wraps the image around the contact, and adds the triangles that it covers to each target's `clipped`. */
export function wrapImage(targets: readonly CutTarget[], contact: Contact, projector: Projector): void {
  const { size } = projector;
  const cell = sheetCellSize(size);
  const [x, y, z] = [size[0] / 2 + FIRST_MARGIN * cell, size[1] / 2 + FIRST_MARGIN * cell, PROJECTION_DEPTH * cell];
  const surface = new WrapSurface(targets, contact, projector, Float64Array.of(-x, -y, -z, x, y, z));
  for (const print of mapImage(surface, projector, seamTolerance(contact, targets, projector))) {
    for (const polygon of print.polygons) surface.print(print, polygon);
  }
}
