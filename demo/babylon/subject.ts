import type { PickingInfo } from '@babylonjs/core/Collisions/pickingInfo.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { scatter } from 'shortest-arc/babylon';
import type { EditableModel } from '../shared/editor-types.js';
import { aspectOf } from '../shared/images.js';
import { findBroadSide, SAMPLES } from '../shared/label-placement.js';
import { PRODUCTS } from '../shared/products.js';
import { refreshPose } from './models.js';
import type { Stage } from './stage.js';

export type Subject = EditableModel<TransformNode, PickingInfo>;

/** The right-handed matrices of instances that are scattered over `surface`. */
export function scatterSamples(surface: TransformNode[]): ArrayLike<number> {
  if (surface.length === 0) return [];
  // The instances of a mirrored mesh have the matrices of a right-handed world.
  const probe = CreateBox('probe', {}, surface[0].getScene());
  probe.scaling.x = -1;
  const matrices = scatter(probe, surface, { count: SAMPLES }).getVertexBuffer('world0')?.getData() as Float32Array;
  probe.dispose();
  return matrices;
}

/** Adds what the labels go on. A user's model is turned to show its broadest side. */
export async function addSubject(stage: Stage): Promise<Subject> {
  const { subject, scene } = stage;
  if (typeof subject === 'string') {
    const product = PRODUCTS[subject]();
    const whole = stage.add([product.body, ...product.trim]);
    const [body, ...trim] = whole.getChildMeshes();
    // The two mirrors cancel, and leave `root` with a right-handed space, as the glTF loader's root has.
    const root = new TransformNode('product', scene);
    whole.parent = root;
    root.scaling.x = whole.scaling.x = -1;
    const pick = (x: number, y: number): PickingInfo | undefined => {
      const hit = stage.pick(root, x, y);
      return hit?.pickedMesh === body ? hit : undefined;
    };
    return { ...product, root, scale: 1, body, trim, pick };
  }

  const turntable = new TransformNode('turntable', scene);
  const loaded = await (await import('./gltf.js')).loadModel(scene, subject, turntable);
  const { root } = loaded;
  refreshPose(turntable);
  const { rotationY, firstSpot } = findBroadSide(scatterSamples([turntable]), aspectOf(stage.image.canvas));
  turntable.rotation.y = -rotationY;
  refreshPose(turntable);
  return { ...loaded, body: turntable, trim: [], firstSpot, pick: (x, y) => stage.pick(root, x, y) };
}
