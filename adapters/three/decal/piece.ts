/** The three.js side of a decal's piece: the part of the decal that lies on one mesh or instance, its host. */
import type { BufferGeometry, Mesh, Object3D } from 'three';
import { DecalPiece } from '../../../src/decal/scene/piece.js';
import type { PieceGeometry } from '../../../src/decal/scene/reader.js';
import { copyUserValues, inheritAgain, setDefault } from '../../../src/decal/scene/shared-properties.js';
import { hasTriangles, isSkinned } from '../mesh/mesh-data.js';
import { hasVisibleMaterial } from '../mesh/meshes.js';
import { shareArrays, toGeometry } from './geometry.js';
import { forgetPose, InstanceLink, readPosedHost } from './host-sync.js';
import { GRAPH } from './reader.js';

/** The mesh of a piece. It is plain or skinned, as its host is. */
export interface PieceMesh extends Mesh {
  setSkinned(skinned: boolean): void;
}

export class ThreePiece extends DecalPiece<Object3D, Mesh> {
  readonly mesh: PieceMesh;
  private disposed = false;
  private instanceLink: InstanceLink | null = null;

  constructor(mesh: PieceMesh) {
    super(GRAPH, mesh);
    this.mesh = mesh;
    mesh.addEventListener('added', () => this.onAdded());
    mesh.addEventListener('removed', () => this.onRemoved());
  }

  protected display({ host: { mesh: host, instance }, decal }: PieceGeometry<Mesh>, isNewHost: boolean): void {
    const { mesh } = this;
    const skinned = decal.joints.length > 0;
    if (isNewHost) {
      if (this.mainPiece) {
        inheritAgain(mesh, this.mainPiece.mesh);
        if (mesh.layers !== this.mainPiece.mesh.layers) inheritAgain(mesh.layers, this.mainPiece.mesh.layers);
      }
      setDefault(mesh.layers, 'mask', host.layers.mask);
      setDefault(mesh, 'receiveShadow', host.receiveShadow);
    }
    this.renewShader(skinned, decal.alphas !== null);
    mesh.setSkinned(skinned);
    this.setGeometry(toGeometry(decal));
    this.vertices = shareArrays(decal, mesh.geometry);
    // three would cull a deforming piece by the bounds of its first pose.
    mesh.frustumCulled = decal.anchors.length === 0 && !skinned;
    mesh.matrix.identity().decompose(mesh.position, mesh.quaternion, mesh.scale);
    this.instanceLink = InstanceLink.of(host, instance);
    this.instanceLink?.attachTo(host);
    if (mesh.parent !== host) host.add(mesh);
    this.shareSkeleton(host);
    mesh.updateMatrixWorld(true);
    forgetPose(host);
  }

  protected canLieOn(node: Object3D | null): node is Mesh {
    return hasTriangles(node ?? undefined);
  }

  protected isHostPresent(): boolean {
    return this.instanceLink?.isPresent() ?? true;
  }

  isVisible(): boolean {
    return this.mesh.visible && hasVisibleMaterial(this.mesh);
  }

  isDisposed(): boolean {
    return this.disposed;
  }

  dispose(): void {
    this.mesh.dispose();
  }

  override copy(source: this): void {
    const { mesh } = this;
    copyUserValues(mesh.layers, source.mesh.layers, source.mainPiece?.mesh.layers);
    copyUserValues(mesh, source.mesh, source.mainPiece?.mesh);
    super.copy(source);
    // A clone needs its own geometry, because it is deformed, moved and disposed independently.
    this.setGeometry(source.mesh.geometry.clone(), false);
    this.instanceLink = source.instanceLink?.fork() ?? null;
  }

  /** Sets the mesh's matrix to that of its instance, if it is on one. */
  placeOnInstance(): boolean {
    return this.instanceLink?.place(this.mesh) ?? false;
  }

  /** Updates the piece to match its host's skeleton and morph targets. This runs whenever three updates the scene. */
  syncWithHost(): void {
    const { host, mesh, fit, stackEntry } = this;
    if (!host || !stackEntry) return;
    this.secondaryPieces();
    this.shareSkeleton(host);
    if (!fit || (this.instanceLink && stackEntry.instance >= (host as Mesh & { count: number }).count)) return;
    const { position } = mesh.geometry.attributes;
    if (!fit.update(position.array as Float32Array, readPosedHost(host, stackEntry.instance, mesh))) return;
    position.needsUpdate = true;
    mesh.geometry.boundingBox = mesh.geometry.boundingSphere = null;
  }

  /** WebGPURenderer looks for another shader only when the material's version changes. */
  private renewShader(skinned: boolean, faded: boolean): void {
    const { mesh } = this;
    if (!mesh.geometry.hasAttribute('position')) return;
    if (skinned === 'isSkinnedMesh' in mesh && faded === mesh.geometry.hasAttribute('color')) return;
    for (const material of [mesh.material].flat()) material.needsUpdate = true;
  }

  /** Uses the host's current skeleton, since a clone of the host may have been given its own. */
  private shareSkeleton(host: Mesh): void {
    if (!('bindMatrix' in this.mesh) || !isSkinned(host)) return;
    const skinned = this.mesh as Mesh as typeof host;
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
      for (const { mesh } of this.secondaryPieces()) mesh.geometry.dispose();
    });
  }

  private onAdded(): void {
    const { host } = this;
    if (host) this.instanceLink?.attachTo(host);
    this.enterStack();
    for (const secondary of this.secondariesSoFar()) if (!secondary.mesh.parent) secondary.host?.add(secondary.mesh);
  }

  private onRemoved(): void {
    this.leaveStack();
    for (const { mesh } of this.secondaryPieces()) mesh.removeFromParent();
  }
}
