import { Ray } from '@babylonjs/core/Culling/ray.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateDecal } from '@babylonjs/core/Meshes/Builders/decalBuilder.js';
import * as babylon from 'shortest-arc/babylon';
import * as three from 'shortest-arc/three';
import * as T from 'three';
import { DecalGeometry } from 'three/addons/geometries/DecalGeometry.js';
import { DOOR_GAPS, panelledBody } from '../test/support/products.js';
import { makeScene, toBabylon } from './data.js';
import { figure, heading, repeated, scaled, speedup, time, timeRatio } from './measure.js';

const EYE = [0.3, 0.2, 5];
const large = new T.SphereGeometry(1, 510, 256);
const small = new T.SphereGeometry(1, 161, 82);
const size = 0.2;
/** Covers as many triangles of the small sphere as `size` does of the large one. */
const sizeOnSmall = size * Math.sqrt(large.index.count / small.index.count);

/** `renew` leaves a mesh as it was, but makes the package forget all that it knew of it. */
function inThree(geometry) {
  const mesh = new T.Mesh(geometry.clone());
  const hit = new T.Raycaster(new T.Vector3(...EYE), new T.Vector3(0, 0, -1)).intersectObject(mesh)[0];
  const helper = new T.Object3D();
  const { position, orientation, size: box } = three.decalProjector(hit, { size });
  return {
    hit,
    print: (options) => three.createDecal(hit, options).removeFromParent().geometry.dispose(),
    renew() {
      mesh.geometry.attributes.position.needsUpdate = true;
      mesh.geometry.index.needsUpdate = true;
    },
    peer: () => new DecalGeometry(mesh, position, orientation, box),
    // As three's decal example aims its projector.
    aim() {
      helper.position.copy(hit.point);
      helper.lookAt(hit.face.normal.clone().transformDirection(mesh.matrixWorld).add(hit.point));
      return {
        position: hit.point.clone(),
        orientation: helper.rotation.clone(),
        size: new T.Vector3(size, size, size),
      };
    },
  };
}

const scene = makeScene();

function inBabylon(geometry) {
  const { index } = geometry;
  const mesh = toBabylon(geometry, scene);
  const hit = scene.pickWithRay(new Ray(new Vector3(...EYE), new Vector3(0, 0, -1)), (other) => other === mesh);
  const projector = babylon.decalProjector(hit, { size });
  return {
    hit,
    print: (options) => babylon.createDecal(hit, options).dispose(),
    renew: () => mesh.setIndices(index.array.subarray(0)),
    peer: () => CreateDecal('decal', mesh, projector).dispose(),
    aim: () => ({ position: hit.pickedPoint, normal: hit.getNormal(true), size: new Vector3(size, size, size) }),
  };
}

const { peer: decalGeometry } = inThree(large);

/** The targets are set against DecalGeometry in both engines. `ownPeer` names another that the engine has. */
function compare(engine, api, setUp, ownPeer) {
  const [sphere, fresh, coarse] = [large, large, small].map(setUp);
  const decal = api.createDecal(sphere.hit, { size });
  const sticker = api.createDecal(sphere.hit, { size, wrap: true });
  const warm = {
    projected: () => sphere.print({ size }),
    wrapped: () => sphere.print({ size, wrap: true }),
    coarse: () => coarse.print({ size: sizeOnSmall }),
    coarseWrapped: () => coarse.print({ size: sizeOnSmall, wrap: true }),
    moved: () => api.moveDecal(decal, sphere.hit),
    dragged: () => api.moveDecal(sticker, sphere.hit),
  };
  const scaling = time(warm, { warmUp: 1000 });
  const ms = time(
    {
      peer: decalGeometry,
      ...(ownPeer && { ownPeer: sphere.peer }),
      renew: fresh.renew,
      first: () => fresh.print({ size }),
      renewAgain: fresh.renew,
      firstWrapped: () => fresh.print({ size, wrap: true }),
      ...warm,
    },
    { turns: 7 },
  );
  const aims = time(
    { ours: repeated(200, () => api.decalProjector(sphere.hit, { size })), peer: repeated(200, sphere.aim) },
    { budget: 300 },
  );

  heading(
    `${engine}: a decal of size ${size} on a unit sphere of ${(large.index.count / 3).toLocaleString('en')} triangles`,
  );
  figure('createDecal', ms.projected, 'ms');
  speedup('createDecal against DecalGeometry', ms.projected, ms.peer, 300);
  speedup('  the first call on a mesh', ms.first, ms.peer, 10);
  timeRatio('  against as many triangles of a mesh a tenth the size', scaling.projected, scaling.coarse, 1.5);
  speedup('moveDecal against DecalGeometry', ms.moved, ms.peer);
  figure('createDecal with wrap', ms.wrapped, 'ms');
  speedup('createDecal with wrap against DecalGeometry', ms.wrapped, ms.peer, 50);
  speedup('  the first call on a mesh', ms.firstWrapped, ms.peer);
  timeRatio('  against as many triangles of a mesh a tenth the size', scaling.wrapped, scaling.coarseWrapped, 1.5);
  speedup('moveDecal with wrap against DecalGeometry', ms.dragged, ms.peer);
  if (ownPeer) {
    speedup(`createDecal against ${ownPeer}`, ms.projected, ms.ownPeer, 10);
    speedup('  with wrap', ms.wrapped, ms.ownPeer);
  }
  timeRatio("decalProjector against aiming along the hit's normal by hand", aims.ours, aims.peer);
}

const panels = panelledBody(0.015);

/** Each returns a call that prints a label at each door gap of a body of loose panels. */
const labelBody = {
  three(options) {
    const body = new T.Group().add(...panels.map((geometry) => new T.Mesh(geometry)));
    const rays = DOOR_GAPS.map((x) => new T.Raycaster(new T.Vector3(x + 0.1, -0.1, 5), new T.Vector3(0, 0, -1)));
    const hits = rays.map((ray) => ray.intersectObject(body)[0]);
    const label = { ...options, size: new T.Vector3(0.56, 0.28, 0.56), meshes: body };
    return () => {
      for (const hit of hits) three.createDecal(hit, label).removeFromParent().geometry.dispose();
    };
  },
  Babylon(options) {
    const meshes = panels.map((panel) => toBabylon(panel, scene));
    const rays = DOOR_GAPS.map((x) => new Ray(new Vector3(x + 0.1, -0.1, 5), new Vector3(0, 0, -1)));
    const hits = rays.map((ray) => scene.pickWithRay(ray, (mesh) => meshes.includes(mesh)));
    const label = { ...options, size: new Vector3(0.56, 0.28, 0.56), meshes };
    return () => {
      for (const hit of hits) babylon.createDecal(hit, label).dispose();
    };
  },
};

function compareOnBody(engine) {
  const ms = time({ projected: labelBody[engine]({}), wrapped: labelBody[engine]({ wrap: true }) }, { warmUp: 1000 });
  const triangles = panels.reduce((sum, { index }) => sum + index.count / 3, 0);
  heading(
    `${engine}: a label across a door gap and a trim, on loose panels of ${triangles.toLocaleString('en')} triangles`,
  );
  figure('createDecal with wrap', scaled(ms.wrapped, 1 / DOOR_GAPS.length), 'ms');
  timeRatio('  against a projection', ms.wrapped, ms.projected, 4);
}

compare('three', three, inThree);
compare('Babylon', babylon, inBabylon, 'CreateDecal');
compareOnBody('three');
compareOnBody('Babylon');
