/** The memory that the kernel and its caller share. Both TypeScript and AssemblyScript compile this file. */

/** Rows per call of the kernel. A chunk with its intermediates stays in the first-level cache. */
export const CHUNK = 256;
/** The bytes of one float per row. */
export const PLANE = 4 * CHUNK;

// Parameters, by index. Each stands in two tables, as a float32 and as a float64.
export const PARAMETERS = 48;
export const SINGLES = 0;
export const DOUBLES = 4 * PARAMETERS;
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
/** The least corner, then the greatest, of all boxes so far: 4 floats each. */
export const BOUNDS = 768;
export const POSITIONS = PLANE;
export const NORMALS = 4 * PLANE;
export const SCALES = 7 * PLANE;
export const TWISTS = 10 * PLANE;
/** The rows that float32 could not do well, as int32 indices. */
export const REDO = 11 * PLANE;
export const OUTPUT = 12 * PLANE;
export const WORK = 28 * PLANE;

// Flags.
export const WITH_TILT = 1;
export const WITH_HEADING = 2;
export const WITH_TWIST = 4;
export const WITH_TWISTS = 8;
export const WITH_THREE_SCALES = 16;
/** `axis` and `up` are the same coordinate axis, so tilting keeps the direction of the arc's axis exact. */
export const AXIS_IS_UP = 32;
export const WITH_PACKED_FROM = 64;
