import { type Box, createBox, transformBox } from '../../math/box.js';
import { vec3 } from '../../math/vector.js';
import type { Cut } from './aim.js';
import { spanOf } from './wrap/surface.js';

/** The world bounding box of everything that a cut may print on. */
export function boundsOfCut({ projector, wrap }: Cut): Box {
  const { origin, right, top, normal } = projector;
  const [x, y, z] = (wrap ? vec3().fill(spanOf(projector)) : projector.size).map((side) => side / 2);
  const toWorld = Float64Array.of(...right, 0, ...top, 0, ...normal, 0, ...origin, 1);
  return transformBox(createBox(), Float64Array.of(-x, -y, -z, x, y, z), toWorld);
}
