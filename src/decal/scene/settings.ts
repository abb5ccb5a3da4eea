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

/** {@link SceneOptions}, checked. */
export interface DecalSettings<Node, Mesh> extends MeshFilter<Mesh> {
  readonly cut: CutSettings;
  readonly meshes: readonly Node[] | undefined;
  /** three's. It belongs to one hit, and is checked with that. */
  readonly ray?: unknown;
}

/** The part of `readSettings` that says which meshes are printed on. */
export function readMeshOptions<Node, Mesh extends Node, Hit>(
  reader: DecalReader<Node, Mesh, Hit>,
  fn: string,
  options: Changes<SceneOptions<Node, Mesh>>,
  kept: DecalSettings<Node, Mesh> | null = null,
): Pick<DecalSettings<Node, Mesh>, 'meshes' | 'filter'> {
  const change = <T>(given: T | null | undefined, before: T | undefined): T | undefined => {
    if (given === undefined) return before;
    return given === null && kept ? undefined : (given as T);
  };
  const meshes = change(options.meshes, kept?.meshes);
  const filter = change(options.filter, kept?.filter);
  reader.meshes.checkMeshes(fn, meshes === undefined ? [] : meshes, { filter });
  return { meshes: meshes && ([meshes].flat() as Node[]), filter };
}

/** What is not given is as in `kept`, the settings of a decal that is being moved. */
export function readSettings<Node, Mesh extends Node, Hit>(
  reader: DecalReader<Node, Mesh, Hit>,
  fn: string,
  options: Changes<SceneOptions<Node, Mesh>>,
  kept: DecalSettings<Node, Mesh> | null = null,
): DecalSettings<Node, Mesh> {
  checkOptions(options, fn);
  const { meshes, filter } = readMeshOptions(reader, fn, options, kept);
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
