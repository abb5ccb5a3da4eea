/** Keeps a decal's piece in step with the instance and the pose of its host, the mesh that it lies on. */
import { AttachedBindMode, type BatchedMesh, type Mesh, type Object3D, type SkinnedMesh } from 'three';
import { createMeshData, type MeshData } from '../../../src/mesh/mesh.js';
import { refreshWorld } from '../align/pose.js';
import { geometryIdOf, isBatched, isInstanceDrawn, isInstanced } from '../batch/instance-store.js';
import { isSkinned, readMesh } from '../mesh/mesh-data.js';

const deletions = new WeakMap<BatchedMesh, Map<number, number>>();

/**
 * Counts the deletions of an instance id since the first call for this mesh. three may reuse an id before the next
 * frame and keeps no record of it, so this wraps the mesh's `deleteInstance`.
 */
function deletionsOf(mesh: BatchedMesh, id: number): number {
  if (!deletions.has(mesh)) {
    const counts = new Map<number, number>();
    const { deleteInstance } = mesh;
    deletions.set(mesh, counts);
    mesh.deleteInstance = (deleted): BatchedMesh => {
      deleteInstance.call(mesh, deleted);
      counts.set(deleted, (counts.get(deleted) ?? 0) + 1);
      return mesh;
    };
  }
  return deletions.get(mesh)?.get(id) ?? 0;
}

/** Links a piece to one instance of its host. An instance cannot be a parent, so the piece copies its matrix. */
export class InstanceLink {
  private readonly id: number;
  /** The geometry id of a BatchedMesh instance when the decal was cut, or −1 for an InstancedMesh. */
  private readonly geometry: number;
  private host: Mesh | null = null;
  private deletions = 0;
  private deleted = false;

  private constructor(id: number, geometry: number) {
    this.id = id;
    this.geometry = geometry;
  }

  /** Returns null unless the host is an InstancedMesh or a BatchedMesh. */
  static of(host: Mesh, id: number): InstanceLink | null {
    if (isBatched(host)) return new InstanceLink(id, geometryIdOf(host, id));
    return isInstanced(host) ? new InstanceLink(id, -1) : null;
  }

  /** Returns a link for a clone of the piece, which has no host yet. */
  fork(): InstanceLink {
    const link = new InstanceLink(this.id, this.geometry);
    link.deleted = this.isDeleted();
    return link;
  }

  attachTo(host: Mesh): void {
    this.deleted = this.isDeleted();
    this.host = host;
    if (isBatched(host)) this.deletions = deletionsOf(host, this.id);
  }

  private isDeleted(): boolean {
    const { host } = this;
    return this.deleted || (host !== null && isBatched(host) && deletionsOf(host, this.id) !== this.deletions);
  }

  /** Whether the instance that the piece was cut from is drawn. */
  isPresent(): boolean {
    const { host, id } = this;
    if (!host || !(isInstanced(host) || isBatched(host)) || this.isDeleted()) return false;
    return isInstanceDrawn(host, id) && (isInstanced(host) || geometryIdOf(host, id) === this.geometry);
  }

  /** Sets the piece's matrix. Returns false if there is no instance to take it from. */
  place(piece: Mesh): boolean {
    const { host, id } = this;
    if (!host || !(isInstanced(host) || isBatched(host))) return false;
    if (this.isPresent()) host.getMatrixAt(id, piece.matrix);
    else piece.matrix.makeScale(0, 0, 0);
    // Exporters may write the position, quaternion and scale instead of the matrix.
    if (piece.matrix.determinant() === 0) piece.scale.setScalar(0);
    else piece.matrix.decompose(piece.position, piece.quaternion, piece.scale);
    piece.matrixWorldNeedsUpdate = true;
    return true;
  }
}

/** Updates the host's bind matrix and bones now, because three may reach them only after the decal. */
function refreshSkin(host: SkinnedMesh): void {
  const bones: readonly Object3D[] = host.skeleton.bones;
  if (host.bindMode === AttachedBindMode) host.bindMatrixInverse.copy(host.matrixWorld).invert();
  for (let i = 0; i < bones.length; i++) {
    const bone = bones[i];
    if (bone.parent && i > 0 && bones.lastIndexOf(bone.parent, i - 1) >= 0) {
      bone.matrixWorldNeedsUpdate = true;
      bone.updateWorldMatrix(false, false);
      bone.matrixWorldNeedsUpdate = true;
    } else refreshWorld(bone);
  }
}

/** Each host's last pose, and the index in `host.children` of the piece that last used it. */
const readings = new WeakMap<Mesh, { readonly data: MeshData; instance: number; child: number }>();

/**
 * Reads the host in its current pose. three updates children in order, and nothing can change the pose between two of
 * them, so consecutive pieces reuse one result.
 */
export function readPosedHost(host: Mesh, instance: number, piece: Mesh): MeshData {
  const reading = readings.get(host) ?? { data: createMeshData(), instance: Number.NaN, child: -1 };
  readings.set(host, reading);
  if (host.children[reading.child + 1] === piece && reading.child >= 0 && reading.instance === instance)
    reading.child++;
  else {
    if (isSkinned(host)) refreshSkin(host);
    readMesh(reading.data, host, instance);
    reading.instance = instance;
    reading.child = host.children.indexOf(piece);
  }
  return reading.data;
}

/** Makes the next piece on `host` read its pose again. */
export function forgetPose(host: Mesh): void {
  const reading = readings.get(host);
  if (reading) reading.child = -1;
}
