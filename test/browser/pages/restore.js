/** Draws what the package uploads, loses the WebGL context, restores it, and draws again. */
import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import { Ray } from '@babylonjs/core/Culling/ray.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { Color3, Color4 } from '@babylonjs/core/Maths/math.color.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreatePlane } from '@babylonjs/core/Meshes/Builders/planeBuilder.js';
import { Scene } from '@babylonjs/core/scene.js';
import * as babylonApi from 'shortest-arc/babylon';
import * as threeApi from 'shortest-arc/three';
import * as THREE from 'three';
import { canvasOfSize } from './pictures.js';

/** Each stage looks at the square from −5 to 5 in x and y, in which a unit of area covers 400 pixels. */
const stages = {
  three(canvas) {
    const renderer = new THREE.WebGLRenderer({ canvas });
    const scene = new THREE.Scene();
    const camera = new THREE.OrthographicCamera(-5, 5, 5, -5, -5, 5);
    const paint = (color) => new THREE.MeshBasicMaterial({ color });
    const add = (object) => scene.add(object) && object;
    return {
      api: threeApi,
      front: [0, 0, 1],
      paint,
      hit: (mesh, x) =>
        new THREE.Raycaster(new THREE.Vector3(x, 0, 1), new THREE.Vector3(0, 0, -1)).intersectObject(mesh)[0],
      add,
      pool(options) {
        const pool = new threeApi.DecalPool(options);
        add(pool.mesh);
        return pool;
      },
      square: (size, color) => add(new THREE.Mesh(new THREE.PlaneGeometry(size, size), paint(color))),
      holder: (size, color) => add(new THREE.InstancedMesh(new THREE.PlaneGeometry(size, size), paint(color), 8)),
      batched(size, color) {
        const mesh = new THREE.BatchedMesh(8, 4, 6, paint(color));
        const geometry = mesh.addGeometry(new THREE.PlaneGeometry(size, size));
        for (let i = 0; i < 8; i++) mesh.addInstance(geometry);
        return add(mesh.deleteInstance(0));
      },
      restored: () => new Promise((resolve) => canvas.addEventListener('webglcontextrestored', resolve)),
      render: () => renderer.render(scene, camera),
    };
  },

  babylon(canvas) {
    const engine = new Engine(canvas, false);
    const scene = Object.assign(new Scene(engine), { clearColor: new Color4(0, 0, 0, 1) });
    const frame = { mode: FreeCamera.ORTHOGRAPHIC_CAMERA, orthoLeft: -5, orthoRight: 5, orthoTop: 5, orthoBottom: -5 };
    Object.assign(new FreeCamera('camera', new Vector3(0, 0, -5), scene), frame, { maxZ: 10 });
    const paint = (color) =>
      Object.assign(new StandardMaterial(color), { disableLighting: true, emissiveColor: Color3.FromHexString(color) });
    const square = (size, color) => Object.assign(CreatePlane('square', { size }, scene), { material: paint(color) });
    return {
      api: babylonApi,
      front: [0, 0, -1],
      paint,
      hit: (mesh, x) =>
        scene.pickWithRay(new Ray(new Vector3(x, 0, -1), new Vector3(0, 0, 1)), (other) => other === mesh),
      add: (node) => node,
      pool: (options) => new babylonApi.DecalPool(scene, options),
      square,
      holder: square,
      restored: () => new Promise((resolve) => engine.onContextRestoredObservable.addOnce(resolve)),
      async render() {
        await scene.whenReadyAsync();
        scene.render();
      },
    };
  },
};

const GREEN = '#00ff00';
const BLUE = '#0000ff';

/** Squares in a row: first two, then one, and after the restore three, in the same buffer. */
function aligned({ api, front }, mesh) {
  const place = (...xs) =>
    api.alignInstances(mesh, {
      positions: xs.flatMap((x) => [x, 0, 0]),
      normals: xs.flatMap(() => front),
      axis: front,
    });
  place(-4, -2, 0, 2);
  place(1, 3);
  return () => place(-3, -1, 4);
}

/** Each fills a stage with green, and returns a function that changes it. */
const contents = {
  alignInstances: (stage) => aligned(stage, stage.holder(1, GREEN)),
  'alignInstances on a BatchedMesh': (stage) => aligned(stage, stage.batched(1, GREEN)),
  scatter({ api, front, holder, square }) {
    const [mesh, wall] = [holder(0.5, GREEN), square(8, BLUE)];
    const cover = (count) => api.scatter(mesh, wall, { count, seed: 7, axis: front, offset: 0.1 });
    cover(2);
    return () => cover(3);
  },
  createScatter({ api, front, square, add }) {
    const [model, wall] = [square(0.5, GREEN), square(8, BLUE)];
    model.position.x = 100;
    const cover = (count, offset) =>
      add(api.createScatter(model, wall, { count, spacing: 1, seed: 7, axis: front, offset }));
    const first = cover(2, 0.1);
    return () => {
      first.position.x = 100;
      cover(3, 0.2);
    };
  },
  moveDecal({ api, paint, square, hit }) {
    const wall = square(8, BLUE);
    const decal = api.createDecal(hit(wall, -3), { size: 2, material: paint(GREEN) });
    api.moveDecal(decal, hit(wall, 1), { size: 1 });
    return () => api.moveDecal(decal, hit(wall, -2), { size: 1.5 });
  },
  DecalPool({ pool, paint, square, hit }) {
    const [holes, wall] = [pool({ capacity: 3, material: paint(GREEN) }), square(8, BLUE)];
    const ids = [-3, -1, 1, 3].map((x) => holes.add(hit(wall, x), { size: 1 }));
    holes.remove(ids[2]);
    return () => holes.add(hit(wall, 0), { size: 1 });
  },
};

/** The indices of the green pixels. */
async function look(stage, canvas) {
  await stage.render();
  const pen = new OffscreenCanvas(200, 200).getContext('2d');
  pen.drawImage(canvas, 0, 0);
  const { data } = pen.getImageData(0, 0, 200, 200);
  return Array.from({ length: 40_000 }, (_, i) => i).filter((i) => data[4 * i + 1] > 200 && data[4 * i + 2] < 50);
}

/** The green area before the loss; whether the picture after it is the same; and the area after a further change. */
export async function loseAndRestore(engine, content) {
  const canvas = canvasOfSize();
  const stage = stages[engine](canvas);
  const change = contents[content](stage);
  const before = await look(stage, canvas);
  const switcher = canvas.getContext('webgl2').getExtension('WEBGL_lose_context');
  const lost = new Promise((resolve) => canvas.addEventListener('webglcontextlost', () => setTimeout(resolve)));
  const restored = stage.restored();
  switcher.loseContext();
  await lost;
  switcher.restoreContext();
  await restored;
  const after = await look(stage, canvas);
  change();
  return {
    before: before.length / 400,
    same: `${before}` === `${after}`,
    changed: (await look(stage, canvas)).length / 400,
  };
}
