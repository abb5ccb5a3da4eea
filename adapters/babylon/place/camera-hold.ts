import type { Camera } from '@babylonjs/core/Cameras/camera.js';
import { unproxy } from '../../../src/unproxy.js';

/** How many drags hold each camera still. Two fingers may drag two nodes at once. */
const holds = new WeakMap<Camera, number>();

/** Takes a camera's controls away, if it has them. Returns the function that gives them back. */
export function holdCamera(given: Camera | null): () => void {
  const camera = unproxy(given);
  const others = camera ? (holds.get(camera) ?? 0) : 0;
  if (!camera || (others === 0 && !camera.inputs?.attachedToElement)) return () => {};
  holds.set(camera, others + 1);
  camera.detachControl();
  return () => {
    const left = (holds.get(camera) as number) - 1;
    holds.set(camera, left);
    // The camera's own `attachControl` would reset how it pans.
    if (left === 0 && !camera.isDisposed()) camera.inputs.attachElement(camera.inputs.noPreventDefault);
  };
}
