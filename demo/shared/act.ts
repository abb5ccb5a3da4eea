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
  const setting: Setting = {
    subject,
    image,
    pointer: {},
    view,
    panel: controls,
    change,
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
    show.draw(eyeOf(view), dt);
    requestAnimationFrame(frame);
  }

  return {
    controls,
    setImage: (next) => useImage?.(next),
    start(canvas) {
      watchGestures(canvas, view, setting.pointer, ending.signal);
      requestAnimationFrame(frame);
    },
    end() {
      ending.abort();
      show.dispose();
    },
  };
}
