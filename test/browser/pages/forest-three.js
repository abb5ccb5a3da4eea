import { createScatter, nearestSurface } from 'shortest-arc/three';
import * as THREE from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { WebGPURenderer } from 'three/webgpu';
import { countDiffering, disturb, FIELD, OPTIONS, SIZE, TREE, VIEW } from './forest.js';
import { canvasOfSize, pixelsOf } from './pictures.js';

function cone(sides, color) {
  const geometry = new THREE.ConeGeometry(TREE.radius, TREE.height, sides);
  return Object.assign(new THREE.Mesh(geometry, new THREE.MeshLambertMaterial({ color })), { castShadow: true });
}

async function openStage(kind, model, options, glb) {
  const settings = { canvas: canvasOfSize(SIZE), forceWebGL: kind === 'WebGPURenderer on WebGL' };
  const renderer = kind === 'WebGLRenderer' ? new THREE.WebGLRenderer(settings) : new WebGPURenderer(settings);
  await renderer.init?.();
  renderer.shadowMap.enabled = true;
  const [camera, otherCamera] = [VIEW.eye, VIEW.otherEye].map((eye) => {
    const camera = new THREE.PerspectiveCamera(THREE.MathUtils.radToDeg(VIEW.fov));
    camera.position.fromArray(eye);
    camera.lookAt(...VIEW.target);
    return camera;
  });
  const sun = Object.assign(new THREE.DirectionalLight('white', 3), { castShadow: true });
  sun.position.fromArray(VIEW.sun);
  sun.shadow.mapSize.set(256, 256);
  Object.assign(sun.shadow.camera, { left: -40, right: 40, top: 40, bottom: -40 });
  const plane = new THREE.PlaneGeometry(FIELD.side, FIELD.side).rotateX(-Math.PI / 2);
  const ground = Object.assign(new THREE.Mesh(plane, new THREE.MeshLambertMaterial()), { receiveShadow: true });
  const world = new THREE.Group().add(camera, otherCamera, sun, sun.target, ground);
  world.position.fromArray(FIELD.at);
  const scene = new THREE.Scene().add(world);
  let forest = createScatter(model, ground, { ...options, rest: true });
  world.attach(forest);

  async function draw(eye = camera) {
    // WebGPURenderer draws a shadow map once in a frame.
    await new Promise(requestAnimationFrame);
    renderer.render(scene, eye);
    return pixelsOf(renderer.domElement);
  }

  const calls = {
    compile: () => renderer.compileAsync(scene, otherCamera),
    async 'import a glTF file'() {
      const gltf = await new GLTFLoader().parseAsync(Uint8Array.from(glb).buffer, '');
      scene.add(gltf.scene);
    },
    pick() {
      const raycaster = new THREE.Raycaster();
      raycaster.setFromCamera(new THREE.Vector2(), camera);
      raycaster.intersectObject(scene);
    },
    async 'search after a frame from afar'() {
      await draw(otherCamera);
      nearestSurface(forest, world.position);
    },
    'measure the scene': () => new THREE.Box3().setFromObject(scene),
    'refresh the bounds': () => forest.traverse((node) => node.computeBoundingSphere?.()),
    'freeze the matrices': () => forest.traverse((node) => Object.assign(node, { matrixAutoUpdate: false })),
    'move the parent': (random) => world.position.add({ x: random.between(-64, 64), y: 0, z: random.between(-64, 64) }),
    async 'draw a frame without shadows'() {
      forest.traverse((node) => Object.assign(node, { castShadow: false }));
      await draw();
      forest.traverse((node) => Object.assign(node, { castShadow: true }));
    },
    'draw with a second camera': () => draw(otherCamera),
    async 'hide for a frame'() {
      forest.visible = false;
      await draw();
      forest.visible = true;
    },
    'replace by a clone'() {
      forest = forest.removeFromParent().clone();
      world.add(forest);
    },
  };
  return { calls, draw, sun, hideForest: () => forest.removeFromParent() };
}

export function runCalls(kind, seed, glb) {
  const tree = () =>
    new THREE.LOD().addLevel(cone(TREE.fine, 'lime')).addLevel(cone(TREE.coarse, 'red'), TREE.switchAt);
  return disturb(() => openStage(kind, tree(), OPTIONS, glb), seed);
}

/** Trees near the viewer and far from the sun, without cells and with each way to drop the cells that are far away. */
export async function compareShadows(kind) {
  const tree = () => cone(TREE.fine, 'lime');
  const mask = ({ x, z }) => +(Math.hypot(x - FIELD.at[0], z - FIELD.at[2] - VIEW.target[2]) < 12);
  const open = (model, options) => openStage(kind, model, { count: 30, mask, ...options });
  const whole = await open(tree());
  const expected = await whole.draw();
  whole.sun.shadow.intensity = 0;
  const shaded = countDiffering(expected, await whole.draw());
  const differing = [];
  for (const [model, options] of [
    [tree(), { cell: 15, maxDistance: 60 }],
    [new THREE.LOD().addLevel(tree()).addLevel(new THREE.Object3D(), 60), { cell: 15 }],
  ]) {
    differing.push(countDiffering(expected, await (await open(model, options)).draw()));
  }
  return { shaded, differing };
}
