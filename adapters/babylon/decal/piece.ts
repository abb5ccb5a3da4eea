/** What a piece of a decal does with Babylon's objects. */
import type { Camera } from '@babylonjs/core/Cameras/camera.js';
import { Matrix } from '@babylonjs/core/Maths/math.vector.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Node } from '@babylonjs/core/node.js';
import { DecalPiece } from '../../../src/decal/scene/piece.js';
import type { PieceGeometry } from '../../../src/decal/scene/print.js';
import type { Host } from '../../../src/decal/scene/reader.js';
import { copyGiven, inheritAgain, renewShared, setDefault } from '../../../src/decal/scene/shared-properties.js';
import { unproxy } from '../../../src/unproxy.js';
import { hasTriangles, sourceOf } from '../mesh/mesh-data.js';
import { frontOf } from '../mesh/submeshes.js';
import type { Overlay } from './depth-bias.js';
import { FrameUpdates, followInstance, setLocalMatrix, type Updated } from './following.js';
import { rewind, setGeometry } from './geometry.js';
import { masterOf } from './levels.js';
import { GRAPH } from './reader.js';
import { SortedSubMesh } from './sorting.js';

export class BabylonPiece extends DecalPiece<Node, AbstractMesh> implements Updated {
  readonly mesh: Overlay;
  private readonly subMesh: SortedSubMesh;
  /** Of the thin instance, as last taken. */
  private readonly instanceMatrix = Matrix.Identity();
  private skinned = false;
  /** The `frontOf` that the triangles are wound for. */
  private winding = 1;
  /** Whether the piece comes and goes with the LOD of its parent, the master. */
  private switches = false;
  /** The coarser LOD that this piece lies on. Null if it is on the master. */
  private level: AbstractMesh | null = null;

  constructor(mesh: Overlay) {
    super(GRAPH, mesh);
    this.mesh = mesh;
    this.subMesh = new SortedSubMesh(mesh, this);
    FrameUpdates.add(mesh, this);
    mesh.onDisposeObservable.addOnce(() => this.leaveStack());
  }

  protected display(
    { host: { mesh: host, instance, master }, decal }: PieceGeometry<AbstractMesh>,
    isNewHost: boolean,
  ): void {
    const { mesh } = this;
    if (isNewHost) {
      if (this.leader) inheritAgain(mesh, this.leader.mesh);
      setDefault(mesh, 'layerMask', (master ?? host).layerMask);
      setDefault(mesh, 'renderingGroupId', host.renderingGroupId);
      setDefault(mesh, 'receiveShadows', host.receiveShadows);
    }
    if (this.leader) mesh.setEnabled(this.leader.mesh.isEnabled(false));
    renewShared(mesh, this.leader?.mesh);
    mesh.parent = master ?? masterOf(host);
    this.switches = master !== undefined;
    const level = master && master !== host ? host : null;
    // A saved piece is a plain mesh, which would be drawn at every level.
    if (level || this.level) mesh.doNotSerialize = level !== null;
    this.level = level;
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

  protected canLieOn(node: Node | null): node is AbstractMesh {
    return !this.level && hasTriangles(node as AbstractMesh) && (node as AbstractMesh).getTotalVertices() > 0;
  }

  protected isHostPresent(host: AbstractMesh, instance: number): boolean {
    return !host.isDisposed() && (instance < 0 || instance < sourceOf(host).thinInstanceCount);
  }

  override presentHost(): Host<AbstractMesh> | null {
    const host = super.presentHost();
    return host && this.level ? { ...host, master: this.mesh.parent as AbstractMesh } : host;
  }

  /** Whether `camera` sees the LOD that this piece is for. The master's piece also serves for a level that has none. */
  isAtShownLevel(camera: Camera): boolean {
    const master = this.mesh.parent as AbstractMesh | null;
    if (!this.switches || !master?.getLOD) return !this.level;
    const shown = unproxy(master.getLOD(camera));
    if (this.level || !shown) return shown !== null && shown === this.level;
    const pieces = this.findLeader().followers();
    return !pieces.some(({ level, mesh }) => level === shown && mesh.parent === master);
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

  /** A follower goes with its host, which its leader does not hear of. */
  override followers(): readonly this[] {
    return super.followers().filter((piece) => !piece.isDisposed());
  }

  override copy(source: this): void {
    const { mesh } = this;
    this.instanceMatrix.copyFrom(source.instanceMatrix);
    this.skinned = source.skinned;
    this.winding = source.winding;
    this.switches = source.switches;
    this.level = this.knownHost = source.level;
    mesh.doNotSerialize = source.mesh.doNotSerialize;
    // Each is refitted, rewound and moved by itself.
    mesh.makeGeometryUnique();
    this.cover();
    copyGiven(mesh, source.mesh, source.leader?.mesh);
    super.copy(source);
  }

  /** After a shared property was set on the mesh. */
  onChanged(): void {
    this.faceOut();
    for (const follower of this.followers()) {
      // Its getters give the new value already, but only Babylon's setters renew its shader and its lights.
      renewShared(follower.mesh, this.mesh);
      follower.faceOut();
    }
  }

  follow(updates: FrameUpdates): void {
    const { host, mesh, fit, layer } = this;
    this.faceOut();
    if (!host || !layer || host.isDisposed()) return;
    super.followers();
    this.shareSkeleton(host);
    if (layer.instance >= 0) followInstance(mesh, this.instanceMatrix, sourceOf(host), layer.instance);
    const positions = fit && (mesh.getVerticesData('position') as Float32Array | null);
    if (positions && fit.update(positions, updates.readPose(host))) mesh.updateVerticesData('position', positions);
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
    this.mesh._drawCache.reset();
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
}
