/** Instantiates the WebAssembly SIMD kernel, and copies chunks of rows in and out of its memory. */
import { normalize, type Vec, vec3 } from '../math/vector.js';
import { defaultAxis } from '../rotation/axis-angle.js';
import { kernelBinary } from './kernel-binary.js';
import * as layout from './layout.js';

interface KernelExports {
  memory: WebAssembly.Memory;
  align(rows: number, flags: number): number;
  fromTo(rows: number, flags: number): number;
  growBounds(rows: number): void;
}

export interface Kernel {
  readonly run: KernelExports;
  /** Parameters are written here, and then `commitParameters` is called. */
  readonly parameters: Float64Array;
  readonly singles: Float32Array;
  readonly bounds: Float32Array;
  readonly positions: Float32Array;
  readonly normals: Float32Array;
  readonly scales: Float32Array;
  readonly twists: Float32Array;
  readonly redo: Int32Array;
  readonly output: Float32Array;
  /** Receives what `readAhead` reads, so that the compiler cannot drop the reads. */
  readonly sink: Float32Array;
  /** Cached views of the start of `output`, indexed by a quarter of their length. */
  readonly heads: Float32Array[];
}

let kernel: Kernel | null | undefined;

function start(): Kernel | null {
  let run: KernelExports;
  try {
    const bytes = Uint8Array.from(atob(kernelBinary), (character) => character.charCodeAt(0));
    run = new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports as unknown as KernelExports;
  } catch {
    // No WebAssembly, no SIMD, or a content security policy that forbids compiling.
    return null;
  }
  const { buffer } = run.memory;
  const floats = (offset: number, width: number): Float32Array =>
    new Float32Array(buffer, offset, width * layout.CHUNK);
  return {
    run,
    parameters: new Float64Array(buffer, layout.DOUBLES, layout.PARAMETERS),
    singles: new Float32Array(buffer, layout.SINGLES, layout.PARAMETERS),
    bounds: new Float32Array(buffer, layout.BOUNDS, 8),
    positions: floats(layout.POSITIONS, 3),
    normals: floats(layout.NORMALS, 3),
    scales: floats(layout.SCALES, 3),
    twists: floats(layout.TWISTS, 1),
    redo: new Int32Array(buffer, layout.REDO, layout.CHUNK),
    output: floats(layout.OUTPUT, 16),
    sink: new Float32Array(1),
    heads: new Array(4 * layout.CHUNK + 1),
  };
}

/** The kernel, started on first use; null where it cannot run. */
export function getKernel(): Kernel | null {
  if (kernel === undefined) kernel = start();
  return kernel;
}

const unit = vec3();

/** Writes a direction's parameters. Returns whether it lies along a coordinate axis. */
export function setDirection({ parameters }: Kernel, index: number, direction: Vec): boolean {
  const aligned = (direction[0] ? 1 : 0) + (direction[1] ? 1 : 0) + (direction[2] ? 1 : 0) === 1;
  normalize(unit, direction);
  parameters.set(unit, index);
  defaultAxis(unit, direction);
  parameters.set(unit, index + layout.HALF_TURN);
  parameters[index + layout.ALIGNED] = aligned ? 1 : 0;
  return aligned;
}

export function commitParameters({ parameters, singles }: Kernel): void {
  for (let i = 0; i < layout.PARAMETERS; i++) singles[i] = parameters[i];
}

/**
 * A fast copy needs a view of each chunk. Keeping the views while their array lives lets a call every frame make no
 * garbage. The limit, a million rows, bounds the memory that they take.
 */
const KEPT_VIEWS = 4096;
const viewsOfNumbers = new WeakMap<Float32Array, Float32Array[]>();
const viewsOfVectors = new WeakMap<Float32Array, Float32Array[]>();

/** Copies `rows` rows of `width` floats, from row `first` of `source`, into the kernel. */
export function copyIn(to: Float32Array, source: Float32Array, width: number, first: number, rows: number): void {
  if (source.length === width * rows) {
    to.set(source);
    return;
  }
  const views = width === 1 ? viewsOfNumbers : viewsOfVectors;
  let kept = views.get(source);
  if (!kept) {
    kept = [];
    views.set(source, kept);
  }
  const chunk = first / layout.CHUNK;
  let view = kept[chunk];
  if (view?.length !== width * rows) {
    view = source.subarray(width * first, width * (first + rows));
    if (chunk < KEPT_VIEWS) kept[chunk] = view;
  }
  to.set(view);
}

/** The floats in a page of memory. */
const PAGE = 1024;
/** How many rows are prefetched at a time. Their pages fit the processor's TLB. */
const SPAN = 32 * layout.CHUNK;

/**
 * A prefetch: at the start of each span of rows, reads one float in each of its pages. The processor then overlaps the
 * TLB misses, instead of stalling at each as a copy reaches it. That saves a third of the time on a million rows.
 */
export function prefetch({ sink }: Kernel, array: Float32Array, width: number, first: number): void {
  if (first % SPAN !== 0) return;
  const end = Math.min(width * (first + SPAN), array.length);
  for (let i = width * first; i < end; i += PAGE) sink[0] = array[i];
}

/** Copies the kernel's first `rows` rows of `width` floats to row `first` of `out`. */
export function copyOut(
  out: Float32Array,
  { output, heads }: Kernel,
  width: number,
  first: number,
  rows: number,
): void {
  const size = (width * rows) / 4;
  heads[size] ??= output.subarray(0, width * rows);
  out.set(heads[size], width * first);
}
