/** Mouse and touch on the canvas, alike in both engines. */
import type { Point } from './shapes.js';

/** An orbit camera's position around its target. The angles are in radians. */
export interface View {
  yaw: number;
  pitch: number;
  distance: number;
  /** How far down the camera may go. Default 0: level with its target. */
  minPitch?: number;
}

/** A scene's pointer handlers. Positions are CSS pixels in the canvas. */
export interface PointerHooks {
  /** If it returns true, `drag` gets each move until the release. The camera then holds still, and there is no tap. */
  press?(x: number, y: number): boolean;
  drag?(x: number, y: number): void;
  /** A drag has ended with a release. */
  drop?(): void;
  /** A drag has been called off: by Escape, by the second finger of a pinch, or by the browser. */
  cancel?(): void;
  tap?(x: number, y: number): void;
  hover?(x: number, y: number): void;
}

/** A press that moves fewer pixels than this is a tap. */
const TAP_PIXELS = 8;
const RADIANS_PER_PIXEL = 0.008;

const clamp = (value: number, min: number, max: number): number => Math.min(Math.max(value, min), max);

/** The camera's position relative to its target, in right-handed coordinates. */
export function cameraPosition({ yaw, pitch, distance }: View): Point {
  const horizontal = distance * Math.cos(pitch);
  return [horizontal * Math.sin(yaw), distance * Math.sin(pitch), horizontal * Math.cos(yaw)];
}

/** Dragging one pointer orbits `view`, unless `hooks.press` claims it. A pinch or the wheel zooms. */
export function watchGestures(canvas: HTMLElement, view: View, hooks: PointerHooks, signal: AbortSignal): void {
  const pressed = new Map<number, PointerEvent>();
  /** What one pointer does. After a cancelled drag it does nothing until it is lifted. */
  let mode: 'orbit' | 'drag' | 'cancelled' = 'orbit';
  let travelled = 0;

  const zoom = (factor: number): void => {
    view.distance = clamp(view.distance * factor, 2, 10);
  };
  const distanceBetween = (a: PointerEvent, b: PointerEvent): number => Math.max(Math.hypot(a.x - b.x, a.y - b.y), 1);

  function cancelDrag(): void {
    if (mode !== 'drag') return;
    mode = 'cancelled';
    hooks.cancel?.();
  }

  function press(event: PointerEvent): void {
    if (event.button !== 0) return;
    cancelDrag();
    canvas.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, event);
    travelled = pressed.size === 1 ? 0 : Infinity;
    if (pressed.size === 1) mode = hooks.press?.(event.offsetX, event.offsetY) ? 'drag' : 'orbit';
  }

  function move(event: PointerEvent): void {
    const last = pressed.get(event.pointerId);
    if (!last) {
      hooks.hover?.(event.offsetX, event.offsetY);
      return;
    }
    const other = [...pressed.values()].find((pointer) => pointer !== last);
    pressed.set(event.pointerId, event);
    travelled += distanceBetween(last, event);
    if (other) zoom(distanceBetween(last, other) / distanceBetween(event, other));
    else if (mode === 'drag') hooks.drag?.(event.offsetX, event.offsetY);
    else if (mode === 'orbit') {
      view.yaw -= RADIANS_PER_PIXEL * (event.x - last.x);
      view.pitch = clamp(view.pitch + RADIANS_PER_PIXEL * (event.y - last.y), view.minPitch ?? 0, 1.5);
    }
  }

  function release(event: PointerEvent): void {
    if (!pressed.delete(event.pointerId)) return;
    if (event.type === 'pointercancel') cancelDrag();
    else if (mode === 'drag') hooks.drop?.();
    else if (mode === 'orbit' && travelled < TAP_PIXELS) hooks.tap?.(event.offsetX, event.offsetY);
    mode = 'orbit';
  }

  function wheel(event: WheelEvent): void {
    event.preventDefault();
    zoom(Math.exp(event.deltaY / 1000));
  }

  canvas.addEventListener('pointerdown', press, { signal });
  canvas.addEventListener('pointermove', move, { signal });
  canvas.addEventListener('pointerup', release, { signal });
  canvas.addEventListener('pointercancel', release, { signal });
  addEventListener('keydown', ({ key }) => key === 'Escape' && cancelDrag(), { signal });
  canvas.addEventListener('wheel', wheel, { signal, passive: false });
}
