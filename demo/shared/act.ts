import type { Artwork } from './artwork.js';
import { addControls } from './controls.js';
import { element } from './dom.js';
import { eyeOf, type View, watchGestures } from './gestures.js';
import type { Build, Setting, Subject, Theatre } from './setting.js';

/** What the user has chosen or brought. */
export interface Props {
  subject: Subject;
  image: Artwork;
}

/** A scene that is built, and ready to take the canvas. */
export interface Act {
  controls: HTMLElement;
  start(canvas: HTMLCanvasElement): void;
  setImage(image: Artwork): void;
  end(): void;
}

/** The longest step, in seconds, so that nothing leaps after a pause. */
const LONGEST_STEP = 0.1;
/** The events after which a still scene is drawn again. */
const CANVAS_EVENTS = ['pointerdown', 'pointermove', 'pointerup', 'pointerleave', 'wheel', 'webglcontextrestored'];

/** Builds a scene out of sight. If that fails, nothing is left of it. */
export async function prepare<Stage>(
  theatre: Theatre<Stage>,
  build: Build<Stage>,
  firstView: View,
  { subject, image }: Props,
  change: Setting['change'],
): Promise<Act> {
  const view = { ...firstView };
  const controls = element('div', { className: 'controls' });
  const steps: ((dt: number) => void)[] = [];
  const ending = new AbortController();
  let useImage: ((image: Artwork) => void) | undefined;
  let needsDraw = true;
  const redraw = (): void => {
    needsDraw = true;
  };
  const resizes = new ResizeObserver(redraw);
  const setting: Setting = {
    subject,
    image,
    pointer: {},
    view,
    panel: controls,
    change,
    redraw,
    controls: (wanted, moved) => addControls(controls, wanted, moved),
    onFrame: (step) => steps.push(step),
    onImage(use) {
      useImage = use;
    },
  };
  const show = theatre(setting, eyeOf(view));
  try {
    await build(show.stage);
  } catch (error) {
    show.dispose();
    throw error;
  }

  let before = Infinity;
  function frame(now: number): void {
    if (ending.signal.aborted) return;
    const dt = Math.min(Math.max((now - before) / 1000, 0), LONGEST_STEP);
    before = now;
    for (const step of steps) step(dt);
    if (needsDraw || steps.length > 0) needsDraw = show.draw(eyeOf(view), dt);
    requestAnimationFrame(frame);
  }

  return {
    controls,
    setImage: (next) => useImage?.(next),
    start(canvas) {
      watchGestures(canvas, view, setting.pointer, ending.signal);
      for (const type of CANVAS_EVENTS) canvas.addEventListener(type, redraw, { signal: ending.signal, passive: true });
      controls.addEventListener('input', redraw);
      resizes.observe(canvas);
      requestAnimationFrame(frame);
    },
    end() {
      ending.abort();
      resizes.disconnect();
      show.dispose();
    },
  };
}
