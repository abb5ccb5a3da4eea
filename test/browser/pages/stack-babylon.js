import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import { Ray } from '@babylonjs/core/Culling/ray.js';
import { FrameGraph } from '@babylonjs/core/FrameGraph/frameGraph.js';
import {
  backbufferColorTextureHandle,
  backbufferDepthStencilTextureHandle,
} from '@babylonjs/core/FrameGraph/frameGraphTypes.js';
import { FrameGraphObjectRendererTask } from '@babylonjs/core/FrameGraph/Tasks/Rendering/objectRendererTask.js';
import { FrameGraphClearTextureTask } from '@babylonjs/core/FrameGraph/Tasks/Texture/clearTextureTask.js';
import { DirectionalLight } from '@babylonjs/core/Lights/directionalLight.js';
import { Material } from '@babylonjs/core/Materials/material.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { Color3 } from '@babylonjs/core/Maths/math.color.js';
import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateGround } from '@babylonjs/core/Meshes/Builders/groundBuilder.js';
import { MorphTarget } from '@babylonjs/core/Morph/morphTarget.js';
import { MorphTargetManager } from '@babylonjs/core/Morph/morphTargetManager.js';
import { Scene } from '@babylonjs/core/scene.js';
import { createDecal, moveDecal } from 'shortest-arc/babylon';
import { createEngine, drawScene } from './babylon-engines.js';
import { CASES, checkCases, createCanvas, FIELD } from './stack-cases.js';

const [GREEN, BLUE] = [
  [0, 1, 0],
  [0, 0, 1],
];
const MATERIALS = {
  opaque: {},
  tested: { transparencyMode: Material.MATERIAL_ALPHATEST },
  blended: { transparencyMode: Material.MATERIAL_ALPHABLEND },
  glass: { alpha: 0.5 },
  biased: { zOffset: -1, zOffsetUnits: -2 },
};

function pickOn(wall, [x, y]) {
  wall.computeWorldMatrix(true);
  return wall.getScene().pickWithRay(new Ray(new Vector3(x, y, 1), new Vector3(0, 0, -1)), (mesh) => mesh === wall);
}

function createStage(engine, depth, rightHanded) {
  let scene;
  let camera;
  const stage = {
    rightHanded,
    clear() {
      // Old scenes are left, so that their shaders are too.
      scene = Object.assign(new Scene(engine), { useRightHandedSystem: rightHanded });
      camera = Object.assign(new FreeCamera('camera', new Vector3(0, 0, 5), scene), {
        fov: FIELD,
        minZ: 0.1,
        maxZ: 1000,
      });
      camera.setTarget(Vector3.Zero());
      if (depth === 'peeled') scene.useOrderIndependentTransparency = true;
    },
    material: (colour, kind) =>
      Object.assign(new StandardMaterial(kind, scene), {
        emissiveColor: new Color3(...colour),
        disableLighting: true,
        useLogarithmicDepth: depth === 'logarithmic',
        ...MATERIALS[kind],
      }),
    wall(material, x = 0, z = 0) {
      const wall = CreateGround('wall', { width: 8, height: 8, subdivisionsX: 5, subdivisionsY: 3 }, scene);
      wall.bakeTransformIntoVertices(Matrix.RotationX(Math.PI / 2));
      wall.position.set(x, 0, z);
      return Object.assign(wall, { material });
    },
    instancedWall(material, matrix = Matrix.RotationZ(1).setTranslationFromFloats(1, 0, 0)) {
      const wall = Object.assign(stage.wall(material), { thinInstanceEnablePicking: true });
      wall.thinInstanceSetBuffer('matrix', Float32Array.of(...Matrix.Translation(12, 0, 0).m, ...matrix.m), 16, false);
      return wall;
    },
    print: (wall, at, options) => createDecal(pickOn(wall, at), options),
    move: (decal, wall, at) => moveDecal(decal, pickOn(wall, at)),
    replaceByCopy(wall) {
      wall.clone('copy');
      wall.dispose();
    },
    draw(eye) {
      camera.position.fromArray(eye);
      camera.setTarget(Vector3.Zero());
      return drawScene(scene);
    },
  };
  return stage;
}

async function freeze(scene) {
  // A frozen mesh keeps the facing of its last draw.
  await drawScene(scene);
  await new Promise((resolve) => scene.freezeActiveMeshes(false, resolve));
}

async function useFrameGraph(scene) {
  const graph = new FrameGraph(scene);
  const clear = Object.assign(new FrameGraphClearTextureTask('clear', graph), {
    clearDepth: true,
    targetTexture: backbufferColorTextureHandle,
    depthTexture: backbufferDepthStencilTextureHandle,
  });
  const draw = Object.assign(new FrameGraphObjectRendererTask('draw', graph, scene), {
    targetTexture: clear.outputTexture,
    depthTexture: clear.outputDepthTexture,
    objectList: { meshes: scene.meshes, particleSystems: [] },
    camera: scene.activeCamera,
  });
  graph.addTask(clear);
  graph.addTask(draw);
  await graph.buildAsync();
  scene.frameGraph = graph;
}

