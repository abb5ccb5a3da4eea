/**
 * The SIMD kernel, in AssemblyScript. It works on one chunk in passes, four rows at a time.
 * `align` and `fromTo` return how many rows they listed at REDO for the scalar core.
 */
import {
  AXIS_IS_UP,
  NORMALS,
  OFFSET,
  POSITIONS,
  UPRIGHT,
  WITH_HEADING,
  WITH_PACKED_FROM,
  WITH_THREE_SCALES,
  WITH_TILT,
  WITH_TWIST,
  WITH_TWISTS,
} from '../layout';
import { arcsFromAxis, arcsFromRows } from './arcs';
import { findSides, writeWithHeading } from './heading';
import { isSet, NORMAL, SECOND } from './lanes';
import {
  liftPositions,
  listFallbackRows,
  scaleColumns,
  writeQuaternions,
  writeRotations,
  writeTranslations,
} from './output';
import { readDirections } from './products';
import { addRowTwists, applyTwists, startWithSharedTwist } from './spin';
import { tilt } from './tilt';
import { findUpright, writeUpright } from './upright';

export { growBounds } from './output';

export function align(rows: i32, flags: i32): i32 {
  const end: usize = 4 * rows;
  const tilted = (flags & WITH_TILT) !== 0;
  const directions = tilted ? SECOND : NORMAL;
  if (!(flags & UPRIGHT)) {
    readDirections(NORMAL, NORMALS, end);
    if (tilted) tilt(end);
    if (flags & WITH_HEADING) findSides(directions, tilted, end);
    else arcsFromAxis(directions, tilted && !(flags & AXIS_IS_UP), end);
  }
  if (flags & WITH_TWIST) startWithSharedTwist(end);
  if (flags & WITH_TWISTS) addRowTwists(!(flags & WITH_TWIST), end);
  const twisted = (flags & (WITH_TWIST | WITH_TWISTS)) !== 0;
  const threeScales = (flags & WITH_THREE_SCALES) !== 0;
  if (flags & UPRIGHT) {
    findUpright(threeScales, end);
    writeUpright(twisted, end);
  } else if (flags & WITH_HEADING) {
    writeWithHeading(directions, twisted, threeScales, end);
  } else {
    if (twisted) applyTwists(end);
    writeRotations(threeScales, end);
  }
  if (threeScales) scaleColumns(rows);
  if (isSet(OFFSET)) liftPositions(end);
  writeTranslations(end);
  return listFallbackRows(rows);
}

/** `to` is at NORMALS. `from` is packed at POSITIONS, or is the parameter AXIS. */
export function fromTo(rows: i32, flags: i32): i32 {
  const end: usize = 4 * rows;
  readDirections(NORMAL, NORMALS, end);
  if (flags & WITH_PACKED_FROM) {
    readDirections(SECOND, POSITIONS, end);
    arcsFromRows(end);
  } else {
    arcsFromAxis(NORMAL, false, end);
  }
  writeQuaternions(end);
  return listFallbackRows(rows);
}
