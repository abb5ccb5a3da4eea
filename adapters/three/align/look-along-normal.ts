import type { Object3D, Vector3Like } from 'three';
import { createPose } from '../../../src/align/pose.js';
import { type LookAlongOptions, lookAlong } from '../../../src/align/stand.js';
import { ScratchPool } from '../../../src/math/scratch-pool.js';
import { readPose, writePose } from './pose.js';

const poses = /* @__PURE__ */ new ScratchPool(createPose);

/**
 * Turns `object` so that its `axis`, carried through its whole world matrix, points along the world-space `normal`.
 *
 * Its parents may be rotated, stretched, mirrored and not yet updated. Only the rotation is written. With
 * `matrixAutoUpdate` or `matrixWorldAutoUpdate` off, that matrix gets the rotation too, and keeps its position and scale.
 *
 * @returns `object`.
 * @throws RangeError if a direction is zero or not finite, an option is out of range, or a scale is zero.
 * @example
 * lookAlongNormal(tree, normal, { maxTilt: 0.3 });
 */
export function lookAlongNormal<T extends Object3D>(object: T, normal: Vector3Like, options?: LookAlongOptions): T {
  const pose = readPose(poses.take(), 'lookAlongNormal', object);
  const keptHeading = lookAlong(pose, normal, options);
  writePose(object, pose, false, keptHeading);
  poses.release(pose);
  return object;
}
