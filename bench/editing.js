/** What an editor does with decals that exist: find them under the pointer, list their pieces, and size them. */
import { Ray } from '@babylonjs/core/Culling/ray.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateDecal } from '@babylonjs/core/Meshes/Builders/decalBuilder.js';
import { CreateSphere } from '@babylonjs/core/Meshes/Builders/sphereBuilder.js';
import * as babylon from 'shortest-arc/babylon';
import * as three from 'shortest-arc/three';
import * as T from 'three';
import { DecalGeometry } from 'three/addons/geometries/DecalGeometry.js';
import { makeScene } from './data.js';
import { heading, share, time } from './measure.js';

const DECALS = 20;
const size = 0.4;

function inThree() {
  const mesh = new T.Mesh(new T.SphereGeometry(1, 160, 80));
  const rayAt = (x, y) => new T.Raycaster(new T.Vector3(x, y, 5), new T.Vector3(0, 0, -1));
  const ray = rayAt(0.05, 0.03);
  return {
    api: three,
    cast: (x, y) => rayAt(x, y).intersectObject(mesh, false)[0],
    castOnDecals(decals) {
      const hits = [];
      for (const decal of decals) T.Mesh.prototype.raycast.call(decal, ray, hits);
      return hits;
    },
    search: () => mesh.getObjectsByProperty('isDecal', true),
    cutAgain: ({ position, orientation, size }) => new DecalGeometry(mesh, position, orientation, size),
  };
}

function inBabylon() {
  const scene = makeScene();
  const mesh = CreateSphere('sphere', { diameter: 2, segments: 78 }, scene);
  const rayAt = (x, y) => new Ray(new Vector3(x, y, 5), new Vector3(0, 0, -1));
  const ray = rayAt(0.05, 0.03);
  return {
    api: babylon,
    cast: (x, y) => scene.pickWithRay(rayAt(x, y)),
    castOnDecals: () => scene.multiPickWithRay(ray, ({ isDecal }) => isDecal),
    search: () => mesh.getChildMeshes(false, ({ isDecal }) => isDecal),
    cutAgain: (projector) => CreateDecal('decal', mesh, projector).dispose(),
  };
}

const repeated = (count, task) => () => {
  for (let i = 0; i < count; i++) task();
};

for (const [engine, { api, cast, castOnDecals, search, cutAgain }] of [
  ['three', inThree()],
  ['Babylon', inBabylon()],
]) {
  const decals = Array.from({ length: DECALS }, (_, i) =>
    api.createDecal(cast((Math.cos(2.4 * i) * i) / 30, (Math.sin(2.4 * i) * i) / 30), { size }),
  );
  const hit = cast(0.05, 0.03);
  const projector = api.decalProjector(hit, { size });
  const picks = time({
    at: repeated(10, () => api.decalsAt(hit)),
    cast: repeated(10, () => castOnDecals(decals)),
    pieces: repeated(200, () => api.decalPieces(decals[0])),
    search: repeated(200, search),
  });
  const cuts = time({ again: () => api.moveDecal(decals[0], null, { size }), peer: () => cutAgain(projector) });
  heading(`${engine}: ${DECALS} decals of size ${size} on a unit sphere of 25,000 triangles`);
  share('decalsAt against a ray through the decals', picks.at, picks.cast);
  share("decalPieces against a search of the host's children", picks.pieces, picks.search);
  share("moveDecal in place against the engine's decal", cuts.again, cuts.peer);
}
