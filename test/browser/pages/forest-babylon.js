import '@babylonjs/core/Culling/Octrees/octreeSceneComponent.js';
import '@babylonjs/core/Culling/ray.js';
import '@babylonjs/core/Lights/Shadows/shadowGeneratorSceneComponent.js';
import '@babylonjs/loaders/glTF/2.0/index.js';
import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { DirectionalLight } from '@babylonjs/core/Lights/directionalLight.js';
import { ShadowGenerator } from '@babylonjs/core/Lights/Shadows/shadowGenerator.js';
import { ImportMeshAsync } from '@babylonjs/core/Loading/sceneLoader.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { Color3 } from '@babylonjs/core/Maths/math.color.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateCylinder } from '@babylonjs/core/Meshes/Builders/cylinderBuilder.js';
import { CreateGround } from '@babylonjs/core/Meshes/Builders/groundBuilder.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { Scene } from '@babylonjs/core/scene.js';
import { createScatter, nearestSurface } from 'shortest-arc/babylon';
import { drawScene } from './babylon-engines.js';
import { disturb, FIELD, OPTIONS, SIZE, TREE, VIEW } from './forest.js';
import { canvasOfSize } from './pictures.js';

function createTree(scene) {
  const [fine, coarse] = [
    [TREE.fine, Color3.Green()],
    [TREE.coarse, Color3.Red()],
  ].map(([tessellation, diffuseColor]) => {
    const shape = { height: TREE.height, diameterTop: 0, diameterBottom: 2 * TREE.radius, tessellation };
    const material = Object.assign(new StandardMaterial('tree', scene), { diffuseColor });
    return Object.assign(CreateCylinder('tree', shape, scene), { material });
  });
  fine.setEnabled(false);
  return fine.addLODLevel(TREE.switchAt, coarse);
}

function openStage(glb) {
  const scene = new Scene(new Engine(canvasOfSize(SIZE), false));
  const world = new TransformNode('world', scene);
  const [camera, otherCamera] = [VIEW.eye, VIEW.otherEye].map((eye) => {
    const camera = Object.assign(new FreeCamera('camera', Vector3.FromArray(eye), scene), { fov: VIEW.fov });
    camera.setTarget(Vector3.FromArray(VIEW.target));
    return camera;
  });
  const sun = new DirectionalLight('sun', Vector3.FromArray(VIEW.sun).negate(), scene);
  Object.assign(sun, { shadowFrustumSize: 80, shadowMinZ: 1, shadowMaxZ: 200 });
  const ground = CreateGround('ground', { width: FIELD.side, height: FIELD.side }, scene);
  ground.receiveShadows = true;
  for (const node of [camera, otherCamera, sun, ground]) node.parent = world;
  world.position.fromArray(FIELD.at);

  let forest = createScatter(createTree(scene), ground, { ...OPTIONS, rest: true }).setParent(world);
  const eachMesh = (call) => () => forest.getChildMeshes().forEach(call);
  function castShadows() {
    sun.getShadowGenerator()?.dispose();
    const generator = new ShadowGenerator(256, sun);
    for (const mesh of forest.getChildMeshes()) generator.addShadowCaster(mesh);
  }
  castShadows();
  /** An octree holds the meshes that there were, where they were. */
  const updateOctree = () => scene.selectionOctree && scene.createOrUpdateSelectionOctree();

  const calls = {
    'wait until ready': () => scene.whenReadyAsync(),
    async 'import a glTF file'() {
      const { meshes } = await ImportMeshAsync(Uint8Array.from(glb), scene, { pluginExtension: '.glb' });
      meshes[0].dispose();
    },
    pick: () => scene.pick(SIZE / 2, SIZE / 2),
    'pick with a predicate': () => scene.multiPick(SIZE / 2, SIZE / 2, () => true),
    search: () => nearestSurface(forest, world.position),
    'measure the scene': () => [scene.getWorldExtends(), forest.getHierarchyBoundingVectors()],
    'refresh the bounds': eachMesh((mesh) => mesh.refreshBoundingInfo()),
    'freeze the matrices': eachMesh((mesh) => mesh.freezeWorldMatrix()),
    async 'freeze the active meshes for a frame'() {
      await new Promise((resolve, reject) => scene.freezeActiveMeshes(false, resolve, reject));
      await drawScene(scene);
      scene.unfreezeActiveMeshes();
    },
    'make an octree': () => scene.createOrUpdateSelectionOctree(),
    'move the parent'(random) {
      world.position.addInPlaceFromFloats(random.between(-64, 64), 0, random.between(-64, 64));
      world.computeWorldMatrix(true);
      for (const mesh of forest.getChildMeshes()) if (mesh.isWorldMatrixFrozen) mesh.unfreezeWorldMatrix();
      updateOctree();
    },
    'make a new shadow map': castShadows,
    async 'draw with a second camera'() {
      scene.activeCamera = otherCamera;
      await drawScene(scene);
      scene.activeCamera = camera;
    },
    async 'hide for a frame'() {
      forest.setEnabled(false);
      await drawScene(scene);
      forest.setEnabled(true);
    },
    'replace by a clone'() {
      const original = forest;
      forest = original.clone('clone', world);
      original.dispose();
      castShadows();
      updateOctree();
    },
  };
  return { calls, draw: () => drawScene(scene), hideForest: () => forest.setEnabled(false) };
}

export const runCalls = (_, seed, glb) => disturb(() => openStage(glb), seed);
