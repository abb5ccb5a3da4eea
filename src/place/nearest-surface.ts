import { checkFinite, checkOptions, NON_NEGATIVE, readFlag, readNumber, readXYZ } from '../arguments.js';
import { vec3 } from '../math/vector.js';
import { createContact, type SmoothOptions } from '../mesh/contact.js';
import { type MeshFilter, type MeshReader, type Nodes, requireMeshes } from '../mesh/model.js';
import { readNearest } from '../mesh/nearest-copy.js';
import type { XYZ } from '../types.js';
import type { SurfacePoint } from './ground-ray.js';

/** The steps of `nearestSurface`, for either engine. */
export function findNearestSurface<Node, Mesh>(
  reader: MeshReader<Node, Mesh>,
  meshes: Nodes<Node>,
  point: XYZ,
  options: SmoothOptions & MeshFilter<Mesh> & { maxDistance?: number },
): SurfacePoint | null {
  const fn = 'nearestSurface';
  const from = vec3();
  readXYZ(from, point, fn, 'point');
  checkFinite(from, fn, 'point');
  checkOptions(options, fn);
  readFlag(options.smooth, true, fn, 'smooth');
  const maxDistance = readNumber(options.maxDistance, Infinity, NON_NEGATIVE, fn, 'maxDistance');
  const found = requireMeshes(reader, fn, meshes, 'drawn', options);
  const contact = createContact();
  return readNearest(reader, contact, fn, found, from, maxDistance, options) && contact;
}