/** The decal is printed on a wall that is 1 behind, and has to come forward with it. */
function following(mode) {
  return {
    [`on a morph, with ${mode.name}`]: {
      async build(stage) {
        const wall = stage.wall(stage.material(BLUE, 'opaque'), 0, -1);
        const target = new MorphTarget('forward', 0, wall.getScene());
        target.setPositions(wall.getVerticesData('position').map((value, i) => (i % 3 === 2 ? value + 1 : value)));
        const manager = new MorphTargetManager(wall.getScene());
        manager.addTarget(target);
        target.influence = 0.001;
        wall.morphTargetManager = manager;
        stage.print(wall, [0, 0.1], { size: 1.6, material: stage.material(GREEN, 'opaque') });
        await mode(wall.getScene());
        target.influence = 1;
      },
    },
    [`on a thin instance, with ${mode.name}`]: {
      async build(stage) {
        const wall = stage.instancedWall(stage.material(BLUE, 'opaque'), Matrix.Translation(0, 0, -1));
        stage.print(wall, [0, 0.1], { size: 1.6, material: stage.material(GREEN, 'opaque') });
        await mode(wall.getScene());
        wall.thinInstanceSetMatrixAt(1, Matrix.Identity());
      },
    },
    [`moved, with ${mode.name}`]: {
      async build(stage) {
        const wall = stage.wall(stage.material(BLUE, 'opaque'));
        const decal = stage.print(wall, [1, 0.1], { size: 0.9, material: stage.material(GREEN, 'opaque') });
        await mode(wall.getScene());
        await stage.draw([0, 0, 5]);
        moveDecal(decal, pickOn(wall, [0, 0.1]), { size: 3 });
      },
    },
  };
}

function withSideOrientation(sideOrientation) {
  return {
    build(stage) {
      const decal = stage.print(stage.wall(stage.material(BLUE, 'opaque')), [0, 0.1], { size: 1.6 });
      decal.material = Object.assign(stage.material(GREEN, 'opaque'), { sideOrientation });
    },
  };
}

/** The eyes see only the coarser LOD, which stands in front of its master. */
function onCoarserLod(mode) {
  return {
    async build(stage) {
      const [wall, level] = [0, 1].map(() => stage.wall(stage.material(BLUE, 'opaque')));
      wall.bakeTransformIntoVertices(Matrix.Translation(0, 0, -0.2)).addLODLevel(1, level);
      stage.print(wall, [0, 0.1], { size: 1.6, material: stage.material(GREEN, 'blended') });
      await mode?.(wall.getScene());
    },
  };
}

const OWN_CASES = {
  'on a coarser LOD': onCoarserLod(),
  'on a coarser LOD, frozen': onCoarserLod(freeze),
  'on a coarser LOD, with a frame graph': onCoarserLod(useFrameGraph),
  ...following(freeze),
  ...following(useFrameGraph),
  'given a clockwise material': withSideOrientation(Material.ClockWiseSideOrientation),
  'given a counter-clockwise material': withSideOrientation(Material.CounterClockWiseSideOrientation),
  'lit head on, on a stretched thin instance': {
    build(stage) {
      // The slanted wall faces +z once it is stretched and turned.
      const matrix = Matrix.Scaling(4, 1, 1).multiply(Matrix.RotationY(-Math.atan(1 / 4)));
      const wall = stage.wall(stage.material(BLUE, 'opaque')).bakeTransformIntoVertices(Matrix.RotationY(Math.PI / 4));
      wall.thinInstanceSetBuffer('matrix', Float32Array.from(matrix.m), 16, false);
      wall.thinInstanceEnablePicking = true;
      new DirectionalLight('light', new Vector3(0, 0, -1), wall.getScene()).specular = Color3.Black();
      const lit = { disableLighting: false, diffuseColor: new Color3(...GREEN) };
      stage.print(wall, [0, 0.1], { size: 1.6, material: Object.assign(stage.material([0, 0, 0], 'opaque'), lit) });
    },
  },
};

/** `kind` is a handedness, or WebGPU. Peeled depth is that of order-independent transparency. */
export async function check(kind, depth) {
  const engine = await createEngine(kind, createCanvas());
  engine.useReverseDepthBuffer = depth === 'reversed';
  return checkCases(
    createStage(engine, depth, kind === 'right'),
    depth === 'peeled' ? CASES : { ...CASES, ...OWN_CASES },
  );
}
