/** The page around an engine's scenes. */

import { fromSticker } from './artwork.js';
import { element, header, link, type Page } from './dom.js';
import { listing } from './listing.js';
import type { SceneBuilder, SceneFactory } from './scene-context.js';
import { SCENES, type SceneName } from './scene-data.js';
import { buildScene, type SceneRunner, type UserChoices } from './scene-runner.js';
import { loadSubject, storeSubject } from './stored-subject.js';
import { acceptFiles, report } from './upload.js';

function sceneInUrl(): SceneName {
  const name = location.hash.slice(1);
  return Object.hasOwn(SCENES, name) ? (name as SceneName) : 'room';
}

/** `scenes` and `sources` are the modules in ./scenes, and their text. */
export function playground<Stage>(
  page: Page,
  startEngine: (canvas: HTMLCanvasElement) => SceneFactory<Stage>,
  scenes: Record<string, SceneBuilder<Stage>>,
  sources: Record<string, string>,
): void {
  const choices: UserChoices = { subject: 'mug', image: fromSticker('label') };
  let top = header(page);
  let runner: SceneRunner | undefined;
  let latestRequest = 0;
  const canvas = element('canvas');
  const tabs = element('nav', { ariaLabel: 'Scenes' });
  const status = element('div', { className: 'status', role: 'status', hidden: true });
  const [title, blurb, controls, code] = [element('h1'), element('p'), element('div'), element('pre')];
  const choosers = acceptFiles(status, {
    async model(file) {
      await show('label', file);
      return choices.subject !== file || storeSubject(file);
    },
    async image(image) {
      if (sceneInUrl() !== 'label') await show('label');
      choices.image = image;
      runner?.setImage(image);
    },
  });
  const view = element('div', { className: 'view' }, canvas, tabs, status);
  const aside = element('aside', {}, title, blurb, controls, choosers, code);
  document.body.append(top, element('main', { className: 'playground' }, view, aside));
  const createScene = startEngine(canvas);

  function describe(name: SceneName): void {
    const next = header(page);
    top.replaceWith(next);
    top = next;
    tabs.replaceChildren(...Object.entries(SCENES).map(([key, { tab }]) => link(`#${key}`, tab, key === name)));
    title.textContent = SCENES[name].title;
    blurb.textContent = SCENES[name].blurb;
    code.replaceChildren(...listing(sources[`./scenes/${name}.ts`]));
  }

  /** Switches scenes. The current one stays on screen until the next is built, and remains if building fails. */
  async function show(name: SceneName, subject = choices.subject): Promise<void> {
    const request = ++latestRequest;
    const build = scenes[`./scenes/${name}.ts`];
    const next = await buildScene(createScene, build, SCENES[name], { ...choices, subject }, (product) => {
      status.hidden = true;
      storeSubject(product);
      show(name, product);
    });
    if (request !== latestRequest) return next.dispose();
    runner?.dispose();
    [runner, choices.subject] = [next, subject];
    if (sceneInUrl() !== name) history.pushState(null, '', `#${name}`);
    describe(name);
    controls.replaceChildren(next.controls);
    next.start(canvas);
  }

  /** A stored model may be gone, or be one that only the other engine can read. */
  function fallBackToMug({ message }: Error): void {
    choices.subject = 'mug';
    report(status, 'failed', `Cannot open your model again: ${message.replace(/\.$/, '')}.`);
  }

  const restored = loadSubject().then((subject) => {
    if (latestRequest === 0) choices.subject = subject;
  }, fallBackToMug);

  async function showSceneInUrl(): Promise<void> {
    status.hidden = true;
    await restored;
    try {
      await show(sceneInUrl());
    } catch (error) {
      if (typeof choices.subject === 'string') throw error;
      fallBackToMug(error as Error);
      await show(sceneInUrl());
    }
  }

  addEventListener('hashchange', showSceneInUrl);
  showSceneInUrl();
}
