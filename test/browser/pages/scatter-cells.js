/** Draws a forest from straight above, with and without cells, and counts the triangles that reach WebGL. */
import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { DirectionalLight } from '@babylonjs/core/Lights/directionalLight.js';
import { ShadowGenerator } from '@babylonjs/core/Lights/Shadows/shadowGenerator.js';
import '@babylonjs/core/Lights/Shadows/shadowGeneratorSceneComponent.js';
import '@babylonjs/core/Materials/standardMaterial.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateGround } from '@babylonjs/core/Meshes/Builders/groundBuilder.js';
import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { Scene } from '@babylonjs/core/scene.js';
import * as babylonApi from 'shortest-arc/babylon';
import * as threeApi from 'shortest-arc/three';
import * as THREE from 'three';
import { loseContext } from './lose-context.js';
import { canvasOfSize } from './pictures.js';

const FIELD = 200;
const VIEW = 20;
const CELL = 5;
/** The sun is low, and shines along x. */
const SUN = [-60, 15, 0];
const LEVEL_DISTANCE = 100;

/** An open cone of that many triangles. */
function cone(sides, radius, height) {
  const rim = Array.from({ length: sides }, (_, i) => (2 * Math.PI * i) / sides);
  const positions = [0, height, 0, ...rim.flatMap((turn) => [radius * Math.sin(turn), 0, radius * Math.cos(turn)])];
  const normals = [0, 1, 0, ...rim.flatMap((turn) => [Math.sin(turn), 0, Math.cos(turn)])];
  return { positions, normals, indices: rim.flatMap((_, i) => [0, 1 + i, 1 + ((i + 1) % sides)]) };
}

const stages = {
  three(canvas, shadows) {
    const renderer = new THREE.WebGLRenderer({ canvas });
    const sun = Object.assign(new THREE.DirectionalLight('white', 6), { castShadow: true });
    sun.position.fromArray(SUN);
    Object.assign(sun.shadow.camera, { left: -15, right: 15, top: 15, bottom: -15 });
    renderer.shadowMap.enabled = shadows;
    const material = new THREE.MeshLambertMaterial({ shadowSide: THREE.DoubleSide });
    const ground = new THREE.Mesh(new THREE.PlaneGeometry(FIELD, FIELD).rotateX(-Math.PI / 2), material);
    ground.receiveShadow = true;
    const scene = new THREE.Scene().add(sun, ground);
    const camera = new THREE.OrthographicCamera(-VIEW / 2, VIEW / 2, VIEW / 2, -VIEW / 2).rotateX(-Math.PI / 2);
    const lens = new THREE.PerspectiveCamera().rotateX(-Math.PI / 2);
    return {
      mesh({ positions, normals, indices }) {
        const geometry = new THREE.BufferGeometry().setIndex(indices);
        geometry.setAttribute('position', new THREE.Float32BufferAttribute(positions, 3));
        geometry.setAttribute('normal', new THREE.Float32BufferAttribute(normals, 3));
        return Object.assign(new THREE.Mesh(geometry, material), { castShadow: true });
      },
      detailed: (fine, coarse) => new THREE.LOD().addLevel(fine).addLevel(coarse, LEVEL_DISTANCE),
      create: (model, options) => threeApi.createScatter(model, ground, options),
      restored: () => new Promise((resolve) => canvas.addEventListener('webglcontextrestored', resolve)),
      dispose: (forest) =>
        forest.traverse((node) => {
          node.geometry?.dispose();
          if (node.isMesh) node.dispose();
        }),
      prepare(forest, height, fov) {
        const eye = fov ? Object.assign(lens, { fov: THREE.MathUtils.radToDeg(fov) }) : camera;
        eye.position.y = height;
        eye.updateProjectionMatrix();
        return () => {
          renderer.render(scene.add(forest), eye);
          scene.remove(forest);
        };
      },
    };
  },

  babylon(canvas, shadows) {
    const engine = new Engine(canvas, false);
    const scene = Object.assign(new Scene(engine), { useRightHandedSystem: true });
    const frame = { orthoLeft: -VIEW / 2, orthoRight: VIEW / 2, orthoTop: VIEW / 2, orthoBottom: -VIEW / 2 };
    const camera = Object.assign(new FreeCamera('camera', Vector3.Zero(), scene), frame);
    camera.rotation.x = -Math.PI / 2;
    const sun = new DirectionalLight('sun', Vector3.FromArray(SUN).negate(), scene);
    Object.assign(sun, { intensity: 2, shadowFrustumSize: 30, shadowMinZ: 1, shadowMaxZ: 200 });
    sun.specular.set(0, 0, 0);
    const generator = shadows && new ShadowGenerator(512, sun);
    const ground = Object.assign(CreateGround('ground', { width: FIELD, height: FIELD }, scene), {
      receiveShadows: true,
    });
    return {
      mesh({ positions, normals, indices }) {
        const mesh = new Mesh('tree', scene).setVerticesData('position', positions).setVerticesData('normal', normals);
        mesh.setIndices(indices).setEnabled(false);
        return Object.assign(mesh, { sideOrientation: 1 });
      },
      detailed: (fine, coarse) => fine.addLODLevel(LEVEL_DISTANCE, coarse),
      create: (model, options) => babylonApi.createScatter(model, ground, options),
      restored: () => new Promise((resolve) => engine.onContextRestoredObservable.addOnce(resolve)),
      dispose: (forest) => forest.dispose(),
      async prepare(forest, height, fov) {
        for (const root of scene.transformNodes) root.setEnabled(root === forest);
        if (generator) for (const mesh of forest.getChildMeshes()) generator.addShadowCaster(mesh);
        Object.assign(
          camera,
          fov ? { mode: FreeCamera.PERSPECTIVE_CAMERA, fov } : { mode: FreeCamera.ORTHOGRAPHIC_CAMERA },
        );
        camera.position.y = height;
        await scene.whenReadyAsync();
        return () => scene.render();
      },
    };
  },
};

