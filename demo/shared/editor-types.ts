/** What the label editor needs of an engine. */
import type { SurfaceSamples } from './label-placement.js';
import type { Spot } from './models.js';
import type { Point } from './shapes.js';

/** The options of a decal that the controls set. */
export interface LabelOptions {
  size: [width: number, height: number, depth: number];
  angle: number;
  wrap: boolean;
  level: boolean;
  normalRadius: number;
}

/** The fields of `saveDecal`'s record that the controls show. `size` is in the model's space. */
export type SavedOptions = Pick<LabelOptions, 'angle' | 'wrap' | 'level'> & { size: number[] };

export interface BakedTexture {
  data: Uint8ClampedArray<ArrayBuffer>;
  width: number;
  height: number;
}

/** An engine's own types, under the names by which the editor knows them. */
export interface EngineTypes {
  node: unknown;
  /** A decal. */
  label: object;
  hit: unknown;
  vector: unknown;
  ray: unknown;
  /** What `saveDecal` returns. */
  saved: SavedOptions;
}

/** A `DecalDrag`. */
export interface LabelDrag<E extends EngineTypes> {
  update(ray: E['ray']): boolean;
  cancel(): void;
}

/** The calls that edit labels. */
export interface Edits<E extends EngineTypes> {
  add(point: E['vector'], options: LabelOptions): E['label'];
  /** The top label at a hit. */
  labelAt(hit: E['hit']): E['label'] | undefined;
  /** Begins a drag at a world point of the label. */
  grab(label: E['label'], point: E['vector']): LabelDrag<E>;
  reshape(label: E['label'], options: Partial<LabelOptions> & { offset?: number }): void;
  save(label: E['label'], model: E['node']): E['saved'];
  restore(saved: E['saved'], model: E['node']): E['label'];
}

/** The engine-specific helpers that the editor needs besides those calls. */
export interface EditorTools<E extends EngineTypes> {
  /** Where a decal's top points on level ground. */
  forward: Point;
  /** Converts the demo's right-handed coordinates to the engine's world. */
  toWorld(point: Point): E['vector'];
  toRay(origin: Point, direction: Point): E['ray'];
  /** The ray through a pixel of the canvas. */
  rayAt(x: number, y: number): E['ray'];
  pointOf(hit: E['hit']): E['vector'];
  /** The middle of a label and the normal there, in the demo's right-handed coordinates. */
  centreOf(label: E['label']): { point: Point; normal: Point };
  sampleSurface(labels: E['label'][]): SurfaceSamples;
  /** The mesh that a label's centre is on. */
  hostOf(label: E['label']): E['node'];
  setImage(label: E['label'], image: HTMLCanvasElement): void;
  remove(label: E['label']): void;
  /** Bakes one texture for each mesh that the labels lie on. */
  bake(labels: E['label'][], size: [number, number]): Promise<BakedTexture>[];
  /** Exports the model with its labels in its base maps. It throws if those cannot show them. */
  toBakedGlb(size: [number, number]): Promise<Blob>;
  /** Exports the model with its labels as meshes. */
  toMeshGlb(labels: E['label'][]): Promise<Blob>;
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
