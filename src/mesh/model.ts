/** A model as a set of meshes: what an engine must supply for the core to find and read them. */
import { outOfRange } from '../arguments.js';
import type { Instances } from './instances.js';
import type { MeshData } from './mesh.js';
import type { NodeReader } from './node-table.js';

/** One drawn copy of a mesh. `instance` is −1 unless the mesh draws many: instanced, batched or thin-instanced. */
export interface Copy<Mesh> {
  readonly mesh: Mesh;
  readonly instance: number;
}

/** What an argument named `meshes` holds. */
export type Nodes<Node> = Node | readonly Node[];

/** Which meshes count beneath a named node: those that are open to rays, or those that are drawn. */
export type Rule = 'rays' | 'drawn';

export interface MeshFilter<Mesh> {
  filter?: (mesh: Mesh) => boolean;
}

/** The settings of one call of `findMeshes`. */
export type MeshSearch<Node, Mesh> = MeshFilter<Mesh> & { readonly rule: Rule; readonly except: Node | null };

/** How an engine's meshes are found and read. */
export interface MeshReader<Node, Mesh> extends NodeReader<Node | Mesh> {
  /** Checks the kind of `meshes` and of a filter. An empty array passes. */
  checkMeshes(fn: string, meshes: Nodes<Node>, options: MeshFilter<Mesh>, name?: string): void;
  /**
   * The meshes that count, in order; under 'drawn', each once. `except` and its descendants never do.
   * None is a Vue proxy. But a filter gets proxies if `meshes` holds them, as the app would if it walked the same nodes.
   */
  findMeshes(meshes: Nodes<Node>, rule: Rule, options: MeshFilter<Mesh>, except?: Node | null): Mesh[];
  /** What each rule asks of a mesh, as an error puts it. */
  readonly ruleWords: Readonly<Record<Rule, string>>;

  /** Brings up to date the matrices that the two reads would take as they are. */
  refreshSurface(mesh: Mesh): void;
  /** Fills `data` with one copy as it is drawn, and returns it. */
  readMesh(data: MeshData, mesh: Mesh, instance: number): MeshData;
  /** Fills `data` with each drawn copy in turn, and yields its instance. */
  readCopies(data: MeshData, mesh: Mesh): Iterable<number>;

  // The rest lets a search pass a mesh or an instance by, without reading it.

  /** Whether the mesh draws one copy, and cannot be posed. */
  isRigid(mesh: Mesh): boolean;
  /** Keeps what stands for a rigid mesh's positions, in up to 2 `numbers` from `at`. Returns whether that has changed. */
  noteShape(numbers: Float64Array, at: number, mesh: Mesh): boolean;
  /** Null for a mesh that draws one copy. `data` is room to work. */
  instancesOf(data: MeshData, mesh: Mesh): Instances | null;
}

/** `findMeshes` for a call that is made once: it checks `meshes`, and that some mesh counts. */
export function requireMeshes<Node, Mesh>(
  reader: MeshReader<Node, Mesh>,
  fn: string,
  meshes: Nodes<Node>,
  rule: Rule,
  options: MeshFilter<Mesh>,
  except: Node | null = null,
  name = 'meshes',
): Mesh[] {
  reader.checkMeshes(fn, meshes, options, name);
  const found = reader.findMeshes(meshes, rule, options, except);
  if (found.length === 0) {
    outOfRange(fn, name, `or hold a mesh of triangles that is ${reader.ruleWords[rule]} and passes any filter`);
  }
  return found;
}
