/** What passes between the page and an engine. */
import type { Artwork } from './artwork.js';
import type { Controls, Values } from './controls.js';
import type { PointerHooks, View } from './gestures.js';
import type { GltfFile } from './gltf-file.js';
import type { ProductName } from './products.js';
import type { Look } from './scene-data.js';
import type { Point } from './shapes.js';

export type Subject = ProductName | GltfFile;

/** What the page gives a scene in either engine. */
export interface SceneContext {
  /** What labels go on: one of the demo's products, or the user's model. */
  subject: Subject;
  /** The first label's image. */
  image: Artwork;
  pointer: PointerHooks;
  /** The orbit camera's angles and distance. A scene may change them. */
  view: View;
  look: Look;
  /** Where the scene's controls go. */
  panel: HTMLElement;
  /** Aborted when the scene is disposed. */
  signal: AbortSignal;
  /** Builds the scene again, around another product. */
  setSubject(product: ProductName): void;
  /** Adds sliders and checkboxes. Their values stay current, and `onChange` is called now and whenever one moves. */
  controls<C extends Controls>(controls: C, onChange?: (values: Values<C>) => void): Values<C>;
  /** Calls back when the user uploads another image. */
  onImage(use: (image: Artwork) => void): void;
  /**
   * Calls `step` before every frame. A scene that has none, or whose steps all return false, is drawn only after input, a
   * resize or `redraw`.
   */
  onFrame(step: (dt: number) => unknown): void;
  redraw(): void;
}

/** One scene in an engine. It is filled through `stage` while the previous scene is still on screen. */
export interface EngineScene<Stage> {
  stage: Stage;
  /** Returns true if the engine needs another frame, because it is playing an animation or compiling a shader. */
  draw(eye: Point, dt: number): boolean;
  dispose(): void;
}

/** Makes an empty scene in an engine, with its camera at `eye`. */
export type SceneFactory<Stage> = (context: SceneContext, eye: Point) => EngineScene<Stage>;

/** A module in an engine's ./scenes exports this as `build`. */
export type SceneBuilder<Stage> = (stage: Stage) => void | Promise<void>;
