/** A blue wall of 20 by 20 at z = 0, in either engine, with a camera before it. `far` moves it along x. */
import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import { Ray } from '@babylonjs/core/Culling/ray.js';
import { SceneInstrumentation } from '@babylonjs/core/Instrumentation/sceneInstrumentation.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { RawTexture } from '@babylonjs/core/Materials/Textures/rawTexture.js';
import { Color3, Color4 } from '@babylonjs/core/Maths/math.color.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateGround } from '@babylonjs/core/Meshes/Builders/groundBuilder.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { Scene } from '@babylonjs/core/scene.js';
import { DecalPool as BabylonPool } from 'shortest-arc/babylon';
import { DecalPool as ThreePool } from 'shortest-arc/three';
import * as THREE from 'three';
import { WebGPURenderer } from 'three/webgpu';
import { createEngine, drawScene } from './babylon-engines.js';
import { canvasOfSize, pixelsOf } from './pictures.js';

/** An atlas of two cells: the left half is red, the right green. */
const ATLAS = Uint8Array.of(255, 0, 0, 255, 0, 255, 0, 255);
const FOV = Math.PI / 6;

async function three(Renderer, { depth, mode, capacity, far }) {
  const canvas = canvasOfSize();
  const renderer = new Renderer({
    canvas,
    reversedDepthBuffer: depth === 'reversed',
    logarithmicDepthBuffer: depth === 'logarithmic',
  });
  await renderer.init?.();
  if (far) renderer.highPrecision = true;
  renderer.outputColorSpace = THREE.LinearSRGBColorSpace;
  const camera = new THREE.PerspectiveCamera((FOV * 180) / Math.PI, 1, 0.1, 1000);
  const map = Object.assign(new THREE.DataTexture(ATLAS, 2, 1), { needsUpdate: true });
  const looks = { blended: { transparent: true }, 'alpha-tested': { alphaTest: 0.5 }, opaque: {} };
  const pool = new ThreePool({ capacity, material: new THREE.MeshBasicMaterial({ map, ...looks[mode] }) });
  // Its material is the younger, so three would draw it after an opaque pool.
  const wall = new THREE.Mesh(new THREE.PlaneGeometry(20, 20, 7, 7), new THREE.MeshBasicMaterial({ color: 'blue' }));
  const parent = new THREE.Group().add(pool.mesh);
  const scene = new THREE.Scene().add(wall, parent);
  wall.position.x = far;
  wall.updateMatrixWorld();
  return {
    pool,
    hit: (x, y) =>
      new THREE.Raycaster(new THREE.Vector3(x, y, 1), new THREE.Vector3(0, 0, -1)).intersectObject(wall)[0],
    place(position, scale) {
      parent.position.fromArray(position);
      parent.scale.fromArray(scale);
    },
    addGlass(z) {
      const material = new THREE.MeshBasicMaterial({
        color: 'black',
        transparent: true,
        opacity: 0.5,
        depthWrite: false,
      });
      scene.add(new THREE.Mesh(new THREE.PlaneGeometry(20, 20), material).translateZ(z));
    },
    async draw(eye, [x, y] = [0, 0]) {
      camera.position.fromArray(eye);
      camera.lookAt(x, y, 0);
      renderer.info.reset();
      renderer.render(scene, camera);
      return { pixels: pixelsOf(canvas), calls: renderer.info.render.drawCalls ?? renderer.info.render.calls };
    },
  };
}

async function babylon(kind, { depth, mode, capacity, far }) {
  const engine = await createEngine(kind, canvasOfSize(), { useLargeWorldRendering: far > 0 });
  engine.useReverseDepthBuffer = depth === 'reversed';
  const scene = Object.assign(new Scene(engine), { clearColor: new Color4(0, 0, 0, 1) });
  const counters = new SceneInstrumentation(scene);
  const camera = Object.assign(new FreeCamera('camera', Vector3.Zero(), scene), { fov: FOV, minZ: 0.1, maxZ: 1000 });
  const paint = (emissiveColor, more) =>
    Object.assign(
      new StandardMaterial('paint'),
      { disableLighting: true, emissiveColor, useLogarithmicDepth: depth === 'logarithmic' },
      more,
    );
  const sheet = (material) => {
    const mesh = Object.assign(CreateGround('sheet', { width: 20, height: 20, subdivisions: 7 }), { material });
    mesh.rotation.x = Math.PI / 2;
    return mesh;
  };
  const diffuseTexture = RawTexture.CreateRGBATexture(
    ATLAS,
    2,
    1,
    scene,
    false,
    false,
    RawTexture.NEAREST_SAMPLINGMODE,
  );
  const transparencyMode = { blended: null, 'alpha-tested': 1, opaque: 0 }[mode];
  const pool = new BabylonPool(scene, {
    capacity,
    material: paint(Color3.White(), { diffuseTexture, transparencyMode }),
  });
  const wall = sheet(paint(Color3.Blue()));
  wall.position.x = far;
  wall.computeWorldMatrix(true);
  const parent = new TransformNode('parent');
  if (!far) pool.mesh.parent = parent;
  return {
    pool,
    hit: (x, y) => scene.pickWithRay(new Ray(new Vector3(x, y, 1), new Vector3(0, 0, -1)), (mesh) => mesh === wall),
    place(position, scale) {
      parent.position.fromArray(position);
      parent.scaling.fromArray(scale);
    },
    /** What a Babylon app may do to a scene that holds a pool. */
    changes: {
      turnMaterial: () => Object.assign(pool.mesh.material, { sideOrientation: 1 - pool.mesh.sideOrientation }),
      freeze: () => new Promise((resolve) => scene.freezeActiveMeshes(false, resolve)),
    },
    addGlass(z) {
      sheet(paint(Color3.Black(), { alpha: 0.5 })).position.z = z;
    },
    async draw(eye, [x, y] = [0, 0]) {
      camera.position.fromArray(eye);
      camera.setTarget(new Vector3(x, y, 0));
      return { pixels: await drawScene(scene), calls: counters.drawCallsCounter.current };
    },
  };
}

const stages = {
  WebGLRenderer: (options) => three(THREE.WebGLRenderer, options),
  WebGPURenderer: (options) => three(WebGPURenderer, options),
  Babylon: (options) => babylon('WebGL', options),
  'Babylon on WebGPU': (options) => babylon('WebGPU', options),
};

export const createStage = (name, options) =>
  stages[name]({ depth: 'ordinary', mode: 'blended', capacity: 10, far: 0, ...options });
