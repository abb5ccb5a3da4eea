import { moveTo, type Pose } from '../align/pose.js';
import { createStance, type LookAlongOptions, readStance, stand } from '../align/stand.js';
import { FINITE, readNumber } from '../arguments.js';
import { Spare } from '../math/spare.js';
import { vec3 } from '../math/vector.js';
import type { Contact, SmoothOptions } from '../mesh/contact.js';

/** How a scene node is put on a surface. */
export interface PlaceOptions extends LookAlongOptions, SmoothOptions {
  /** How far from the point the model's origin goes, along the surface's normal, in world units. Default 0. */
  offset?: number;
}

const origin = vec3();
const stances = /* @__PURE__ */ new Spare(createStance);

/** Stands the pose on the contact. */
export function place(pose: Pose, fn: string, contact: Contact, options: PlaceOptions): void {
  const offset = readNumber(options.offset, 0, FINITE, fn, 'offset');
  const stance = readStance(stances.take(), fn, options);
  stand(pose, fn, contact.normal, stance);
  for (let i = 0; i < 3; i++) origin[i] = contact.point[i] + offset * contact.normal[i];
  moveTo(pose, origin, fn);
  stances.keep(stance);
}
