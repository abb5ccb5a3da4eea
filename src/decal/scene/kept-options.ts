/** The options that a decal keeps for `moveDecal`. */
import { checkOptions } from '../../arguments.js';
import type { XYZ } from '../../types.js';

/** Options of which any may be left out. `direction`, `meshes` and `filter` have no default to give, so null drops them. */
export type Changes<Options> = {
  [Key in keyof Options]?: Options[Key] | (Key extends 'direction' | 'meshes' | 'filter' ? null : never);
};

/** The decal's mesh holds the material, and its family the meshes. A ray belongs to one hit. */
const NOT_KEPT = ['material', 'meshes', 'ray'];
const DROPPED_BY_NULL = ['direction', 'meshes', 'filter'];

/** Users reuse their vectors and arrays. */
function snapshot(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (typeof (value as ArrayLike<number>).length === 'number') return Array.from(value as ArrayLike<number>);
  const { x, y, z } = value as XYZ;
  return { x, y, z };
}

/** What stays of options that have been checked. */
export function keepOptions<Options extends object>(options: Options): Options {
  const kept = Object.entries(options).filter(([key]) => !NOT_KEPT.includes(key));
  return Object.fromEntries(kept.map(([key, value]) => [key, snapshot(value)])) as Options;
}

export function changeOptions<Options extends object>(fn: string, kept: Options, changes: Changes<Options>): Options {
  checkOptions(changes, fn);
  const options = { ...kept } as Record<string, unknown>;
  for (const [key, value] of Object.entries(changes)) {
    if (value !== undefined) options[key] = value === null && DROPPED_BY_NULL.includes(key) ? undefined : value;
  }
  return options as Options;
}
