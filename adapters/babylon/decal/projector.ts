import { EngineStore } from '@babylonjs/core/Engines/engineStore.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { ProjectorOptions } from '../../../src/decal/cut/projector.js';
import { aimProjector, readProjectorSettings, rollOf } from '../../../src/decal/cut/projector.js';
import { ScratchPool } from '../../../src/math/scratch-pool.js';
import { createContact } from '../../../src/mesh/contact.js';
import { releaseArrays } from '../../../src/mesh/mesh.js';
import { type HitOrSurface, isHit, readHitOrSurface } from '../mesh/hit.js';

/** The options of Babylon's `CreateDecal`, and the arguments of a decal map's `renderTexture`. */
export interface DecalProjector {
  position: Vector3;
  normal: Vector3;
  angle: number;
  /** In a right-handed scene `x` is negative, which keeps Babylon's left-handed projector from mirroring the image. */
  size: Vector3;
}

const contacts = /* @__PURE__ */ new ScratchPool(createContact);

/**
 * Returns the arguments that make Babylon's own `CreateDecal` or decal map print an image upright and not mirrored.
 *
 * The handedness is that of the picked mesh's scene or, without a pick, of `options.scene` or the last scene created.
 *
 * @throws TypeError for a miss, or a hit on points, lines or a sprite.
 * @throws RangeError if `size` is zero, negative or not finite.
 * @example
 * CreateDecal('mark', wall, decalProjector(pick, { size: 0.3 }));
 */
export function decalProjector(
  hitOrSurface: HitOrSurface,
  options: ProjectorOptions & { scene?: Scene },
): DecalProjector {
  const fn = 'decalProjector';
  const contact = contacts.take();
  readHitOrSurface(contact, fn, hitOrSurface, options);
  releaseArrays(contact.mesh);
  const scene = isHit(hitOrSurface)
    ? hitOrSurface.pickedMesh?.getScene()
    : (options.scene ?? EngineStore.LastCreatedScene);
  const rightHanded = scene?.useRightHandedSystem ?? false;
  const projector = aimProjector(contact, readProjectorSettings(fn, options), rightHanded);
  contacts.release(contact);
  const { origin, normal, size } = projector;
  return {
    position: new Vector3(origin[0], origin[1], origin[2]),
    normal: new Vector3(normal[0], normal[1], normal[2]),
    angle: rollOf(projector),
    size: new Vector3(rightHanded ? -size[0] : size[0], size[1], size[2]),
  };
}
