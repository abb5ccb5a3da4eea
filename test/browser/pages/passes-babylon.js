import '@babylonjs/core/Layers/effectLayerSceneComponent.js';
import '@babylonjs/core/Lights/Shadows/shadowGeneratorSceneComponent.js';
import '@babylonjs/core/Rendering/depthRendererSceneComponent.js';
import '@babylonjs/core/Rendering/geometryBufferRendererSceneComponent.js';
import '@babylonjs/core/Rendering/outlineRenderer.js';
import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import { GlowLayer } from '@babylonjs/core/Layers/glowLayer.js';
import { HighlightLayer } from '@babylonjs/core/Layers/highlightLayer.js';
import { DirectionalLight } from '@babylonjs/core/Lights/directionalLight.js';
import { HemisphericLight } from '@babylonjs/core/Lights/hemisphericLight.js';
import { ShadowGenerator } from '@babylonjs/core/Lights/Shadows/shadowGenerator.js';
import { Material } from '@babylonjs/core/Materials/material.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { MirrorTexture } from '@babylonjs/core/Materials/Textures/mirrorTexture.js';
import { RawTexture } from '@babylonjs/core/Materials/Textures/rawTexture.js';
import { Color3 } from '@babylonjs/core/Maths/math.color.js';
import { Plane } from '@babylonjs/core/Maths/math.plane.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { SSAO2RenderingPipeline } from '@babylonjs/core/PostProcesses/RenderPipeline/Pipelines/ssao2RenderingPipeline.js';
import { Scene } from '@babylonjs/core/scene.js';
import { createDecal, DecalPool } from 'shortest-arc/babylon';
import { createEngine, drawScene } from './babylon-engines.js';
import { BLOCKS, checkPass, SIZE, SUN, VIEW, WALLS } from './passes-cases.js';
import { canvasOfSize } from './pictures.js';

const KINDS = { blended: Material.MATERIAL_ALPHABLEND, tested: Material.MATERIAL_ALPHATEST };

function createMaterial({ kind, colour, emissive, opacity = 1 }) {
  return Object.assign(new StandardMaterial('paint'), {
    diffuseColor: new Color3(...colour),
    specularColor: Color3.Black(),
    ...(emissive && { disableLighting: true, emissiveColor: new Color3(...colour) }),
    transparencyMode: KINDS[kind] ?? null,
    alpha: opacity,
  });
}

function createBox({ at, size: [width, height, depth], colour }) {
  const box = CreateBox('box', { width, height, depth });
  box.position.fromArray(at);
  return Object.assign(box, { material: createMaterial({ colour }), receiveShadows: true });
}

function createStage(engine) {
  const scene = Object.assign(new Scene(engine), { useRightHandedSystem: true });
  const camera = Object.assign(new FreeCamera('camera', new Vector3(...VIEW.eye)), { fov: VIEW.field, maxZ: 20 });
  camera.setTarget(new Vector3(...VIEW.target));
  const sun = new DirectionalLight('sun', new Vector3(...SUN).negate().normalize());
  new HemisphericLight('sky', Vector3.Up()).intensity = 0.5;
  const floor = createBox({ at: [0, -0.05, 0], size: [8, 0.1, 8], colour: [0.3, 0.3, 0.3] });
  const walls = WALLS.map(createBox);
  const blocks = BLOCKS.map(createBox);
  const stage = {
    scene,
    camera,
    sun,
    floor,
    walls,
    blocks,
    material: createMaterial,
    /** Tells a pass of the meshes that there are now. */
    enlist() {},
    project(point) {
      const { x, y } = Vector3.TransformCoordinates(new Vector3(...point), camera.getTransformationMatrix());
      return [((1 + x) * SIZE) / 2, ((1 - y) * SIZE) / 2];
    },
    print(material, across, pooled, options) {
      const at = (point) => ({ point: new Vector3(...point) });
      const decal = createDecal(at(across), { ...options, meshes: walls, material });
      const pool = new DecalPool(scene, { material, capacity: pooled.length });
      pool.mesh.parent = walls[0];
      for (const point of pooled) pool.add(at(point), { ...options, meshes: walls });
      stage.enlist();
      return () => {
        decal.dispose();
        pool.dispose();
        stage.enlist();
      };
    },
    async draw() {
      const pixels = await drawScene(scene);
      if (!engine.getDepthWrite() || !engine.getColorWrite()) throw new Error('writing was left off');
      return pixels;
    },
  };
  return stage;
}

