import type { PickingInfo } from '@babylonjs/core/Collisions/pickingInfo.js';
import { Ray } from '@babylonjs/core/Culling/ray.js';
import type { IPointerEvent } from '@babylonjs/core/Events/deviceInputEvents.js';
import { PointerEventTypes, type PointerInfo } from '@babylonjs/core/Events/pointerEvents.js';
import { Matrix } from '@babylonjs/core/Maths/math.vector.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { Observable } from '@babylonjs/core/Misc/observable.js';
import { readXYZ } from '../../../src/arguments.js';
import { ScratchPool } from '../../../src/math/scratch-pool.js';
import { normalize } from '../../../src/math/vector.js';
import { createGroundRay } from '../../../src/place/ground-ray.js';
import { type PlaceOptions, Placer } from '../../../src/place/place.js';
import { unproxy } from '../../../src/unproxy.js';
import { readPose, writePose } from '../align/pose.js';
import { type Surface, writeSurface } from '../mesh/hit.js';
import { checkMeshes, type FilterOptions, type Meshes } from '../mesh/meshes.js';
import { PickingBehavior } from './picking-behavior.js';
import { findPickable, pointerRay, pointerViewMatrix, toPickingInfo } from './pointer-pick.js';
import { sceneReader } from './scene-reader.js';

const fn = 'PlaceOnPointerBehavior';
const scratchPool = /* @__PURE__ */ new ScratchPool(() => ({
  placer: new Placer(sceneReader),
  rays: [createGroundRay()],
}));

/** How a node follows the pointer. */
export interface PlaceOnPointerOptions extends PlaceOptions, FilterOptions {
  /** The ground: these, and their visible, pickable descendants. Default: every such mesh of the scene. */
  meshes?: Meshes;
}

/** A click on a surface. You may keep it, and pass it to `placeOnSurface`. */
export interface Placement extends Surface {
  /** The pick, for `createDecal`. */
  pickingInfo: PickingInfo;
}

/**
 * Makes a node a reticle or a preview: it glides over the surfaces under the pointer, and is disabled while there is
 * none. Of several pointers, such as XR controllers, it stays with one until that leaves the surface or another presses.
 *
 * @example
 * const pointer = new PlaceOnPointerBehavior({ meshes: terrain });
 * reticle.addBehavior(pointer);
 * pointer.onPlaceObservable.add((placement) => placeOnSurface(tree.createInstance('tree'), placement));
 */
export class PlaceOnPointerBehavior extends PickingBehavior {
  readonly name: string = fn;
  /** May be changed between frames. */
  options: PlaceOnPointerOptions;
  /** Notified of a click or tap on a surface. A drag does not count. */
  readonly onPlaceObservable = new Observable<Placement>();

  /** The pointer's ray in the camera's space, so that it can be cast again when the camera or the scene moves. */
  private readonly viewRay = Ray.Zero();
  private readonly ray = Ray.Zero();
  private readonly toWorld = new Matrix();
  /** Whether a pointer is over the canvas. */
  private pointing = false;
  /** The pointer that the node follows, and the frame of its last event. */
  private pointerId: number | undefined;
  private heardAt = 0;

  constructor(options: PlaceOnPointerOptions = {}) {
    super();
    new Placer(sceneReader).readOptions(fn, options);
    checkMeshes(fn, options.meshes === undefined ? [] : options.meshes, options);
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
      this.pointing = false;
      this.show(node, false);
    };
    leave();
    canvas?.addEventListener('pointerleave', leave);
    this.observe(scene.onPointerObservable, (info) => this.onPointer(node, info));
    this.observe(scene.onBeforeRenderObservable, () => {
      if (!this.pointing) return;
      Ray.TransformToRef(this.viewRay, pointerViewMatrix(scene).invertToRef(this.toWorld), this.ray);
      this.show(node, this.glide(node, this.ray) !== null);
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
    const { pointerId, button } = info.event as IPointerEvent;
    const isOtherPointer = this.onSurface && pointerId !== this.pointerId;
    // XR controllers all move in every frame, so the node would otherwise jump between them.
    if (isOtherPointer && info.type === POINTERMOVE && scene.getFrameId() <= this.heardAt + 1) return;
    const ray = pointerRay(scene, info);
    const pickingInfo = this.glide(node, ray);
    if (isOtherPointer && !pickingInfo) return;
    Ray.TransformToRef(ray, pointerViewMatrix(scene), this.viewRay);
    this.pointing = true;
    this.pointerId = pointerId;
    this.heardAt = scene.getFrameId();
    this.show(node, pickingInfo !== null);
    if (pickingInfo && clicked && !button) {
      const { point, normal } = this.surface;
      this.onPlaceObservable.notifyObservers({ point: point.clone(), normal: normal.clone(), pickingInfo });
    }
  }

  private show(node: TransformNode, onSurface: boolean): void {
    this.onSurface = onSurface;
    node.setEnabled(onSurface);
  }

  /** Stands the node where the ray hits a surface, and returns that pick. */
  private glide(node: TransformNode, ray: Ray): PickingInfo | null {
    const { options } = unproxy(this);
    const scratch = scratchPool.take();
    const { placer, rays } = scratch;
    const [groundRay] = rays;
    placer.readOptions(fn, options);
    // A footprint's rays may hit meshes that the pointer's ray misses.
    const ground = options.meshes
      ? this.findGround(options.meshes, options)
      : findPickable(node, options, placer.footprint.kind === 'none' ? ray : undefined);
    readXYZ(groundRay.ray.origin, ray.origin, fn, 'the ray');
    readXYZ(groundRay.ray.direction, ray.direction, fn, 'the ray');
    normalize(groundRay.ray.direction, groundRay.ray.direction);
    groundRay.ray.length = ray.length;
    placer.scene.open(fn, node, ground, options.smooth);
    placer.scene.raycast(rays);
    const { mesh, instance } = placer.scene.picked;
    const pickingInfo = mesh && toPickingInfo(groundRay, { mesh, instance }, ray);
    if (pickingInfo) {
      readPose(placer.pose, fn, node);
      placer.place(groundRay);
      writeSurface(this.surface, groundRay);
      writePose(node, placer.pose, true);
    }
    placer.scene.close();
    scratchPool.release(scratch);
    return pickingInfo;
  }
}
