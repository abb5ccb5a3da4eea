/** Keeps a decal's piece in step with the instance and the pose of its host, the mesh that it lies on. */
import type { Skeleton } from '@babylonjs/core/Bones/skeleton.js';
import { Matrix, Quaternion } from '@babylonjs/core/Maths/math.vector.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { Observable } from '@babylonjs/core/Misc/observable.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { createMeshData, type MeshData } from '../../../src/mesh/mesh.js';
import { unproxy } from '../../../src/unproxy.js';
import { readInstanceMatrix } from '../batch/instance-store.js';
import { readShape, readWorld } from '../mesh/mesh-data.js';

const matrix = /* @__PURE__ */ new Matrix();
const shear = /* @__PURE__ */ new Matrix();

/** Sets a piece's position, rotation and scaling, which exporters write. Any shear goes in its pre-transform matrix. */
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

/** Copies a thin instance's matrix to a piece, since an instance cannot be a parent. `last` caches that matrix. */
export function placeOnInstance(piece: Mesh, last: Matrix, host: Mesh, instance: number): void {
  if (instance < host.thinInstanceCount) readInstanceMatrix(matrix, host, instance);
  else Matrix.ScalingToRef(0, 0, 0, matrix);
  if (!matrix.equals(last)) setLocalMatrix(piece, last.copyFrom(matrix));
}

/** A piece, as `FrameUpdates` sees it. */
export interface UpdatedPiece {
  syncWithHost(updates: FrameUpdates): void;
  /** Called when the piece's mesh is removed from the scene or added back. */
  setInScene(present: boolean): void;
}

/** Adds a listener, and returns a function that removes it. */
function listen<T>(observable: Observable<T>, listener: (event: T) => void): () => void {
  const observer = observable.add(listener);
  return () => observable.remove(observer);
}

const updatesByScene = new WeakMap<Scene, FrameUpdates>();

/** Updates the decals of one scene before each frame, and reads each host's pose once for all that are on it. */
export class FrameUpdates {
  private readonly pieces = new Map<AbstractMesh, UpdatedPiece>();
  private readonly readings = new WeakMap<AbstractMesh, { data: MeshData; pass: number }>();
  private readonly prepared = new WeakMap<Skeleton, number>();
  private readonly scene: Scene;
  private readonly unsubscribers: (() => void)[];
  private frame = -1;
  private pass = 0;

  private constructor(scene: Scene) {
    this.scene = scene;
    this.unsubscribers = [
      // This fires after the app's updates, even with frozen active meshes or a frame graph, which skip the next event.
      listen(scene.onBeforeRenderTargetsRenderObservable, () => {
        if (this.frame !== scene.getFrameId()) this.update();
        this.frame = scene.getFrameId();
      }),
      // This fires after the app's updates for each camera, and before culling.
      listen(scene.onBeforeActiveMeshesEvaluationObservable, () => this.update()),
      listen(scene.onMeshRemovedObservable, (mesh) => this.pieces.get(unproxy(mesh))?.setInScene(false)),
      listen(scene.onNewMeshAddedObservable, (mesh) => this.pieces.get(unproxy(mesh))?.setInScene(true)),
    ];
  }

  /** Updates `piece` until its mesh is disposed. */
  static add(mesh: Mesh, piece: UpdatedPiece): void {
    const scene = mesh.getScene();
    const updates = updatesByScene.get(scene) ?? new FrameUpdates(scene);
    updatesByScene.set(scene, updates);
    updates.pieces.set(mesh, piece);
    mesh.onDisposeObservable.addOnce(() => {
      updates.pieces.delete(mesh);
      if (updates.pieces.size > 0) return;
      for (const unsubscribe of updates.unsubscribers) unsubscribe();
      updatesByScene.delete(scene);
    });
  }

  readPosedHost(host: AbstractMesh): MeshData {
    const reading = this.readings.get(host) ?? { data: createMeshData(), pass: -1 };
    if (reading.pass === this.pass) return reading.data;
    this.readings.set(host, reading);
    reading.pass = this.pass;
    const { skeleton } = host;
    // Early in a frame Babylon considers the skeleton up to date, so the frame's first call forces the update.
    skeleton?.prepare(this.prepared.get(skeleton) !== this.scene.getFrameId());
    if (skeleton) this.prepared.set(skeleton, this.scene.getFrameId());
    readWorld(reading.data, host, -1);
    return readShape(reading.data, host);
  }

  private update(): void {
    this.pass++;
    for (const piece of this.pieces.values()) piece.syncWithHost(this);
  }
}
