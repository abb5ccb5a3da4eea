import { createDecal, DecalPool } from 'shortest-arc/three';
import * as THREE from 'three';
import { Reflector } from 'three/addons/objects/Reflector.js';
import { EffectComposer } from 'three/addons/postprocessing/EffectComposer.js';
import { GTAOPass } from 'three/addons/postprocessing/GTAOPass.js';
import { OutlinePass } from 'three/addons/postprocessing/OutlinePass.js';
import { OutputPass } from 'three/addons/postprocessing/OutputPass.js';
import { RenderPass } from 'three/addons/postprocessing/RenderPass.js';
import { UnrealBloomPass } from 'three/addons/postprocessing/UnrealBloomPass.js';
import { bloom } from 'three/addons/tsl/display/BloomNode.js';
import { ao } from 'three/addons/tsl/display/GTAONode.js';
import { oitPass } from 'three/addons/tsl/display/OITPassNode.js';
import { outline } from 'three/addons/tsl/display/OutlineNode.js';
import { mrt, normalView, output, pass, positionView, reflector, vec3, vec4 } from 'three/tsl';
import { MeshBasicNodeMaterial, RenderPipeline, WebGPURenderer } from 'three/webgpu';
import { BLOCKS, checkPass, SIZE, SUN, VIEW, WALLS } from './passes-cases.js';
import { canvasOfSize, pixelsOf } from './pictures.js';

const KINDS = { blended: { transparent: true }, tested: { alphaTest: 0.5 } };

function createMaterial({ kind, colour, emissive, opacity = 1 }) {
  const paint = emissive ? { color: 0, emissive: new THREE.Color(...colour) } : { color: new THREE.Color(...colour) };
  return new THREE.MeshLambertMaterial({ ...paint, opacity, ...KINDS[kind] });
}

const stateOf = (material) =>
  ['polygonOffset', 'polygonOffsetFactor', 'depthWrite', 'vertexColors'].map((key) => material[key]).join();

function createBox({ at, size, colour }) {
  const box = new THREE.Mesh(new THREE.BoxGeometry(...size), createMaterial({ colour }));
  box.position.fromArray(at);
  return Object.assign(box, { castShadow: true, receiveShadow: true });
}

function createStage(renderer) {
  const camera = new THREE.PerspectiveCamera(THREE.MathUtils.radToDeg(VIEW.field), 1, 1, 20);
  camera.position.fromArray(VIEW.eye);
  camera.lookAt(...VIEW.target);
  const sun = new THREE.DirectionalLight('white', 4);
  sun.position.fromArray(SUN);
  const walls = WALLS.map(createBox);
  const blocks = BLOCKS.map(createBox);
  const floor = createBox({ at: [0, -0.06, 0], size: [8, 0.1, 8], colour: [0.3, 0.3, 0.3] });
  const scene = new THREE.Scene().add(sun, new THREE.AmbientLight('white', 0.5), floor, ...walls, ...blocks);
  const stage = {
    renderer,
    scene,
    camera,
    sun,
    walls,
    blocks,
    material: createMaterial,
    render: () => renderer.render(scene, camera),
    project(point) {
      const { x, y } = new THREE.Vector3(...point).project(camera);
      return [((1 + x) * SIZE) / 2, ((1 - y) * SIZE) / 2];
    },
    print(material, across, pooled, options) {
      const at = (point) => ({ point: new THREE.Vector3(...point) });
      const decal = createDecal(at(across), { ...options, meshes: walls, material });
      const pool = new DecalPool({ material, capacity: pooled.length });
      walls[0].add(pool.mesh);
      for (const point of pooled) pool.add(at(point), { ...options, meshes: walls });
      // As an app does with a model that it has loaded.
      for (const wall of walls) wall.traverse((mesh) => Object.assign(mesh, { castShadow: true, receiveShadow: true }));
      const before = stateOf(material);
      return () => {
        if (stateOf(material) !== before) throw new Error('the material was changed');
        decal.dispose();
        pool.dispose();
      };
    },
    async draw() {
      // WebGPURenderer runs a pass once in a frame.
      await new Promise(requestAnimationFrame);
      stage.render();
      return pixelsOf(renderer.domElement);
    },
  };
  return stage;
}

