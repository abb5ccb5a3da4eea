/** From where a decal goes, and its options, to what it prints on each mesh. */
import type { PickingInfo } from '@babylonjs/core/Collisions/pickingInfo.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import { checkOptions } from '../../../src/arguments.js';
import { type CutOptions, cutDecal, type DecalVertices } from '../../../src/decal/build/cut-decal.js';
import { createReach } from '../../../src/decal/cut/reach.js';
import { type DecalPoint, faceAlong, readStoredPoint } from '../../../src/decal/scene/stored-point.js';
import { type Contact, createContact } from '../../../src/mesh/contact.js';
import { createMeshData, type MeshData } from '../../../src/mesh/mesh.js';
import { type HitOptions, isHit, readHit } from '../mesh/hit.js';
import { type Copy, readCopies, readMesh } from '../mesh/mesh-data.js';
import { checkMeshes, type FilterOptions, findMeshes, type Meshes, requireMeshes } from '../mesh/meshes.js';
import { readNearest } from '../mesh/nearest.js';

/** A pick, or, with `meshes`, a point in the world. */
export type DecalPlace = PickingInfo | DecalPoint;

/** What a decal is printed on, and how it lies. */
export interface PrintOptions extends CutOptions, HitOptions, FilterOptions {
  /** Print on all of these, as well as on the mesh that was picked. A `{ point, normal }` needs them. */
  meshes?: Meshes;
}

/** What a decal prints on one drawn copy of a mesh. */
export interface Print {
  readonly host: Copy;
  readonly mesh: MeshData;
  readonly decal: DecalVertices;
}

/** The copy at the decal's centre, and the meshes that it may spread to. */
interface Ground {
  readonly centre: Copy;
  readonly meshes: readonly AbstractMesh[];
}

function groundOfHit(contact: Contact, fn: string, hit: PickingInfo, options: PrintOptions): Ground {
  const { meshes = [] } = options;
  checkMeshes(fn, meshes, options);
  const found = findMeshes(meshes, 'drawn', options);
  readHit(contact, fn, hit, options);
  return { centre: { mesh: hit.pickedMesh as AbstractMesh, instance: hit.thinInstanceIndex }, meshes: found };
}

function groundOfPoint(contact: Contact, fn: string, where: DecalPoint, options: PrintOptions): Ground {
  const { point, normal } = readStoredPoint(fn, where, options.meshes);
  const meshes = requireMeshes(fn, options.meshes as Meshes, 'drawn', options);
  const centre = readNearest(contact, fn, meshes, point, Infinity, options);
  if (!centre) throw new RangeError(`${fn}: meshes must have a triangle that is drawn`);
  if (normal) faceAlong(contact, normal);
  return { centre, meshes };
}

function findOthers({ centre, meshes }: Ground, reaches: (mesh: MeshData) => boolean): Copy[] {
  const others: Copy[] = [];
  const data = createMeshData();
  for (const mesh of meshes) {
    for (const instance of readCopies(data, mesh)) {
      if ((mesh !== centre.mesh || instance !== centre.instance) && reaches(data)) others.push({ mesh, instance });
    }
  }
  return others;
}

/** Checks all arguments, and changes nothing. The first print is on the mesh at the centre, and it alone may be empty. */
export function printDecal(fn: string, where: DecalPlace, options: PrintOptions): Print[] {
  checkOptions(options, fn);
  const contact = createContact();
  const ground = isHit(where as PickingInfo)
    ? groundOfHit(contact, fn, where as PickingInfo, options)
    : groundOfPoint(contact, fn, where as DecalPoint, options);
  const rightHanded = ground.centre.mesh.getScene().useRightHandedSystem;
  const others = ground.meshes.length > 0 ? findOthers(ground, createReach(fn, contact, options, rightHanded)) : [];
  // The hit still says where the decal is, so a mesh that the filter rejects stays, with nothing to print on.
  if (options.filter && !options.filter(ground.centre.mesh)) contact.mesh.parts.length = 0;
  const hosts = [ground.centre, ...others];
  const meshes = [contact.mesh, ...others.map(({ mesh, instance }) => readMesh(createMeshData(), mesh, instance))];
  return cutDecal(fn, contact, meshes, options, rightHanded)
    .map((decal, i) => ({ host: hosts[i], mesh: meshes[i], decal }))
    .filter(({ decal }, i) => i === 0 || decal.indices.length > 0);
}
