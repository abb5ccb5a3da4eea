import { normalize, type Vec, vec3 } from '../../math/vector.js';
import type { Contact } from '../../mesh/contact.js';
import type { CutSettings } from './options.js';
import { aimProjector, type Projector, uprightDirections } from './projector.js';

/** Everything needed to cut a decal out of meshes: its settings, and the projector at its position. */
export interface Cut extends Pick<CutSettings, 'wrap' | 'maxAngle' | 'fade' | 'offset' | 'region' | 'smooth'> {
  readonly projector: Projector;
}

/** The world directions that orient an image on its surface. */
export interface Orientation {
  /** The candidates for the image's up direction, in order of preference. */
  readonly uprights: readonly Vec[];
  /** The projector's normal, or null to use the surface normal. */
  readonly facing: Vec | null;
  /** Whether a drag has turned `uprights` with the surface, so that they no longer follow the `up` option. */
  readonly isDragged?: boolean;
}

export function orientationOf({ up, facing }: CutSettings, rightHanded: boolean): Orientation {
  return { uprights: uprightDirections(up, rightHanded), facing };
}

export function aimCut(
  { point, normal }: Pick<Contact, 'point' | 'normal'>,
  settings: CutSettings,
  { uprights, facing }: Orientation,
  rightHanded: boolean,
): Cut {
  const { wrap, maxAngle, fade, offset, region, smooth } = settings;
  const centre = { point, normal: wrap ? normal : (facing ?? normal) };
  const projector = aimProjector(centre, settings, rightHanded, uprights);
  const level = settings.level ? vec3() : null;
  if (level) normalize(level, uprights[0]);
  return { projector: { ...projector, level }, wrap, maxAngle, fade: wrap ? 0 : fade, offset, region, smooth };
}
