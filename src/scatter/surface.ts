/** Reads the surface that `scatter` or `createScatter` covers, in either engine. */
import { writeXYZ, wrongKind } from '../arguments.js';
import { checkNotFreed, createMeshData, type MeshData } from '../mesh/mesh.js';
import { type MeshFilter, type MeshReader, type Nodes, requireMeshes } from '../mesh/model.js';
import type { XYZ } from '../types.js';
import { unproxy } from '../unproxy.js';
import type { SampledMesh } from './drawn-submeshes.js';
import type { SampleMask } from './sampler.js';
import { readSampleUv } from './surface-sample.js';

export interface ScatterSurface {
  /** What error messages call the surface argument. */
  readonly name: string;
  readonly meshes: Iterable<SampledMesh>;
  readonly mask: SampleMask | undefined;
  /** The default of the option `smooth`. If undefined, each material's flat shading decides. */
  readonly defaultSmooth: boolean | undefined;
}

/** A scene graph node of either engine. */
export type NamedNode<Node> = { readonly name: string; readonly parent: Node | null };

/** The arguments of the user's mask, as an engine's own vectors. */
export type MaskArguments = [point: XYZ, normal: XYZ, uv: { x: number; y: number } | undefined];

export interface ScatterSurfaceOptions<Mesh, Vectors extends MaskArguments> extends MeshFilter<Mesh> {
  mask?: (...vectors: Vectors) => number;
}

/** What an engine supplies to read its meshes as a surface. */
export interface ScatterSurfaceReader<Node, Mesh, Vectors extends MaskArguments> extends MeshReader<Node, Mesh> {
  /** Whether the node is a result of `createScatter`. */
  isScatter(node: Node): boolean;
  hasTriangles(node: Node): boolean;
  readUvs(mesh: Mesh): ArrayLike<number> | null;
  createMaskArguments(): Vectors;
}

/**
 * Yields each instance of the mesh as it is drawn now, or the mesh itself if it has none, in one record that is reused.
 * It throws if the mesh's arrays were freed after their upload to the GPU.
 */
export function* eachDrawnCopy<Node, Mesh>(
  fn: string,
  name: string,
  reader: MeshReader<Node, Mesh>,
  mesh: Mesh,
  adjust?: (copy: MeshData) => void,
): Generator<MeshData> {
  reader.refreshSurface(mesh);
  const copy = createMeshData();
  for (const _ of reader.readCopies(copy, mesh)) {
    checkNotFreed(copy, fn, name);
    adjust?.(copy);
    yield copy;
  }
}

/** Adapts the user's mask to take a sample. The mask gets the same three vectors in every call. */
function toSampleMask<Vectors extends MaskArguments>(
  fn: string,
  mask: (...vectors: Vectors) => number,
  [point, normal, uv]: Vectors,
): SampleMask {
  if (typeof mask !== 'function') wrongKind(fn, 'mask', 'a function');
  return (sample) => {
    writeXYZ(point, sample.point);
    writeXYZ(normal, sample.normal);
    return (mask as (...vectors: MaskArguments) => number)(point, normal, uv && readSampleUv(uv, sample));
  };
}

/**
 * The surface is `nodes` and their descendants, except for descendants that are `models` or earlier scatters.
 * `scatter` differs in two ways: it leaves out the children of a mesh, and it ignores flat shading.
 */
export function readScatterSurface<Node extends NamedNode<Node>, Mesh extends Node, Vectors extends MaskArguments>(
  fn: 'scatter' | 'createScatter',
  reader: ScatterSurfaceReader<Node, Mesh, Vectors>,
  nodes: Nodes<Node>,
  models: readonly Node[],
  options: ScatterSurfaceOptions<Mesh, Vectors>,
): ScatterSurface {
  const name = fn === 'scatter' ? 'surfaceMesh' : 'surface';
  reader.checkMeshes(fn, nodes, options, name);
  const mask = options.mask === undefined ? undefined : toSampleMask(fn, options.mask, reader.createMaskArguments());
  const roots = new Set<unknown>([nodes].flat().map(unproxy));
  const excluded = models.map(unproxy);

  function belongsToSurface(mesh: Mesh): boolean {
    for (let node: Node | null = mesh; node; node = unproxy(node.parent)) {
      if (roots.has(node) && (node === mesh || fn !== 'scatter' || !reader.hasTriangles(node))) return true;
      if (excluded.includes(node) || reader.isScatter(node)) return false;
    }
    return false;
  }

  const filter = (mesh: Mesh): boolean => belongsToSurface(unproxy(mesh)) && (!options.filter || options.filter(mesh));
  const meshes = requireMeshes(reader, fn, nodes, 'drawn', { filter }, null, name).map((mesh) => ({
    copies: eachDrawnCopy(fn, name, reader, mesh),
    uvs: mask ? reader.readUvs(mesh) : null,
  }));
  return { name, meshes, mask, defaultSmooth: fn === 'scatter' ? true : undefined };
}
