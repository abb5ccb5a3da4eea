/**
 * Each piece of a decal is a child of its own host, so an engine copies them one by one, and in no known order. The copy of
 * the leader notes where its original's pieces and `meshes` are, and looks for their copies when it first needs them.
 */

/** An engine's scene graph. */
export interface Graph<Node> {
  parentOf(node: Node): Node | null;
  childrenOf(node: Node): readonly Node[];
}

/** The way from one node to another: some parents up, then down through the children at these indices. */
interface Route {
  readonly up: number;
  readonly down: readonly number[];
}

function findRoute<Node>(graph: Graph<Node>, from: Node | null, to: Node): Route | null {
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

function followRoute<Node>(graph: Graph<Node>, from: Node | null, { up, down }: Route): Node | null {
  let node = from;
  for (let i = 0; node && i < up; i++) node = graph.parentOf(node);
  for (const index of down) node = (node && graph.childrenOf(node)[index]) ?? null;
  return node;
}

function findBeneath<Node>(graph: Graph<Node>, node: Node, test: (node: Node) => boolean): Node | null {
  if (test(node)) return node;
  for (const child of graph.childrenOf(node)) {
    const found = findBeneath(graph, child, test);
    if (found) return found;
  }
  return null;
}

/** Visits every node of the tree that `node` is in. */
export function visitTree<Node>(graph: Graph<Node>, node: Node, visit: (node: Node) => void): void {
  const parent = graph.parentOf(node);
  if (parent) visitTree(graph, parent, visit);
  else {
    findBeneath(graph, node, (each) => {
      visit(each);
      return false;
    });
  }
}

/** A piece, by its mesh and by a token that its copies know it by without keeping it alive. */
interface Original<Node> {
  readonly mesh: Node;
  readonly token: object;
}

/** Where the followers and the `meshes` of a decal are, as seen from its host. */
export class CloneLinks<Node> {
  private readonly graph: Graph<Node>;
  private readonly followers: readonly { readonly token: object; readonly route: Route | null }[];
  private readonly meshes: readonly { readonly node: Node; readonly route: Route | null }[] | undefined;

  constructor(graph: Graph<Node>, host: Node | null, followers: readonly Original<Node>[], meshes?: readonly Node[]) {
    this.graph = graph;
    this.followers = followers.map(({ mesh, token }) => ({
      token,
      route: findRoute(graph, host, graph.parentOf(mesh) ?? mesh),
    }));
    this.meshes = meshes?.map((node) => ({ node, route: findRoute(graph, host, node) }));
  }

  /** The `meshes` of a copy that is on `host`. Those in another tree than the original's host stay as they were. */
  meshesFrom(host: Node): Node[] | undefined {
    return this.meshes?.flatMap(({ node, route }) => (route ? followRoute(this.graph, host, route) : node) ?? []);
  }

  /** The followers of a copy that is on `host`: of each, the first node in its part of the tree that `isCopyOf` it. */
  followersFrom(host: Node, isCopyOf: (node: Node, token: object) => boolean): Node[] {
    return this.followers.flatMap(({ token, route }) => {
      const top = route && followRoute(this.graph, host, { up: route.up, down: [] });
      return (top && findBeneath(this.graph, top, (node) => isCopyOf(node, token))) ?? [];
    });
  }
}
