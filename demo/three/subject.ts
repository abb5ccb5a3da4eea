import { scatter } from 'shortest-arc/three';
import { BoxGeometry, Group, InstancedMesh, type Intersection, type Object3D } from 'three';
import { findBroadSide, SAMPLES } from '../shared/broad-side.js';
import { aspectOf } from '../shared/images.js';
import { PRODUCTS } from '../shared/products.js';
import type { Staged } from '../shared/tools.js';
import type { Stage } from './stage.js';

/** Adds what the labels go on. A user's model is turned to show its broadest side. */
export async function addSubject(stage: Stage): Promise<Staged<Object3D, Intersection>> {
  const { subject } = stage;
  if (typeof subject === 'string') {
    const product = PRODUCTS[subject]();
    const whole = stage.add([product.body, ...product.trim]);
    const [model] = whole.children;
    const pick = (x: number, y: number): Intersection | undefined => {
      const hit = stage.pick(whole, x, y);
      return hit?.object === model ? hit : undefined;
    };
    return { ...product, model, pick };
  }

  const model = new Group().add(await (await import('./gltf.js')).loadModel(stage, subject));
  const { instanceMatrix } = scatter(new InstancedMesh(new BoxGeometry(), undefined, SAMPLES), model);
  const { turn, first } = findBroadSide(instanceMatrix.array, aspectOf(stage.image));
  stage.scene.add(model.rotateY(turn)).updateMatrixWorld(true);
  return { model, first, pick: (x, y) => stage.pick(model, x, y) };
}
