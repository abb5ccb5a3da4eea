import { Euler, Vector3 } from 'three';
import { solveLookAlong } from '../../../src/align/look-along.js';
import { readTriple } from '../../../src/arguments.js';
import { aimProjector, type ProjectorOptions, readProjectorSettings } from '../../../src/decal/cut/projector.js';
import { quat, quatToEuler } from '../../../src/math/quaternion.js';
import { ScratchPool } from '../../../src/math/scratch-pool.js';
import { vec3 } from '../../../src/math/vector.js';
import { createContact } from '../../../src/mesh/contact.js';
import { releaseArrays } from '../../../src/mesh/mesh.js';
import { type HitOptions, type HitOrSurface, readHitOrSurface } from '../mesh/hit.js';

/** The arguments of three's `DecalGeometry`, after the mesh. */
export interface DecalProjector {
  position: Vector3;
  orientation: Euler;
  size: Vector3;
}

const contacts = /* @__PURE__ */ new ScratchPool(createContact);
const rotation = quat();
const angles = vec3();

/**
 * Returns the arguments that make three's own `DecalGeometry` print an image upright and not mirrored.
 *
 * @throws TypeError for a miss, or a hit on points, lines or a sprite.
 * @throws RangeError if `size` is zero, negative or not finite.
 * @example
 * const { position, orientation, size } = decalProjector(hit, { size: 0.3 });
 * const geometry = new DecalGeometry(wall, position, orientation, size);
 */
export function decalProjector(hitOrSurface: HitOrSurface, options: ProjectorOptions & HitOptions): DecalProjector {
  const fn = 'decalProjector';
  const contact = contacts.take();
  readHitOrSurface(contact, fn, hitOrSurface, options);
  releaseArrays(contact.mesh);
  const { origin, normal, top, size } = aimProjector(contact, readProjectorSettings(fn, options), true);
  quatToEuler(angles, solveLookAlong(rotation, fn, readTriple, normal, { axis: '+z', heading: top }));
  contacts.release(contact);
  return {
    position: new Vector3(origin[0], origin[1], origin[2]),
    orientation: new Euler(angles[0], angles[1], angles[2], 'YXZ'),
    size: new Vector3(size[0], size[1], size[2]),
  };
}
