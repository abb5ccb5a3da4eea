/** A mug with a lettered band, in either engine. The mug is blue, and the band green on red. */
import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import { Ray } from '@babylonjs/core/Culling/ray.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { DynamicTexture } from '@babylonjs/core/Materials/Textures/dynamicTexture.js';
import { Color3 } from '@babylonjs/core/Maths/math.color.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateCylinder } from '@babylonjs/core/Meshes/Builders/cylinderBuilder.js';
import { CreateTorus } from '@babylonjs/core/Meshes/Builders/torusBuilder.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { Scene } from '@babylonjs/core/scene.js';
import * as babylon from 'shortest-arc/babylon';
import * as three from 'shortest-arc/three';
import * as THREE from 'three';
import { canvasOfSize } from './pictures.js';

/** The mug's radius is 1, so each of three letters is a quarter turn from the next. */
const BAND = [1.5 * Math.PI, 1, 0];
/** The camera is orthographic, and sees this far to each side. */
const HALF_VIEW = 1.25;

/** Each letter is rows of '#' and '.', and is 1 wide on the mug. */
function paintBand(letters) {
  const canvas = Object.assign(document.createElement('canvas'), { width: 1024, height: 256 });
  const pen = canvas.getContext('2d');
  pen.scale(canvas.width / BAND[0], canvas.height / BAND[1]);
  pen.fillStyle = '#f00';
  pen.fillRect(0, 0, BAND[0], BAND[1]);
  pen.fillStyle = '#0f0';
  for (const [i, rows] of letters.entries()) {
    const left = ((i + 0.5) * Math.PI) / 2 - 0.5;
    for (const [y, row] of rows.entries()) {
      for (const [x, cell] of [...row].entries()) if (cell === '#') pen.fillRect(left + x / 5, y / 5, 0.2, 0.2);
    }
  }
  return canvas;
}

/** Each returns a function that draws the mug from a point. */
const SCENES = {
  three(band) {
    const renderer = new THREE.WebGLRenderer({ canvas: canvasOfSize(), preserveDrawingBuffer: true });
    const glaze = new THREE.MeshBasicMaterial({ color: 'blue' });
    const body = new THREE.Mesh(new THREE.CylinderGeometry(1, 1, 2, 24), glaze);
    const handle = new THREE.Mesh(new THREE.TorusGeometry(0.55, 0.1).rotateY(Math.PI / 2).translate(0, 0, -1), glaze);
    const mug = new THREE.Scene().add(body, handle);
    const [hit] = new THREE.Raycaster(new THREE.Vector3(0.001, 0, 5), new THREE.Vector3(0, 0, -1)).intersectObject(mug);
    const material = new THREE.MeshBasicMaterial({ map: new THREE.CanvasTexture(band) });
    three.createDecal(hit, { size: new THREE.Vector3(...BAND), wrap: true, meshes: mug, material });
    const camera = new THREE.OrthographicCamera(-HALF_VIEW, HALF_VIEW, HALF_VIEW, -HALF_VIEW, 1, 10);
    return (eye) => {
      camera.position.fromArray(eye);
      camera.lookAt(0, 0, 0);
      renderer.render(mug, camera);
    };
  },

  babylon(band, rightHanded) {
    const scene = new Scene(new Engine(canvasOfSize(), false, { preserveDrawingBuffer: true }));
    scene.useRightHandedSystem = rightHanded;
    const unlit = (look) => Object.assign(new StandardMaterial('unlit'), { disableLighting: true, ...look });
    const mug = new TransformNode('mug');
    const body = CreateCylinder('body', { diameter: 2, height: 2, tessellation: 24 });
    const handle = CreateTorus('handle', { diameter: 1.1, thickness: 0.2 });
    handle.rotation.z = Math.PI / 2;
    handle.position.z = -1;
    for (const part of [body, handle]) {
      Object.assign(part, { parent: mug, material: unlit({ emissiveColor: Color3.Blue() }) }).computeWorldMatrix(true);
    }
    const material = unlit({ emissiveTexture: new DynamicTexture('band', band, scene) });
    material.emissiveTexture.update();
    const pick = scene.pickWithRay(new Ray(new Vector3(0.001, 0, 5), new Vector3(0, 0, -1)));
    babylon.createDecal(pick, { size: new Vector3(...BAND), wrap: true, meshes: mug, material });
    const camera = Object.assign(new FreeCamera('camera', Vector3.Zero()), {
      mode: FreeCamera.ORTHOGRAPHIC_CAMERA,
      orthoLeft: -HALF_VIEW,
      orthoRight: HALF_VIEW,
      orthoTop: HALF_VIEW,
      orthoBottom: -HALF_VIEW,
      maxZ: 10,
    });
    return async (eye) => {
      camera.position.fromArray(eye);
      camera.setTarget(Vector3.Zero());
      await scene.whenReadyAsync();
      scene.render();
    };
  },
};

let draw;

export function printMug(engine, letters, rightHanded) {
  draw = SCENES[engine](paintBand(letters), rightHanded);
}

export function lookFrom(eye) {
  return draw(eye);
}
