import type { PickingInfo } from '@babylonjs/core/Collisions/pickingInfo.js';
import { Ray } from '@babylonjs/core/Culling/ray.js';
import type { IPointerEvent } from '@babylonjs/core/Events/deviceInputEvents.js';
import { PointerEventTypes, type PointerInfo } from '@babylonjs/core/Events/pointerEvents.js';
import { Matrix } from '@babylonjs/core/Maths/math.vector.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { Observable } from '@babylonjs/core/Misc/observable.js';
import { createPose } from '../../../src/align/pose.js';
import { readXYZ } from '../../../src/arguments.js';
import { Spare } from '../../../src/math/spare.js';
import { normalize } from '../../../src/math/vector.js';
import { createContact } from '../../../src/mesh/contact.js';
import { forgetMesh } from '../../../src/mesh/mesh.js';
import { createPlacing, type PlaceOptions, place, readPlacing } from '../../../src/place/place.js';
import { createProbe } from '../../../src/place/probe.js';
import { unproxy } from '../../../src/unproxy.js';
import { readPose, writePose } from '../align/pose.js';
import { type Surface, writeSurface } from '../mesh/hit.js';
import { checkMeshes, type FilterOptions, type Meshes } from '../mesh/meshes.js';
import { PickingBehavior } from './picking-behavior.js';
import { findPickable, rayOf, toPickingInfo, viewOf } from './pointer-pick.js';
import { castOnto } from './raycast.js';
import { createSite } from './scene-reader.js';

const fn = 'PlaceOnPointerBehavior';
const spare = /* @__PURE__ */ new Spare(() => ({
  probes: [createProbe()],
  contact: createContact(),
  placing: createPlacing(),
  pose: createPose(),
  site: createSite(),
}));

/** How a node follows the pointer. */
export interface PlaceOnPointerOptions extends PlaceOptions, FilterOptions {
  /** What it glides over, with the visible, pickable meshes beneath it. Default: every such mesh of the scene. */
  meshes?: Meshes;
}

/** A click on a surface. It is yours to keep, and fits `placeOnSurface`. */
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
  /** Notified of a click or tap on a surface. A drag is no click. */
  readonly onPlaceObservable = new Observable<Placement>();

  /** The pointer's ray in the camera's space, so that it can be cast again when the camera or the scene moves. */
  private readonly viewRay = Ray.Zero();
  private readonly ray = Ray.Zero();
  private readonly toWorld = new Matrix();
  private pointing = false;
  /** The pointer that the ray is of, and the frame of its last event. */
  private pointerId: number | undefined;
  private heardAt = 0;

  constructor(options: PlaceOnPointerOptions = {}) {
    super();
    readPlacing(createPlacing(), fn, options);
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
      Ray.TransformToRef(this.viewRay, viewOf(scene).invertToRef(this.toWorld), this.ray);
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
    const isRival = this.onSurface && pointerId !== this.pointerId;
    // XR controllers all move in every frame, and the node would jump between them.
    if (isRival && info.type === POINTERMOVE && scene.getFrameId() <= this.heardAt + 1) return;
    const ray = rayOf(scene, info);
    const pickingInfo = this.glide(node, ray);
    if (isRival && !pickingInfo) return;
    Ray.TransformToRef(ray, viewOf(scene), this.viewRay);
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

  /** Stands the node where the ray meets a surface, and returns that pick. */
  private glide(node: TransformNode, ray: Ray): PickingInfo | null {
    const { options } = unproxy(this);
    const work = spare.take();
    const { probes, contact, placing, pose, site } = work;
    const [probe] = probes;
    const wide = readPlacing(placing, fn, options).footprint.kind !== 'none';
    const ground = options.meshes
      ? this.findGround(options.meshes, options)
      : findPickable(node, options, wide ? undefined : ray);
    readXYZ(probe.ray.origin, ray.origin, fn, 'the ray');
    readXYZ(probe.ray.direction, ray.direction, fn, 'the ray');
    normalize(probe.ray.direction, probe.ray.direction);
    probe.ray.length = ray.length;
    const met = castOnto(probes, fn, contact, ground, options);
    forgetMesh(contact.mesh);
    const pickingInfo = met && toPickingInfo(probe, met, ray);
    if (met) {
      place(readPose(pose, fn, node), fn, probe, placing, site.open(fn, node, ground, options.smooth));
      site.close();
      writeSurface(this.surface, probe);
      writePose(node, pose, true);
    }
    spare.keep(work);
    return pickingInfo;
  }
}
