/** The Babylon side of a decal's piece: the part of the decal that lies on one mesh or instance, its host. */
import type { Camera } from '@babylonjs/core/Cameras/camera.js';
import { Matrix } from '@babylonjs/core/Maths/math.vector.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Node } from '@babylonjs/core/node.js';
import { DecalPiece } from '../../../src/decal/scene/piece.js';
import type { Host, PieceGeometry } from '../../../src/decal/scene/reader.js';
import { copyUserValues, inheritAgain, reapplyShared, setDefault } from '../../../src/decal/scene/shared-properties.js';
import { unproxy } from '../../../src/unproxy.js';
import { hasTriangles, sourceOf } from '../mesh/mesh-data.js';
import { frontOf } from '../mesh/submeshes.js';
import type { Overlay } from './depth-bias.js';
import { reverseWinding, setGeometry } from './geometry.js';
import { FrameUpdates, placeOnInstance, setLocalMatrix, type UpdatedPiece } from './host-sync.js';
import { masterOf, shownLod } from './lods.js';
import { GRAPH } from './reader.js';
import { SortedSubMesh } from './sorting.js';

export class BabylonPiece extends DecalPiece<Node, AbstractMesh> implements UpdatedPiece {
  readonly mesh: Overlay;
  private readonly subMesh: SortedSubMesh;
  /** The matrix last copied from the host's thin instance. */
  private readonly instanceMatrix = Matrix.Identity();
  private skinned = false;
  /** The result of `frontOf` (1 or −1) that the triangles are currently wound for. */
  private winding = 1;
  /** Whether the piece is shown and hidden as its parent, the master mesh, switches LOD. */
  private switchesWithLod = false;
  /** The coarser LOD that this piece lies on. Null if it is on the master. */
  private lodMesh: AbstractMesh | null = null;

  constructor(mesh: Overlay) {
    super(GRAPH, mesh);
    this.mesh = mesh;
    this.subMesh = new SortedSubMesh(mesh, this);
    FrameUpdates.add(mesh, this);
    mesh.onDisposeObservable.addOnce(() => this.leaveStack());
  }

  protected display({ host: target, decal }: PieceGeometry<AbstractMesh>, isNewHost: boolean): void {
    const { mesh: host, instance, master } = target;
    const { mesh } = this;
    if (isNewHost) {
      if (this.mainPiece) inheritAgain(mesh, this.mainPiece.mesh);
      setDefault(mesh, 'layerMask', (master ?? host).layerMask);
      setDefault(mesh, 'renderingGroupId', host.renderingGroupId);
      setDefault(mesh, 'receiveShadows', host.receiveShadows);
    }
    if (this.mainPiece) mesh.setEnabled(this.mainPiece.mesh.isEnabled(false));
    reapplyShared(mesh, this.mainPiece?.mesh);
    mesh.parent = master ?? masterOf(host);
    this.switchesWithLod = master !== undefined;
    const lodMesh = master && master !== host ? host : null;
    // A serialized piece loads as a plain mesh, which would be drawn at every LOD.
    if (lodMesh || this.lodMesh) mesh.doNotSerialize = lodMesh !== null;
    this.lodMesh = lodMesh;
    this.skinned = decal.joints.length > 0;
    this.winding = frontOf(mesh, mesh.material);
    setGeometry(mesh, decal, this.winding);
    this.spanGeometry();
    this.shareSkeleton(host);
    // Babylon would cull a deforming piece by the bounds of its rest pose.
    mesh.alwaysSelectAsActiveMesh = this.fit !== null || this.skinned;
    if (!this.instanceMatrix.isIdentity()) setLocalMatrix(mesh, Matrix.IdentityToRef(this.instanceMatrix));
    if (instance >= 0) placeOnInstance(mesh, this.instanceMatrix, sourceOf(host), instance);
    mesh.computeWorldMatrix(true);
  }

  protected canLieOn(node: Node | null): node is AbstractMesh {
    return !this.lodMesh && hasTriangles(node as AbstractMesh) && (node as AbstractMesh).getTotalVertices() > 0;
  }

  protected isHostPresent(host: AbstractMesh, instance: number): boolean {
    return !host.isDisposed() && (instance < 0 || instance < sourceOf(host).thinInstanceCount);
  }

  override presentHost(): Host<AbstractMesh> | null {
    const host = super.presentHost();
    return host && this.lodMesh ? { ...host, master: this.mesh.parent as AbstractMesh } : host;
  }

  /** The piece that Babylon draws this one through, if this is on a coarser LOD. That is the master's, if it has one. */
  carrier(): this | null {
    if (!this.lodMesh) return null;
    const carrier = this.findAmongLods((piece) => !piece.lodMesh) ?? this.findAmongLods(() => true);
    return carrier === this ? null : carrier;
  }

