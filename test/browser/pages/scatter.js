/** Draws a lit model of mirrored and sheared parts by itself, and then as a scatter of one copy. */
import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { HemisphericLight } from '@babylonjs/core/Lights/hemisphericLight.js';
import '@babylonjs/core/Materials/standardMaterial.js';
import { Color4 } from '@babylonjs/core/Maths/math.color.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateGround } from '@babylonjs/core/Meshes/Builders/groundBuilder.js';
import { CreateSphere } from '@babylonjs/core/Meshes/Builders/sphereBuilder.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { Scene } from '@babylonjs/core/scene.js';
import * as babylonApi from 'shortest-arc/babylon';
import * as threeApi from 'shortest-arc/three';
import * as THREE from 'three';
import { loseContext } from './lose-context.js';
import { canvasOfSize } from './pictures.js';

/** Each part's height and scale. All are turned, under a root that is stretched. */
const PARTS = [
  [2, [-1, 2, 1]],
  [-2, [1, 0.5, 2]],
];
const STRETCH = [2, 1, 1];
/** The surface is so small that the copy stands where the model does. */
const SPECK = 1e-5;

const stages = {
  three(canvas) {
    const renderer = new THREE.WebGLRenderer({ canvas });
    const scene = new THREE.Scene().add(new THREE.HemisphereLight('white', 'black', 3));
    const camera = new THREE.OrthographicCamera(-5, 5, 5, -5, -5, 5);
    const model = new THREE.Group();
    model.scale.fromArray(STRETCH);
    for (const [y, scale] of PARTS) {
      const part = new THREE.Mesh(new THREE.SphereGeometry(), new THREE.MeshLambertMaterial());
      part.position.y = y;
      part.rotation.set(0.3, 0.5, 0.8);
      part.scale.fromArray(scale);
      model.add(part);
    }
    const surface = new THREE.Mesh(new THREE.PlaneGeometry(SPECK, SPECK).rotateX(-Math.PI / 2));
    return {
      model,
      create: () => threeApi.createScatter(model, surface, { count: 1 }),
      restored: () => new Promise((resolve) => canvas.addEventListener('webglcontextrestored', resolve)),
      show(node) {
        renderer.render(scene.add(node), camera);
        scene.remove(node);
      },
    };
  },

  babylon(canvas) {
    const engine = new Engine(canvas, false);
    const scene = Object.assign(new Scene(engine), { clearColor: new Color4(0, 0, 0, 1) });
    const frame = { mode: FreeCamera.ORTHOGRAPHIC_CAMERA, orthoLeft: -5, orthoRight: 5, orthoTop: 5, orthoBottom: -5 };
    Object.assign(new FreeCamera('camera', new Vector3(0, 0, -9), scene), frame, { maxZ: 20 });
    new HemisphericLight('sky', Vector3.Up(), scene).specular.set(0, 0, 0);
    const model = new TransformNode('model', scene);
    model.scaling.fromArray(STRETCH);
    for (const [y, scale] of PARTS) {
      const part = Object.assign(CreateSphere('part', { diameter: 2 }, scene), { parent: model });
      part.position.y = y;
      part.rotation.set(0.3, 0.5, 0.8);
      part.scaling.fromArray(scale);
    }
    const surface = CreateGround('surface', { width: SPECK, height: SPECK }, scene);
    return {
      model,
      create: () => babylonApi.createScatter(model, surface, { count: 1 }),
      restored: () => new Promise((resolve) => engine.onContextRestoredObservable.addOnce(resolve)),
      async show(node) {
        for (const root of scene.transformNodes) root.setEnabled(root === node);
        await scene.whenReadyAsync();
        scene.render();
      },
    };
  },
};

/** How many pixels the model lights, and how many differ from that in the copy, a clone, and after a lost context. */
export async function compare(engine) {
  const canvas = canvasOfSize();
  const stage = stages[engine](canvas);
  const look = async (node) => {
    await stage.show(node);
    const pen = new OffscreenCanvas(200, 200).getContext('2d');
    pen.drawImage(canvas, 0, 0);
    return pen.getImageData(0, 0, 200, 200).data.filter((_, i) => i % 4 === 0);
  };
  const expected = await look(stage.model);
  const differing = async (node) => (await look(node)).filter((red, i) => Math.abs(red - expected[i]) > 6).length;
  const group = stage.create();
  const clone = group.clone();
  const differences = [await differing(group), await differing(clone)];

  await loseContext(canvas, stage.restored);
  differences.push(await differing(group), await differing(clone));
  return { lit: expected.filter((red) => red > 20).length, differences };
}
