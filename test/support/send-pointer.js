import { PickingInfo } from '@babylonjs/core/Collisions/pickingInfo.js';
import { PointerEventTypes, PointerInfo } from '@babylonjs/core/Events/pointerEvents.js';

/** Tells a Babylon rig's scene of a pointer that points straight down at x, as an XR controller's would. */
export function sendPointer(rig, name, x) {
  const [scene, type] = [rig.scene(), PointerEventTypes[name]];
  for (const mesh of scene.meshes) mesh.computeWorldMatrix(true);
  const ray = rig.ray([x, 9, 0.1], [0, -1, 0]);
  const pick = Object.assign(new PickingInfo(), scene.pickWithRay(ray), { ray });
  scene.onPointerObservable.notifyObservers(new PointerInfo(type, { pointerId: 1, button: 0 }, pick), type);
}
