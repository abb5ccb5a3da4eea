import type { PickingInfo } from '@babylonjs/core/Collisions/pickingInfo.js';
import { Ray } from '@babylonjs/core/Culling/ray.js';
import { PointerEventTypes, type PointerInfo } from '@babylonjs/core/Events/pointerEvents.js';
import { Matrix } from '@babylonjs/core/Maths/math.vector.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { Observable } from '@babylonjs/core/Misc/observable.js';
import type { Node } from '@babylonjs/core/node.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { createAlignment, readAlignment } from '../../../src/align/options.js';
import { createPose } from '../../../src/align/pose.js';
import { FINITE, readNumber } from '../../../src/arguments.js';
import { createContact } from '../../../src/mesh/contact.js';
import { type PlaceOptions, place } from '../../../src/place/place.js';
import { readPose, writePose } from '../align/pose.js';
import { readHit, type Surface, writeSurface } from '../mesh/hit.js';
import { checkMeshes, PickingBehavior } from './picking-behavior.js';

const fn = 'PlaceOnPointerBehavior';

/** How a node follows the pointer. */
export interface PlaceOnPointerOptions extends PlaceOptions {
  /** What it glides over, with their pickable descendants. Default: every visible, pickable mesh. */
  meshes?: readonly Node[];
}

/** A click on a surface. It is yours to keep, and fits `placeOnSurface`. */
export interface Placement extends Surface {
  /** The pick, for `createDecal`. */
  pickingInfo: PickingInfo;
}

/** From the world to the space of the camera that the pointer looks through. */
function viewOf(scene: Scene): Matrix {
  return (scene.cameraToUseForPointers ?? scene.activeCamera)?.getViewMatrix() ?? Matrix.Identity();
}

/**
 * Makes a node a reticle or a preview: it glides over the surfaces under the pointer, and is disabled while there is
 * none.
 *
 * @example
 * const pointer = new PlaceOnPointerBehavior({ meshes: [terrain] });
 * reticle.addBehavior(pointer);
 * pointer.onPlaceObservable.add((placement) => placeOnSurface(tree.createInstance('tree'), placement));
 */
export class PlaceOnPointerBehavior extends PickingBehavior {
  readonly name: string = fn;
  /** May be changed between frames. */
  options: PlaceOnPointerOptions;
  /** Notified of a click or tap on a surface. A drag is no click. */
  readonly onPlaceObservable = new Observable<Placement>();

  /** The pointer's ray in the camera's space, so that it can be cast again when the camera or the scene moves. */
  private readonly viewRay = Ray.Zero();
  private readonly ray = Ray.Zero();
  private readonly toWorld = new Matrix();
  private readonly contact = createContact();
  private readonly pose = createPose();
  private pointing = false;

  constructor(options: PlaceOnPointerOptions = {}) {
    super();
    readAlignment(createAlignment(), fn, options);
    readNumber(options.offset, 0, FINITE, fn, 'offset');
    if (options.meshes !== undefined) checkMeshes(fn, options.meshes);
    this.options = options;
  }

  /** Removes the behaviour from its node, and every observer of `onPlaceObservable`. */
  override dispose(): void {
    super.dispose();
    this.onPlaceObservable.clear();
  }

  protected start(node: TransformNode): void {
    const scene = node.getScene();
    const canvas = scene.getEngine().getInputElement();
    const wasEnabled = node.isEnabled(false);
    const leave = (): void => {
      this.pointing = this.onSurface = false;
      node.setEnabled(false);
    };
    leave();
    canvas?.addEventListener('pointerleave', leave);
    this.observe(scene.onPointerObservable, (info) => this.onPointer(node, info));
    this.observe(scene.onBeforeRenderObservable, () => {
      if (this.pointing) this.glide(node);
    });
    this.onDetach(() => {
      canvas?.removeEventListener('pointerleave', leave);
      node.setEnabled(wasEnabled);
    });
  }

  private onPointer(node: TransformNode, info: PointerInfo): void {
    const { POINTERMOVE, POINTERDOWN, POINTERTAP, POINTERDOUBLETAP } = PointerEventTypes;
    // Babylon reports the second of two quick clicks only as a double tap.
    const clicked = info.type === POINTERTAP || info.type === POINTERDOUBLETAP;
    if (!clicked && info.type !== POINTERMOVE && info.type !== POINTERDOWN) return;
    const scene = node.getScene();
    // Simulated and XR pointers have a ray but no place on the screen.
    const ray =
      info.pickInfo?.ray ?? scene.createPickingRay(scene.pointerX, scene.pointerY, null, scene.cameraToUseForPointers);
    Ray.TransformToRef(ray, viewOf(scene), this.viewRay);
    this.pointing = true;
    const hit = this.glide(node);
    if (hit && clicked && !info.event.button) {
      hit.ray = this.ray.clone();
      const { point, normal } = this.surface;
      this.onPlaceObservable.notifyObservers({ point: point.clone(), normal: normal.clone(), pickingInfo: hit });
    }
  }

  private glide(node: TransformNode): PickingInfo | null {
    Ray.TransformToRef(this.viewRay, viewOf(node.getScene()).invertToRef(this.toWorld), this.ray);
    const hit = this.pick(this.ray, this.options.meshes);
    if (hit) {
      const { contact, pose } = this;
      readHit(contact, fn, hit, this.options);
      place(readPose(pose, fn, node), fn, contact, this.options);
      writeSurface(this.surface, contact);
      writePose(node, pose, true);
    }
    this.onSurface = hit !== null;
    node.setEnabled(this.onSurface);
    return hit;
  }
}
