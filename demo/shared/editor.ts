/** The Label scene's editor: which labels there are, which is selected, and what the pointer and the panel do to them. */
import { type Artwork, fromSource } from './artwork.js';
import { downloadGlb, downloadTexture } from './downloads.js';
import { type Chosen, createPanel } from './editor-panel.js';
import { aspectOf, framed } from './images.js';
import type { Spot } from './models.js';
import { findRoom, uprightAngle } from './room.js';
import type { Setting } from './setting.js';
import { load, store } from './storage.js';
import type { Edits, Look, Saved, Staged, Tools, UV } from './tools.js';

interface Sticker {
  artwork: Artwork;
  chosen: Chosen;
}

/** The size of the texture of each mesh of a user's model. */
const TEXTURE_SIZE: [number, number] = [1024, 1024];
/** A projection this deep stops short of a product's far side. */
const DEEPEST = 1.2;
/** In a GLB, each label lies this far above the one before it, since other viewers give it no depth bias. */
const OFFSET = 0.002;
const DEGREE = Math.PI / 180;

function lookOf({ artwork, chosen: { size, angle, wrap, level } }: Sticker): Look {
  const height = size / aspectOf(artwork.canvas);
  return { size: [size, height, Math.min(size, DEEPEST)], angle: angle * DEGREE, wrap, level: wrap && level };
}

/** Opens the layout that is stored for this model, or else one label. */
export async function openEditor<Label, Hit, Record extends Saved>(
  setting: Setting & { canvas: HTMLCanvasElement },
  staged: Staged<unknown, Hit>,
  edits: Edits<Label, Hit, Record>,
  tools: Tools<Label>,
): Promise<void> {
  const { pointer, subject, view } = setting;
  const key = `layout:${typeof subject === 'string' ? subject : subject.hash}`;
  /** The oldest is first, which is the order in which they are stacked. */
  const stickers = new Map<Label, Sticker>();
  let selected: Label | undefined;
  let grabbed: UV | undefined;
  const stickerOf = (label: Label): Sticker => stickers.get(label) as Sticker;

  function select(label: Label | undefined): void {
    if (label !== selected) {
      if (selected && stickers.has(selected)) tools.paint(selected, stickerOf(selected).artwork.canvas);
      if (label) tools.paint(label, framed(stickerOf(label).artwork.canvas));
    }
    selected = label;
    panel.show(label && stickerOf(label).chosen, stickers.size);
    setting.redraw();
  }

  function saveLayout(): void {
    const layout = [...stickers].map(([label, { artwork }]) => ({ ...edits.save(label), image: artwork.source }));
    panel.tell(
      store(key, layout) ? '' : 'The browser’s storage is full or blocked, so a reload will lose this change.',
    );
  }

  /** Returns false if there is no stored layout, or if none of its labels can be restored. */
  async function restoreLayout(): Promise<boolean> {
    const layout = load(key);
    if (!Array.isArray(layout)) return false;
    let lost = 0;
    for (const saved of layout) {
      try {
        const artwork = await fromSource(saved.image);
        const label = edits.restore(saved);
        // The controls take their values from a fresh record, since the stored one may have been edited.
        const { size, angle, wrap, level } = edits.save(label);
        stickers.set(label, { artwork, chosen: { size: size[0] * staged.scale, angle: angle / DEGREE, wrap, level } });
        tools.paint(label, artwork.canvas);
      } catch {
        lost++;
      }
    }
    if (lost > 0) panel.tell(`Could not restore ${lost} of the ${layout.length} saved labels.`);
    select([...stickers.keys()].at(-1));
    return stickers.size > 0 || lost === 0;
  }

  function add(artwork: Artwork, spot: Spot): void {
    Object.assign(view, spot.view);
    const angle = uprightAngle(spot.normal, view, tools.forward);
    const sticker = { artwork, chosen: { size: spot.width, angle, wrap: true, level: false } };
    const label = edits.add(tools.toWorld(spot.point), lookOf(sticker));
    stickers.set(label, sticker);
    select(label);
  }

  function addInView(artwork: Artwork): void {
    add(artwork, findRoom(tools.survey([...stickers.keys()]), view, aspectOf(artwork.canvas)));
    // On a phone the page may have been scrolled down to the controls.
    setting.canvas.scrollIntoView({ block: 'nearest' });
    saveLayout();
  }

  function edit(changes: Partial<Sticker>): void {
    if (!selected) return;
    edits.reshape(selected, lookOf(Object.assign(stickerOf(selected), changes)));
    if (changes.artwork) tools.paint(selected, framed(changes.artwork.canvas));
    setting.redraw();
  }

  async function toGlb(): Promise<Blob> {
    const labels = [...stickers.keys()];
    try {
      for (const [i, label] of labels.entries()) edits.reshape(label, { offset: (i + 1) * OFFSET });
      return await tools.toGlb(labels);
    } finally {
      for (const label of labels) edits.reshape(label, { offset: 0 });
      setting.redraw();
    }
  }

  const panel = createPanel(setting, {
    add: addInView,
    adjust: (chosen) => edit({ chosen: { ...chosen } }),
    commit: saveLayout,
    remove() {
      if (!selected) return;
      tools.remove(selected);
      stickers.delete(selected);
      select(undefined);
      saveLayout();
    },
    reset() {
      store(key, undefined);
      setting.change(subject);
    },
    // Both downloads drop the selection first, or its dashes would be in the file.
    downloadGlb() {
      select(undefined);
      return downloadGlb(toGlb());
    },
    downloadTexture() {
      select(undefined);
      return downloadTexture(tools.bake([...stickers.keys()], staged.textureSize ?? TEXTURE_SIZE));
    },
  });

  pointer.press = (x, y) => {
    const hit = staged.pick(x, y);
    const top = hit && edits.labelAt(hit);
    if (top) select(top.decal);
    grabbed = top?.uv;
    return top !== undefined;
  };
  pointer.drag = (x, y) => {
    const hit = staged.pick(x, y);
    if (selected && hit && grabbed) edits.drag(selected, hit, grabbed);
  };
  pointer.drop = saveLayout;
  pointer.tap = () => select(undefined);
  setting.onImage((artwork) => {
    if (!selected) return addInView(artwork);
    edit({ artwork });
    saveLayout();
  });

  Object.assign(view, staged.first.view);
  if (await restoreLayout()) return;
  add(setting.image, staged.first);
  // The default layout needs no storing, but a user's image would not survive a reload.
  if (setting.image.source.startsWith('data:')) saveLayout();
}