function openStage(engine, shadows = false) {
  const canvas = canvasOfSize();
  const stage = stages[engine](canvas, shadows);
  const gl = canvas.getContext('webgl2');
  let triangles = 0;
  const draw = gl.drawElementsInstanced;
  gl.drawElementsInstanced = (...args) => {
    // Shadow maps aside.
    if (!gl.getParameter(gl.FRAMEBUFFER_BINDING)) triangles += (args[1] / 3) * args[4];
    draw.apply(gl, args);
  };
  async function look(forest, height = 50, fov = 0) {
    const render = await stage.prepare(forest, height, fov);
    triangles = 0;
    render();
    const pen = new OffscreenCanvas(200, 200).getContext('2d');
    pen.drawImage(canvas, 0, 0);
    return { triangles, reds: pen.getImageData(0, 0, 200, 200).data.filter((_, i) => i % 4 === 0) };
  }
  const bare = () => look(stage.create(stage.mesh(cone(3, 1, 1)), { count: 0 }));
  return { ...stage, look, bare, loseContext: () => loseContext(canvas, stage.restored) };
}

const differing = (a, b) => a.reds.filter((red, i) => Math.abs(red - b.reds[i]) > 6).length;
const isInView = ({ x, z }) => Math.max(Math.abs(x), Math.abs(z)) < VIEW / 2;

export async function cull(engine) {
  const stage = openStage(engine);
  const tree = stage.mesh(cone(4, 0.2, 0.5));
  const options = { count: 100_000, randomTwist: true };
  let seen = 0;
  const mask = (point) => {
    if (isInView(point)) seen += 4;
    return 1;
  };
  const whole = await stage.look(stage.create(tree, { ...options, mask }));
  const forest = stage.create(tree, { ...options, cell: CELL });
  const celled = await stage.look(forest);
  const covered = differing(whole, await stage.bare());
  const clone = forest.clone();
  await stage.loseContext();
  const restored = await stage.look(forest);
  stage.dispose(forest);
  const differences = [celled, restored, await stage.look(clone)].map((picture) => differing(picture, whole));
  return { seen, whole: whole.triangles, celled: celled.triangles, covered, differences };
}

export async function shade(engine) {
  const stage = openStage(engine, true);
  const tree = stage.mesh(cone(6, 1, 8));
  const options = { count: 15, mask: ({ x, z }) => +(x > -25 && x < -20 && Math.abs(z) < 10) };
  const whole = await stage.look(stage.create(tree, options));
  const celled = await stage.look(stage.create(tree, { ...options, cell: CELL, maxDistance: 80 }));
  const shaded = differing(celled, await stage.bare());
  return { celled: celled.triangles, shaded, difference: differing(celled, whole) };
}

export async function recede(engine) {
  const stage = openStage(engine);
  const [fine, coarse] = [9, 3].map((sides) => cone(sides, 1, 1));
  const options = { count: 100, mask: (point) => +isInView(point) };
  const model = stage.detailed(stage.mesh(fine), stage.mesh(coarse));
  const forest = stage.create(model, { ...options, cell: CELL, maxDistance: 200 });
  const from = (height, node = forest) => stage.look(node, height, (1.2 * VIEW) / height);
  const [near, far, beyond] = [await from(80), await from(150), await from(205)];
  return {
    near: { triangles: near.triangles },
    far: { triangles: far.triangles, covered: differing(far, beyond) },
    beyond: beyond.triangles,
    coarse: differing(far, await from(150, stage.create(stage.mesh(coarse), options))),
  };
}
