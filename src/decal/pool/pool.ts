import { checkNumber, checkOptions, FRACTION, outOfRange, wrongKind } from '../../arguments.js';
import { type Box, createBox, emptyBox, expandBox } from '../../math/box.js';
import { printDecal } from '../scene/print.js';
import type { DecalReader } from '../scene/reader.js';
import { readMaterial, readSettings, type SceneOptions } from '../scene/settings.js';
import type { DecalPoint } from '../scene/stored-point.js';
import { findNewOrigin } from './origin.js';
import { ATTRIBUTES, copyVertices, createRing, ITEM_SIZES, type PoolAttribute, type PoolVertices } from './ring.js';
import { type PoolSpace, toPoolVertices } from './vertices.js';

/** The engine's side of a pool: the mesh that draws it. */
export interface PoolView {
  readPoolSpace(): PoolSpace;
  /** Moves the mesh so that its origin is at this point, which is in its local space. */
  moveOrigin(to: readonly number[]): void;
  /** Replaces the mesh's vertex and index buffers with those of a new ring buffer. */
  replace(ring: PoolVertices, indices: Uint32Array): void;
  /** Uploads the floats from `start` up to `end` of `data`, which is the ring's array for that attribute. */
  upload(kind: PoolAttribute, start: number, end: number, data: Float32Array): void;
  /** Sets the range of indices to draw, and their bounding box, which is empty if `count` is 0. */
  setDrawRange(start: number, count: number, bounds: Box): void;
}

/** A decal's range of vertices, and their bounding box. `start` does not wrap, so take it modulo the ring's size. */
interface PoolEntry {
  start: number;
  readonly count: number;
  readonly box: Box;
}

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

const boundsOf = ({ position }: PoolVertices): Box => expandBox(emptyBox(createBox()), position);

/** Keeps the newest `capacity` decals in a ring buffer, and passes each change on to the engine's `PoolView`. */
export class Pool<Node extends object, Mesh extends Node, Hit> {
  private readonly reader: DecalReader<Node, Mesh, Hit>;
  private readonly capacity: number;
  private readonly view: PoolView;
  /** The decals by id, from the oldest to the newest. */
  private readonly entries = new Map<number, PoolEntry>();
  private readonly bounds = emptyBox(createBox());
  private ring = createRing(0);
  /** Where the next decal will start. */
  private end = 0;
  private lastId = 0;
  /** How many decals have been erased since the last `refitBounds`. */
  private erasedSinceFit = 0;
  private closed = false;

  constructor(reader: DecalReader<Node, Mesh, Hit>, capacity: number, view: PoolView) {
    this.reader = reader;
    this.capacity = capacity;
    this.view = view;
    this.clear();
  }

  /** After this, `add` throws. The other calls do nothing, so a timer that outlives the pool is harmless. */
  close(): void {
    this.closed = true;
    this.entries.clear();
  }

  add(where: Hit | DecalPoint, options: SceneOptions<Node, Mesh>): number {
    const fn = 'DecalPool.add';
    this.checkOpen(fn);
    const pieces = printDecal(this.reader, fn, where, readSettings(this.reader, fn, options));
    // `printDecal` calls the user's `filter` option, which may have disposed the pool.
    this.checkOpen(fn);
    const vertices = toPoolVertices(fn, pieces, this.view.readPoolSpace());
    if (this.entries.size === this.capacity) this.erase(this.entries.keys().next().value as number);
    const origin = findNewOrigin(boundsOf(vertices), this.bounds);
    if (!origin) return this.append(vertices);
    this.moveOrigin(origin);
    return this.append(toPoolVertices(fn, pieces, this.view.readPoolSpace()));
  }

  remove(id: number): void {
    if (typeof id !== 'number') wrongKind('DecalPool.remove', 'id', 'a number that add returned');
    if (!this.entries.has(id)) return;
    this.erase(id);
    this.updateDrawRange();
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

  /** Removes all decals, and shrinks the ring buffer to its smallest size. */
  clear(): void {
    if (this.closed) return;
    this.entries.clear();
    this.refitBounds();
    this.repack(0);
    this.updateDrawRange();
  }

  private checkOpen(fn: string): void {
    if (this.closed) throw new TypeError(`${fn}: the pool has been disposed`);
  }

  private append(vertices: PoolVertices): number {
    const { count } = vertices;
    if (this.end + count - this.oldestStart() > this.ring.count) this.repack(count);
    const entry = { start: this.end, count, box: boundsOf(vertices) };
    copyVertices(this.ring, entry.start, vertices, 0, count);
    this.end += count;
    const id = ++this.lastId;
    this.entries.set(id, entry);
    if (count > 0) expandBox(this.bounds, entry.box);
    for (const kind of ATTRIBUTES) this.upload(kind, entry);
    this.updateDrawRange();
    return id;
  }

  /** Moves the mesh's origin, and shifts the vertices back so that the decals stay where they are in the world. */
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
    this.refitBounds();
    this.view.moveOrigin(to);
    this.repack(0);
  }

  private oldestStart(): number {
    return this.entries.values().next().value?.start ?? this.end;
  }

  /** Deletes a decal and collapses its triangles, which may be in the draw range. Exporters also ignore that range. */
  private erase(id: number): void {
    const entry = this.entries.get(id) as PoolEntry;
    const { position, count } = this.ring;
    for (let i = 0; i < entry.count; i++) {
      const at = 3 * ((entry.start + i) % count);
      position[at] = position[at + 1] = position[at + 2] = 0;
    }
    this.entries.delete(id);
    this.upload('position', entry);
    // A refit visits every decal, so a large pool waits until an eighth of them have been erased.
    if (++this.erasedSinceFit >= this.entries.size / 8) this.refitBounds();
  }

  private refitBounds(): void {
    this.erasedSinceFit = 0;
    emptyBox(this.bounds);
    for (const other of this.entries.values()) if (other.count > 0) expandBox(this.bounds, other.box);
  }

  /** Moves the decals to a new ring buffer with room for `extra` more vertices, and closes the gaps between them. */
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
    // The indices list the ring twice, so one draw range covers the oldest decal to the newest even where they wrap.
    // The indices then never need an update, which matters because Babylon cannot upload part of an index buffer.
    const indices = new Uint32Array(2 * ring.count);
    for (let i = 0; i < ring.count; i++) indices[i] = indices[ring.count + i] = i;
    this.view.replace(ring, indices);
  }

  private upload(kind: PoolAttribute, { start, count }: PoolEntry): void {
    const size = this.ring.count;
    const data = this.ring[kind];
    const itemSize = ITEM_SIZES[kind];
    const first = start % size;
    const overflow = first + count - size;
    if (count > 0) this.view.upload(kind, itemSize * first, itemSize * Math.min(first + count, size), data);
    if (overflow > 0) this.view.upload(kind, 0, itemSize * overflow, data);
  }

  private updateDrawRange(): void {
    const start = this.oldestStart();
    this.view.setDrawRange(start % this.ring.count, this.end - start, this.bounds);
  }
}
