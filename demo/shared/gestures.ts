/** Mouse and touch on the canvas, alike in both engines. */
import type { Point } from './shapes.js';

/** Where the camera is, about what it looks at. */
export interface View {
  yaw: number;
  pitch: number;
  distance: number;
}

/** What a scene wants of the pointer. Positions are CSS pixels in the canvas. */
export interface PointerHooks {
  /** If it returns true, `drag` gets each move until the release. The camera then holds still, and there is no tap. */
  press?(x: number, y: number): boolean;
  drag?(x: number, y: number): void;
  /** A drag has ended, by a release or by a second finger. */
  drop?(): void;
  tap?(x: number, y: number): void;
  hover?(x: number, y: number): void;
}

/** A press that moves fewer pixels than this is a tap. */
const TAP_PIXELS = 8;
const RADIANS_PER_PIXEL = 0.008;

const clamp = (value: number, least: number, most: number): number => Math.min(Math.max(value, least), most);

/** The camera's place, right-handed. */
export function eyeOf({ yaw, pitch, distance }: View): Point {
  const level = distance * Math.cos(pitch);
  return [level * Math.sin(yaw), distance * Math.sin(pitch), level * Math.cos(yaw)];
}

/** One pointer turns `view` unless a hook takes it. Two, or the wheel, zoom. */
export function watchGestures(canvas: HTMLElement, view: View, hooks: PointerHooks, signal: AbortSignal): void {
  const pressed = new Map<number, PointerEvent>();
  let dragging = false;
  let travelled = 0;

  const zoom = (factor: number): void => {
    view.distance = clamp(view.distance * factor, 2, 10);
  };
  const apart = (a: PointerEvent, b: PointerEvent): number => Math.max(Math.hypot(a.x - b.x, a.y - b.y), 1);

  function endDrag(): void {
    if (dragging) hooks.drop?.();
    dragging = false;
  }

  function press(event: PointerEvent): void {
    if (event.button !== 0) return;
    endDrag();
    canvas.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, event);
    travelled = pressed.size === 1 ? 0 : Infinity;
    dragging = pressed.size === 1 && hooks.press?.(event.offsetX, event.offsetY) === true;
  }

  function move(event: PointerEvent): void {
    const last = pressed.get(event.pointerId);
    if (!last) {
      hooks.hover?.(event.offsetX, event.offsetY);
      return;
    }
    const other = [...pressed.values()].find((pointer) => pointer !== last);
    pressed.set(event.pointerId, event);
    travelled += apart(last, event);
    if (other) zoom(apart(last, other) / apart(event, other));
    else if (dragging) hooks.drag?.(event.offsetX, event.offsetY);
    else {
      view.yaw -= RADIANS_PER_PIXEL * (event.x - last.x);
      view.pitch = clamp(view.pitch + RADIANS_PER_PIXEL * (event.y - last.y), 0, 1.5);
    }
  }

  function release(event: PointerEvent): void {
    const tapped = pressed.delete(event.pointerId) && event.type === 'pointerup' && travelled < TAP_PIXELS;
    if (tapped && !dragging) hooks.tap?.(event.offsetX, event.offsetY);
    endDrag();
  }

  function wheel(event: WheelEvent): void {
    event.preventDefault();
    zoom(Math.exp(event.deltaY / 1000));
  }

  canvas.addEventListener('pointerdown', press, { signal });
  canvas.addEventListener('pointermove', move, { signal });
  canvas.addEventListener('pointerup', release, { signal });
  canvas.addEventListener('pointercancel', release, { signal });
  canvas.addEventListener('wheel', wheel, { signal, passive: false });
}
