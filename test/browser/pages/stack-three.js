import { createDecal, moveDecal } from 'shortest-arc/three';
import * as THREE from 'three';
import { WebGPURenderer } from 'three/webgpu';
import { pixelsOf } from './pictures.js';
import { CASES, checkCases, createCanvas, FIELD } from './stack-cases.js';

const MATERIALS = {
  opaque: {},
  tested: { alphaTest: 0.5 },
  blended: { transparent: true, depthWrite: false },
  glass: { transparent: true, depthWrite: false, opacity: 0.5 },
  biased: { polygonOffset: true, polygonOffsetFactor: -1, polygonOffsetUnits: -2 },
};

const stateOf = (material) =>
  ['polygonOffset', 'polygonOffsetFactor', 'polygonOffsetUnits', 'depthWrite', 'vertexColors']
    .map((key) => material[key])
    .join();

function hitOn(wall, [x, y]) {
  wall.updateMatrixWorld();
  return new THREE.Raycaster(new THREE.Vector3(x, y, 1), new THREE.Vector3(0, 0, -1)).intersectObject(wall, false)[0];
}

function createStage(renderer, camera) {
  const scene = new THREE.Scene();
  const states = new Map();
  const plane = () => new THREE.PlaneGeometry(8, 8, 5, 3);
  return {
    rightHanded: true,
    clear: () => scene.clear(),
    material(colour, kind) {
      const material = new THREE.MeshBasicMaterial({ color: new THREE.Color(...colour), ...MATERIALS[kind] });
      states.set(material, stateOf(material));
      return material;
    },
    wall(material, x = 0, z = 0) {
      const wall = new THREE.Mesh(plane(), material);
      wall.position.set(x, 0, z);
      scene.add(wall);
      return wall;
    },
    instancedWall(material) {
      const wall = new THREE.InstancedMesh(plane(), material, 2);
      wall.setMatrixAt(0, new THREE.Matrix4().makeTranslation(12, 0, 0));
      wall.setMatrixAt(1, new THREE.Matrix4().makeRotationZ(1).setPosition(1, 0, 0));
      scene.add(wall);
      return wall;
    },
    print: (wall, at, options) => createDecal(hitOn(wall, at), options),
    move: (decal, wall, at) => moveDecal(decal, hitOn(wall, at)),
    replaceByCopy: (wall) => scene.remove(wall).add(wall.clone()),
    draw(eye) {
      camera.position.fromArray(eye);
      camera.lookAt(0, 0, 0);
      renderer.render(scene, camera);
      for (const [material, state] of states)
        if (stateOf(material) !== state) throw new Error('a material was changed');
      return pixelsOf(renderer.domElement);
    },
  };
}

const OWN_CASES = {
  'with hooks of its own': {
    build(stage) {
      const wall = stage.wall(stage.material([0, 0, 1], 'opaque'));
      const material = stage.material([1, 0, 0], 'opaque');
      const decal = stage.print(wall, [0, 0.1], { size: 1.6, angle: 1, material });
      const { onAfterRender } = decal;
      decal.onBeforeRender = () => material.color.setRGB(0, 1, 0);
      decal.onAfterRender = (...args) => onAfterRender(...args);
      decal.renderOrder = -1;
    },
  },
  'moved on to a skin, after a frame': {
    build(stage) {
      const wall = stage.wall(stage.material([0, 0, 1], 'opaque'), 0, -1);
      const decal = stage.print(wall, [0, 0.1], { size: 1.6, material: stage.material([0, 1, 0], 'opaque') });
      stage.draw([0, 0, 5]);
      const geometry = wall.geometry.clone();
      const { count } = geometry.attributes.position;
      geometry.setAttribute('skinIndex', new THREE.Uint16BufferAttribute(4 * count, 4));
      geometry.setAttribute('skinWeight', new THREE.Float32BufferAttribute(Array(4 * count).fill(0.25), 4));
      const skin = new THREE.SkinnedMesh(geometry, wall.material);
      const bone = new THREE.Bone();
      wall.add(skin.add(bone));
      skin.bind(new THREE.Skeleton([bone]));
      bone.position.z = 1;
      stage.move(decal, skin, [0, 0.1]);
    },
  },
};

export async function check(kind, depth) {
  const options = {
    canvas: createCanvas(),
    logarithmicDepthBuffer: depth.startsWith('logarithmic'),
    reversedDepthBuffer: depth === 'reversed',
  };
  const renderer = kind === 'WebGL' ? new THREE.WebGLRenderer(options) : await new WebGPURenderer(options).init();
  if (kind === 'WebGPU' && !renderer.backend.isWebGPUBackend) throw new Error('three chose the other back end');
  const modes = renderer.capabilities ?? renderer;
  for (const mode of ['logarithmicDepthBuffer', 'reversedDepthBuffer']) {
    if (modes[mode] !== options[mode]) throw new Error(`three did not take ${mode}`);
  }
  // Closer in than any eye, so that what it sees of the patch is within what they do.
  const camera = depth.endsWith('orthographic')
    ? new THREE.OrthographicCamera(-0.5, 0.5, 0.5, -0.5, 0.1, 1000)
    : new THREE.PerspectiveCamera((FIELD * 180) / Math.PI, 1, 0.1, 1000);
  return checkCases(createStage(renderer, camera), { ...CASES, ...OWN_CASES });
}
