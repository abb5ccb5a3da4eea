/** How the core reads three's hits and meshes to cut a decal. */
import type { Intersection, Material, Mesh, Object3D } from 'three';
import type { SceneGraph } from '../../../src/decal/scene/clone-links.js';
import type { DecalReader } from '../../../src/decal/scene/reader.js';
import { type HitOrSurface, instanceOf, isHit, meshOf, readHit } from '../mesh/hit.js';
import { readMorphTarget } from '../mesh/mesh-data.js';
import { isDecal } from '../mesh/meshes.js';
import { meshReader } from '../mesh/reader.js';
import { findHosts, lodMeshesOf, lodsOf, shownInPlaceOf } from './lods.js';

export const GRAPH: SceneGraph<Object3D> = { parentOf: (node) => node.parent, childrenOf: (node) => node.children };

function hostsInSceneOf(mesh: Mesh): Mesh[] {
  let root: Object3D = mesh;
  while (root.parent) root = root.parent;
  return findHosts(root, { filter: ({ children, layers }) => children.some(isDecal) && layers.test(mesh.layers) });
}

export const READER: DecalReader<Object3D, Mesh, Intersection> = {
  meshes: { ...meshReader, findMeshes: (meshes, _, options) => findHosts(meshes, options) },
  isHit: (where): where is Intersection => isHit(where as HitOrSurface),
  readHit(contact, fn, hit, options) {
    readHit(contact, fn, hit, options);
    return { mesh: meshOf(hit), instance: instanceOf(hit) };
  },
  readMorphTarget,
  isDecal,
  isMaterial: (value) => !!(value as Material | null)?.isMaterial,
  lodsOf,
  lodMeshesOf,
  readHost: (data, { mesh, instance }) => meshReader.readMesh(data, mesh, instance),
  shownInPlaceOf,
  hostsInSceneOf,
  masterOf: (mesh) => mesh,
  isRightHanded: () => true,
};
