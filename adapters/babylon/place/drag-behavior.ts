import type { IPointerEvent } from '@babylonjs/core/Events/deviceInputEvents.js';
import { PointerEventTypes, type PointerInfo } from '@babylonjs/core/Events/pointerEvents.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { Observable } from '@babylonjs/core/Misc/observable.js';
import type { Node } from '@babylonjs/core/node.js';
import { type DragOptions, readDragOptions } from '../../../src/place/drag/dragger.js';
import { Placer } from '../../../src/place/place.js';
import { unproxy } from '../../../src/unproxy.js';
import { checkMeshes, type FilterOptions, type Meshes } from '../mesh/meshes.js';
import { holdCamera } from './camera-hold.js';
import { SurfaceDrag } from './drag.js';
import { PickingBehavior } from './picking-behavior.js';
import { pointerRay } from './pointer-pick.js';
import { sceneReader } from './scene-reader.js';

const fn = 'SurfaceDragBehavior';

/** What the observers of a {@link SurfaceDragBehavior} are told. */
export interface SurfaceDragEvent {
  /** The drag. Its `surface` is where the node stands, and its `cancel()` undoes it, after its end too. */
  readonly drag: SurfaceDrag;
  readonly pointerId: number;
  /** Whether the drag has ended with the node put back. */
  readonly cancelled: boolean;
}

/**
 * Makes a node draggable over surfaces, by any pointer that presses on it or on a descendant. Each press is a
 * {@link SurfaceDrag}. The camera's controls are detached while it lasts.
 *
 * @example
 * sofa.addBehavior(new SurfaceDragBehavior(room, { maxSlope: 0.3 }));
 */
export class SurfaceDragBehavior extends PickingBehavior {
  readonly name: string = fn;
  /** The ground: these, and their visible, pickable descendants. A change counts from the next press. */
  meshes: readonly Node[];
  /** A change counts from the next press. */
  options: DragOptions & FilterOptions;
  /** Notified of a press on the node. Nothing has moved yet. */
  readonly onDragStartObservable = new Observable<SurfaceDragEvent>();
  /** Notified after each move of the node. */
  readonly onDragObservable = new Observable<SurfaceDragEvent>();
  /** Notified once for each drag, however it ends. */
  readonly onDragEndObservable = new Observable<SurfaceDragEvent>();

  private isEnabled = true;
  private press: { event: SurfaceDragEvent; releaseCamera: () => void } | null = null;

  constructor(meshes: Meshes, options: DragOptions & FilterOptions = {}) {
    super();
    readDragOptions(new Placer(sceneReader), fn, options);
    checkMeshes(fn, meshes, options);
    this.meshes = Array.isArray(meshes) ? meshes : [meshes];
    this.options = options;
  }

  /** Whether a press begins a drag. Turning it off ends a drag where it is. Default true. */
  get enabled(): boolean {
    return this.isEnabled;
  }

  set enabled(enabled: boolean) {
    this.isEnabled = enabled;
    if (!enabled) this.end(false);
  }

  /** Whether a pointer holds the node. */
  get dragging(): boolean {
    return this.press !== null;
  }

  /** Ends the drag, if there is one, and puts the node back. A pointer that the browser cancels does the same. */
  cancel(): void {
    this.end(true);
  }

  /** Removes the behaviour from its node, and every observer of its observables. */
  override dispose(): void {
    super.dispose();
    for (const each of [this.onDragStartObservable, this.onDragObservable, this.onDragEndObservable]) each.clear();
  }

  protected start(node: TransformNode): void {
    const scene = node.getScene();
    const { POINTERDOWN, POINTERMOVE, POINTERUP } = PointerEventTypes;
    const onPointer = (info: PointerInfo): void => {
      if (info.type === POINTERDOWN) this.begin(node, info);
      else if (info.type === POINTERUP) this.release(info.event as IPointerEvent);
      else if (info.type === POINTERMOVE) this.move(node, info);
    };
    // First in the list, so that the camera never hears of the press.
    const observer = scene.onPointerObservable.add(onPointer, POINTERDOWN | POINTERMOVE | POINTERUP, true);
    // A GUI under the pointer keeps a release from `onPointerObservable`.
    const early = scene.onPrePointerObservable.add(
      ({ event }) => this.release(event as IPointerEvent),
      POINTERUP,
      true,
    );
    // Babylon reports a cancelled pointer as a release, so listen before it does.
    const canvas = scene.getEngine().getInputElement();
    const onCancel = ({ pointerId }: PointerEvent): void => {
      if (pointerId === this.press?.event.pointerId) this.cancel();
    };
    canvas?.addEventListener('pointercancel', onCancel, true);
    this.onDetach(() => {
      scene.onPointerObservable.remove(observer);
      scene.onPrePointerObservable.remove(early);
      canvas?.removeEventListener('pointercancel', onCancel, true);
      this.end(false);
    });
  }

  /** Whether this is the innermost enabled behaviour on or above the mesh, so that a cup is dragged off its table. */
  private owns(mesh: Node): boolean {
    for (let node: Node | null = mesh; node; node = node.parent) {
      const behavior = node.behaviors.find((each) => each instanceof SurfaceDragBehavior && each.enabled);
      if (behavior) return unproxy(behavior) === unproxy<unknown>(this);
    }
    return false;
  }

  private begin(node: TransformNode, { event, pickInfo }: PointerInfo): void {
    const { pointerId, button } = event as IPointerEvent;
    if (this.press || button || !pickInfo?.pickedMesh || !pickInfo.pickedPoint) return;
    if (!this.owns(pickInfo.pickedMesh)) return;
    const { meshes, options } = unproxy(this);
    // This warns if no ground is pickable.
    this.findGround(meshes, options);
    const drag = new SurfaceDrag(node, meshes, pickInfo.pickedPoint, options);
    const scene = node.getScene();
    const releaseCamera = holdCamera(scene.cameraToUseForPointers ?? scene.activeCamera);
    this.press = { event: { drag, pointerId, cancelled: false }, releaseCamera };
    this.copySurface(drag);
    this.onDragStartObservable.notifyObservers(this.press.event);
  }

  private move(node: TransformNode, info: PointerInfo): void {
    const event = this.press?.event;
    const { pointerId, button, buttons } = info.event as IPointerEvent;
    if (!event || pointerId !== event.pointerId) return;
    // While another button is down, a browser reports the release of the first as a move.
    if (info.event.target && button === 0 && (buttons & 1) === 0) {
      this.end(false);
      return;
    }
    this.onSurface = event.drag.update(pointerRay(node.getScene(), info));
    if (!this.onSurface) return;
    this.copySurface(event.drag);
    this.onDragObservable.notifyObservers(event);
  }

  private release({ pointerId, button }: IPointerEvent): void {
    if (pointerId === this.press?.event.pointerId && !(button > 0)) this.end(false);
  }

  private end(cancelled: boolean): void {
    const { press } = this;
    if (!press) return;
    this.press = null;
    press.releaseCamera();
    if (cancelled) press.event.drag.cancel();
    this.copySurface(press.event.drag);
    this.onDragEndObservable.notifyObservers({ ...press.event, cancelled });
  }

  private copySurface({ surface }: SurfaceDrag): void {
    this.surface.point.copyFrom(surface.point);
    this.surface.normal.copyFrom(surface.normal);
  }
}
