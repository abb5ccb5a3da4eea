/** A range of a mesh's triangles that is drawn with one material: a group in three, a SubMesh in Babylon. */
export interface Submesh {
  /** The range in the index buffer, or in the vertices if there is no index. */
  start: number;
  end: number;
  /** 1 if the drawn side of a triangle (a, b, c) is that of (b − a) × (c − a), else −1. */
  front: number;
  /** −1 if the drawn side is the one opposite the vertex normals, else 1. */
  normalSign: number;
  /** Whether the other side is drawn too. */
  twoSided: boolean;
  /** Whether the material shades each face flat, whatever the vertex normals. */
  flat: boolean;
}

/** The record of submesh number `index`, for an adapter to fill. It is created on first use. */
export function submeshSlot(submeshes: Submesh[], index: number): Submesh {
  submeshes[index] ??= { start: 0, end: 0, front: 1, normalSign: 1, twoSided: false, flat: false };
  return submeshes[index];
}

/** Truncates `list`. It checks first, because setting an array's length is slow even when it changes nothing. */
export function truncate(list: unknown[], length: number): void {
  if (list.length > length) list.length = length;
}

/** Keeps the first `count` submeshes, sorts them, and trims any overlap so that no triangle counts twice. */
export function sortSubmeshes(submeshes: Submesh[], count: number): void {
  truncate(submeshes, count);
  for (let i = 1; i < count; i++)
    if (submeshes[i].start < submeshes[i - 1].start) submeshes.sort((a, b) => a.start - b.start);
  for (let i = 1; i < count; i++) {
    submeshes[i].start = Math.max(submeshes[i].start, submeshes[i - 1].end);
    submeshes[i].end = Math.max(submeshes[i].end, submeshes[i].start);
  }
}

/** The submesh that draws the triangle starting at `corner`, if any does. */
export function submeshAt(submeshes: readonly Submesh[], corner: number): Submesh | undefined {
  for (let i = 0; i < submeshes.length; i++) {
    if (corner + 2 < submeshes[i].end) return corner >= submeshes[i].start ? submeshes[i] : undefined;
  }
  return undefined;
}
