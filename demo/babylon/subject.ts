import type { PickingInfo } from '@babylonjs/core/Collisions/pickingInfo.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { scatter } from 'shortest-arc/babylon';
import { findBroadSide, SAMPLES } from '../shared/broad-side.js';
import { aspectOf } from '../shared/images.js';
import { PRODUCTS } from '../shared/products.js';
import type { Staged } from '../shared/tools.js';
import { refreshPose } from './models.js';
import type { Stage } from './stage.js';

/** Adds what the labels go on. A user's model is turned to show its broadest side. */
export async function addSubject(stage: Stage): Promise<Staged<TransformNode, PickingInfo>> {
  const { subject, scene } = stage;
  if (typeof subject === 'string') {
    const product = PRODUCTS[subject]();
    const whole = stage.add([product.body, ...product.trim]);
    const [model] = whole.getChildMeshes();
    const pick = (x: number, y: number): PickingInfo | undefined => {
      const hit = stage.pick(whole, x, y);
      return hit?.pickedMesh === model ? hit : undefined;
    };
    return { ...product, model, pick };
  }

  const model = new TransformNode('turntable', scene);
  (await (await import('./gltf.js')).loadModel(scene, subject)).parent = model;
  refreshPose(model);
  // Under a mirror, its matrices are those of a right-handed world.
  const probe = CreateBox('probe', {}, scene);
  probe.scaling.x = -1;
  const matrices = scatter(probe, model, { count: SAMPLES }).getVertexBuffer('world0')?.getData() as Float32Array;
  const { turn, first } = findBroadSide(matrices, aspectOf(stage.image));
  probe.dispose();
  model.rotation.y = -turn;
  refreshPose(model);
  return { model, first, pick: (x, y) => stage.pick(model, x, y) };
}
