import { moveTo, type Pose } from '../align/pose.js';
import { type LookAlongOptions, standWithOptions } from '../align/stand.js';
import { FINITE, readNumber } from '../arguments.js';
import { vec3 } from '../math/vector.js';
import { contact, type SmoothOptions } from '../mesh/contact.js';

/** How a scene node is put on a surface. */
export interface PlaceOptions extends LookAlongOptions, SmoothOptions {
  /** How far from the point the model's origin goes, along the surface's normal, in world units. Default 0. */
  offset?: number;
}

const origin = vec3();

/** Stands the pose on the contact. */
export function place(fn: string, pose: Pose, options: PlaceOptions): void {
  const offset = readNumber(options.offset, 0, FINITE, fn, 'offset');
  standWithOptions(fn, pose, contact.normal, options);
  for (let i = 0; i < 3; i++) origin[i] = contact.point[i] + offset * contact.normal[i];
  moveTo(pose, origin, fn);
}
