/** The page around an engine's scenes. */
import { type Act, type Props, prepare } from './act.js';
import { fromSticker } from './artwork.js';
import { element, header, link, type Page } from './dom.js';
import { listing } from './listing.js';
import { PRODUCTS, type ProductName } from './products.js';
import { SCENES, type SceneName } from './scene-data.js';
import type { Build, Theatre } from './setting.js';
import { load, store } from './storage.js';
import { acceptFiles } from './upload.js';

function sceneInAddress(): SceneName {
  const name = location.hash.slice(1);
  return Object.hasOwn(SCENES, name) ? (name as SceneName) : 'label';
}

function lastProduct(): ProductName {
  const name = load('product');
  return typeof name === 'string' && Object.hasOwn(PRODUCTS, name) ? (name as ProductName) : 'mug';
}

/** `scenes` and `sources` are the modules in ./scenes, and their text. */
export function playground<Stage>(
  page: Page,
  open: (canvas: HTMLCanvasElement) => Theatre<Stage>,
  scenes: Record<string, Build<Stage>>,
  sources: Record<string, string>,
): void {
  const props: Props = { subject: lastProduct(), image: fromSticker('label') };
  let top = header(page);
  let act: Act | undefined;
  let latest = 0;
  const canvas = element('canvas');
  const tabs = element('nav', { ariaLabel: 'Scenes' });
  const status = element('div', { className: 'status', role: 'status', hidden: true });
  const [title, blurb, controls, code] = [element('h1'), element('p'), element('div'), element('pre')];
  const choosers = acceptFiles(status, {
    model: (file) => show('label', file),
    async image(image) {
      props.image = image;
      if (sceneInAddress() !== 'label') await show('label');
      act?.setImage(image);
    },
  });
  const view = element('div', { className: 'view' }, canvas, tabs, status);
  const aside = element('aside', {}, title, blurb, controls, choosers, code);
  document.body.append(top, element('main', { className: 'playground' }, view, aside));
  const theatre = open(canvas);

  function describe(name: SceneName): void {
    const next = header(page);
    top.replaceWith(next);
    top = next;
    tabs.replaceChildren(...Object.entries(SCENES).map(([key, { tab }]) => link(`#${key}`, tab, key === name)));
    title.textContent = SCENES[name].title;
    blurb.textContent = SCENES[name].blurb;
    code.replaceChildren(...listing(sources[`./scenes/${name}.ts`]));
  }

  /** The present scene stays until the next is whole, and for good if that fails. */
  async function show(name: SceneName, subject = props.subject): Promise<void> {
    const turn = ++latest;
    const build = scenes[`./scenes/${name}.ts`];
    const next = await prepare(theatre, build, SCENES[name].view, { ...props, subject }, (other) => {
      status.hidden = true;
      show(name, other);
    });
    if (turn !== latest) return next.end();
    act?.end();
    [act, props.subject] = [next, subject];
    if (typeof subject === 'string') store('product', subject);
    if (sceneInAddress() !== name) history.pushState(null, '', `#${name}`);
    describe(name);
    controls.replaceChildren(next.controls);
    next.start(canvas);
  }

  addEventListener('hashchange', () => {
    status.hidden = true;
    show(sceneInAddress());
  });
  show(sceneInAddress());
}
