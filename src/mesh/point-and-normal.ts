import { checkDirection, checkOptions, readXYZ } from '../arguments.js';
import { normalize } from '../math/vector.js';
import type { XYZ } from '../types.js';
import { type Contact, readGivenPoint } from './contact.js';

type PointAndNormal = { point: XYZ; normal: XYZ };

/** The advice that ends the error for a hit that is not the engine's own, such as a physics engine's. */
export const OTHER_HITS = 'Pass any other hit as { point, normal }, in world space, to placeOnSurface or createDecal';

/** Checks a user's `{ point, normal }`, and copies it to `contact` with the normal at unit length. */
export function readPointAndNormal(contact: Contact, fn: string, given: PointAndNormal, options: object): void {
  checkOptions(options, fn);
  readGivenPoint(contact.point, given, fn, 'surface.point');
  readXYZ(contact.normal, given.normal, fn, 'surface.normal');
  checkDirection(contact.normal, fn, 'surface.normal');
  normalize(contact.normal, contact.normal);
}
