/**
 * The vertices of a pool's decals, three to a triangle, in a ring: a new decal goes after the newest, into the room
 * that the oldest has left, so nothing else moves. The indices run round the ring twice and never change, so that one
 * range of them draws from the oldest decal to the newest. (Babylon cannot upload a part of an index buffer.)
 */

/** The floats per vertex of each attribute, under the names that both engines give them. */
export const WIDTHS = { position: 3, normal: 3, uv: 2, color: 4 } as const;
export type Kind = keyof typeof WIDTHS;
export const KINDS: readonly Kind[] = ['position', 'normal', 'uv', 'color'];

/** A run of vertices. `color` is white, with the alpha that is drawn; `fade` is that alpha at full opacity. */
export interface Vertices extends Readonly<Record<Kind | 'fade', Float32Array>> {
  readonly count: number;
}

export function createVertices(count: number): Vertices {
  return {
    count,
    position: new Float32Array(3 * count),
    normal: new Float32Array(3 * count),
    uv: new Float32Array(2 * count),
    color: new Float32Array(4 * count),
    fade: new Float32Array(count),
  };
}

/** Copies `count` vertices. Both runs are taken as rings, so `to` and `from` may lie past their ends. */
export function copyVertices(target: Vertices, to: number, source: Vertices, from: number, count: number): void {
  for (let i = 0; i < count; i++) {
    const a = (to + i) % target.count;
    const b = (from + i) % source.count;
    for (let j = 0; j < 3; j++) target.position[3 * a + j] = source.position[3 * b + j];
    for (let j = 0; j < 3; j++) target.normal[3 * a + j] = source.normal[3 * b + j];
    for (let j = 0; j < 2; j++) target.uv[2 * a + j] = source.uv[2 * b + j];
    for (let j = 0; j < 4; j++) target.color[4 * a + j] = source.color[4 * b + j];
    target.fade[a] = source.fade[b];
  }
}

/** The least number of triangles in a ring. */
const SMALLEST = 256;

/** A ring for `count` vertices and half as many again, so that it is replaced ever more rarely. */
export function createRing(count: number): Vertices {
  return createVertices(3 * Math.max(SMALLEST, Math.ceil(count / 2)));
}

export function ringIndices({ count }: Vertices): Uint32Array {
  const indices = new Uint32Array(2 * count);
  for (let i = 0; i < count; i++) indices[i] = indices[count + i] = i;
  return indices;
}
