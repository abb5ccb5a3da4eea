/** Cuts decals in the core, from meshes that three describes. */
import { Mesh, MeshBasicMaterial, Raycaster, Vector3 } from 'three';
import { readHit } from '../../adapters/three/mesh/hit.ts';
import { readMesh } from '../../adapters/three/mesh/mesh-data.ts';
import { cutDecal } from '../../src/decal/build/cut-decal.ts';
import { aimCut, orientationOf } from '../../src/decal/cut/aim.ts';
import { readCutSettings } from '../../src/decal/cut/options.ts';
import { createContact } from '../../src/mesh/contact.ts';
import { createMeshData } from '../../src/mesh/mesh.ts';
import * as g from './geometry.js';
import { trianglesOf } from './stickers.js';

export const meshOf = (geometry, side = 0) => new Mesh(geometry, new MeshBasicMaterial({ side }));

export function dataOf(mesh) {
  mesh.updateMatrixWorld();
  return readMesh(createMeshData(), mesh, -1);
}

/** Undefined for a miss. */
export function contactOn(mesh, origin, direction) {
  mesh.updateMatrixWorld();
  const raycaster = new Raycaster(new Vector3(...origin), new Vector3(...g.unit(direction)));
  const [hit] = raycaster.intersectObject(mesh);
  return hit && readHit(createContact(), 'cut', hit, { ray: raycaster.ray });
}

export function aimAt(contact, options) {
  const settings = readCutSettings('cut', options);
  return aimCut(contact, settings, orientationOf(settings, true), true);
}

/** The pieces on the contact's mesh and on `others`, and their triangles in the world. */
export function cut(contact, options, others = []) {
  const hosts = [contact.mesh, ...others.map(dataOf)];
  const pieces = cutDecal('cut', contact, hosts, aimAt(contact, options));
  const drawn = pieces.map(({ positions, uvs, alphas, indices }, i) => ({
    indices,
    front: g.isMirror(hosts[i].world) ? -1 : 1,
    vertices: g.rows(positions).map((point, vertex) => ({
      point: g.pointBy(hosts[i].world, point),
      uv: g.row(uvs, vertex, 2),
      alpha: alphas?.[vertex],
    })),
  }));
  return { pieces, triangles: trianglesOf(drawn) };
}
