/** The Label scene's editor: what the pointer, the keys and the panel do to the labels. */
import { type Artwork, fromSticker } from './artwork.js';
import { downloadGlb, downloadTexture } from './downloads.js';
import { watchKeys } from './editor-keys.js';
import { type Commands, createPanel } from './editor-panel.js';
import type { EditableModel, EditorTools, Edits, EngineTypes, LabelDrag } from './editor-types.js';
import { History } from './history.js';
import { aspectOf } from './images.js';
import { cameraAxes, findFreeSpot, uprightAngle } from './label-placement.js';
import { Layout } from './layout.js';
import type { Spot } from './models.js';
import type { SceneContext } from './scene-context.js';
import { SCENES } from './scene-data.js';
import { load, store } from './storage.js';

/** The size of the texture of each mesh of a user's model. */
const TEXTURE_SIZE: [number, number] = [1024, 1024];
/** In a GLB of label meshes, each lies this far above the one before it, since other viewers give it no depth bias. */
const EXPORT_OFFSET = 0.002;
/** How far an arrow key moves a label, and how far above the label its ray starts. */
const [NUDGE, NUDGE_HEIGHT] = [0.01, 0.05];

/** Opens the layout that is stored for this model, or else one label. */
export async function openEditor<E extends EngineTypes>(
  context: SceneContext & { canvas: HTMLCanvasElement },
  model: EditableModel<E['node'], E['hit']>,
  edits: Edits<E>,
  tools: EditorTools<E>,
): Promise<void> {
  const { pointer, subject, view } = context;
  const key = `layout:${typeof subject === 'string' ? subject : subject.hash}`;
  const textureSize = model.textureSize ?? TEXTURE_SIZE;
  const layout = new Layout(model, edits, tools);
  /** Whether the labels differ from the history's present, as they do while a slider is held. */
  let isChanged = false;
  /** Whether a layout that is not stored would open with a user's image. */
  let hasUpload = context.image.source.startsWith('data:');
  let held: { label: E['label']; drag: LabelDrag<E>; hasMoved: boolean } | undefined;

  function add(artwork: Artwork, spot: Spot): void {
    Object.assign(view, spot.view);
    const angle = uprightAngle(spot.normal, view, tools.forward);
    layout.add(spot.point, artwork, { size: spot.width, angle, wrap: true, level: false });
  }

  Object.assign(view, model.firstSpot.view);
  const stored = load(key);
  const records = Array.isArray(stored) ? stored : undefined;
  const lost = records ? await layout.addRecords(records) : 0;
  const isNew = !records || (lost > 0 && lost === records.length);
  if (isNew) add(context.image, model.firstSpot);
  const history = new History(layout.snapshot());

  function refresh(): void {
    const { selected, labels } = layout;
    const { canUndo, canRedo } = history;
    panel.show({ controls: selected && layout.controlsOf(selected), labelCount: labels.length, canUndo, canRedo });
    context.redraw();
  }

  function saveLayout(): void {
    const isStored = store(key, layout.toRecords());
    panel.showMessage(isStored ? '' : 'The browser’s storage is full or blocked, so a reload will lose this change.');
  }

  /** Ends the change that is under way, if any, as one step of the history. */
  function commit(): void {
    if (held?.hasMoved) {
      layout.recordMove(held.label);
      isChanged = true;
    }
    held = undefined;
    if (!isChanged) return;
    isChanged = false;
    history.push(layout.snapshot());
    saveLayout();
    refresh();
  }

  /** Makes a change that is a step of its own. */
  function change(apply: () => void): void {
    commit();
    apply();
    isChanged = true;
    commit();
  }

  function select(label: E['label'] | undefined): void {
    commit();
    layout.select(label);
    refresh();
  }

  function travel(direction: 'undo' | 'redo'): void {
    commit();
    if (!(direction === 'undo' ? history.canUndo : history.canRedo)) return;
    layout.show(history[direction]());
    saveLayout();
    refresh();
  }

  /** Drags the selected label a few steps along the screen's axes. The ray is its own normal, so it need not be in view. */
  function nudge(stepsRight: number, stepsUp: number): boolean {
    const label = layout.selected;
    if (!label || held) return false;
    const { point, normal } = tools.centreOf(label);
    const [right, up] = cameraAxes(view);
    const origin = (i: number): number =>
      point[i] + NUDGE_HEIGHT * normal[i] + NUDGE * (stepsRight * right[i] + stepsUp * up[i]);
    const ray = tools.toRay([origin(0), origin(1), origin(2)], [-normal[0], -normal[1], -normal[2]]);
    if (edits.grab(label, tools.toWorld(point)).update(ray)) {
      layout.recordMove(label);
      isChanged = true;
    }
    return true;
  }

  async function toMeshGlb(): Promise<Blob> {
    const { labels } = layout;
    try {
      for (const [i, label] of labels.entries()) edits.reshape(label, { offset: (i + 1) * EXPORT_OFFSET });
      return await tools.toMeshGlb(labels);
    } finally {
      for (const label of labels) edits.reshape(label, { offset: 0 });
    }
  }

  const commands: Commands = {
    add(artwork) {
      change(() => add(artwork, findFreeSpot(tools.sampleSurface(layout.labels), view, aspectOf(artwork.canvas))));
      // On a phone the page may have been scrolled down to the controls.
      context.canvas.scrollIntoView({ block: 'nearest' });
    },
    adjust(controls) {
      if (!layout.selected) return;
      layout.adjust(layout.selected, { ...controls });
      isChanged = true;
    },
    commit,
    remove() {
      const { selected } = layout;
      if (selected) change(() => layout.remove(selected));
    },
    reset() {
      change(() => {
        layout.show([]);
        Object.assign(view, SCENES.label.view);
        add(fromSticker('label'), model.firstSpot);
      });
      if (!hasUpload) store(key, undefined);
    },
    undo: () => travel('undo'),
    redo: () => travel('redo'),
    // Both downloads drop the selection first, or its outline would be in the file.
    downloadGlb() {
      select(undefined);
      return downloadGlb(() => tools.toBakedGlb(textureSize), toMeshGlb).finally(context.redraw);
    },
    downloadTexture() {
      select(undefined);
      return downloadTexture(tools.bake(layout.labels, textureSize));
    },
  };
  const panel = createPanel(context, commands);
  watchKeys({ ...commands, nudge, endNudge: () => held || commit() }, context.signal);

  pointer.press = (x, y) => {
    const hit = model.pick(x, y);
    const label = hit && edits.labelAt(hit);
    if (!label) return false;
    select(label);
    held = { label, drag: edits.grab(label, tools.pointOf(hit)), hasMoved: false };
    return true;
  };
  pointer.drag = (x, y) => {
    // Over trim, such as a window, the label waits.
    if (held && model.pick(x, y) && held.drag.update(tools.rayAt(x, y))) held.hasMoved = true;
  };
  pointer.drop = commit;
  pointer.cancel = () => {
    held?.drag.cancel();
    held = undefined;
  };
  pointer.tap = () => select(undefined);
  context.onImage((artwork) => {
    hasUpload = true;
    commands.add(artwork);
  });

  // The default layout needs no storing, but a user's image would not survive a reload.
  if (isNew && hasUpload) saveLayout();
  if (lost > 0) panel.showMessage(`Could not restore ${lost} of the ${records?.length} saved labels.`);
  refresh();
}
