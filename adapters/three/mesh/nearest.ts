import type { Mesh } from 'three';
import type { Vec } from '../../../src/math/vector.js';
import type { Contact, SmoothOptions } from '../../../src/mesh/contact.js';
import { readNearest as readNearestCopy } from '../../../src/mesh/nearest-copy.js';
import type { Copy } from './mesh-data.js';
import { meshReader } from './reader.js';

/** Makes `contact` the nearest point of `meshes` to a world point, and returns what it is on; null past `maxDistance`. */
export function readNearest(
  contact: Contact,
  fn: string,
  meshes: readonly Mesh[],
  point: Vec,
  maxDistance: number,
  options: SmoothOptions,
): Copy | null {
  return readNearestCopy(meshReader, contact, fn, meshes, point, maxDistance, options);
}
