/** What a decal's mesh knows and does. */
import type { Material } from '@babylonjs/core/Materials/material.js';
import { Matrix } from '@babylonjs/core/Maths/math.vector.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { Node } from '@babylonjs/core/node.js';
import { Fit } from '../../../src/decal/build/refit.js';
import { BENEATH, createLayer, type DrawOrder, type Layer, stackOf } from '../../../src/decal/scene/draw-order.js';
import { Family, type Graph } from '../../../src/decal/scene/family.js';
import type { PieceGeometry } from '../../../src/decal/scene/print.js';
import type { DecalSettings } from '../../../src/decal/scene/settings.js';
import { watch } from '../../../src/decal/scene/watch.js';
import { isSurface, sourceOf } from '../mesh/mesh-data.js';
import { frontOf } from '../mesh/parts.js';
import { DepthBias, type Hosted } from './depth-bias.js';
import { type Follower, Frames, followInstance, setLocalMatrix } from './following.js';
import { rewind, setGeometry } from './geometry.js';
import { SortedSubMesh } from './sorting.js';

const pieces = new WeakMap<Node, Piece>();

export function pieceOf(node: Node): Piece | undefined {
  return pieces.get(node);
}

const GRAPH: Graph<Node> = {
  parentOf: (node) => node.parent,
  childrenOf: (node) => node.getChildren(),
  familyOf: (node) => pieceOf(node)?.family,
};

/** What is set on the leader is set on its followers. */
const SHARED = ['isVisible', 'visibility', 'material', 'isPickable', 'alphaIndex'] as const;

/** A mesh that has a material may clear the `sideOrientation` of the next, which is the user's. */
export function setMaterial(mesh: Mesh, material: Material | null): void {
  if (mesh.material === material) return;
  mesh.material = null;
  mesh.material = material;
}

export class Piece implements Hosted, Follower {
  readonly mesh: Mesh;
  readonly family = new Family(GRAPH);
  host: AbstractMesh | null = null;
  layer: Layer | null = null;
  /** What `moveDecal` starts from. */
  settings: DecalSettings<Node, AbstractMesh> | null = null;
  private readonly front: DepthBias;
  private readonly subMesh: SortedSubMesh;
  /** Of the thin instance, as last taken. */
  private readonly instanceMatrix = Matrix.Identity();
  private fit: Fit | null = null;
  private skinned = false;
  /** The `frontOf` that the triangles are wound for. */
  private winding = 1;
  /** A copy's host is the mesh that is its parent. */
  private copied = false;

  constructor(mesh: Mesh) {
    this.mesh = mesh;
    this.front = new DepthBias(mesh, this);
    this.subMesh = new SortedSubMesh(mesh, this);
    pieces.set(mesh, this);
    for (const key of SHARED) {
      watch(mesh, key, (value) => {
        if (key === 'material') this.faceOut();
        for (const follower of this.followers()) Object.assign(follower.mesh, { [key]: value });
      });
    }
    Frames.add(mesh, this);
    mesh.onDisposeObservable.addOnce(() => this.unstack());
  }

  followers(): Piece[] {
    this.findHost();
    return this.family
      .gather(this.host)
      .map((node) => pieceOf(node) as Piece)
      .filter(({ mesh }) => !mesh.isDisposed());
  }

  /** What the option `meshes` names. */
  meshes(): readonly Node[] | undefined {
    this.followers();
    return this.family.meshes;
  }

  drawOrder(): DrawOrder {
    this.findHost();
    return this.host && this.layer ? stackOf(this.host).drawOrderOf(this.layer) : BENEATH;
  }

