/** The Label scene's editor: which labels there are, which is selected, and what the pointer and the panel do to them. */
import type { XYZ } from 'shortest-arc';
import { type Chosen, createPanel } from './editor-panel.js';
import { grab } from './grab.js';
import { aspectOf, framed } from './images.js';
import type { Opening } from './models.js';
import { downloadPrint } from './print.js';
import type { Setting } from './setting.js';
import type { Look, Tools } from './tools.js';

interface Sticker {
  image: HTMLCanvasElement;
  chosen: Chosen;
}

/** The size of the print of each part of a user's model. */
const PART_SIZE: [number, number] = [1024, 1024];
/** A projection this deep stops short of a product's far side. */
const DEEPEST = 1.2;

/** Where a new label may go, in canvas heights from the middle: a spiral outwards. */
const SPOTS = Array.from({ length: 16 }, (_, i) =>
  [Math.sin(2.4 * i), Math.cos(2.4 * i)].map((x) => 0.08 * x * i ** 0.5),
);

function lookOf({ image, chosen: { size, angle, wrap, level } }: Sticker): Look {
  return { size: [size, size / aspectOf(image), Math.min(size, DEEPEST)], angle, wrap, level: wrap && level };
}

/** `start` is `first.point` in the engine's world. */
export function openEditor<Label, Hit, Surface>(
  setting: Setting & { canvas: HTMLCanvasElement },
  tools: Tools<Label, Hit, Surface>,
  { first, printSize = PART_SIZE }: { first: Opening; printSize?: [number, number] },
  start: XYZ,
): void {
  const { pointer } = setting;
  const stickers = new Map<Label, Sticker>();
  let selected: Label | undefined;
  let drag: ((hit: Hit) => void) | undefined;
  const stickerOf = (label: Label): Sticker => stickers.get(label) as Sticker;

  function select(label: Label | undefined): void {
    if (label !== selected) {
      if (selected && stickers.has(selected)) tools.paint(selected, stickerOf(selected).image);
      if (label) tools.paint(label, framed(stickerOf(label).image));
    }
    selected = label;
    panel.show(label && stickerOf(label).chosen, stickers.size);
  }

  function add(image: HTMLCanvasElement, where: Hit | { point: XYZ }, size: number): void {
    const sticker = { image, chosen: { size, angle: 0, wrap: true, level: false } };
    const label = tools.add(where, lookOf(sticker));
    stickers.set(label, sticker);
    select(label);
  }

  /** A bare place in view, or else any place in view, or else where the first label went. */
  function findRoom(): Hit | { point: XYZ } {
    const { clientWidth: width, clientHeight: height } = setting.canvas;
    let taken: Hit | undefined;
    for (const [x, y] of SPOTS) {
      const hit = tools.pick(width / 2 + x * height, height / 2 + y * height);
      if (hit && tools.labelsAt(hit).length === 0) return hit;
      taken ??= hit;
    }
    return taken ?? { point: start };
  }

  /** With a quarter of the area of a first label that is twice as wide as high. */
  function addInView(image: HTMLCanvasElement): void {
    add(image, findRoom(), first.width * Math.min(Math.sqrt(aspectOf(image) / 8), 1));
  }

  function edit(changes: Partial<Sticker>): void {
    if (!selected) return;
    tools.reshape(selected, lookOf(Object.assign(stickerOf(selected), changes)));
    if (changes.image) tools.paint(selected, framed(changes.image));
  }

  const panel = createPanel(setting, {
    add: addInView,
    adjust: (chosen) => edit({ chosen: { ...chosen } }),
    remove() {
      if (!selected) return;
      tools.remove(selected);
      stickers.delete(selected);
      select(undefined);
    },
    download() {
      // Or its dashes would be printed.
      select(undefined);
      return downloadPrint(tools.bake([...stickers.keys()], printSize));
    },
  });

  pointer.press = (x, y) => {
    const hit = tools.pick(x, y);
    const [top] = hit ? tools.labelsAt(hit) : [];
    if (!top) return false;
    select(top.decal);
    drag = grab(tools, top.decal, top.uv, lookOf(stickerOf(top.decal)));
    return true;
  };
  pointer.drag = (x, y) => {
    const hit = selected && tools.pick(x, y);
    if (hit) drag?.(hit);
  };
  pointer.tap = () => select(undefined);

  Object.assign(setting.view, first.view);
  add(setting.image, { point: start }, first.width);
  setting.onImage((image) => (selected ? edit({ image }) : addInView(image)));
}
