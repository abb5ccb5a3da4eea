/** The Label scene's editor: which labels there are, which is selected, and what the pointer and the panel do to them. */
import { type Artwork, fromSource } from './artwork.js';
import { downloadGlb, downloadTexture } from './downloads.js';
import { createPanel, type LabelControls } from './editor-panel.js';
import type { EditableModel, EditorTools, Edits, LabelOptions, SavedOptions, UV } from './editor-types.js';
import { aspectOf, withSelectionOutline } from './images.js';
import { findFreeSpot, uprightAngle } from './label-placement.js';
import type { Spot } from './models.js';
import type { SceneContext } from './scene-context.js';
import { load, store } from './storage.js';

interface LabelState {
  artwork: Artwork;
  controls: LabelControls;
}

/** The size of the texture of each mesh of a user's model. */
const TEXTURE_SIZE: [number, number] = [1024, 1024];
/** The greatest depth of a projected label, which keeps it off a product's far side. */
const MAX_DEPTH = 1.2;
/** In a GLB, each label lies this far above the one before it, since other viewers give it no depth bias. */
const EXPORT_OFFSET = 0.002;
const DEGREE = Math.PI / 180;

function optionsOf({ artwork, controls: { size, angle, wrap, level } }: LabelState): LabelOptions {
  const height = size / aspectOf(artwork.canvas);
  return { size: [size, height, Math.min(size, MAX_DEPTH)], angle: angle * DEGREE, wrap, level: wrap && level };
}

/** Opens the layout that is stored for this model, or else one label. */
export async function openEditor<Label, Hit, SavedRecord extends SavedOptions>(
  context: SceneContext & { canvas: HTMLCanvasElement },
  model: EditableModel<unknown, Hit>,
  edits: Edits<Label, Hit, SavedRecord>,
  tools: EditorTools<Label>,
): Promise<void> {
  const { pointer, subject, view } = context;
  const key = `layout:${typeof subject === 'string' ? subject : subject.hash}`;
  /** Every label, oldest first, which is also the stacking order. */
  const states = new Map<Label, LabelState>();
  let selected: Label | undefined;
  let grabbed: UV | undefined;
  const stateOf = (label: Label): LabelState => states.get(label) as LabelState;

  function select(label: Label | undefined): void {
    if (label !== selected) {
      if (selected && states.has(selected)) tools.setImage(selected, stateOf(selected).artwork.canvas);
      if (label) tools.setImage(label, withSelectionOutline(stateOf(label).artwork.canvas));
    }
    selected = label;
    panel.show(label && stateOf(label).controls, states.size);
    context.redraw();
  }

  function saveLayout(): void {
    const layout = [...states].map(([label, { artwork }]) => ({ ...edits.save(label), image: artwork.source }));
    panel.showMessage(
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
        states.set(label, { artwork, controls: { size: size[0] * model.scale, angle: angle / DEGREE, wrap, level } });
        tools.setImage(label, artwork.canvas);
      } catch {
        lost++;
      }
    }
    if (lost > 0) panel.showMessage(`Could not restore ${lost} of the ${layout.length} saved labels.`);
    select([...states.keys()].at(-1));
    return states.size > 0 || lost === 0;
  }

  function add(artwork: Artwork, spot: Spot): void {
    Object.assign(view, spot.view);
    const angle = uprightAngle(spot.normal, view, tools.forward);
    const state = { artwork, controls: { size: spot.width, angle, wrap: true, level: false } };
    const label = edits.add(tools.toWorld(spot.point), optionsOf(state));
    states.set(label, state);
    select(label);
  }

  function addInView(artwork: Artwork): void {
    add(artwork, findFreeSpot(tools.sampleSurface([...states.keys()]), view, aspectOf(artwork.canvas)));
    // On a phone the page may have been scrolled down to the controls.
    context.canvas.scrollIntoView({ block: 'nearest' });
    saveLayout();
  }

  function edit(changes: Partial<LabelState>): void {
    if (!selected) return;
    edits.reshape(selected, optionsOf(Object.assign(stateOf(selected), changes)));
    if (changes.artwork) tools.setImage(selected, withSelectionOutline(changes.artwork.canvas));
    context.redraw();
  }

  async function toGlb(): Promise<Blob> {
    const labels = [...states.keys()];
    try {
      for (const [i, label] of labels.entries()) edits.reshape(label, { offset: (i + 1) * EXPORT_OFFSET });
      return await tools.toGlb(labels);
    } finally {
      for (const label of labels) edits.reshape(label, { offset: 0 });
      context.redraw();
    }
  }

  const panel = createPanel(context, {
    add: addInView,
    adjust: (controls) => edit({ controls: { ...controls } }),
    commit: saveLayout,
    remove() {
      if (!selected) return;
      tools.remove(selected);
      states.delete(selected);
      select(undefined);
      saveLayout();
    },
    reset() {
      store(key, undefined);
      context.setSubject(subject);
    },
    // Both downloads drop the selection first, or its outline would be in the file.
    downloadGlb() {
      select(undefined);
      return downloadGlb(toGlb());
    },
    downloadTexture() {
      select(undefined);
      return downloadTexture(tools.bake([...states.keys()], model.textureSize ?? TEXTURE_SIZE));
    },
  });

  pointer.press = (x, y) => {
    const hit = model.pick(x, y);
    const top = hit && edits.labelAt(hit);
    if (top) select(top.decal);
    grabbed = top?.uv;
    return top !== undefined;
  };
  pointer.drag = (x, y) => {
    const hit = model.pick(x, y);
    if (selected && hit && grabbed) edits.drag(selected, hit, grabbed);
  };
  pointer.drop = saveLayout;
  pointer.tap = () => select(undefined);
  context.onImage((artwork) => {
    if (!selected) return addInView(artwork);
    edit({ artwork });
    saveLayout();
  });

  Object.assign(view, model.firstSpot.view);
  if (await restoreLayout()) return;
  add(context.image, model.firstSpot);
  // The default layout needs no storing, but a user's image would not survive a reload.
  if (context.image.source.startsWith('data:')) saveLayout();
}
