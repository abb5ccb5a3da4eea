/** How a piece of a decal keeps up with its host. */
import type { Skeleton } from '@babylonjs/core/Bones/skeleton.js';
import { Matrix, Quaternion } from '@babylonjs/core/Maths/math.vector.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { Observable } from '@babylonjs/core/Misc/observable.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { createMeshData, type MeshData } from '../../../src/mesh/mesh.js';
import { readInstanceMatrix } from '../batch/instance-store.js';
import { readShape } from '../mesh/mesh-data.js';

const matrix = /* @__PURE__ */ new Matrix();
const shear = /* @__PURE__ */ new Matrix();

/** Gives a piece a local matrix, as a position, a rotation and a scaling, which exporters write, and what shear is left. */
export function setLocalMatrix(piece: Mesh, local: Matrix): void {
  piece.rotationQuaternion ??= new Quaternion();
  const { scaling, rotationQuaternion, position } = piece;
  Matrix.IdentityToRef(shear);
  if (local.determinant() !== 0 && local.decompose(scaling, rotationQuaternion, position)) {
    Matrix.ComposeToRef(scaling, rotationQuaternion.normalize(), position, shear).invert();
    local.multiplyToRef(shear, shear).setTranslationFromFloats(0, 0, 0);
    if (shear.m.every((value, i) => Math.abs(value - (i % 5 === 0 ? 1 : 0)) < 1e-6)) Matrix.IdentityToRef(shear);
  } else scaling.setAll(0);
  piece.setPreTransformMatrix(shear).computeWorldMatrix(true);
}

/** A thin instance is no parent, so a piece on one takes its matrix. `last` is the one that it has. */
export function followInstance(piece: Mesh, last: Matrix, host: Mesh, instance: number): void {
  if (instance < host.thinInstanceCount) readInstanceMatrix(matrix, host, instance);
  else Matrix.ScalingToRef(0, 0, 0, matrix);
  if (!matrix.equals(last)) setLocalMatrix(piece, last.copyFrom(matrix));
}

/** What `FrameUpdates` keeps up to date. */
export interface Updated {
  follow(updates: FrameUpdates): void;
  /** Its mesh was taken out of the scene, or put back. */
  setInScene(present: boolean): void;
}

/** Returns what stops it. */
function listen<T>(observable: Observable<T>, listener: (event: T) => void): () => void {
  const observer = observable.add(listener);
  return () => observable.remove(observer);
}

const all = new WeakMap<Scene, FrameUpdates>();

/** Updates the decals of one scene before each frame, and reads each host's pose once for all that are on it. */
export class FrameUpdates {
  private readonly pieces = new Map<AbstractMesh, Updated>();
  private readonly readings = new WeakMap<AbstractMesh, { data: MeshData; pass: number }>();
  private readonly prepared = new WeakMap<Skeleton, number>();
  private readonly scene: Scene;
  private readonly stop: () => void;
  private frame = -1;
  private pass = 0;

  private constructor(scene: Scene) {
    this.scene = scene;
    const stops = [
      // After the app's own updates. Frozen active meshes and frame graphs leave out the next.
      listen(scene.onBeforeRenderTargetsRenderObservable, () => {
        if (this.frame !== scene.getFrameId()) this.update();
        this.frame = scene.getFrameId();
      }),
      // After the app's updates for one camera, and before culling.
      listen(scene.onBeforeActiveMeshesEvaluationObservable, () => this.update()),
      listen(scene.onMeshRemovedObservable, (mesh) => this.pieces.get(mesh)?.setInScene(false)),
      listen(scene.onNewMeshAddedObservable, (mesh) => this.pieces.get(mesh)?.setInScene(true)),
    ];
    this.stop = (): void => {
      for (const stop of stops) stop();
      all.delete(scene);
    };
  }

  /** Updates `piece` until its mesh is disposed. */
  static add(mesh: Mesh, piece: Updated): void {
    const scene = mesh.getScene();
    const updates = all.get(scene) ?? new FrameUpdates(scene);
    all.set(scene, updates);
    updates.pieces.set(mesh, piece);
    mesh.onDisposeObservable.addOnce(() => {
      updates.pieces.delete(mesh);
      if (updates.pieces.size === 0) updates.stop();
    });
  }

  readPose(host: AbstractMesh): MeshData {
    const reading = this.readings.get(host) ?? { data: createMeshData(), pass: -1 };
    if (reading.pass === this.pass) return reading.data;
    this.readings.set(host, reading);
    reading.pass = this.pass;
    const { skeleton } = host;
    // Early in a frame Babylon takes a skeleton to be as the last frame left it, so the first call must insist.
    skeleton?.prepare(this.prepared.get(skeleton) !== this.scene.getFrameId());
    if (skeleton) this.prepared.set(skeleton, this.scene.getFrameId());
    return readShape(reading.data, host);
  }

  private update(): void {
    this.pass++;
    for (const piece of this.pieces.values()) piece.follow(this);
  }
}
