/** Reads the options of `createDecal`, `moveDecal` and a pool's `add`. */
import { checkOptions, wrongKind } from '../../arguments.js';
import type { MeshFilter, Nodes } from '../../mesh/model.js';
import { type Changes, type CutOptions, type CutSettings, readCutSettings } from '../cut/options.js';
import type { DecalReader } from './reader.js';

/** An adapter's `PrintOptions`, for any engine. */
export interface SceneOptions<Node, Mesh> extends CutOptions, MeshFilter<Mesh> {
  readonly meshes?: Nodes<Node>;
  readonly ray?: unknown;
}

/** Validated {@link SceneOptions}. */
export interface DecalSettings<Node, Mesh> extends MeshFilter<Mesh> {
  readonly cut: CutSettings;
  readonly meshes: readonly Node[] | undefined;
  /** The `ray` option in three.js. It is valid for one hit, and is validated with that hit. */
  readonly ray?: unknown;
}

/** One call that cuts a decal. `fn` is the name of the public function, for error messages. */
export interface DecalCall<Node, Mesh extends Node, Hit = unknown> {
  readonly reader: DecalReader<Node, Mesh, Hit>;
  readonly fn: string;
  readonly settings: DecalSettings<Node, Mesh>;
}

/** Validates the options. Those that are left out come from `kept`, the settings of a decal that is being moved. */
export function readSettings<Node, Mesh extends Node, Hit>(
  reader: DecalReader<Node, Mesh, Hit>,
  fn: string,
  options: Changes<SceneOptions<Node, Mesh>>,
  kept: DecalSettings<Node, Mesh> | null = null,
): DecalSettings<Node, Mesh> {
  checkOptions(options, fn);
  // Passing null to `moveDecal` resets an option.
  const change = <T>(given: T | null | undefined, before: T | undefined): T | undefined => {
    if (given === undefined) return before;
    return given === null && kept ? undefined : (given as T);
  };
  const [nodes, filter] = [change(options.meshes, kept?.meshes), change(options.filter, kept?.filter)];
  reader.meshes.checkMeshes(fn, nodes === undefined ? [] : nodes, { filter });
  const meshes = nodes && ([nodes].flat() as Node[]);
  return { cut: readCutSettings(fn, options, kept?.cut), meshes, filter, ray: options.ray };
}

export function readMaterial<Material>(
  reader: { isMaterial(value: unknown): boolean },
  fn: string,
  { material }: { readonly material?: Material },
): Material | undefined {
  if (material !== undefined && !reader.isMaterial(material)) wrongKind(fn, 'material', 'a Material');
  return material;
}