  /** Makes the mesh show `print`, as a child of its host. */
  show({ host: { mesh: host, instance }, mesh: data, decal }: PieceGeometry<AbstractMesh>, age: number): void {
    const { mesh } = this;
    if (host !== this.host) {
      mesh.layerMask = host.layerMask;
      mesh.renderingGroupId = host.renderingGroupId;
      mesh.receiveShadows = host.receiveShadows;
    }
    this.unstack();
    this.host = mesh.parent = host;
    this.layer = createLayer(age, instance, decal, data);
    stackOf(host).add(this.layer);
    this.fit = Fit.of(decal, data);
    this.skinned = decal.joints.length > 0;
    this.winding = frontOf(mesh, mesh.material);
    setGeometry(mesh, decal, this.winding);
    this.cover();
    this.shareSkeleton(host);
    // Babylon would cull it by the bounds of its rest pose.
    mesh.alwaysSelectAsActiveMesh = this.fit !== null || this.skinned;
    if (!this.instanceMatrix.isIdentity()) setLocalMatrix(mesh, Matrix.IdentityToRef(this.instanceMatrix));
    if (instance >= 0) followInstance(mesh, this.instanceMatrix, sourceOf(host), instance);
    mesh.computeWorldMatrix(true);
  }

  /** Takes what the user may have set on `leader`. */
  lookLike({ mesh, front }: Piece): void {
    const { isVisible, visibility, isPickable } = mesh;
    Object.assign(this.mesh, { isVisible, visibility, isPickable }).setEnabled(mesh.isEnabled(false));
    setMaterial(this.mesh, mesh.material);
    this.front.ownIndex = front.ownIndex;
  }

  /** After Babylon has copied the mesh. */
  copy(source: Piece): void {
    source.findHost();
    this.family.inherit(source.family, source.host);
    // Each is refitted, rewound and moved by itself.
    this.mesh.makeGeometryUnique();
    this.cover();
    this.front.ownIndex = source.front.ownIndex;
    this.settings = source.settings;
    this.layer = source.layer && { ...source.layer };
    this.instanceMatrix.copyFrom(source.instanceMatrix);
    this.fit = source.fit?.fork() ?? null;
    this.skinned = source.skinned;
    this.winding = source.winding;
    this.copied = true;
  }

  follow(frames: Frames): void {
    this.findHost();
    this.faceOut();
    const { host, mesh, fit, layer } = this;
    if (!host || !layer || host.isDisposed()) return;
    this.family.gather(host);
    this.shareSkeleton(host);
    if (layer.instance >= 0) followInstance(mesh, this.instanceMatrix, sourceOf(host), layer.instance);
    const positions = fit && (mesh.getVerticesData('position') as Float32Array | null);
    if (positions && fit.update(positions, frames.readPose(host))) mesh.updateVerticesData('position', positions);
  }

  setInScene(present: boolean): void {
    const scene = this.mesh.getScene();
    // Babylon tells of an addition later, when it may have been undone.
    if (present && !scene.meshes.includes(this.mesh)) return;
    for (const { mesh } of this.followers()) {
      if (!present) scene.removeMesh(mesh);
      else if (!scene.meshes.includes(mesh)) scene.addMesh(mesh);
    }
  }

  private cover(): void {
    this.subMesh.cover();
    this.mesh.synchronizeInstances();
  }

  /** A material may have a `sideOrientation` of its own. */
  private faceOut(): void {
    const winding = frontOf(this.mesh, this.mesh.material);
    if (winding === this.winding) return;
    this.winding = winding;
    rewind(this.mesh);
    this.cover();
  }

  /** A copy of the host may have been given a skeleton of its own. */
  private shareSkeleton(host: AbstractMesh): void {
    const skeleton = this.skinned ? host.skeleton : null;
    if (this.mesh.skeleton === skeleton) return;
    this.mesh.skeleton = skeleton;
    if (skeleton?.needInitialSkinMatrix) this.mesh.updatePoseMatrix(sourceOf(host).getPoseMatrix());
  }

  private findHost(): void {
    const parent = this.mesh.parent as AbstractMesh | null;
    if (!this.copied || parent === this.host || !isSurface(parent) || parent.getTotalVertices() === 0) return;
    this.unstack();
    this.host = parent;
    if (this.layer) stackOf(parent).add(this.layer);
  }

  private unstack(): void {
    if (this.host && this.layer) stackOf(this.host).delete(this.layer);
  }
}
