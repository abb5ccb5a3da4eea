/** Finds what an image covers when it is laid on like a sticker. docs/mathematics.md has the method. */
import type { Contact } from '../../../mesh/contact.js';
import type { Projector } from '../projector.js';
import { seamTolerance } from '../seams.js';
import type { CutTarget } from '../target.js';
import { areaShown, type MappedTriangle } from './layers.js';
import { THROW } from './sheet/chart.js';
import { cellOf, drape, levelRow, toFrame } from './sheet/drape.js';
import { Surface } from './surface.js';
import { isCovered, isLevel } from './unroll/checks.js';
import { Unrolling } from './unroll/unroll.js';

export { spanOf } from './surface.js';

/** In cells of the sheet: how far beyond the image the surface is read at first. */
const FIRST_MARGIN = 1.4;
/** Past a border, the sheet is used if it prints this much more of the image, on triangles beyond it. */
const WORTH_CROSSING = 0.002;

/** The exact unrolling. Null if there is none, if a panel hides some of it, or if its rows should be level and are not. */
function unroll(surface: Surface, projector: Projector, tolerance: number): Unrolling | null {
  const { size, level } = projector;
  const unrolling = new Unrolling(surface, size, tolerance);
  if (!unrolling.spread()) return null;
  const up = level && toFrame(projector, level);
  if (up && levelRow(up, Float64Array.of(0, 0, 1)) && !isLevel(unrolling, up, size)) return null;
  return isCovered(surface, unrolling, size, tolerance, THROW * cellOf(size)) ? null : unrolling;
}

/** Near the top of a dome, level rows curl up. If they lose most of the image so, it is laid without. */
function drapeLevel(surface: Surface, projector: Projector): MappedTriangle[] {
  const prints = drape(surface, projector);
  if (!projector.level || areaShown(prints) > 0.5) return prints;
  const plain = drape(surface, { ...projector, level: null });
  return areaShown(plain) > 2 * areaShown(prints) ? plain : prints;
}

function mapImage(surface: Surface, projector: Projector, tolerance: number): MappedTriangle[] {
  const unrolling = unroll(surface, projector, tolerance);
  if (!unrolling) return drapeLevel(surface, projector);
  const exact = unrolling.toMapped();
  if (!unrolling.metBorder || unrolling.laid.size === surface.count) return exact;
  const draped = drapeLevel(surface, projector);
  const beyond = areaShown(draped.filter(({ triangle }) => !unrolling.laid.has(triangle)));
  return Math.min(beyond, areaShown(draped) - areaShown(exact)) > WORTH_CROSSING ? draped : exact;
}

/** Fills the `clipped` of the targets. */
export function wrap(targets: readonly CutTarget[], contact: Contact, projector: Projector): void {
  const { size } = projector;
  const cell = cellOf(size);
  const [x, y, z] = [size[0] / 2 + FIRST_MARGIN * cell, size[1] / 2 + FIRST_MARGIN * cell, THROW * cell];
  const surface = new Surface(targets, contact, projector, Float64Array.of(-x, -y, -z, x, y, z));
  for (const print of mapImage(surface, projector, seamTolerance(contact, targets, projector))) {
    for (const polygon of print.polygons) surface.print(print, polygon);
  }
}
