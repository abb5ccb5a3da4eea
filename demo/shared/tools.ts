/** What the label editor needs of an engine. */
import type { XYZ } from 'shortest-arc';
import type { Spot } from './models.js';
import type { Survey } from './room.js';
import type { Point } from './shapes.js';

/** The options of a decal that the controls set. */
export interface Look {
  size: [width: number, height: number, depth: number];
  angle: number;
  wrap: boolean;
  level: boolean;
}

/** The fields of `saveDecal`'s record that the controls show. `size` is in the model's space. */
export type Saved = Omit<Look, 'size'> & { size: number[] };

export interface UV {
  x: number;
  y: number;
}

export interface Baked {
  data: Uint8ClampedArray<ArrayBuffer>;
  width: number;
  height: number;
}

/** The calls that edit labels. `Label` is a decal, `Hit` what a ray meets, and `Record` what `saveDecal` returns. */
export interface Edits<Label, Hit, Record> {
  add(point: XYZ, look: Look): Label;
  /** The top label at a hit, and the point of its image there. */
  labelAt(hit: Hit): { decal: Label; uv: UV } | undefined;
  drag(label: Label, hit: Hit, grab: UV): void;
  reshape(label: Label, look: Partial<Look> & { offset?: number }): void;
  save(label: Label): Record;
  restore(saved: Record): Label;
}

/** The engine's chores around those calls. */
export interface Tools<Label> {
  /** Where a decal's top points on level ground. */
  forward: Point;
  /** From the demo's right-handed coordinates to the engine's world. */
  toWorld(point: Point): XYZ;
  survey(labels: Label[]): Survey;
  paint(label: Label, image: HTMLCanvasElement): void;
  remove(label: Label): void;
  /** One image for each mesh that the labels lie on. */
  bake(labels: Label[], size: [number, number]): Promise<Baked>[];
  /** The model with its labels, as they are now. */
  toGlb(labels: Label[]): Promise<Blob>;
}

/** What an engine's loader tells of a user's model. */
export type Loaded<Node> = Pick<Staged<Node, never>, 'root' | 'scale'>;

/** A product or a user's model, on the table. */
export interface Staged<Node, Hit> {
  /** The whole model. Its space is right-handed and the same in both engines, so layouts are saved in it. */
  root: Node;
  /** The world's length of one unit of that space. */
  scale: number;
  /** The part of it that takes labels. */
  body: Node;
  trim: Node[];
  first: Spot;
  /** Only a product has one. */
  textureSize?: [width: number, height: number];
  /** What `body` has under a pixel of the canvas, unless trim is in the way. */
  pick(x: number, y: number): Hit | undefined;
}
