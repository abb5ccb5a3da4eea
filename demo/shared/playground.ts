/** The page around an engine's scenes. */
import { element, header, link, type Page, type Range, sliders } from './dom.js';
import { listing } from './listing.js';
import { bunny, type Shape } from './shapes.js';
import { acceptModels } from './upload.js';

const SCENES = {
  scatter: [
    'Scatter',
    'Cover a surface in one call',
    'Every blade stands along the normal beneath it, on the back and under the chin alike. Drag to look around.',
  ],
  place: [
    'Place',
    'From a click to a placed mesh',
    'Click or tap the model. The point and the normal are right in world space, whatever the mesh.',
  ],
  decals: [
    'Decals',
    'Decals that come out upright',
    'Click or tap the model. Each sticker is upright, not mirrored, and stays off the far side.',
  ],
  walker: [
    'Walker',
    'Over the poles without a spin',
    'The rover only drives forward. Following the surface sets it down and keeps its heading.',
  ],
  arrows: [
    'Arrows',
    'The same rotation on the GPU',
    'The vertex shader turns every arrow and its normals, through straight down with no flicker.',
  ],
} as const;
type SceneName = keyof typeof SCENES;

/** What the page gives a scene in either engine. */
export interface Setting {
  /** The bunny, or the user's file. */
  model: Shape;
  sliders<K extends string>(ranges: Record<K, Range>, change?: (values: Record<K, number>) => void): Record<K, number>;
}

/** An engine: it replaces what its canvas shows with a new scene, which `build` fills. */
export type Theatre<Stage> = (build: (stage: Stage) => void, setting: Setting) => void;

/** `scenes` and `sources` are the modules in ./scenes, and their text. */
export function playground<Stage>(
  page: Page,
  open: (canvas: HTMLCanvasElement) => Theatre<Stage>,
  scenes: Record<string, (stage: Stage) => void>,
  sources: Record<string, string>,
): void {
  let model = bunny();
  let top = header(page);
  const canvas = element('canvas');
  const tabs = element('nav', { ariaLabel: 'Scenes' });
  const status = element('div', { className: 'status', role: 'status', hidden: true });
  const [title, blurb, controls, code] = [
    element('h1'),
    element('p'),
    element('div', { className: 'controls' }),
    element('pre'),
  ];
  const current = (): SceneName =>
    Object.hasOwn(SCENES, location.hash.slice(1)) ? (location.hash.slice(1) as SceneName) : 'scatter';
  const chooser = acceptModels(status, (shape) => {
    model = shape;
    // These two bring their own ground.
    if (current() === 'walker' || current() === 'arrows') history.pushState(null, '', '#scatter');
    show();
  });
  const view = element('div', { className: 'view' }, canvas, tabs, status);
  document.body.append(
    top,
    element('main', { className: 'playground' }, view, element('aside', {}, title, blurb, controls, code, chooser)),
  );
  const play = open(canvas);

  function show(): void {
    const name = current();
    const next = header(page);
    top.replaceWith(next);
    top = next;
    tabs.replaceChildren(...Object.entries(SCENES).map(([key, [label]]) => link(`#${key}`, label, key === name)));
    [, title.textContent, blurb.textContent] = SCENES[name];
    code.replaceChildren(...listing(sources[`./scenes/${name}.ts`]));
    controls.replaceChildren();
    status.hidden = true;
    play(scenes[`./scenes/${name}.ts`], { model, sliders: (ranges, change) => sliders(controls, ranges, change) });
  }
  addEventListener('hashchange', show);
  show();
}
