/** What many decals cost in a frame, on an animated mesh and on a crowded wall, and what moving one costs. */
import { Bone as BabylonBone } from '@babylonjs/core/Bones/bone.js';
import { Skeleton as BabylonSkeleton } from '@babylonjs/core/Bones/skeleton.js';
import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import { NullEngine } from '@babylonjs/core/Engines/nullEngine.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreatePlane } from '@babylonjs/core/Meshes/Builders/planeBuilder.js';
import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { Logger } from '@babylonjs/core/Misc/logger.js';
import { MorphTarget } from '@babylonjs/core/Morph/morphTarget.js';
import { MorphTargetManager } from '@babylonjs/core/Morph/morphTargetManager.js';
import { Scene } from '@babylonjs/core/scene.js';
import * as babylon from 'shortest-arc/babylon';
import * as three from 'shortest-arc/three';
import * as THREE from 'three';
import { DecalGeometry } from 'three/addons/geometries/DecalGeometry.js';
import { figure, heading, speedup, time, timeRatio } from './measure.js';

Logger.LogLevels = Logger.ErrorLogLevel;

const [DECALS, BONES, TARGETS] = [100, 32, 52];
const { attributes, index } = new THREE.SphereGeometry(1, 96, 48);
const heights = attributes.position.array.filter((_, i) => i % 3 === 1).map((y) => ((y + 1) / 2) * (BONES - 1.001));
const joints = [...heights].flatMap((height) => [Math.floor(height), Math.floor(height) + 1, 0, 0]);
const weights = [...heights].flatMap((height) => [1 - (height % 1), height % 1, 0, 0]);
const spot = (i) => new THREE.Vector3().setFromSphericalCoords(1, Math.acos(0.9 - (1.8 * i) / DECALS), 2.4 * i);

function printAll(api, meshes) {
  for (let i = 0; i < DECALS; i++) api.createDecal({ point: spot(i) }, { size: 0.3, meshes });
}

/** Returns the work of one frame, with or without a change of pose. */
function inThree(targets, moving) {
  const geometry = new THREE.BufferGeometry().setIndex(index).setAttribute('position', attributes.position);
  geometry.setAttribute('skinIndex', new THREE.Uint16BufferAttribute(joints, 4));
  geometry.setAttribute('skinWeight', new THREE.Float32BufferAttribute(weights, 4));
  if (targets > 0) geometry.morphAttributes.position = Array(targets).fill(attributes.position);
  const mesh = new THREE.SkinnedMesh(geometry);
  const bones = Array.from({ length: BONES }, () => new THREE.Bone());
  bones.reduce((parent, bone) => parent.add(bone) && bone, mesh);
  mesh.bind(new THREE.Skeleton(bones));
  printAll(three, mesh);
  return () => {
    if (moving) bones[1].rotation.z += 0.001;
    mesh.updateMatrixWorld();
  };
}

function inBabylon(targets, moving) {
  const scene = new Scene(new NullEngine());
  const mesh = new Mesh('skin', scene).setVerticesData('position', attributes.position.array).setIndices(index.array);
  mesh.setVerticesData('matricesIndices', joints).setVerticesData('matricesWeights', weights);
  mesh.skeleton = new BabylonSkeleton('skeleton', 'skeleton', scene);
  const { bones } = mesh.skeleton;
  for (let i = 0; i < BONES; i++) new BabylonBone(`${i}`, mesh.skeleton, bones.at(-1) ?? null, Matrix.Identity());
  if (targets > 0) mesh.morphTargetManager = new MorphTargetManager(scene);
  for (let i = 0; i < targets; i++) {
    const target = new MorphTarget(`${i}`, 0, scene);
    target.setPositions(attributes.position.array);
    mesh.morphTargetManager.addTarget(target);
  }
  printAll(babylon, mesh);
  // A frame that draws nothing, so that Babylon's own cost for 100 meshes is left out.
  scene.customRenderFunction = () => {
    scene.onBeforeRenderTargetsRenderObservable.notifyObservers(scene);
    scene.onBeforeActiveMeshesEvaluationObservable.notifyObservers(scene);
  };
  return () => {
    if (moving) bones[1].rotate(bones[1].position.clone().set(0, 0, 1), 0.001);
    scene.render();
  };
}

for (const [name, build] of Object.entries({ three: inThree, Babylon: inBabylon })) {
  heading(`${name}: a frame of ${DECALS} decals on a skin of ${BONES} bones`);
  const times = time({
    still: build(0, false),
    moving: build(0, true),
    stillIdle: build(TARGETS, false),
    movingIdle: build(TARGETS, true),
  });
  figure('moving', times.moving, 'ms');
  figure('still', times.still, 'ms');
  timeRatio('still, against moving', times.still, times.moving);
  timeRatio(`still, with ${TARGETS} idle morph targets, against none`, times.stillIdle, times.still);
  timeRatio(`moving, with ${TARGETS} idle morph targets, against none`, times.movingIdle, times.moving);
}

heading('three: dragging a decal over a sphere of 9,000 triangles');
const ball = new THREE.Mesh(new THREE.SphereGeometry(1, 96, 48));
const [hit] = new THREE.Raycaster(spot(30).multiplyScalar(2), spot(30).negate()).intersectObject(ball);
const decal = three.createDecal(hit, { size: 0.3 });
const { position, orientation, size } = three.decalProjector(hit, { size: 0.3 });
const drag = time({
  ours: () => three.moveDecal(decal, hit),
  peer: () => new DecalGeometry(ball, position, orientation, size),
});
speedup('moveDecal, against a new DecalGeometry', drag.ours, drag.peer);

const SIDE = 71;

/** A wall with decals that do not touch. `frame` is the work of a frame on the CPU. */
function crowdedWall(api, meshes, frame) {
  const at = (i) => ({ point: new THREE.Vector3((i % SIDE) - 35, Math.floor(i / SIDE) - 35, 0) });
  const options = { size: 0.5, meshes, material: meshes.material };
  const decals = Array.from({ length: 5000 }, (_, i) => api.createDecal(at(i), options));
  let turn = 0;
  let extra;
  const withFrame = (change) => () => {
    change(at((turn++ * 37) % 5000));
    frame(decals);
  };
  return {
    still: withFrame(() => {}),
    added: withFrame((where) => {
      extra = api.createDecal(where, options);
    }),
    moved: withFrame((where) => api.moveDecal(extra, where)),
    removed: withFrame(() => extra.dispose()),
  };
}

const walls = {
  three() {
    const wall = new THREE.Mesh(new THREE.PlaneGeometry(80, 80));
    const frame = (decals) => {
      wall.updateMatrixWorld();
      return decals.reduce((sum, decal) => sum + decal.renderOrder, 0);
    };
    return crowdedWall(three, wall, frame);
  },
  Babylon() {
    const scene = new Scene(new NullEngine());
    const wall = CreatePlane('wall', { size: 80 }, scene);
    wall.material = new StandardMaterial('paint', scene);
    new FreeCamera('camera', new Vector3(0, 0, -100), scene);
    return crowdedWall(babylon, wall, () => scene.render());
  },
};

for (const [name, build] of Object.entries(walls)) {
  heading(`${name}: a frame of 5,000 decals on one wall, on the CPU`);
  const times = time(build());
  figure('still', times.still, 'ms');
  for (const change of ['added', 'moved', 'removed'])
    timeRatio(`with one ${change}, against still`, times[change], times.still, 2);
}
