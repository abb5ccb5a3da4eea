/** How the core reads three's hits and meshes to cut a decal. */
import type { Intersection, Mesh, Object3D } from 'three';
import type { Graph } from '../../../src/decal/scene/clone-links.js';
import type { DecalReader } from '../../../src/decal/scene/reader.js';
import { type HitOrSurface, instanceOf, isHit, meshOf, readHit } from '../mesh/hit.js';
import { readCopies, readMesh, refreshSurface } from '../mesh/mesh-data.js';
import { checkMeshes, findMeshes, requireMeshes } from '../mesh/meshes.js';
import { readNearest } from '../mesh/nearest.js';

export const GRAPH: Graph<Object3D> = {
  parentOf: (node) => node.parent,
  childrenOf: (node) => node.children,
};

export const READER: DecalReader<Object3D, Mesh, Intersection> = {
  isHit: (where): where is Intersection => isHit(where as HitOrSurface),
  readHit(contact, fn, hit, options) {
    readHit(contact, fn, hit, options);
    return { mesh: meshOf(hit), instance: instanceOf(hit) };
  },
  checkMeshes,
  findMeshes(nodes, options) {
    const meshes = findMeshes(nodes, 'drawn', options);
    for (const mesh of meshes) refreshSurface(mesh);
    return meshes;
  },
  requireMeshes: (fn, nodes, options) => requireMeshes(fn, nodes, 'drawn', options),
  readNearest,
  readMesh,
  readCopies,
  isRightHanded: () => true,
};
