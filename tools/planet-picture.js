// Runs in the browser, for readme-picture.js. The package's own calls stand every object in this picture.
import { createScatter, nearestSurface, placeOnSurface } from 'shortest-arc/three';
import * as THREE from 'three';
import { drawCanvas } from '../demo/shared/images.js';
import { CAR, MAPLE, PINE } from '../demo/shared/models.js';
import { box, cube, flatShaded, lathe, mapPoints, parametricSurface } from '../demo/shared/shapes.js';
import { toGroup } from '../demo/three/models.js';

const pane = (color, size, at) => ({ color, at, shape: box(size) });

/** A gabled house that faces +Z. Its walls reach below its origin, as a foundation for uneven ground. */
function house(roof) {
  const gable = (width, height, length) =>
    flatShaded(mapPoints(cube(1), ([x, y, z]) => [y > 0 ? 0 : (x * width) / 2, y > 0 ? height : 0, (z * length) / 2]));
  return toGroup([
    pane('#fff4e0', [0.22, 0.2, 0.2], [0, 0.06, 0]),
    { color: '#fff4e0', at: [0, 0.16, 0], shape: gable(0.22, 0.1, 0.2) },
    ...[1, -1].map((side) => ({
      color: roof,
      at: [side * 0.07, 0.21, 0],
      shape: mapPoints(box([0.14, 0.03, 0.24]), ([x, y, z]) => [x, y - side * 0.91 * x, z]),
    })),
    pane('#9b5a44', [0.035, 0.09, 0.035], [0.065, 0.26, -0.02]),
    pane('#7a4526', [0.05, 0.12, 0.21], [-0.045, 0.04, 0]),
    pane('#3f86d6', [0.05, 0.05, 0.21], [0.045, 0.085, 0]),
    pane('#3f86d6', [0.03, 0.03, 0.21], [0, 0.185, 0]),
    ...[0.045, -0.045].map((z) => pane('#3f86d6', [0.23, 0.05, 0.045], [0, 0.085, z])),
  ]);
}

function lighthouse() {
  const drum = (color, ...outline) => ({ color, shape: flatShaded(lathe(12, outline)) });
  const ring = (i) => [0.085 - 0.007 * i, 0.08 * i - 0.04];
  return toGroup([
    ...[0, 1, 2, 3, 4].map((i) => drum(i % 2 ? '#ffffff' : '#e8452c', ...ring(i), ...ring(i + 1))),
    drum('#46556c', 0, 0.36, 0.08, 0.36, 0.08, 0.378, 0, 0.378),
    drum('#ffe14d', 0.042, 0.378, 0.042, 0.44),
    drum('#e8452c', 0, 0.44, 0.068, 0.44, 0, 0.51),
  ]);
}

function ball(color, radius, cells) {
  const shape = mapPoints(cube(cells), (point) => {
    const { x, y, z } = new THREE.Vector3(...point.map((value) => Math.tan((value * Math.PI) / 4))).normalize();
    const height = radius * (1 + 0.022 * Math.sin(5 * x + 1) * Math.sin(4 * y + 2) + 0.012 * Math.sin(7 * z + 3 * x));
    return [height * x, height * y, height * z];
  });
  return toGroup([{ color, shape: flatShaded(shape) }]);
}

function torus(color, radius, thickness) {
  const at = (u, v) => {
    const [round, tube] = [2 * Math.PI * u, 2 * Math.PI * v];
    const out = radius + thickness * Math.cos(tube);
    return [out * Math.cos(round), out * Math.sin(round), thickness * Math.sin(tube)];
  };
  return toGroup([{ color, shape: flatShaded(parametricSurface(28, 12, at)) }]);
}

/**
 * Stands each `[model, degrees, z, twist]` of `landmarks` on `ground`, and fills the rest with trees. `degrees` runs clockwise
 * from the top, and `z` is 0 on the outline and 1 nearest to the viewer.
 */
