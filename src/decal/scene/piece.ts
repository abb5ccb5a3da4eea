import { unproxy } from '../../unproxy.js';
import type { Coverage } from '../build/coverage.js';
import { Fit } from '../build/refit.js';
import { CloneLinks, type Graph, visitTree } from './clone-links.js';
import { BENEATH, type DrawOrder, type Hosted } from './draw-order.js';
import { createLayer, type Layer } from './stack-entry.js';
import type { Placement } from './attachment.js';
import type { PieceGeometry } from './print.js';
import type { Host } from './reader.js';
import type { DecalSettings } from './settings.js';
import { stackOf } from './stack.js';

/** By mesh. Not a property of it, which the engines would copy and save. */
const pieces = new WeakMap<object, object>();

/** The piece that an engine's mesh draws, as the adapter's own class. */
export function pieceOf<Class = DecalPiece<object, object>>(node: object): Class | undefined {
  return pieces.get(unproxy(node)) as Class | undefined;
}

/**
 * The part of a decal that lies on one mesh or instance, its host, and the engine's mesh that draws it. The piece at the
 * centre is the leader, which users hold; the others are its followers. An adapter supplies what names its engine.
 */
export abstract class DecalPiece<Node extends object, Mesh extends Node> implements Hosted<Mesh> {
  abstract readonly mesh: Mesh;
  /** Null unless this is a follower. */
  leader: this | null = null;
  /** These are null until the piece is shown. */
  layer: Layer | null = null;
  coverage: Coverage | null = null;
  /** Of a leader, or of a copy of one. */
  placement: Placement | null = null;
  /** Stands for this piece among its copies, without keeping it alive. */
  readonly token = {};
  protected fit: Fit | null = null;
  private readonly graph: Graph<Node>;
  protected knownHost: Mesh | null = null;
  private knownFollowers: readonly this[] = [];
  private knownSettings: DecalSettings<Node, Mesh> | null = null;
  /** Of a copy, its original's token. */
  private copyOf: object | null = null;
  /** Whether this is the copy of a follower, and has not asked for its leader. */
  private awaitsLeader = false;
  /** Of a copy, until it has looked for its followers. */
  private links: CloneLinks<Node> | null = null;

  constructor(graph: Graph<Node>, mesh: Mesh) {
    this.graph = graph;
    pieces.set(mesh, this);
  }

  /** Makes the mesh draw `geometry`, as a child of its host. */
  protected abstract display(geometry: PieceGeometry<Mesh>, isNewHost: boolean): void;
  /** Whether a copy that is a child of `node` lies on it. */
  protected abstract canLieOn(node: Node | null): node is Mesh;
  /** Whether `host` is in use, and still has the piece's instance. */
  protected abstract isHostPresent(host: Mesh, instance: number): boolean;
  /** Whether the piece would be drawn if its host were. */
  abstract isVisible(): boolean;
  abstract isDisposed(): boolean;
  abstract dispose(): void;

  /** A copy's host is the mesh that it has been added to. */
  get host(): Mesh | null {
    const parent = this.copyOf && unproxy(this.graph.parentOf(this.mesh));
    if (parent && parent !== this.knownHost && this.canLieOn(parent)) {
      this.leaveStack();
      this.knownHost = parent;
      this.enterStack();
    }
    return this.knownHost;
  }

  /** The host with the piece's instance. Null if either is gone. */
  presentHost(): Host<Mesh> | null {
    const { host, layer } = this;
    return host && layer && this.isHostPresent(host, layer.instance) ? { mesh: host, instance: layer.instance } : null;
  }

  drawOrder(): DrawOrder {
    const { host, layer } = this;
    return host && layer ? stackOf(host).drawOrderOf(layer) : BENEATH;
  }

  followers(): readonly this[] {
    this.resolveLinks();
    return this.knownFollowers;
  }

  /** This piece, or the one that it follows. A copy of that may not have looked for its followers yet. */
  findLeader(): this {
    if (this.awaitsLeader && !this.leader) {
      this.awaitsLeader = false;
      visitTree(this.graph, this.mesh, (node) => pieceOf(node)?.resolveLinks());
    }
    return this.leader ?? this;
  }

  /** Makes `followers` this piece's, and returns those that were. */
  lead(followers: readonly this[]): readonly this[] {
    const before = this.followers();
    this.knownFollowers = followers;
    for (const follower of followers) follower.leader = this;
    return before;
  }

  /** What `moveDecal` starts from. Null until the piece is shown. */
  settings(): DecalSettings<Node, Mesh> | null {
    this.resolveLinks();
    return this.knownSettings;
  }

  /** `age` is the decal's, and sets its place among others. */
  show(geometry: PieceGeometry<Mesh>, settings: DecalSettings<Node, Mesh>, age: number): void {
    const { host, mesh, decal } = geometry;
    const isNewHost = host.mesh !== this.host;
    this.leaveStack();
    this.knownHost = host.mesh;
    // Only a leader spreads to `meshes`, and a ray belongs to one hit.
    this.knownSettings = { ...settings, meshes: this.leader ? undefined : settings.meshes, ray: undefined };
    this.layer = createLayer(age, host.instance, decal, mesh);
    this.coverage = decal.coverage;
    this.fit = Fit.of(decal, mesh);
    this.display(geometry, isNewHost);
    this.enterStack();
  }

  /** Makes this a copy of `source`, after the engine has copied the mesh. */
  copy(source: this): void {
    const followers = source.followers();
    this.copyOf = source.token;
    this.awaitsLeader = source.leader !== null || source.awaitsLeader;
    this.links = source.links ?? new CloneLinks(this.graph, source.host, followers, source.knownSettings?.meshes);
    this.knownSettings = source.knownSettings && { ...source.knownSettings, meshes: undefined };
    this.layer = source.layer && { ...source.layer };
    this.coverage = source.coverage;
    this.placement = source.placement;
    this.fit = source.fit?.fork() ?? null;
  }

  /** The followers, without looking for those of a copy, which may still be in the making. */
  protected followersSoFar(): readonly this[] {
    return this.knownFollowers;
  }

  protected enterStack(): void {
    if (this.knownHost && this.layer) stackOf(this.knownHost).add(this.layer);
  }

  protected leaveStack(): void {
    if (this.knownHost && this.layer) stackOf(this.knownHost).delete(this.layer);
  }

  private resolveLinks(): void {
    const { links } = this;
    const host = links && this.host;
    if (!links || !host) return;
    this.links = null;
    this.knownSettings &&= { ...this.knownSettings, meshes: links.meshesFrom(host) };
    const found = links.followersFrom(host, (node, token) => {
      const piece = pieceOf<this>(node);
      return piece?.copyOf === token && !piece.leader;
    });
    this.lead(found.map((node) => pieceOf<this>(node) as this));
  }
}
