/**
 * Each piece of a decal is a child of its own host, so an engine clones them one by one, in no known order. The clone of
 * the main piece records where the original's pieces and `meshes` are, and looks for their clones on first use.
 */

/** An engine's scene graph. */
export interface SceneGraph<Node> {
  parentOf(node: Node): Node | null;
  childrenOf(node: Node): readonly Node[];
}

/** A path through the scene graph: `up` parents up, then down through the children at the indices in `down`. */
interface Route {
  readonly up: number;
  readonly down: readonly number[];
}

function findRoute<Node>(graph: SceneGraph<Node>, from: Node | null, to: Node): Route | null {
  const above: Node[] = [];
  for (let node = from; node; node = graph.parentOf(node)) above.push(node);
  const down: number[] = [];
  let node = to;
  while (!above.includes(node)) {
    const parent = graph.parentOf(node);
    if (!parent) return null;
    down.unshift(graph.childrenOf(parent).indexOf(node));
    node = parent;
  }
  return { up: above.indexOf(node), down };
}

function followRoute<Node>(graph: SceneGraph<Node>, from: Node | null, { up, down }: Route): Node | null {
  let node = from;
  for (let i = 0; node && i < up; i++) node = graph.parentOf(node);
  for (const index of down) node = (node && graph.childrenOf(node)[index]) ?? null;
  return node;
}

/** Searches `node` and its descendants, depth first, for one that passes `test`. */
export function findBeneath<Node>(graph: SceneGraph<Node>, node: Node, test: (node: Node) => unknown): Node | null {
  if (test(node)) return node;
  for (const child of graph.childrenOf(node)) {
    const found = findBeneath(graph, child, test);
    if (found) return found;
  }
  return null;
}

/** A piece of the decal that is being cloned. Its clones know it by `token`, which does not keep it alive. */
type Original<Node> = { readonly mesh: Node; readonly token: object };

/** The paths from a decal's host to its secondary pieces and to the nodes of its `meshes` option. */
export class CloneLinks<Node> {
  private readonly graph: SceneGraph<Node>;
  private readonly pieces: readonly { readonly token: object; readonly route: Route | null }[];
  private readonly meshes: readonly { readonly node: Node; readonly route: Route | null }[] | undefined;

  constructor(graph: SceneGraph<Node>, host: Node | null, pieces: readonly Original<Node>[], meshes?: readonly Node[]) {
    const routeTo = (node: Node): Route | null => findRoute(graph, host, node);
    this.graph = graph;
    this.pieces = pieces.map(({ mesh, token }) => ({ token, route: routeTo(graph.parentOf(mesh) ?? mesh) }));
    this.meshes = meshes?.map((node) => ({ node, route: routeTo(node) }));
  }

  /** The `meshes` option for a clone on `host`. Nodes outside the original host's hierarchy stay the same. */
  meshesFrom(host: Node): Node[] | undefined {
    return this.meshes?.flatMap(({ node, route }) => (route ? followRoute(this.graph, host, route) : node) ?? []);
  }

  /** Finds the secondary pieces of a clone on `host`. Each is the first match under the common ancestor. */
  secondariesFrom(host: Node, isCopyOf: (node: Node, token: object) => boolean): Node[] {
    return this.pieces.flatMap(({ token, route }) => {
      const top = route && followRoute(this.graph, host, { up: route.up, down: [] });
      return (top && findBeneath(this.graph, top, (node) => isCopyOf(node, token))) ?? [];
    });
  }
}
