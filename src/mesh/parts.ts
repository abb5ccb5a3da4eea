/** A run of a mesh's triangles that is drawn with one material: a group in three, a submesh in Babylon. */
export interface Part {
  /** Its range of corners. */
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

/** Part number `index`, for an adapter to fill. */
export function partSlot(parts: Part[], index: number): Part {
  parts[index] ??= { start: 0, end: 0, front: 1, normalSign: 1, twoSided: false, flat: false };
  return parts[index];
}

/** Setting an array's length is a slow call into the runtime, even where it changes nothing. */
export function shorten(list: unknown[], length: number): void {
  if (list.length > length) list.length = length;
}

/** Keeps the first `count` parts, in order. Triangles that two materials draw go to the first, so they count once. */
export function settleParts(parts: Part[], count: number): void {
  shorten(parts, count);
  for (let i = 1; i < count; i++) if (parts[i].start < parts[i - 1].start) parts.sort((a, b) => a.start - b.start);
  for (let i = 1; i < count; i++) {
    parts[i].start = Math.max(parts[i].start, parts[i - 1].end);
    parts[i].end = Math.max(parts[i].end, parts[i].start);
  }
}

/** The part that draws the triangle at `corner`, if any does. */
export function partAt(parts: readonly Part[], corner: number): Part | undefined {
  for (let i = 0; i < parts.length; i++) {
    if (corner + 2 < parts[i].end) return corner >= parts[i].start ? parts[i] : undefined;
  }
  return undefined;
}
