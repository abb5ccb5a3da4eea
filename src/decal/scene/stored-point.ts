/** A decal's place as users store it: a point, and perhaps a normal. */
import { checkDirection, readXYZ, wrongKind } from '../../arguments.js';
import { normalize, type Vec, vec3 } from '../../math/vector.js';
import { readGivenPoint } from '../../mesh/contact.js';
import type { XYZ } from '../../types.js';

/** A point in the world near a surface, and the normal to project along. */
export interface DecalPoint {
  point: XYZ;
  /** Default: the surface's own, at its nearest point. */
  normal?: XYZ;
}

export function readStoredPoint(fn: string, where: DecalPoint, meshes: unknown): { point: Vec; normal: Vec | null } {
  const point = vec3();
  readGivenPoint(point, where, fn, 'where.point');
  if (meshes === undefined)
    wrongKind(fn, 'meshes', 'given with a { point, normal }, which names no mesh as a hit does');
  if (where.normal === undefined) return { point, normal: null };
  const normal = vec3();
  readXYZ(normal, where.normal, fn, 'where.normal');
  checkDirection(normal, fn, 'where.normal');
  normalize(normal, normal);
  return { point, normal };
}
