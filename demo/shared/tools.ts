/** What the label editor needs of an engine. */
import type { XYZ } from 'shortest-arc';
import type { Opening } from './models.js';

/** The options of a decal that the controls set. */
export interface Look {
  size: [width: number, height: number, depth: number];
  angle: number;
  wrap: boolean;
  level: boolean;
}

export interface XY {
  x: number;
  y: number;
}

export interface Baked {
  data: Uint8ClampedArray<ArrayBuffer>;
  width: number;
  height: number;
}

/** `Label` is a decal, `Hit` what a ray meets, and `Surface` a point with its normal. */
export interface Tools<Label, Hit, Surface> {
  /** What can be printed on under a pixel of the canvas. */
  pick(x: number, y: number): Hit | undefined;
  add(where: Hit | { point: XYZ }, look: Look): Label;
  paint(label: Label, image: HTMLCanvasElement): void;
  reshape(label: Label, look: Look): void;
  /** The top one first. */
  labelsAt(hit: Hit): { decal: Label; uv: XY }[];
  surfaceAt(hit: Hit): Surface;
  /** The surface at so many widths and heights of the label from its `centre`. */
  slide(centre: Surface, by: XY, look: Look): Surface | null;
  move(label: Label, centre: Surface): void;
  remove(label: Label): void;
  /** One image for each mesh that the labels lie on. */
  bake(labels: Label[], size: [number, number]): Promise<Baked>[];
}

/** A product or a user's model, on the table. */
export interface Staged<Node, Hit> {
  /** What takes the labels. */
  model: Node;
  first: Opening;
  /** Only a product has one. */
  printSize?: [width: number, height: number];
  /** What `model` has under a pixel of the canvas, unless trim is in the way. */
  pick(x: number, y: number): Hit | undefined;
}
