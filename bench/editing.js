/** What an editor does with decals that exist: find them under the pointer, list their pieces, size, drag, save and restore them. */
import { Ray } from '@babylonjs/core/Culling/ray.js';
import { Matrix, Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateDecal } from '@babylonjs/core/Meshes/Builders/decalBuilder.js';
import { CreateSphere } from '@babylonjs/core/Meshes/Builders/sphereBuilder.js';
import * as babylon from 'shortest-arc/babylon';
import * as three from 'shortest-arc/three';
import * as T from 'three';
import { DecalGeometry } from 'three/addons/geometries/DecalGeometry.js';
import { makeScene } from './data.js';
import { heading, repeated, time, timeRatio } from './measure.js';

const DECALS = 20;
const size = 0.4;

function inThree() {
  const mesh = new T.Mesh(new T.SphereGeometry(1, 160, 80));
  const rayAt = (x, y) => new T.Raycaster(new T.Vector3(x, y, 5), new T.Vector3(0, 0, -1));
  const ray = rayAt(0.05, 0.03);
  return {
    api: three,
    mesh,
    remove: (decal) => decal.removeFromParent().geometry.dispose(),
    shifted: (point, { orientation }, slip) => new T.Vector3(...slip).applyEuler(orientation).add(point),
    toModel({ point, normal }) {
      const inverse = mesh.matrixWorld.clone().invert();
      return [point.applyMatrix4(inverse).toArray(), normal.transformDirection(inverse).toArray()];
    },
    toWorld: ([point, normal]) => ({
      point: new T.Vector3(...point).applyMatrix4(mesh.matrixWorld),
      normal: new T.Vector3(...normal).transformDirection(mesh.matrixWorld),
    }),
    rayAt: (x, y) => rayAt(x, y).ray,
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
    mesh,
    scene,
    remove: (decal) => decal.dispose(),
    shifted(point, { normal, angle }, [x, y, z]) {
      const yaw = -Math.atan2(normal.z, normal.x) - Math.PI / 2;
      const turn = Quaternion.RotationYawPitchRoll(yaw, Math.asin(normal.y), angle);
      return new Vector3(x, y, -z).applyRotationQuaternion(turn).add(point);
    },
    toModel({ point, normal }) {
      const inverse = Matrix.Invert(mesh.computeWorldMatrix(true));
      return [
        Vector3.TransformCoordinates(point, inverse).asArray(),
        Vector3.TransformNormal(normal, inverse).asArray(),
      ];
    },
    toWorld: ([point, normal]) => ({
      point: Vector3.TransformCoordinates(new Vector3(...point), mesh.computeWorldMatrix(true)),
      normal: Vector3.TransformNormal(new Vector3(...normal), mesh.getWorldMatrix()),
    }),
    rayAt,
    cast: (x, y) => scene.pickWithRay(rayAt(x, y)),
    castOnDecals: () => scene.multiPickWithRay(ray, ({ isDecal }) => isDecal),
    search: () => mesh.getChildMeshes(false, ({ isDecal }) => isDecal),
    cutAgain: (projector) => CreateDecal('decal', mesh, projector).dispose(),
  };
}

/** A drag without `grab`: move, pick, and shift the centre by the difference, until the grabbed point is at the hit. */
function dragByHand({ api, mesh, scene, shifted }, decal, grab) {
  let centre;
  return (hit) => {
    for (let tries = 0; tries < 8; tries++) {
      const under = centre && api.decalsAt(hit).find((found) => found.decal === decal);
      if (under) {
        const [x, y] = [(under.uv.x - grab.x) * size, (under.uv.y - grab.y) * size];
        if (Math.hypot(x, y) < 0.005 * size) return;
        const projector = api.decalProjector(centre, { size, scene });
        centre = api.nearestSurface(mesh, shifted(centre.point, projector, [x, y, Math.hypot(x, y) / 4]));
      } else centre = api.surfaceFromHit(hit);
      api.moveDecal(decal, centre, { meshes: mesh });
    }
  };
}

/** Drags a decal by a point near its corner, round a circle, in steps of a twentieth of its size. */
function timeDrags(setting, wrap) {
  const { api, cast, rayAt, mesh, remove } = setting;
  const grab = { x: 0.85, y: 0.2 };
  const path = Array.from({ length: 63 }, (_, i) => [0.2 * Math.cos(i / 10), 0.2 * Math.sin(i / 10)]);
  const hits = path.map((at) => cast(...at));
  const decals = [0, 1, 2, 3, 4].map(() => api.createDecal(hits[0], { size, wrap, meshes: mesh }));
  const drag = new api.DecalDrag(api.moveDecal(decals[3], hits[0], { grab }), mesh, api.surfaceFromHit(hits[0]).point);
  const stepping = (move, steps = hits) => {
    let step = 0;
    return () => move(steps[step++ % steps.length]);
  };
  const times = time({
    grab: stepping((hit) => api.moveDecal(decals[0], hit, { grab })),
    plain: stepping((hit) => api.moveDecal(decals[1], hit)),
    byHand: stepping(dragByHand(setting, decals[2], grab)),
    drag: stepping((at) => drag.update(rayAt(...at)), path),
    castAndGrab: stepping((at) => api.moveDecal(decals[4], cast(...at), { grab }), path),
  });
  decals.forEach(remove);
  const kind = wrap ? 'wrapped' : 'projected';
  timeRatio(`a small step with grab against a plain moveDecal, ${kind}`, times.grab, times.plain, 3);
  timeRatio(`the same against a loop of decalsAt and moveDecal, ${kind}`, times.grab, times.byHand);
  timeRatio(`DecalDrag.update against the engine's ray and grab, ${kind}`, times.drag, times.castAndGrab);
}

/** The peers keep only a point and a normal in the model's space. */
function timeSaving({ api, mesh, remove, toModel, toWorld }, decal, hit) {
  const saved = api.saveDecal(api.moveDecal(decal, hit), mesh);
  const mark = toModel(api.surfaceFromHit(hit));
  const times = time({
    save: repeated(20, () => JSON.stringify(api.saveDecal(decal, mesh))),
    mark: repeated(20, () => JSON.stringify(toModel(api.surfaceFromHit(hit)))),
    restore: () => remove(api.restoreDecal(saved, mesh)),
    create: () => remove(api.createDecal(toWorld(mark), { size, meshes: mesh })),
  });
  timeRatio("saveDecal against a hit's point and normal, both as JSON", times.save, times.mark);
  timeRatio('restoreDecal against createDecal at that point and normal', times.restore, times.create);
}

for (const [engine, setting] of [
  ['three', inThree()],
  ['Babylon', inBabylon()],
]) {
  const { api, cast, castOnDecals, search, cutAgain } = setting;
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
  timeRatio('decalsAt against a ray through the decals', picks.at, picks.cast);
  timeRatio("decalPieces against a search of the host's children", picks.pieces, picks.search);
  timeRatio("moveDecal in place against the engine's decal", cuts.again, cuts.peer);
  for (const wrap of [false, true]) timeDrags(setting, wrap);
  timeSaving(setting, decals[0], hit);
}
