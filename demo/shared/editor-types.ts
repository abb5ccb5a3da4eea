/** What the label editor needs of an engine. */
import type { XYZ } from 'shortest-arc';
import type { SurfaceSamples } from './label-placement.js';
import type { Spot } from './models.js';
import type { Point } from './shapes.js';

/** The options of a decal that the controls set. */
export interface LabelOptions {
  size: [width: number, height: number, depth: number];
  angle: number;
  wrap: boolean;
  level: boolean;
}

/** The fields of `saveDecal`'s record that the controls show. `size` is in the model's space. */
export type SavedOptions = Omit<LabelOptions, 'size'> & { size: number[] };

export interface UV {
  x: number;
  y: number;
}

export interface BakedTexture {
  data: Uint8ClampedArray<ArrayBuffer>;
  width: number;
  height: number;
}

/** The calls that edit labels. `Label` is a decal, `Hit` a raycast hit, and `SavedRecord` what `saveDecal` returns. */
export interface Edits<Node, Label, Hit, SavedRecord> {
  add(point: XYZ, options: LabelOptions): Label;
  /** The top label at a hit, and the point of its image there. */
  labelAt(hit: Hit): { decal: Label; uv: UV } | undefined;
  drag(label: Label, hit: Hit, grab: UV): void;
  reshape(label: Label, options: Partial<LabelOptions> & { offset?: number }): void;
  save(label: Label, model: Node): SavedRecord;
  restore(saved: SavedRecord, model: Node): Label;
}

/** The engine-specific helpers that the editor needs besides those calls. */
export interface EditorTools<Node, Label> {
  /** Where a decal's top points on level ground. */
  forward: Point;
  /** Converts the demo's right-handed coordinates to the engine's world. */
  toWorld(point: Point): XYZ;
  sampleSurface(labels: Label[]): SurfaceSamples;
  /** The mesh that a label's centre is on. */
  hostOf(label: Label): Node;
  setImage(label: Label, image: HTMLCanvasElement): void;
  remove(label: Label): void;
  /** Bakes one texture for each mesh that the labels lie on. */
  bake(labels: Label[], size: [number, number]): Promise<BakedTexture>[];
  /** Exports the model with its labels as they are now. */
  toGlb(labels: Label[]): Promise<Blob>;
}

/** What an engine's `loadModel` returns. */
export type LoadedModel<Node> = Pick<EditableModel<Node, never>, 'root' | 'scale'>;

/** A product or a user's model, on the table. */
export interface EditableModel<Node, Hit> {
  /** The whole model. Its space is right-handed and the same in both engines, so layouts are saved in it. */
  root: Node;
  /** The length in the world of one unit of the model's space. */
  scale: number;
  /** The part of the model that takes labels. */
  body: Node;
  /** The parts that take no labels, such as the mug's handle. */
  trim: Node[];
  /** Where the first label goes. */
  firstSpot: Spot;
  /** The texture size that suits a product's UVs. A user's model has none. */
  textureSize?: [width: number, height: number];
  /** Raycasts `body` through a pixel of the canvas. There is no hit if trim is in the way. */
  pick(x: number, y: number): Hit | undefined;
}
