import type { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { createPose } from '../../../src/align/pose.js';
import { type LookAlongOptions, lookAlong } from '../../../src/align/stand.js';
import { ScratchPool } from '../../../src/math/scratch-pool.js';
import { readPose, writeRotation } from './pose.js';

const poses = /* @__PURE__ */ new ScratchPool(createPose);

/**
 * Turns `node` so that its `axis`, carried through its whole world matrix, points along the world-space `normal`.
 *
 * Its parents may be rotated, stretched, mirrored and not yet updated. It writes `rotationQuaternion` if the node has
 * one, and `rotation` if not. A frozen world matrix gets the rotation, keeps its position and scale, and stays frozen.
 *
 * @returns `node`.
 * @throws RangeError if a direction is zero or not finite, an option is out of range, or a scale is zero.
 * @example
 * lookAlongNormal(tree, normal, { maxTilt: 0.3 });
 */
export function lookAlongNormal<T extends TransformNode>(node: T, normal: Vector3, options?: LookAlongOptions): T {
  const pose = readPose(poses.take(), 'lookAlongNormal', node);
  lookAlong(pose, normal, options);
  writeRotation(node, pose);
  poses.release(pose);
  return node;
}
