/** What a decal's mesh knows and does. The mesh itself is plain or skinned, as its host is. */
import type { BufferGeometry, Mesh, Object3D } from 'three';
import { Fit } from '../../../src/decal/build/refit.js';
import { BENEATH, createLayer, type DrawOrder, type Layer, stackOf } from '../../../src/decal/scene/draw-order.js';
import { Family, type Graph } from '../../../src/decal/scene/family.js';
import type { PieceGeometry } from '../../../src/decal/scene/print.js';
import type { DecalSettings } from '../../../src/decal/scene/settings.js';
import { watch } from '../../../src/decal/scene/watch.js';
import { isSkinned, isSurface } from '../mesh/mesh-data.js';
import { DepthBias, type Hosted } from './depth-bias.js';
import { forgetPose, InstanceTie, readPose } from './following.js';
import { toGeometry } from './geometry.js';

const pieces = new WeakMap<Object3D, Piece>();

export function pieceOf(node: Object3D): Piece | undefined {
  return pieces.get(node);
}

const GRAPH: Graph<Object3D> = {
  parentOf: (node) => node.parent,
  childrenOf: (node) => node.children,
  familyOf: (node) => pieceOf(node)?.family,
};

/** What is set on the leader is set on its followers. */
const SHARED = ['visible', 'material', 'renderOrder', 'raycast'] as const;

export class Piece implements Hosted {
  readonly mesh: Mesh;
  readonly family = new Family(GRAPH);
  readonly front: DepthBias;
  host: Mesh | null = null;
  layer: Layer | null = null;
  /** What `moveDecal` starts from. */
  settings: DecalSettings<Object3D, Mesh> | null = null;
  /** The `frustumCulled` that was set. */
  culled = true;
  disposed = false;
  private fit: Fit | null = null;
  private tie: InstanceTie | null = null;
  /** A copy's host is the mesh that it is added to. */
  private copied = false;

  constructor(mesh: Mesh) {
    this.mesh = mesh;
    this.front = new DepthBias(mesh, this);
    pieces.set(mesh, this);
    for (const key of SHARED) {
      watch(mesh, key, (value) => {
        for (const follower of this.followers()) Object.assign(follower.mesh, { [key]: value });
      });
    }
    mesh.addEventListener('added', () => this.onAdded());
    mesh.addEventListener('removed', () => this.onRemoved());
  }

  followers(): Piece[] {
    return this.family.gather(this.host).map((node) => pieceOf(node) as Piece);
  }

  drawOrder(): DrawOrder {
    return this.host && this.layer ? stackOf(this.host).drawOrderOf(this.layer) : BENEATH;
  }

  /** Makes the mesh show `print`, as a child of its host. */
  show({ host: { mesh: host, instance }, mesh: data, decal }: PieceGeometry<Mesh>, age: number): void {
    const { mesh } = this;
    if (host !== this.host) {
      mesh.layers.mask = host.layers.mask;
      mesh.receiveShadow = host.receiveShadow;
    }
    this.unstack();
    this.host = host;
    this.layer = createLayer(age, instance, decal, data);
    this.fit = Fit.of(decal, data);
    this.tie = InstanceTie.of(host, instance);
    this.tie?.tieTo(host);
    this.setGeometry(toGeometry(decal));
    // three would cull it by the bounds of its first pose.
    mesh.frustumCulled = decal.anchors.length === 0 && decal.joints.length === 0;
    mesh.matrix.identity().decompose(mesh.position, mesh.quaternion, mesh.scale);
    if (mesh.parent === host) stackOf(host).add(this.layer);
    else host.add(mesh);
    this.shareSkeleton(host);
    mesh.updateMatrixWorld(true);
    forgetPose(host);
  }

  /** Takes what the user may have set on `leader`. */
  lookLike({ mesh, front }: Piece): void {
    const { visible, material, raycast, castShadow } = mesh;
    Object.assign(this.mesh, { visible, material, raycast, castShadow });
    this.front.ownOrder = front.ownOrder;
  }

  /** After three has copied the mesh. */
  copy(source: Piece): void {
    this.lookLike(source);
    this.family.inherit(source.family, source.host);
    // Each is refitted, moved and disposed by itself.
    this.setGeometry(source.mesh.geometry.clone(), false);
    this.settings = source.settings;
    this.culled = source.culled;
    this.layer = source.layer && { ...source.layer };
    this.fit = source.fit?.fork() ?? null;
    this.tie = source.tie?.fork() ?? null;
    this.copied = true;
  }

  /** Sets the mesh's matrix to that of its instance, if it is on one. */
  placeOnInstance(): boolean {
    return this.tie?.place(this.mesh) ?? false;
  }

  /** Whenever three updates the scene. */
  follow(): void {
    const { host, mesh, fit, layer } = this;
    if (!host || !layer) return;
    this.family.gather(host);
    this.shareSkeleton(host);
    if (!fit || (this.tie && layer.instance >= (host as Mesh & { count: number }).count)) return;
    const { position } = mesh.geometry.attributes;
    if (!fit.update(position.array as Float32Array, readPose(host, layer.instance, mesh))) return;
    position.needsUpdate = true;
    mesh.geometry.boundingBox = mesh.geometry.boundingSphere = null;
  }

  /** A copy of the host may have been given a skeleton of its own. */
  private shareSkeleton(host: Mesh): void {
    const { mesh } = this;
    if (!('bindMatrix' in mesh) || !isSkinned(host)) return;
    const skinned = mesh as typeof host;
    skinned.bindMode = host.bindMode;
    if (skinned.skeleton !== host.skeleton || !skinned.bindMatrix.equals(host.bindMatrix)) {
      skinned.bind(host.skeleton, host.bindMatrix);
    }
  }

  private setGeometry(geometry: BufferGeometry, ownsOld = true): void {
    const old = this.mesh.geometry;
    this.mesh.geometry = geometry;
    if (ownsOld) old.dispose();
    geometry.addEventListener('dispose', () => {
      if (this.mesh.geometry !== geometry) return;
      this.disposed = true;
      for (const { mesh } of this.followers()) mesh.geometry.dispose();
    });
  }

  private unstack(): void {
    if (this.host && this.layer) stackOf(this.host).delete(this.layer);
  }

  private onAdded(): void {
    const parent = this.mesh.parent ?? undefined;
    if (this.copied && parent !== this.host && isSurface(parent)) {
      this.host = parent;
      this.tie?.tieTo(parent);
    }
    if (this.host && this.layer) stackOf(this.host).add(this.layer);
    // Not `followers()`: a copy is added while its relatives are still being made.
    for (const node of this.family.followers) if (!node.parent) pieceOf(node)?.host?.add(node);
  }

  private onRemoved(): void {
    this.unstack();
    for (const { mesh } of this.followers()) mesh.removeFromParent();
  }
}