const shadows = {
  apply({ renderer, scene, sun }) {
    renderer.shadowMap.enabled = sun.castShadow = true;
    sun.shadow.mapSize.set(128, 128);
    sun.shadow.normalBias = 0.2;
    scene.traverse(({ material }) => material && Object.assign(material, { needsUpdate: true }));
  },
};

const overriding = (create) => ({
  colourless: true,
  apply: ({ scene }) => Object.assign(scene, { overrideMaterial: create() }),
});

/** `create` gives a pass of the EffectComposer. */
const composed = (create) => (stage) => {
  const composer = new EffectComposer(stage.renderer);
  for (const each of [new RenderPass(stage.scene, stage.camera), create(stage), new OutputPass()])
    composer.addPass(each);
  stage.render = () => composer.render();
};

/** `create` gives the node to show. */
const piped = (create) => (stage) => {
  const pipeline = new RenderPipeline(stage.renderer, create(stage, pass(stage.scene, stage.camera)));
  stage.render = () => pipeline.render();
};

const SQUARE = new THREE.Vector2(SIZE, SIZE);
const floorPlane = () => new THREE.PlaneGeometry(8, 8);

const PASSES = {
  WebGL: {
    shadows,
    depth: overriding(() => new THREE.MeshDepthMaterial()),
    'ambient occlusion': { spread: 8, apply: composed(({ scene, camera }) => new GTAOPass(scene, camera, SIZE, SIZE)) },
    outline: { apply: composed(({ scene, camera, walls }) => new OutlinePass(SQUARE, scene, camera, walls)) },
    glow: {
      apply: composed(({ blocks }) => {
        blocks[1].material.emissive.setRGB(0, 0, 40);
        return new UnrealBloomPass(SQUARE, 0.05, 0, 1);
      }),
    },
    mirror: {
      mirrors: true,
      spread: 2,
      apply: ({ scene }) =>
        scene.add(
          new Reflector(floorPlane(), { textureWidth: SIZE, textureHeight: SIZE, multisample: 0 }).rotateX(
            -Math.PI / 2,
          ),
        ),
    },
  },
  WebGPU: {
    shadows,
    depth: overriding(() => new MeshBasicNodeMaterial({ colorNode: vec3(positionView.z.div(-20)) })),
    'ambient occlusion': {
      spread: 8,
      apply: piped(({ camera }, colour) => {
        colour.setMRT(mrt({ output, normal: normalView }));
        const shade = ao(colour.getTextureNode('depth'), null, camera).getTextureNode();
        return vec4(colour.getTextureNode('output').rgb.mul(shade.r), 1);
      }),
    },
    outline: {
      apply: piped(({ scene, camera, walls }, colour) =>
        colour.add(outline(scene, camera, { selectedObjects: walls }).visibleEdge),
      ),
    },
    glow: {
      apply: piped(({ blocks }, colour) => {
        blocks[1].material.emissive.setRGB(0, 0, 40);
        return colour.add(bloom(colour, 0.05, 0, 1));
      }),
    },
    mirror: {
      mirrors: true,
      spread: 2,
      apply({ scene }) {
        const colorNode = reflector();
        const mirror = new THREE.Mesh(floorPlane(), new MeshBasicNodeMaterial({ colorNode }));
        scene.add(mirror.add(colorNode.target).rotateX(-Math.PI / 2));
      },
    },
    'order-independent transparency': { unseen: true, apply: piped(({ scene, camera }) => oitPass(scene, camera)) },
  },
};

export async function check(kind, name, depth) {
  const options = { canvas: canvasOfSize(SIZE), logarithmicDepthBuffer: depth === 'logarithmic' };
  const renderer = kind === 'WebGL' ? new THREE.WebGLRenderer(options) : await new WebGPURenderer(options).init();
  return checkPass(createStage(renderer), PASSES[kind][name]);
}