function settle(scene, ground, landmarks, { clearing, ...forest }) {
  scene.add(ground).updateMatrixWorld(true);
  const sites = landmarks.map(([model, degrees, z, twist = 0.4]) => {
    const [angle, out] = [THREE.MathUtils.degToRad(degrees), Math.sqrt(1 - z * z)];
    const above = new THREE.Vector3(out * Math.sin(angle), out * Math.cos(angle), z).multiplyScalar(1.05);
    const site = nearestSurface(ground, above.add(ground.position));
    scene.add(placeOnSurface(model, site, { meshes: ground, footprint: true, heading: [0, 0, 1], twist }));
    return site.point;
  });
  const species = [
    { model: toGroup(PINE), weight: 2 },
    { model: toGroup(MAPLE), weight: 1 },
  ];
  // The clearings run towards the viewer, so that no tree hides a landmark. Trees on the far side would be clutter.
  const mask = (p) => Number(p.z > -0.2 && sites.every(({ x, y }) => Math.hypot(p.x - x, p.y - y) > clearing));
  scene.add(createScatter(species, ground, { ...forest, mask, randomTwist: true }));
}

function createScene() {
  const sun = new THREE.DirectionalLight('white', 2);
  sun.position.set(-2.5, 1.5, 5);
  sun.castShadow = true;
  Object.assign(sun.shadow, { normalBias: 0.012, radius: 3, intensity: 0.7 }).mapSize.setScalar(2048);
  Object.assign(sun.shadow.camera, { left: -3.4, right: 3.4, bottom: -2.5, top: 2.5 });
  const scene = new THREE.Scene().add(sun, new THREE.HemisphereLight('white', '#c4cde8', 1.5));

  const [red, teal] = ['#e0492f', '#22b3b0'];
  const car = toGroup(CAR);
  car.scale.setScalar(0.5);
  car.children[2].material.color.set('#ffc933');
  const landmarks = [
    [house(teal), 0, 0.15],
    [house(red), 55, 0.25],
    [house(teal), 105, 0.2],
    [house(red), 148, 0.2],
    [lighthouse(), 180, 0.1],
    [house(teal), 218, 0.2],
    [house(red), 275, 0.2],
    [car, 322, 0.25, 1.2],
    [house(teal), 325, 0.82],
    [house(red), 135, 0.85],
  ];
  settle(scene, ball('#8cc657', 1, 12), landmarks, { clearing: 0.26, spacing: 0.24, scale: [1, 1.35], seed: 3 });

  const moon = ball('#e3b877', 0.36, 5);
  moon.position.set(-2.2, 0.45, 0);
  settle(scene, moon, [[house(red), 180, 0.15]], { clearing: 0.22, spacing: 0.21, scale: [0.8, 1.05], seed: 2 });

  const ring = torus('#d9c7f0', 0.46, 0.13);
  ring.position.set(2.2, -0.4, 0);
  ring.rotation.set(-0.15, -0.3, 0);
  settle(scene, ring, [], { spacing: 0.18, scale: [0.7, 0.9], seed: 1 });
  return scene;
}

/** The picture, as a canvas. It is drawn at twice the size and scaled down, for smooth edges. */
export function drawPlanets(width, height) {
  const renderer = new THREE.WebGLRenderer({ antialias: true, alpha: true });
  renderer.setSize(2 * width, 2 * height);
  renderer.shadowMap.enabled = true;
  const camera = new THREE.PerspectiveCamera(15, width / height, 5, 20);
  camera.position.set(0, -0.09, 11.8);
  renderer.render(createScene(), camera);

  return drawCanvas(width, height, (context) => {
    const sky = context.createRadialGradient(width / 2, height / 2, height / 4, width / 2, height / 2, 0.6 * width);
    sky.addColorStop(0, '#35507c');
    sky.addColorStop(1, '#131b2c');
    context.fillStyle = sky;
    context.fillRect(0, 0, width, height);
    THREE.MathUtils.seededRandom(5);
    for (let i = 0; i < 70; i++) {
      const [x, y, brightness] = [width, height, 0.7].map((most) => most * THREE.MathUtils.seededRandom());
      context.fillStyle = `rgb(255 255 255 / ${brightness})`;
      context.fillRect(x, y, 2, 2);
    }
    context.drawImage(renderer.domElement, 0, 0, width, height);
  });
}
