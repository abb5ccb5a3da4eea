import { normalize, type Vec, vec3 } from '../../math/vector.js';
import type { Contact } from '../../mesh/contact.js';
import type { CutSettings } from './options.js';
import { aimProjector, type Projector, uprightDirections } from './projector.js';

/** A decal's settings, aimed at a place: all that cutting goes by. */
export interface Cut extends Pick<CutSettings, 'wrap' | 'maxAngle' | 'fade' | 'offset' | 'region' | 'smooth'> {
  readonly projector: Projector;
}

/** The world directions that turn an image on its surface. */
export interface Orientation {
  /** As `uprightDirections` gives them: `up` first. */
  readonly uprights: readonly Vec[];
  /** What a projector faces along, if not the surface's normal. */
  readonly facing: Vec | null;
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
  const projector = aimProjector(
    { point, normal: wrap ? normal : (facing ?? normal) },
    settings,
    rightHanded,
    uprights,
  );
  const level = settings.level ? vec3() : null;
  if (level) normalize(level, uprights[0]);
  return { projector: { ...projector, level }, wrap, maxAngle, fade: wrap ? 0 : fade, offset, region, smooth };
}
