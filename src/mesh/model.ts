/** A model as a set of meshes: what an engine must supply for the core to find and read them. */
import { outOfRange } from '../arguments.js';
import { unproxy } from '../unproxy.js';
import type { Instances } from './instances.js';
import type { MeshData } from './mesh.js';
import type { NodeReader } from './node-table.js';
import { truncate } from './submeshes.js';

/** One placement of a mesh. `instance` is its instance id, batch id or thin instance index, or −1 for a plain mesh. */
export interface DrawnCopy<Mesh> {
  readonly mesh: Mesh;
  readonly instance: number;
}

/** The type of an argument named `meshes`. */
export type Nodes<Node> = Node | readonly Node[];

/** Which descendants of a node that the user passed count: those that a raycast can hit, or those that are drawn. */
export type Rule = 'rays' | 'drawn';

export interface MeshFilter<Mesh> {
  filter?: (mesh: Mesh) => boolean;
}

/** The settings of one call of `findMeshes`. */
export interface MeshSearch<Node, Mesh> {
  filter: MeshFilter<Mesh>['filter'];
  rule: Rule;
  except: Node | null;
  /** The result, of which the first `count` are filled so far. */
  found: Mesh[];
  count: number;
}

/** Settings for `findMeshes` to fill. A caller that searches in every frame keeps one, so that nothing is allocated. */
export function createMeshSearch<Node, Mesh>(): MeshSearch<Node, Mesh> {
  return { filter: undefined, rule: 'rays', except: null, found: [], count: 0 };
}

/** The steps of `findMeshes`. `collect` adds what counts of one of the user's nodes, by `addMesh`. */
export function runMeshSearch<Node, Mesh>(
  search: MeshSearch<Node, Mesh>,
  meshes: Nodes<Node>,
  collect: (search: MeshSearch<Node, Mesh>, root: Node) => void,
): Mesh[] {
  const { found } = search;
  search.count = 0;
  if (Array.isArray(meshes)) for (let i = 0; i < meshes.length; i++) collect(search, meshes[i]);
  else collect(search, meshes as Node);
  truncate(found, search.count);
  // Duplicates are harmless to a raycast.
  return search.rule === 'drawn' && Array.isArray(meshes) && meshes.length > 1 ? [...new Set(found)] : found;
}

export function addMesh<Node, Mesh>(search: MeshSearch<Node, Mesh>, mesh: Mesh): void {
  search.found[search.count++] = unproxy(mesh);
}

/** How an engine's meshes are found and read. */
export interface MeshReader<Node, Mesh> extends NodeReader<Node | Mesh> {
  /** Checks the types of `meshes` and of the filter. An empty array passes. */
  checkMeshes(fn: string, meshes: Nodes<Node>, options: MeshFilter<Mesh>, name?: string): void;
  /**
   * Lists the meshes that count, in order, without `except` and its descendants. Under 'drawn' each is listed once. The
   * result holds no Vue proxies, but the filter is given proxies if `meshes` holds them, as the app expects.
   */
  findMeshes(
    meshes: Nodes<Node>,
    rule: Rule,
    options: MeshFilter<Mesh>,
    except?: Node | null,
    search?: MeshSearch<Node, Mesh>,
  ): Mesh[];
  /** The words with which an error message says what each rule requires of a mesh. */
  readonly ruleWords: Readonly<Record<Rule, string>>;

  /** Updates the matrices that `readMesh` and `readCopies` read without updating. */
  refreshSurface(mesh: Mesh): void;
  /** Fills `data` with the mesh, or one of its instances, as it is drawn, and returns `data`. */
  readMesh(data: MeshData, mesh: Mesh, instance: number): MeshData;
  /** Fills `data` with each drawn copy in turn, and yields its instance. */
  readCopies(data: MeshData, mesh: Mesh): Iterable<number>;

  // The remaining methods let a search skip a mesh or an instance without reading its triangles.

  /** Whether the mesh has no instances, skin or morph targets. */
  isRigid(mesh: Mesh): boolean;
  /** Stores the identity of a rigid mesh's positions in up to 2 `numbers` from `at`, and returns whether it changed. */
  updateShapeSnapshot(numbers: Float64Array, at: number, mesh: Mesh): boolean;
  /** The mesh's instances, or null if it is not instanced. `data` is scratch. */
  instancesOf(data: MeshData, mesh: Mesh): Instances | null;
}

/** `findMeshes` for a call that does not run every frame. It checks `meshes`, and throws if no mesh counts. */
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
