import { scatter } from 'shortest-arc/three';
import { type AnimationClip, BoxGeometry, Group, InstancedMesh, type Intersection, type Object3D } from 'three';
import type { EditableModel } from '../shared/editor-types.js';
import { aspectOf } from '../shared/images.js';
import { findBroadSide, SAMPLES } from '../shared/label-placement.js';
import { PRODUCTS } from '../shared/products.js';
import type { Stage } from './stage.js';

export interface Subject extends EditableModel<Object3D, Intersection> {
  clips: AnimationClip[];
}

/** The matrices of instances that are scattered over `surface`. */
export function scatterSamples(surface: Object3D[]): ArrayLike<number> {
  if (surface.length === 0) return [];
  return scatter(new InstancedMesh(new BoxGeometry(), undefined, SAMPLES), surface).instanceMatrix.array;
}

/** Adds what the labels go on. A user's model is turned to show its broadest side. */
export async function addSubject(stage: Stage): Promise<Subject> {
  const { subject } = stage;
  if (typeof subject === 'string') {
    const product = PRODUCTS[subject]();
    const root = stage.add([product.body, ...product.trim]);
    const [body, ...trim] = root.children;
    const pick = (x: number, y: number): Intersection | undefined => {
      const hit = stage.pick(root, x, y);
      return hit?.object === body ? hit : undefined;
    };
    return { ...product, root, scale: 1, body, trim, pick, clips: [] };
  }

  const turntable = new Group();
  stage.scene.add(turntable);
  const loaded = await (await import('./gltf.js')).loadModel(stage, subject, turntable);
  const { root } = loaded;
  const { rotationY, firstSpot } = findBroadSide(scatterSamples([root]), aspectOf(stage.image.canvas));
  turntable.rotateY(rotationY).updateMatrixWorld(true);
  return { ...loaded, body: root, trim: [], firstSpot, pick: (x, y) => stage.pick(root, x, y) };
}
