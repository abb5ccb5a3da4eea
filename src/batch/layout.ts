/** The layout of the SIMD kernel's WebAssembly memory. Both TypeScript and AssemblyScript compile this file. */

/**
 * Rows per call of the kernel. A chunk with its intermediates stays in the first-level cache.
 *
 * It is not 256 because of 4K aliasing: some processors copy ten times more slowly when the target is a few bytes past
 * the source, modulo 4096. With 256 rows an unlucky array would hit that in every chunk. Large arrays start near a page
 * boundary, so for the same reason OUTPUT starts far from one.
 */
export const CHUNK = 252;
/** The bytes of one float per row. */
const PLANE = 4 * CHUNK;

/** Intermediates come first, in groups of 20 vectors for every four rows. Small offsets fold into the instructions. */
export const WORK_VECTORS = 20;
/** One group more than the rows need, since `writeRotations` reads a step ahead. */
const TABLES = 16 * WORK_VECTORS * (CHUNK / 4 + 1);

// Parameters, by index. Each stands in two tables, as a float32 and as a float64.
export const PARAMETERS = 48;
export const SINGLES = TABLES;
export const DOUBLES = TABLES + 4 * PARAMETERS;
/** A direction takes 7 parameters: itself, unit; its default half-turn axis; 1 if it lies along x, y or z. */
export const AXIS = 0;
export const UP = 7;
export const HEADING = 14;
export const HALF_TURN = 3;
export const ALIGNED = 6;
export const FORWARD = 21;
/** axis × forward. */
export const SIDE = 24;
export const BLEND = 27;
export const MAX_TILT = 28;
export const OFFSET = 29;
/** The sine, then the cosine, of half the twist that all rows share. */
export const TWIST = 30;
/** The centre, then the half extents, of the model's box. */
export const BOX = 32;

// Byte offsets. Rows are packed as in the caller's arrays.
/** The minimum, then the maximum, of the bounding box of all rows so far: 4 floats each. */
export const BOUNDS = TABLES + 768;
export const POSITIONS = TABLES + 1024;
export const NORMALS = POSITIONS + 3 * PLANE;
export const SCALES = NORMALS + 3 * PLANE;
export const TWISTS = SCALES + 3 * PLANE;
/** The int32 indices of the rows that float32 cannot do accurately, which the JavaScript path redoes. */
export const REDO = TWISTS + PLANE;
export const OUTPUT = 8 * 4096 + 2048 + 128;
// The build puts the kernel's own tables at 61440.

// Flags.
export const WITH_TILT = 1;
export const WITH_HEADING = 2;
export const WITH_TWIST = 4;
export const WITH_TWISTS = 8;
export const WITH_THREE_SCALES = 16;
/** `axis` and `up` are the same coordinate axis, so tilting keeps the direction of the arc's axis exact. */
export const AXIS_IS_UP = 32;
export const WITH_PACKED_FROM = 64;
/** The axis is +Y, with no tilt or heading. */
export const UPRIGHT = 128;
