import { checkNumber, checkOptions, FRACTION, outOfRange, wrongKind } from '../../arguments.js';
import { type Box, createBox, emptyBox, expandBox } from '../../math/box.js';
import { printDecal } from '../scene/print.js';
import type { DecalReader } from '../scene/reader.js';
import { readMaterial, readSettings, type SceneOptions } from '../scene/settings.js';
import type { DecalPoint } from '../scene/stored-point.js';
import { findNewOrigin } from './origin.js';
import { copyVertices, createRing, KINDS, type Kind, type Vertices, WIDTHS } from './ring.js';
import { type PoolSpace, toPoolVertices } from './vertices.js';

/** The engine's side of a pool: the mesh that draws it. */
export interface PoolView {
  /** The mesh's space, as it is now. */
  readSpace(): PoolSpace;
  /** Moves the mesh, so that its origin comes to this point of its own space. */
  moveOrigin(to: readonly number[]): void;
  /** Takes a new ring in place of the last. */
  replace(ring: Vertices): void;
  /** The floats from `start` up to `end` of one of the ring's arrays have changed. */
  upload(kind: Kind, start: number, end: number): void;
  /** Draws `count` of the ring's indices from `start`. They lie in `bounds`, which is empty if there are none. */
  show(start: number, count: number, bounds: Box): void;
}

/** Where one decal is. `start` counts on past the end of the ring. */
interface Entry {
  start: number;
  readonly count: number;
  readonly box: Box;
}

/** The options of a `DecalPool`, checked. */
export function readPoolOptions<Material>(
  reader: { isMaterial(value: unknown): boolean },
  options: { capacity: number; material?: Material },
): { capacity: number; material: Material | undefined } {
  const fn = 'DecalPool';
  checkOptions(options, fn);
  const { capacity } = options;
  if (typeof capacity !== 'number') wrongKind(fn, 'capacity', 'a positive whole number');
  if (!Number.isInteger(capacity) || capacity < 1) {
    outOfRange(fn, 'capacity', `a positive whole number, but is ${capacity}`);
  }
  return { capacity, material: readMaterial(reader, fn, options) };
}

const boxOf = ({ position }: Vertices): Box => expandBox(emptyBox(createBox()), position);

/** Keeps the newest `capacity` decals in a ring, and tells a view of each change. */
export class Pool<Node extends object, Mesh extends Node, Hit> {
  private readonly reader: DecalReader<Node, Mesh, Hit>;
  private readonly capacity: number;
  private readonly view: PoolView;
  /** By id, from the oldest to the newest. */
  private readonly entries = new Map<number, Entry>();
  private readonly bounds = emptyBox(createBox());
  private ring = createRing(0);
  /** Where the next decal will start. */
  private end = 0;
  private lastId = 0;
  /** How many decals have gone since the bounds were tight. */
  private gone = 0;
  private closed = false;

  constructor(reader: DecalReader<Node, Mesh, Hit>, capacity: number, view: PoolView) {
    this.reader = reader;
    this.capacity = capacity;
    this.view = view;
    view.replace(this.ring);
    this.show();
  }

  /** From here on `add` throws. The other calls find nothing to do, so a timer that outlives the pool is harmless. */
  close(): void {
    this.closed = true;
    this.entries.clear();
  }

  add(where: Hit | DecalPoint, options: SceneOptions<Node, Mesh>): number {
    const fn = 'DecalPool.add';
    this.checkOpen(fn);
    const pieces = printDecal(this.reader, fn, where, readSettings(this.reader, fn, options));
    // The user's filter may have disposed it.
    this.checkOpen(fn);
    const vertices = toPoolVertices(fn, pieces, this.view.readSpace());
    if (this.entries.size === this.capacity) this.erase(this.entries.keys().next().value as number);
    const origin = findNewOrigin(boxOf(vertices), this.bounds);
    if (!origin) return this.append(vertices);
    this.moveOrigin(origin);
    return this.append(toPoolVertices(fn, pieces, this.view.readSpace()));
  }

