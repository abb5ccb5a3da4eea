// A module, for the import map. See core-checks.js.
import * as core from 'shortest-arc';
import * as adapter from 'shortest-arc/three';
import { Box3, BoxGeometry, InstancedMesh, Matrix4, Mesh, PlaneGeometry, Ray, Raycaster, Scene, Vector3 } from 'three';

const v = (x, y, z) => new Vector3(x, y, z);
const [X, Y] = [v(1, 0, 0), v(0, 1, 0)];
const turned = (from, q) => from.clone().applyQuaternion(q).toArray();
const ON_TOP = [0.5, 1, 0.1];

function bounds(object) {
  const { min, max } = new Box3().setFromObject(object);
  return [...min, ...max];
}

/** A floor whose top is at y = 1, and a unit cube. */
function createWorld() {
  const [floor, cube] = [new Mesh(new BoxGeometry(4, 2, 4)), new Mesh(new BoxGeometry())];
  const hitAt = (x) => new Raycaster(v(x, 9, 0.1), v(0, -1, 0)).intersectObject(floor)[0];
  const cubes = new InstancedMesh(cube.geometry, cube.material, 1);
  return { scene: new Scene().add(floor, cube), floor, cube, cubes, hitAt, hit: hitAt(0.5) };
}

function firstMatrix(mesh) {
  const matrix = new Matrix4();
  mesh.getMatrixAt(0, matrix);
  return matrix.elements;
}

const checks = {
  quaternionFromTo: (call) => [turned(Y, call(Y, v(0, -1, 0))), [0, -1, 0]],
  matrixFromTo: (call) => [X.clone().applyMatrix4(call(X, Y)).toArray(), [0, 1, 0]],
  quaternionLookAlong: (call) => [turned(Y, call(X)), [1, 0, 0]],
  lookAlongNormal: (call, { cube }) => [turned(Y, call(cube, X).quaternion), [1, 0, 0]],
  alignInstances(call, { cubes }) {
    call(cubes, { positions: Float32Array.of(1, 2, 3), normals: Float32Array.of(1, 0, 0) });
    return [firstMatrix(cubes).slice(4, 7), [1, 0, 0]];
  },
  surfaceFromHit: (call, { hit }) => [call(hit).normal.toArray(), [0, 1, 0]],
  nearestSurface: (call, { floor }) => [call(floor, v(0.5, 3, 0.1)).point.toArray(), ON_TOP],
  placeOnSurface: (call, { cube, hit }) => [call(cube, hit, { rest: true }).position.toArray(), [0.5, 1.5, 0.1]],
  SurfaceFollower(Follower, { floor, cube }) {
    cube.position.set(0.5, 3, 0.1);
    new Follower(cube, floor, { footprint: true }).update(0.1);
    return [cube.position.toArray(), ON_TOP];
  },
  SurfaceDrag(Drag, { floor, cube, hit }) {
    new Drag(adapter.placeOnSurface(cube, hit), floor, v(0.75, 1.5, 0.1)).update(new Ray(v(-1, 9, 0.1), v(0, -1, 0)));
    return [cube.position.toArray(), [-1.25, 1, 0.1]];
  },
  DecalDrag(Drag, { floor, hit }) {
    const decal = adapter.createDecal(hit, { size: 1 });
    new Drag(decal, floor, v(0.75, 1, 0.1)).update(new Ray(v(-1, 9, 0.1), v(0, -1, 0)));
    return [bounds(decal), [-1.75, 1, -0.4, -0.75, 1, 0.6]];
  },
  async withBakedDecals(call, { scene }) {
    const poster = new Mesh(new PlaneGeometry());
    adapter.createDecal({ point: v(0, 0, 0) }, { size: 0.5, meshes: poster });
    const during = await call(scene.add(poster), { size: 64 }, () => [
      poster.children.length,
      poster.material.map.image.width,
    ]);
    return [
      [...during, poster.children.length],
      [0, 64, 1],
    ];
  },
  decalProjector: (call, { hit }) => [call(hit, { size: 1 }).position.toArray(), ON_TOP],
  createDecal: (call, { hit }) => [bounds(call(hit, { size: 1 })), [0, 1, -0.4, 1, 1, 0.6]],
  moveDecal(call, { hit, hitAt }) {
    // Half a unit of it goes over the edge, and down the side.
    const decal = call(adapter.createDecal(hit, { size: 1 }), hitAt(1.5), { size: 2, wrap: true });
    return [bounds(decal), [0.5, 0.5, -0.9, 2, 1, 1.1]];
  },
  decalsAt(call, { hit, hitAt }) {
    adapter.createDecal(hit, { size: 1 });
    return [call(hitAt(0.75))[0].uv.toArray(), [0.75, 0.5]];
  },
  saveDecal(call, { floor, hit }) {
    const { point, size } = call(adapter.createDecal(hit, { size: [1, 2] }), floor);
    return [
      [...point, ...size],
      [...ON_TOP, 1, 2, 2],
    ];
  },
  restoreDecal(call, { floor, hit, hitAt }) {
    const decal = adapter.moveDecal(adapter.createDecal(hit, { size: 1 }), hitAt(-0.5), { grab: { x: 0.25, y: 0.5 } });
    return [bounds(call(adapter.saveDecal(decal, floor), floor)), [-0.75, 1, -0.4, 0.25, 1, 0.6]];
  },
  decalPieces(call, { hit }) {
    const decal = adapter.createDecal(hit, { size: 1 });
    return [call(decal).map((piece) => Number(piece === decal)), [1]];
  },
  async bakeDecals(call, { floor, hit }) {
    // The floor's top has the whole texture, and the decal covers a 16th of it.
    adapter.createDecal(hit, { size: 1 });
    const { data } = await call(floor, { size: 64 });
    const alphas = data.filter((_, i) => i % 4 === 3);
    return [[alphas.reduce((sum, alpha) => sum + alpha / 255, 0) / alphas.length], [1 / 16]];
  },
  DecalPool(Pool, { scene, hit, hitAt }) {
    const pool = new Pool({ capacity: 4 });
    scene.add(pool.mesh);
    for (const where of [hit, hitAt(-1)]) pool.add(where, { size: 1 });
    return [bounds(pool.mesh), [-1.5, 1, -0.4, 1, 1, 0.6]];
  },
  scatter: (call, { floor, cubes }) => [[firstMatrix(call(cubes, floor, { maxSlope: 0.1 }))[13]], [1]],
  createScatter(call, { floor, cube }) {
    const [, bottom, , , top] = bounds(call(cube, floor, { spacing: 1, maxSlope: 0.1, rest: true }));
    return [
      [bottom, top],
      [1, 2],
    ];
  },
};

export const faults = runChecks({ ...core, ...adapter }, { ...coreChecks, ...checks }, createWorld);
