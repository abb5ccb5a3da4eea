/** Builds one scene, and runs its render loop and its input. */
import type { Artwork } from './artwork.js';
import { addControls } from './controls.js';
import { element } from './dom.js';
import { cameraPosition, watchGestures } from './gestures.js';
import type { SceneBuilder, SceneContext, SceneFactory, Subject } from './scene-context.js';
import { DAYLIGHT, type SceneData } from './scene-data.js';

/** The model and the image that the user has picked or uploaded. They carry over from one scene to the next. */
export interface UserChoices {
  subject: Subject;
  image: Artwork;
}

/** A scene that is built, and ready to take the canvas. */
export interface SceneRunner {
  controls: HTMLElement;
  start(canvas: HTMLCanvasElement): void;
  setImage(image: Artwork): void;
  dispose(): void;
}

/** The longest time step, in seconds, so that nothing jumps after the tab was hidden. */
const MAX_DT = 0.1;
/** The events after which a still scene is drawn again. */
const CANVAS_EVENTS = [
  'pointerdown',
  'pointermove',
  'pointerup',
  'pointercancel',
  'pointerleave',
  'wheel',
  'webglcontextrestored',
];

/** Builds a scene without showing it. If that fails, the scene is disposed. */
export async function buildScene<Stage>(
  createScene: SceneFactory<Stage>,
  build: SceneBuilder<Stage>,
  { view: firstView, look = DAYLIGHT }: SceneData,
  { subject, image }: UserChoices,
  setSubject: SceneContext['setSubject'],
): Promise<SceneRunner> {
  const view = { ...firstView };
  const controls = element('div', { className: 'controls' });
  const steps: ((dt: number) => unknown)[] = [];
  const abort = new AbortController();
  let useImage: ((image: Artwork) => void) | undefined;
  let needsDraw = true;
  const redraw = (): void => {
    needsDraw = true;
  };
  const resizes = new ResizeObserver(redraw);
  const context: SceneContext = {
    subject,
    image,
    pointer: {},
    view,
    look,
    panel: controls,
    signal: abort.signal,
    setSubject,
    redraw,
    controls: (definitions, onChange) => addControls(controls, definitions, onChange),
    onFrame: (step) => steps.push(step),
    onImage(use) {
      useImage = use;
    },
  };
  const scene = createScene(context, cameraPosition(view));
  try {
    await build(scene.stage);
  } catch (error) {
    abort.abort();
    scene.dispose();
    throw error;
  }

  let lastTime = Infinity;
  function frame(now: number): void {
    if (abort.signal.aborted) return;
    const dt = Math.min(Math.max((now - lastTime) / 1000, 0), MAX_DT);
    lastTime = now;
    for (const step of steps) if (step(dt) !== false) redraw();
    if (needsDraw) needsDraw = scene.draw(cameraPosition(view), dt);
    requestAnimationFrame(frame);
  }

  return {
    controls,
    setImage: (next) => useImage?.(next),
    start(canvas) {
      watchGestures(canvas, view, context.pointer, abort.signal);
      for (const type of CANVAS_EVENTS) canvas.addEventListener(type, redraw, { signal: abort.signal, passive: true });
      addEventListener('keydown', redraw, { signal: abort.signal });
      controls.addEventListener('input', redraw);
      resizes.observe(canvas);
      requestAnimationFrame(frame);
    },
    dispose() {
      abort.abort();
      resizes.disconnect();
      scene.dispose();
    },
  };
}