  remove(id: number): void {
    if (typeof id !== 'number') wrongKind('DecalPool.remove', 'id', 'a number that add returned');
    if (!this.entries.has(id)) return;
    this.erase(id);
    this.show();
  }

  setOpacity(id: number, value: number): void {
    const fn = 'DecalPool.setOpacity';
    if (typeof id !== 'number') wrongKind(fn, 'id', 'a number that add returned');
    checkNumber(value, FRACTION, fn, 'value');
    const entry = this.entries.get(id);
    if (!entry) return;
    const { color, fade, count } = this.ring;
    for (let i = 0; i < entry.count; i++) {
      const vertex = (entry.start + i) % count;
      color[4 * vertex + 3] = value * fade[vertex];
    }
    this.upload('color', entry);
  }

  /** Also gives back the memory. */
  clear(): void {
    if (this.closed) return;
    this.entries.clear();
    this.tighten();
    this.repack(0);
    this.show();
  }

  private checkOpen(fn: string): void {
    if (this.closed) throw new TypeError(`${fn}: the pool has been disposed`);
  }

  private append(vertices: Vertices): number {
    const { count } = vertices;
    if (this.end + count - this.start() > this.ring.count) this.repack(count);
    const entry = { start: this.end, count, box: boxOf(vertices) };
    copyVertices(this.ring, entry.start, vertices, 0, count);
    this.end += count;
    const id = ++this.lastId;
    this.entries.set(id, entry);
    if (count > 0) expandBox(this.bounds, entry.box);
    for (const kind of KINDS) this.upload(kind, entry);
    this.show();
    return id;
  }

  /** The decals stay where they are in the world. */
  private moveOrigin(to: readonly number[]): void {
    const { position, count } = this.ring;
    for (const entry of this.entries.values()) {
      emptyBox(entry.box);
      for (let i = 0; i < entry.count; i++) {
        const at = 3 * ((entry.start + i) % count);
        for (let axis = 0; axis < 3; axis++) position[at + axis] -= to[axis];
        expandBox(entry.box, position.subarray(at, at + 3));
      }
    }
    this.tighten();
    this.view.moveOrigin(to);
    this.repack(0);
  }

  /** Where the oldest decal starts. */
  private start(): number {
    return this.entries.values().next().value?.start ?? this.end;
  }

  /** Shrinks a decal's triangles to nothing, since they may lie between others, and exporters write the whole ring. */
  private erase(id: number): void {
    const entry = this.entries.get(id) as Entry;
    const { position, count } = this.ring;
    for (let i = 0; i < entry.count; i++) {
      const at = 3 * ((entry.start + i) % count);
      position[at] = position[at + 1] = position[at + 2] = 0;
    }
    this.entries.delete(id);
    this.upload('position', entry);
    // Tightening visits every decal, so a large pool waits until an eighth of them have gone.
    if (++this.gone >= this.entries.size / 8) this.tighten();
  }

  private tighten(): void {
    this.gone = 0;
    emptyBox(this.bounds);
    for (const other of this.entries.values()) if (other.count > 0) expandBox(this.bounds, other.box);
  }

  /** Moves the decals to a new ring with room for `extra` vertices, closing the gaps that `remove` has left. */
  private repack(extra: number): void {
    let needed = extra;
    for (const { count } of this.entries.values()) needed += count;
    const ring = createRing(needed);
    this.end = 0;
    for (const entry of this.entries.values()) {
      copyVertices(ring, this.end, this.ring, entry.start, entry.count);
      entry.start = this.end;
      this.end += entry.count;
    }
    this.ring = ring;
    this.view.replace(ring);
  }

  private upload(kind: Kind, { start, count }: Entry): void {
    const size = this.ring.count;
    const first = start % size;
    const beyond = first + count - size;
    if (count > 0) this.view.upload(kind, WIDTHS[kind] * first, WIDTHS[kind] * Math.min(first + count, size));
    if (beyond > 0) this.view.upload(kind, 0, WIDTHS[kind] * beyond);
  }

  private show(): void {
    const start = this.start();
    this.view.show(start % this.ring.count, this.end - start, this.bounds);
  }
}
