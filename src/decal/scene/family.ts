/**
 * Ties the pieces of a decal together. Each is a child of its own host, so an engine copies them one by one, and in no
 * known order. The copy of the leader, which is the mesh that users hold, finds its own followers when it first needs them.
 */

/** An engine's scene graph. */
export interface Graph<N> {
  parentOf(node: N): N | null;
  childrenOf(node: N): readonly N[];
  /** Undefined unless the node is a piece of a decal. */
  familyOf(node: N): Family<N> | undefined;
}

/** The way from one node to another: some parents up, then down through the children at these indices. */
interface Route {
  readonly up: number;
  readonly down: readonly number[];
}

function findRoute<N>(graph: Graph<N>, from: N | null, to: N): Route | null {
  const above: N[] = [];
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

function followRoute<N>(graph: Graph<N>, from: N | null, { up, down }: Route): N | null {
  let node = from;
  for (let i = 0; node && i < up; i++) node = graph.parentOf(node);
  for (const index of down) node = (node && graph.childrenOf(node)[index]) ?? null;
  return node;
}

/** What a copy knows of its original's relatives, as seen from the host. */
interface Heritage<N> {
  readonly followers: readonly { readonly mark: object; readonly route: Route | null }[];
  readonly meshes: readonly { readonly node: N; readonly route: Route | null }[] | undefined;
}

/** One piece's ties. */
export class Family<N> {
  /** Whether this piece follows another. */
  led = false;
  /** What the option `meshes` names. */
  meshes: readonly N[] | undefined = undefined;
  followers: N[] = [];
  private readonly graph: Graph<N>;
  /** Stands for this piece among its copies, without keeping it alive. */
  private readonly mark = {};
  private copyOf: object | null = null;
  private heritage: Heritage<N> | null = null;

  constructor(graph: Graph<N>) {
    this.graph = graph;
  }

  /** Makes this a copy of `source`, whose piece is on `host`. */
  inherit(source: Family<N>, host: N | null): void {
    const { graph } = this;
    source.gather(host);
    this.copyOf = source.mark;
    this.heritage = source.heritage ?? {
      followers: source.followers.map((node) => ({
        mark: (graph.familyOf(node) as Family<N>).mark,
        route: findRoute(graph, host, graph.parentOf(node) ?? node),
      })),
      meshes: source.meshes?.map((node) => ({ node, route: findRoute(graph, host, node) })),
    };
  }

  /** Brings `followers` and `meshes` up to date for a piece that is on `host`, and returns the followers. */
  gather(host: N | null): readonly N[] {
    if (this.heritage && host) this.claim(this.heritage, host);
    return this.followers;
  }

  private claim({ followers, meshes }: Heritage<N>, host: N): void {
    const { graph } = this;
    this.heritage = null;
    this.meshes = meshes?.flatMap(({ node, route }) => (route ? followRoute(graph, host, route) : node) ?? []);
    for (const { mark, route } of followers) {
      const top = route && followRoute(graph, host, { up: route.up, down: [] });
      const found = top && this.findCopy(top, mark);
      if (!found) continue;
      (graph.familyOf(found) as Family<N>).led = true;
      this.followers.push(found);
    }
  }

  private findCopy(node: N, mark: object): N | null {
    const family = this.graph.familyOf(node);
    if (family?.copyOf === mark && !family.led) return node;
    for (const child of this.graph.childrenOf(node)) {
      const found = this.findCopy(child, mark);
      if (found) return found;
    }
    return null;
  }
}
