/**
 * A pool keeps its vertices in a ring buffer, three to a triangle. A new decal goes after the newest, into the space that
 * the oldest has left, so nothing else moves.
 */

/** The number of floats per vertex in each attribute, under the names that both engines use. */
export const ITEM_SIZES = { position: 3, normal: 3, uv: 2, color: 4 } as const;
export type PoolAttribute = keyof typeof ITEM_SIZES;
export const ATTRIBUTES: readonly PoolAttribute[] = ['position', 'normal', 'uv', 'color'];

/** The vertices of a decal or a whole ring. `color` is white with the alpha to draw, which is `fade` times the opacity. */
export interface PoolVertices extends Readonly<Record<PoolAttribute | 'fade', Float32Array>> {
  readonly count: number;
}

export function createPoolVertices(count: number): PoolVertices {
  return {
    count,
    position: new Float32Array(3 * count),
    normal: new Float32Array(3 * count),
    uv: new Float32Array(2 * count),
    color: new Float32Array(4 * count),
    fade: new Float32Array(count),
  };
}

/** Copies `count` vertices. Both sides are treated as ring buffers, so `to` and `from` may lie past their ends. */
export function copyVertices(out: PoolVertices, to: number, source: PoolVertices, from: number, count: number): void {
  for (let i = 0; i < count; i++) {
    const a = (to + i) % out.count;
    const b = (from + i) % source.count;
    for (let j = 0; j < 3; j++) out.position[3 * a + j] = source.position[3 * b + j];
    for (let j = 0; j < 3; j++) out.normal[3 * a + j] = source.normal[3 * b + j];
    for (let j = 0; j < 2; j++) out.uv[2 * a + j] = source.uv[2 * b + j];
    for (let j = 0; j < 4; j++) out.color[4 * a + j] = source.color[4 * b + j];
    out.fade[a] = source.fade[b];
  }
}

const MIN_TRIANGLES = 256;

/** Creates a ring buffer for 1.5 times `count` vertices, so that a growing pool seldom has to replace it. */
export function createRing(count: number): PoolVertices {
  return createPoolVertices(3 * Math.max(MIN_TRIANGLES, Math.ceil(count / 2)));
}
