import { unproxy } from '../../unproxy.js';
import type { Coverage } from '../build/coverage.js';
import { Refitter } from '../build/refit.js';
import type { DecalVertices } from '../build/vertices.js';
import type { Attachment } from './attachment.js';
import { CloneLinks, findBeneath, type SceneGraph } from './clone-links.js';
import { type DrawOrder, POOL_ORDER, type Stacked } from './draw-order.js';
import type { Host, PieceGeometry } from './reader.js';
import type { DecalSettings } from './settings.js';
import { stackOf } from './stack.js';
import { createStackEntry, type StackEntry } from './stack-entry.js';

type Packed = 'positions' | 'normals' | 'uvs' | 'indices';
/** A piece's vertices. An adapter may replace the large arrays with the engine's own, so that none is held twice. */
export type KeptVertices = Omit<DecalVertices, Packed> & Readonly<Record<Packed, ArrayLike<number>>>;

/** The piece of each mesh. It is not a property of the mesh, which the engines would clone and serialize. */
const pieces = new WeakMap<object, object>();

/** The piece that an engine's mesh draws, as the adapter's own class. */
export function pieceOf<Class = DecalPiece<object, object>>(node: object): Class | undefined {
  return pieces.get(unproxy(node)) as Class | undefined;
}

/**
 * The part of a decal that lies on one mesh or instance, its host. The main piece is at the decal's centre, and its mesh
 * is the one that users hold. The others are secondary pieces. Each adapter has a subclass for its engine.
 */
export abstract class DecalPiece<Node extends object, Mesh extends Node> implements Stacked<Mesh> {
  abstract readonly mesh: Mesh;
  /** The main piece of a secondary piece. It is null on the main piece itself. */
  mainPiece: this | null = null;
  /** The stack entry and the coverage are null until the piece is shown. */
  stackEntry: StackEntry | null = null;
  coverage: Coverage | null = null;
  /** What the piece draws, so that a drag can put it back. It is null until the piece is shown. */
  vertices: KeptVertices | null = null;
  /** Where the decal's centre is on the host. Only a main piece and its clones have this. */
  attachment: Attachment | null = null;
  /** Identifies this piece to its clones, without keeping it alive. */
  readonly token = {};
  protected fit: Refitter | null = null;
  private readonly graph: SceneGraph<Node>;
  protected knownHost: Mesh | null = null;
  private knownSecondaries: readonly this[] = [];
  private knownSettings: DecalSettings<Node, Mesh> | null = null;
  /** On a clone, this is the token of the original. */
  private copyOf: object | null = null;
  /** Whether this is a clone of a secondary piece that has not yet looked for its main piece. */
  private awaitsMain = false;
  /** A clone keeps these until it has looked for its secondary pieces. */
  private links: CloneLinks<Node> | null = null;

  constructor(graph: SceneGraph<Node>, mesh: Mesh) {
    this.graph = graph;
    pieces.set(mesh, this);
  }

  /** Makes the mesh draw `geometry`, as a child of its host. */
  protected abstract display(geometry: PieceGeometry<Mesh>, isNewHost: boolean): void;
  /** Whether `node` can be the host of a clone that has been added to it. */
  protected abstract canLieOn(node: Node | null): node is Mesh;
  /** Whether `host` is in use, and still has the piece's instance. */
  protected abstract isHostPresent(host: Mesh, instance: number): boolean;
  /** Whether the piece would be drawn if its host were. */
  abstract isVisible(): boolean;
  abstract isDisposed(): boolean;
  abstract dispose(): void;

  /** The mesh that the piece lies on. A clone's host is the mesh that it has been added to. */
  get host(): Mesh | null {
    const parent = this.copyOf && unproxy(this.graph.parentOf(this.mesh));
    if (parent && parent !== this.knownHost && this.canLieOn(parent)) {
      this.leaveStack();
      this.knownHost = parent;
      this.enterStack();
    }
    return this.knownHost;
  }

