/** Reads the surface that a call covers, in either engine. */
import { writeXYZ, wrongKind } from '../arguments.js';
import { checkArrays, createMeshData, type MeshData } from '../mesh/mesh.js';
import { type MeshFilter, type MeshReader, type Nodes, requireMeshes } from '../mesh/model.js';
import type { XYZ } from '../types.js';
import { unproxy } from '../unproxy.js';
import type { Source } from './drawn-submeshes.js';
import type { Request } from './sampler.js';
import { readUv } from './surface-sample.js';

/** What is covered. */
export interface ScatterSurface {
  /** The argument that holds it. */
  readonly name: string;
  readonly sources: Iterable<Source>;
  readonly mask: Request['mask'];
  /** The default of `smooth`. Undefined leaves it to each material. */
  readonly smooth: boolean | undefined;
}

/** A node of either engine's scene. */
export interface TreeNode<Node> {
  readonly name: string;
  readonly parent: Node | null;
}

/** A point, a normal and texture coordinates, as an engine's vectors. */
export type MaskArguments = [point: XYZ, normal: XYZ, uv: { x: number; y: number } | undefined];

/** The options that choose where on the meshes instances may go. */
export interface SurfaceOptions<Mesh, Vectors extends MaskArguments> extends MeshFilter<Mesh> {
  mask?: (...vectors: Vectors) => number;
}

/** How an engine's meshes are read as a surface. */
export interface SurfaceReader<Node, Mesh, Vectors extends MaskArguments> extends MeshReader<Node, Mesh> {
  /** Whether `createScatter` leaves the default of `smooth` to each material. */
  readonly heedsFlatShading: boolean;
  /** Whether `createScatter` returned it. */
  isScatter(node: Node): boolean;
  hasTriangles(node: Node): boolean;
  readUvs(mesh: Mesh): ArrayLike<number> | null;
  createMaskArguments(): Vectors;
}

/** Each drawn copy of the mesh as it is now, in one record that is refilled. */
export function* eachCopy<Node, Mesh>(reader: MeshReader<Node, Mesh>, mesh: Mesh): Generator<MeshData> {
  reader.refreshSurface(mesh);
  const data = createMeshData();
  for (const _ of reader.readCopies(data, mesh)) yield data;
}

/** Hands on each of `copies`, unless its arrays were freed. */
export function* checkCopies(fn: string, name: string, copies: Iterable<MeshData>): Generator<MeshData> {
  for (const copy of copies) {
    checkArrays(copy, fn, name);
    yield copy;
  }
}

/** The user's mask, as a function of spots. It is handed the same three of the engine's vectors every time. */
function wrapMask<Vectors extends MaskArguments>(
  fn: string,
  mask: (...vectors: Vectors) => number,
  [point, normal, uv]: Vectors,
): Request['mask'] {
  if (typeof mask !== 'function') wrongKind(fn, 'mask', 'a function');
  const call = mask as (...vectors: MaskArguments) => number;
  return (spot) => {
    writeXYZ(point, spot.point);
    writeXYZ(normal, spot.normal);
    return call(point, normal, uv && readUv(uv, spot));
  };
}

/**
 * The surface of a call. Beneath a named node, neither what is `placed` nor an earlier `createScatter` counts.
 * To `scatter`, a mesh stands for itself alone, and has its vertex normals whatever its material.
 */
export function readSurface<Node extends TreeNode<Node>, Mesh extends Node, Vectors extends MaskArguments>(
  fn: 'scatter' | 'createScatter',
  reader: SurfaceReader<Node, Mesh, Vectors>,
  meshes: Nodes<Node>,
  placed: readonly Node[],
  options: SurfaceOptions<Mesh, Vectors>,
): ScatterSurface {
  const name = fn === 'scatter' ? 'surfaceMesh' : 'surface';
  reader.checkMeshes(fn, meshes, options, name);
  const mask = options.mask === undefined ? undefined : wrapMask(fn, options.mask, reader.createMaskArguments());
  const named = new Set<unknown>([meshes].flat().map(unproxy));
  const excluded = placed.map(unproxy);

  function isBeneathNamed(mesh: Mesh): boolean {
    for (let node: Node | null = mesh; node; node = unproxy(node.parent)) {
      if (named.has(node) && (node === mesh || fn !== 'scatter' || !reader.hasTriangles(node))) return true;
      if (excluded.includes(node) || reader.isScatter(node)) return false;
    }
    return false;
  }

  const filter = (mesh: Mesh): boolean => isBeneathNamed(unproxy(mesh)) && (!options.filter || options.filter(mesh));
  const sources = requireMeshes(reader, fn, meshes, 'drawn', { filter }, null, name).map((mesh) => ({
    copies: checkCopies(fn, name, eachCopy(reader, mesh)),
    uvs: mask ? reader.readUvs(mesh) : null,
  }));
  return { name, sources, mask, smooth: fn === 'createScatter' && reader.heedsFlatShading ? undefined : true };
}
