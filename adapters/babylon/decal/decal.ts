import type { PickingInfo } from '@babylonjs/core/Collisions/pickingInfo.js';
import { CompatibilityOptions } from '@babylonjs/core/Compat/compatibilityOptions.js';
import type { Material } from '@babylonjs/core/Materials/material.js';
import { Matrix } from '@babylonjs/core/Maths/math.vector.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { wrongKind } from '../../../src/arguments.js';
import { type CutOptions, cutDecal, type Decal } from '../../../src/decal/cut.js';
import { refit } from '../../../src/decal/refit.js';
import { createContact } from '../../../src/mesh/contact.js';
import type { MeshData } from '../../../src/mesh/mesh.js';
import { readInstanceMatrix } from '../batch/instance-store.js';
import { readHit } from '../mesh/hit.js';
import { JOINTS, readShape, sourceOf, WEIGHTS } from '../mesh/mesh-data.js';
import { frontOf } from '../mesh/parts.js';

/** What a decal looks like, and how it lies. */
export interface DecalOptions extends CutOptions {
  /** Used as it is, and may be shared. Default: the scene's default material. */
  material?: Material;
}

function setGeometry(
  decal: Mesh,
  positions: Float32Array,
  { normals, uvs, indices, joints, weights, anchors }: Decal,
): void {
  if (indices.length === 0) return;
  const flipV = CompatibilityOptions.UseOpenGLOrientationForUV;
  decal.setVerticesData('position', positions, anchors.length > 0);
  decal.setVerticesData('normal', normals);
  decal.setVerticesData('uv', flipV ? uvs.map((value, i) => (i % 2 ? 1 - value : value)) : uvs);
  for (let set = 0; set < joints.length; set++) {
    decal.setVerticesData(JOINTS[set], joints[set]);
    decal.setVerticesData(WEIGHTS[set], weights[set]);
  }
  decal.setIndices(frontOf(decal, decal.material) > 0 ? indices : indices.reverse());
}

const DEPTH_BIAS = -4;

/** Biases the depth for the decal's own draw only, since its material may be the user's, and shared. */
function drawInFront(decal: Mesh): void {
  const engine = decal.getEngine();
  decal.onBeforeDrawObservable.add(() => {
    if (decal.material?.zOffset || decal.material?.zOffsetUnits) return;
    engine.setZOffset(DEPTH_BIAS);
    engine.setZOffsetUnits(DEPTH_BIAS);
  });
}

/** Runs `step` until the decal is disposed: after the app's own updates, and before culling. */
function beforeEachFrame(decal: Mesh, step: () => void): void {
  const { onBeforeActiveMeshesEvaluationObservable: frames } = decal.getScene();
  const observer = frames.add(step);
  decal.onDisposeObservable.addOnce(() => frames.remove(observer));
}

/** A thin instance is no parent, so the decal takes its matrix before every frame. */
function followInstance(decal: Mesh, mesh: Mesh, instance: number): void {
  const matrix = new Matrix();
  const follow = (): void => {
    if (instance < mesh.thinInstanceCount) readInstanceMatrix(matrix, mesh, instance);
    else Matrix.ScalingToRef(0, 0, 0, matrix);
    if (!matrix.equals(decal.getPivotMatrix())) decal.setPreTransformMatrix(matrix).computeWorldMatrix(true);
  };
  follow();
  beforeEachFrame(decal, follow);
}

function followPose(decal: Mesh, positions: Float32Array, cut: Decal, mesh: AbstractMesh, data: MeshData): void {
  beforeEachFrame(decal, () => {
    mesh.skeleton?.prepare();
    if (refit(positions, cut, readShape(data, mesh))) decal.updateVerticesData('position', positions);
  });
}

function skinLike(decal: Mesh, source: Mesh, sets: number): void {
  decal.skeleton = source.skeleton;
  decal.numBoneInfluencers = 4 * sets;
  if (source.skeleton?.needInitialSkinMatrix) decal.updatePoseMatrix(source.getPoseMatrix());
}

/**
 * Prints a decal where a pick hit, upright and not mirrored, as a child of the mesh that was hit.
 *
 * It fits the pose that was hit, follows that mesh or instance and its animation, and does not z-fight. It is not
 * pickable. To remove it, call `dispose()`.
 *
 * @throws TypeError for a miss, or a hit on points, lines or a sprite.
 * @throws RangeError if `size` is zero, negative or not finite.
 * @example
 * if (pick.hit) createDecal(pick, { size: 0.3, material });
 */
export function createDecal(hit: PickingInfo, options: DecalOptions): Mesh {
  const fn = 'createDecal';
  const contact = readHit(createContact(), fn, hit, options);
  const data = contact.mesh;
  const { material } = options;
  if (material !== undefined && typeof material?.getEffect !== 'function') wrongKind(fn, 'material', 'a Material');
  const mesh = hit.pickedMesh as AbstractMesh;
  const source = sourceOf(mesh);
  const [cut] = cutDecal(fn, contact, [data], options, mesh.getScene().useRightHandedSystem);
  const decal = new Mesh('decal', mesh.getScene());
  decal.material = material ?? null;
  const positions = Float32Array.from(cut.positions);
  setGeometry(decal, positions, cut);
  decal.parent = mesh;
  decal.layerMask = mesh.layerMask;
  decal.renderingGroupId = mesh.renderingGroupId;
  decal.receiveShadows = mesh.receiveShadows;
  Object.assign(decal, { isDecal: true });
  // Otherwise the next click would hit this decal, and the next decal be cut from it.
  decal.isPickable = false;
  drawInFront(decal);
  if (cut.joints.length > 0) skinLike(decal, source, cut.joints.length);
  if (cut.anchors.length > 0) followPose(decal, positions, cut, mesh, data);
  // Babylon would cull it by the bounds of its rest pose.
  decal.alwaysSelectAsActiveMesh = cut.anchors.length > 0 || cut.joints.length > 0;
  if (hit.thinInstanceIndex >= 0) followInstance(decal, source, hit.thinInstanceIndex);
  decal.computeWorldMatrix(true);
  return decal;
}