  /** Returns the host with the piece's instance, or null if either is gone. */
  presentHost(): Host<Mesh> | null {
    const [host, entry] = [this.host, this.stackEntry];
    return host && entry && this.isHostPresent(host, entry.instance) ? { mesh: host, instance: entry.instance } : null;
  }

  drawOrder(): DrawOrder {
    const [host, entry] = [this.host, this.stackEntry];
    return host && entry ? stackOf(host).drawOrderOf(entry) : POOL_ORDER;
  }

  secondaryPieces(): readonly this[] {
    this.resolveLinks();
    return this.knownSecondaries;
  }

  /** Returns the decal's main piece. A cloned secondary piece first makes the clones in its hierarchy link up. */
  findMainPiece(): this {
    if (this.awaitsMain && !this.mainPiece) {
      this.awaitsMain = false;
      let root: Node = this.mesh;
      for (let node: Node | null = root; node; node = this.graph.parentOf(node)) root = node;
      findBeneath(this.graph, root, (node) => void pieceOf(node)?.resolveLinks());
    }
    return this.mainPiece ?? this;
  }

  /** Replaces this piece's secondary pieces, and returns the previous ones. */
  setSecondaries(secondaries: readonly this[]): readonly this[] {
    const before = this.secondaryPieces();
    this.knownSecondaries = secondaries;
    for (const piece of secondaries) piece.mainPiece = this;
    return before;
  }

  /** The settings that `moveDecal` starts from. They are null until the piece is shown. */
  settings(): DecalSettings<Node, Mesh> | null {
    this.resolveLinks();
    return this.knownSettings;
  }

  /** Puts `geometry` in the scene. `age` is the decal's serial number, which orders it among overlapping decals. */
  show(geometry: PieceGeometry<Mesh>, settings: DecalSettings<Node, Mesh>, age: number): void {
    const { host, mesh, decal } = geometry;
    const isNewHost = host.mesh !== this.host;
    this.leaveStack();
    this.knownHost = host.mesh;
    // Only the main piece needs `meshes`, and a ray is valid for one hit only.
    this.knownSettings = { ...settings, meshes: this.mainPiece ? undefined : settings.meshes, ray: undefined };
    this.stackEntry = createStackEntry(age, host.instance, decal, mesh);
    this.coverage = decal.coverage;
    this.vertices = decal;
    this.fit = Refitter.of(decal, mesh);
    this.display(geometry, isNewHost);
    this.enterStack();
  }

  /** Makes this a copy of `source`, after the engine has copied the mesh. */
  copy(source: this): void {
    const secondaries = source.secondaryPieces();
    this.copyOf = source.token;
    this.awaitsMain = source.mainPiece !== null || source.awaitsMain;
    this.links = source.links ?? new CloneLinks(this.graph, source.host, secondaries, source.knownSettings?.meshes);
    this.knownSettings = source.knownSettings && { ...source.knownSettings, meshes: undefined };
    this.stackEntry = source.stackEntry && { ...source.stackEntry };
    this.coverage = source.coverage;
    this.vertices = source.vertices;
    this.attachment = source.attachment;
    this.fit = source.fit?.fork() ?? null;
  }

  /** The secondary pieces known so far. It does not search for a clone's, since cloning may still be under way. */
  protected secondariesSoFar(): readonly this[] {
    return this.knownSecondaries;
  }

  protected enterStack(): void {
    if (this.knownHost && this.stackEntry) stackOf(this.knownHost).add(this.stackEntry);
  }

  protected leaveStack(): void {
    if (this.knownHost && this.stackEntry) stackOf(this.knownHost).delete(this.stackEntry);
  }

  private resolveLinks(): void {
    const { links } = this;
    const host = links && this.host;
    if (!links || !host) return;
    this.links = null;
    this.knownSettings &&= { ...this.knownSettings, meshes: links.meshesFrom(host) };
    const found = links.secondariesFrom(host, (node, token) => {
      const piece = pieceOf<this>(node);
      return piece?.copyOf === token && !piece.mainPiece;
    });
    this.setSecondaries(found.map((node) => pieceOf<this>(node) as this));
  }
}
