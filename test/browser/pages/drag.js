import { ArcRotateCamera } from '@babylonjs/core/Cameras/arcRotateCamera.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { CreateGround } from '@babylonjs/core/Meshes/Builders/groundBuilder.js';
import '@babylonjs/core/Materials/standardMaterial.js';
import { Scene } from '@babylonjs/core/scene.js';
import { SurfaceDragBehavior } from 'shortest-arc/babylon';

let scene;
let crates;

/** Two draggable crates on a floor, at x = 0 and 3, under a camera that the user can orbit. */
export async function build(rightHanded) {
  const canvas = Object.assign(document.createElement('canvas'), { width: 400, height: 300 });
  document.body.append(canvas);
  scene = new Scene(new Engine(canvas));
  scene.useRightHandedSystem = rightHanded;
  const camera = new ArcRotateCamera('camera', 1.4, 0.9, 12, Vector3.Zero(), scene);
  camera.attachControl(false, false, 1);
  const floor = CreateGround('floor', { width: 20, height: 20 }, scene);
  crates = [0, 3].map((x) => {
    const crate = CreateBox('crate', {}, scene);
    crate.position.set(x, 0.5, 0);
    return crate.addBehavior(new SurfaceDragBehavior(floor), true);
  });
  await scene.whenReadyAsync();
  scene.render();
}

/** Where a world point is on the page. */
export function project(point) {
  const viewport = scene.activeCamera.viewport.toGlobal(400, 300);
  const { x, y } = Vector3.Project(Vector3.FromArray(point), Matrix.Identity(), scene.getTransformMatrix(), viewport);
  return { x, y };
}

/** Draws a frame, in which the camera takes up its input. */
export function state() {
  scene.render();
  const { alpha, beta, radius, target } = scene.activeCamera;
  return {
    camera: [alpha, beta, radius, ...target.asArray()],
    crates: crates.map((crate) => crate.position.asArray()),
  };
}

export const dispose = () => crates[0].dispose();
