/** How a piece of a decal keeps up with its host. */
import { AttachedBindMode, type BatchedMesh, type Mesh, type Object3D, type SkinnedMesh } from 'three';
import { createMeshData, type MeshData } from '../../../src/mesh/mesh.js';
import { refreshWorld } from '../align/pose.js';
import { geometryIdOf, isBatched, isInstanceDrawn, isInstanced } from '../batch/instance-store.js';
import { isSkinned, readMesh } from '../mesh/mesh-data.js';

const deletions = new WeakMap<BatchedMesh, Map<number, number>>();

/**
 * How often an id has been deleted since this was first asked of the mesh. three may hand the id out again before the
 * next frame, and leaves no trace of that. The mesh is the user's, so it cannot be given a class.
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

/** An instance is no parent, so a piece on one takes its matrix. */
export class InstanceTie {
  private readonly id: number;
  /** Of a BatchedMesh's instance, which may be given another. */
  private readonly geometry: number;
  private host: Mesh | null = null;
  private deletions = 0;
  private deleted = false;

  private constructor(id: number, geometry: number) {
    this.id = id;
    this.geometry = geometry;
  }

  /** Null unless the host has instances. */
  static of(host: Mesh, id: number): InstanceTie | null {
    if (isBatched(host)) return new InstanceTie(id, geometryIdOf(host, id));
    return isInstanced(host) ? new InstanceTie(id, -1) : null;
  }

  /** For a copy of the piece, which has no host yet. */
  fork(): InstanceTie {
    const tie = new InstanceTie(this.id, this.geometry);
    tie.deleted = this.isDeleted();
    return tie;
  }

  tieTo(host: Mesh): void {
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
    // Exporters may write these instead.
    if (piece.matrix.determinant() === 0) piece.scale.setScalar(0);
    else piece.matrix.decompose(piece.position, piece.quaternion, piece.scale);
    piece.matrixWorldNeedsUpdate = true;
    return true;
  }
}

/** three's update of the scene reaches the host's bind matrix, and perhaps its bones, only after the decal. */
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

/** The last reading of a host, and the index among its children of the piece that last used it. */
interface Reading {
  readonly data: MeshData;
  instance: number;
  child: number;
}

const readings = new WeakMap<Mesh, Reading>();

/**
 * The host's pose, for one of its pieces. three updates children in order, and nothing can change the pose between one
 * and the next, so a run of pieces shares one reading.
 */
export function readPose(host: Mesh, instance: number, piece: Mesh): MeshData {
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

/** Makes the next piece of `host` read the pose anew. */
export function forgetPose(host: Mesh): void {
  const reading = readings.get(host);
  if (reading) reading.child = -1;
}
