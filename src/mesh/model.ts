/** A model as a set of meshes: what an engine must supply for the core to find and read them. */
import { outOfRange } from '../arguments.js';
import type { MeshData } from './mesh.js';

/** One drawn copy of a mesh. `instance` is −1 unless the mesh draws many: instanced, batched or thin-instanced. */
export interface Copy<Mesh> {
  readonly mesh: Mesh;
  readonly instance: number;
}

/** What an argument named `meshes` holds. */
export type Nodes<Node> = Node | readonly Node[];

/** Which meshes count beneath a named node: those that the engine's rays would meet, or those that are drawn. */
export type Rule = 'rays' | 'drawn';

export interface MeshFilter<Mesh> {
  filter?: (mesh: Mesh) => boolean;
}

/** How an engine tells which meshes an argument stands for. */
export interface MeshFinder<Node, Mesh> {
  /** Checks the kind of `meshes` and of a filter. An empty array passes. */
  checkMeshes(fn: string, meshes: Nodes<Node>, options: MeshFilter<Mesh>, name?: string): void;
  /** The meshes that count, in order and each once. `except` and its descendants never do. */
  findMeshes(meshes: Nodes<Node>, rule: Rule, options: MeshFilter<Mesh>, except?: Node | null): Mesh[];
  /** What each rule asks of a mesh, as an error puts it. */
  readonly ruleWords: Readonly<Record<Rule, string>>;
}

/** How an engine's meshes are read. */
export interface MeshReader<Node, Mesh> extends MeshFinder<Node, Mesh> {
  /** Brings up to date the matrices that the two reads would take as they are. */
  refreshSurface(mesh: Mesh): void;
  /** Fills `data` with one copy as it is drawn, and returns it. */
  readMesh(data: MeshData, mesh: Mesh, instance: number): MeshData;
  /** Fills `data` with each drawn copy in turn, and yields its instance. */
  readCopies(data: MeshData, mesh: Mesh): Iterable<number>;
}

/** `findMeshes` for a call that is made once: it checks `meshes`, and that some mesh counts. */
export function requireMeshes<Node, Mesh>(
  finder: MeshFinder<Node, Mesh>,
  fn: string,
  meshes: Nodes<Node>,
  rule: Rule,
  options: MeshFilter<Mesh>,
  except: Node | null = null,
  name = 'meshes',
): Mesh[] {
  finder.checkMeshes(fn, meshes, options, name);
  const found = finder.findMeshes(meshes, rule, options, except);
  if (found.length === 0) {
    outOfRange(fn, name, `or hold a mesh of triangles that is ${finder.ruleWords[rule]} and passes any filter`);
  }
  return found;
}