function occlusion(stage, geometryBuffer) {
  const pipeline = new SSAO2RenderingPipeline('occlusion', stage.scene, 1, [stage.camera], geometryBuffer);
  Object.assign(pipeline, { radius: 0.5, totalStrength: 2, samples: 8, bypassBlur: true });
}

const PASSES = {
  shadows: {
    apply(stage) {
      Object.assign(stage.sun, { shadowFrustumSize: 8, shadowMinZ: -10, shadowMaxZ: 10 });
      const generator = Object.assign(new ShadowGenerator(256, stage.sun), {
        usePercentageCloserFiltering: true,
        bias: 0.008,
      });
      stage.enlist = () => {
        for (const box of [...stage.walls, ...stage.blocks]) generator.addShadowCaster(box);
      };
    },
  },
  depth: { unseen: true, apply: ({ scene }) => scene.enableDepthRenderer() },
  'ambient occlusion': { apply: (stage) => occlusion(stage, false) },
  'ambient occlusion from a geometry buffer': {
    apply(stage) {
      occlusion(stage, true);
      // Normals that a decal does not have.
      const bumpTexture = RawTexture.CreateRGBATexture(Uint8Array.of(190, 128, 220, 255), 1, 1, stage.scene);
      for (const { material } of stage.walls) material.bumpTexture = bumpTexture;
      stage.material = (look) => Object.assign(createMaterial(look), look.opacity !== 0 && { bumpTexture });
    },
  },
  outline: {
    // Babylon writes the depth of the outline's shell, which hides whatever is within it.
    offset: 0.1,
    spread: 3,
    apply({ walls }) {
      for (const wall of walls) Object.assign(wall, { renderOutline: true, outlineWidth: 0.08 });
    },
  },
  highlight: {
    apply(stage) {
      const layer = new HighlightLayer('highlight', stage.scene, { blurHorizontalSize: 0.3, blurVerticalSize: 0.3 });
      stage.enlist = () => {
        // A decal that does not blend is like any other mesh before a highlighted one, unless it is added too.
        const solid = (mesh) => !mesh.material.needAlphaBlendingForMesh(mesh);
        for (const wall of stage.walls) {
          for (const mesh of [wall, ...wall.getChildMeshes().filter(solid)]) layer.addMesh(mesh, Color3.Red());
        }
      };
    },
  },
  glow: {
    glows: true,
    spread: 8,
    apply({ scene, blocks }) {
      blocks[1].material.emissiveColor = Color3.Blue();
      new GlowLayer('glow', scene, { blurKernelSize: 8, mainTextureRatio: 1 }).intensity = 0.5;
    },
  },
  mirror: {
    mirrors: true,
    spread: 2,
    apply(stage) {
      const { scene, floor } = stage;
      const mirror = Object.assign(new MirrorTexture('mirror', SIZE, scene), { mirrorPlane: new Plane(0, -1, 0, 0) });
      floor.material.reflectionTexture = mirror;
      stage.enlist = () => Object.assign(mirror, { renderList: scene.meshes.filter((mesh) => mesh !== floor) });
    },
  },
  'order-independent transparency': {
    unseen: true,
    apply(stage) {
      const { scene } = stage;
      scene.useOrderIndependentTransparency = true;
      // WebGPU needs it without its compatibility mode.
      scene.depthPeelingRenderer.useRenderPasses = scene.getEngine().isWebGPU;
    },
  },
};

export async function check(kind, name) {
  const engine = await createEngine(kind, canvasOfSize(SIZE), { stencil: true });
  const { apply, ...rest } = PASSES[name];
  return checkPass(createStage(engine), {
    ...rest,
    apply(stage) {
      apply(stage);
      stage.enlist();
    },
  });
}