  /** The mesh to draw for this piece from `camera`. The piece on the master also serves for an LOD that has no piece. */
  meshAtShownLod(camera: Camera): AbstractMesh | null {
    const master = this.master();
    if (!master) return this.lodMesh ? null : this.mesh;
    const shown = shownLod(master, camera);
    if (!shown) return null;
    if (shown === master && !this.lodMesh) return this.mesh;
    const piece =
      this.findAmongLods(({ lodMesh }) => lodMesh === shown) ?? this.findAmongLods(({ lodMesh }) => !lodMesh);
    // Babylon tests and updates only the mesh that it asks.
    if (!piece || (piece !== this && !piece.isVisible())) return null;
    piece.mesh.computeWorldMatrix();
    return piece.mesh;
  }

  /** Searches the decal's pieces on all LODs of this piece's mesh or instance, itself included. */
  findAmongLods(test: (piece: this) => boolean): this | null {
    if (!this.switchesWithLod) return null;
    const main = this.mainPiece ?? this;
    if (this.isOnSameCopy(main) && test(main)) return main;
    for (const piece of main.secondariesSoFar()) if (this.isOnSameCopy(piece) && test(piece)) return piece;
    return null;
  }

  /** The piece's thin instance, or −1. */
  thinInstance(): number {
    return Math.max(this.stackEntry?.instance ?? -1, -1);
  }

  isVisible(): boolean {
    const { mesh } = this;
    return mesh.isVisible && mesh.visibility > 0 && mesh.isEnabled(false);
  }

  isDisposed(): boolean {
    return this.mesh.isDisposed();
  }

  dispose(): void {
    this.mesh.dispose();
  }

  /** A secondary piece is disposed along with its host, and the main piece is not notified. */
  override secondaryPieces(): readonly this[] {
    return super.secondaryPieces().filter((piece) => !piece.isDisposed());
  }

  override copy(source: this): void {
    const { mesh } = this;
    this.instanceMatrix.copyFrom(source.instanceMatrix);
    this.skinned = source.skinned;
    this.winding = source.winding;
    this.switchesWithLod = source.switchesWithLod;
    this.lodMesh = this.knownHost = source.lodMesh;
    mesh.doNotSerialize = source.mesh.doNotSerialize;
    // A clone needs its own geometry, because it is deformed, rewound and moved independently.
    mesh.makeGeometryUnique();
    this.spanGeometry();
    copyUserValues(mesh, source.mesh, source.mainPiece?.mesh);
    super.copy(source);
  }

  /** Called after a property that secondary pieces inherit was set on the mesh. */
  onChanged(): void {
    this.faceOut();
    for (const secondary of this.secondaryPieces()) {
      // The getters already return the new value, but only Babylon's setters update the shader and the lights.
      reapplyShared(secondary.mesh, this.mesh);
      secondary.faceOut();
    }
  }

  syncWithHost(updates: FrameUpdates): void {
    const { host, mesh, fit, stackEntry } = this;
    this.faceOut();
    if (!host || !stackEntry || host.isDisposed()) return;
    super.secondaryPieces();
    this.shareSkeleton(host);
    if (stackEntry.instance >= 0) placeOnInstance(mesh, this.instanceMatrix, sourceOf(host), stackEntry.instance);
    const positions = fit && (mesh.getVerticesData('position') as Float32Array | null);
    if (positions && fit.update(positions, updates.readPosedHost(host))) mesh.updateVerticesData('position', positions);
  }

  setInScene(present: boolean): void {
    const scene = this.mesh.getScene();
    // Babylon reports an added mesh asynchronously, so it may have been removed again.
    if (present && !scene.meshes.includes(this.mesh)) return;
    for (const { mesh } of this.secondaryPieces()) {
      if (!present) scene.removeMesh(mesh);
      else if (!scene.meshes.includes(mesh)) scene.addMesh(mesh);
    }
  }

  /** The mesh or instance whose LODs this piece switches with, unless the app has taken the piece off it. */
  private master(): AbstractMesh | null {
    const parent = this.switchesWithLod ? (unproxy(this.mesh.parent) as AbstractMesh | null) : null;
    return parent?.getLOD && (this.lodMesh || parent === this.host) ? parent : null;
  }

  /** Whether `other` lies on an LOD of this piece's mesh or instance. */
  private isOnSameCopy(other: this): boolean {
    const own = this.mesh.parent;
    const { parent } = other.mesh;
    const isSibling = parent === own || unproxy(parent) === unproxy(own);
    return isSibling && other.switchesWithLod && other.thinInstance() === this.thinInstance() && !other.isDisposed();
  }

  private spanGeometry(): void {
    this.subMesh.spanGeometry();
    this.mesh._drawCache.reset();
    this.mesh.synchronizeInstances();
  }

  /** Keeps the triangles facing outward, since a material may have its own `sideOrientation`. */
  private faceOut(): void {
    const winding = frontOf(this.mesh, this.mesh.material);
    if (winding === this.winding) return;
    this.winding = winding;
    reverseWinding(this.mesh);
    this.spanGeometry();
  }

  /** Uses the host's current skeleton, since a clone of the host may have been given its own. */
  private shareSkeleton(host: AbstractMesh): void {
    const skeleton = this.skinned ? host.skeleton : null;
    if (this.mesh.skeleton === skeleton) return;
    this.mesh.skeleton = skeleton;
    if (skeleton?.needInitialSkinMatrix) this.mesh.updatePoseMatrix(sourceOf(host).getPoseMatrix());
  }
}
