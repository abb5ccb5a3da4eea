/** The labels on a model, and the snapshots and stored records from which they are made again. */
import { type Artwork, fromSource } from './artwork.js';
import type { LabelControls } from './editor-panel.js';
import type { EditableModel, EditorTools, Edits, EngineTypes, LabelOptions } from './editor-types.js';
import { aspectOf, withSelectionOutline } from './images.js';
import type { Point } from './shapes.js';

/** One label at one time. A change makes a new state, so two snapshots share the states of labels that did not change. */
export interface LabelState<E extends EngineTypes> {
  readonly artwork: Artwork;
  readonly controls: LabelControls;
  /** `saved` is in the space of this mesh, so that it still holds after an animation has moved the mesh. */
  readonly host: E['node'];
  readonly saved: E['saved'];
}

/** The greatest depth of a projected label, which keeps it off a product's far side. */
const MAX_DEPTH = 1.2;
const DEGREE = Math.PI / 180;

function optionsOf(artwork: Artwork, { size, angle, wrap, level }: LabelControls): LabelOptions {
  const height = size / aspectOf(artwork.canvas);
  const depth = Math.min(size, MAX_DEPTH);
  return { size: [size, height, depth], angle: angle * DEGREE, wrap, level: wrap && level, normalRadius: depth / 2 };
}

export class Layout<E extends EngineTypes> {
  /** Every label, oldest first, which is also the stacking order. */
  private readonly states = new Map<E['label'], LabelState<E>>();
  private selection: E['label'] | undefined;

  constructor(
    private readonly model: EditableModel<E['node'], E['hit']>,
    private readonly edits: Edits<E>,
    private readonly tools: EditorTools<E>,
  ) {}

  get labels(): E['label'][] {
    return [...this.states.keys()];
  }

  get selected(): E['label'] | undefined {
    return this.selection;
  }

  controlsOf(label: E['label']): LabelControls {
    return this.stateOf(label).controls;
  }

  select(label: E['label'] | undefined): void {
    const { selection, tools } = this;
    if (label === selection) return;
    if (selection) tools.setImage(selection, this.stateOf(selection).artwork.canvas);
    if (label) tools.setImage(label, withSelectionOutline(this.stateOf(label).artwork.canvas));
    this.selection = label;
  }

  /** Adds a label on top of the others, and selects it. */
  add(point: Point, artwork: Artwork, controls: LabelControls): void {
    const label = this.edits.add(this.tools.toWorld(point), optionsOf(artwork, controls));
    this.record(label, artwork, controls);
    this.select(label);
  }

  adjust(label: E['label'], controls: LabelControls): void {
    const { artwork } = this.stateOf(label);
    this.edits.reshape(label, optionsOf(artwork, controls));
    this.record(label, artwork, controls);
  }

  /** Call this after a label has been moved. */
  recordMove(label: E['label']): void {
    const { artwork, controls } = this.stateOf(label);
    this.record(label, artwork, controls);
  }

  remove(label: E['label']): void {
    if (label === this.selection) this.selection = undefined;
    this.states.delete(label);
    this.tools.remove(label);
  }

  snapshot(): LabelState<E>[] {
    return [...this.states.values()];
  }

  /** Goes to a snapshot, and selects the top label that this changes or brings back. */
  show(snapshot: LabelState<E>[]): void {
    const present = this.snapshot();
    const selected = snapshot.filter((state) => !present.includes(state)).at(-1) ?? this.selectedState();
    // A restored decal goes on top, so all from the first difference upwards are made again, in order.
    let kept = 0;
    while (kept < present.length && present[kept] === snapshot[kept]) kept++;
    for (const label of this.labels.slice(kept)) this.remove(label);
    for (const state of snapshot.slice(kept)) {
      const label = this.edits.restore(state.saved, state.host);
      this.states.set(label, state);
      this.tools.setImage(label, state.artwork.canvas);
    }
    this.select(this.labels.find((label) => this.stateOf(label) === selected));
  }

  /** The labels as JSON: `saveDecal`'s records in the model's space, each with its image. */
  toRecords(): (E['saved'] & { image: string })[] {
    return [...this.states].map(([label, { artwork }]) => ({
      ...this.edits.save(label, this.model.root),
      image: artwork.source,
    }));
  }

  /** Adds the labels of stored records, and selects the last. Returns how many could not be read. */
  async addRecords(records: (E['saved'] & { image: unknown })[]): Promise<number> {
    const { root, scale } = this.model;
    let lost = 0;
    for (const saved of records) {
      try {
        const artwork = await fromSource(saved.image);
        const label = this.edits.restore(saved, root);
        // The controls take their values from a fresh record, since the stored one may have been edited.
        const { size, angle, wrap, level } = this.edits.save(label, root);
        this.record(label, artwork, { size: size[0] * scale, angle: angle / DEGREE, wrap, level });
        this.tools.setImage(label, artwork.canvas);
      } catch {
        lost++;
      }
    }
    this.select(this.labels.at(-1));
    return lost;
  }

  private stateOf(label: E['label']): LabelState<E> {
    return this.states.get(label) as LabelState<E>;
  }

  private selectedState(): LabelState<E> | undefined {
    return this.selection && this.stateOf(this.selection);
  }

  private record(label: E['label'], artwork: Artwork, controls: LabelControls): void {
    const host = this.tools.hostOf(label);
    this.states.set(label, { artwork, controls, host, saved: this.edits.save(label, host) });
  }
}
