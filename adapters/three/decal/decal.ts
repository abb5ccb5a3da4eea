import {
  type BatchedMesh,
  BufferGeometry,
  Float32BufferAttribute,
  type InstancedMesh,
  type Intersection,
  type Material,
  Mesh,
  MeshStandardMaterial,
  SkinnedMesh,
  Uint16BufferAttribute,
} from 'three';
import { wrongKind } from '../../../src/arguments.js';
import { type CutOptions, cutDecal, type Decal } from '../../../src/decal/cut.js';
import { bonesOf, refit } from '../../../src/decal/refit.js';
import { createContact } from '../../../src/mesh/contact.js';
import type { MeshData } from '../../../src/mesh/mesh.js';
import { refreshWorld } from '../align/pose.js';
import { isBatched, isDrawn, isInstanced } from '../batch/instance-store.js';
import { type HitOptions, instanceOf, readHit } from '../mesh/hit.js';
import { isSkinned, readMesh } from '../mesh/mesh-data.js';

/** What a decal looks like, and how it lies. */
export interface DecalOptions extends CutOptions, HitOptions {
  /** Used as it is, and may be shared. Default: a new white `MeshStandardMaterial`. */
  material?: Material;
}

function toGeometry({ positions, normals, uvs, indices, joints, weights }: Decal): BufferGeometry {
  const geometry = new BufferGeometry();
  geometry.setAttribute('position', new Float32BufferAttribute(positions, 3));
  geometry.setAttribute('normal', new Float32BufferAttribute(normals, 3));
  geometry.setAttribute('uv', new Float32BufferAttribute(uvs, 2));
  if (joints.length > 0) {
    geometry.setAttribute('skinIndex', new Uint16BufferAttribute(joints[0], 4));
    geometry.setAttribute('skinWeight', new Float32BufferAttribute(weights[0], 4));
  }
  return geometry.setIndex(indices);
}

const DEPTH_BIAS = { polygonOffset: true, polygonOffsetFactor: -4, polygonOffsetUnits: -4 };

/** Biases the depth for the decal's own draw only, since its material may be the user's, and shared. */
function drawInFront(decal: Mesh): void {
  const saved = { ...DEPTH_BIAS };
  decal.onBeforeRender = (_renderer, _scene, _camera, _geometry, material): void => {
    saved.polygonOffset = material.polygonOffset;
    saved.polygonOffsetFactor = material.polygonOffsetFactor;
    saved.polygonOffsetUnits = material.polygonOffsetUnits;
    if (!saved.polygonOffset) Object.assign(material, DEPTH_BIAS);
  };
  decal.onAfterRender = (_renderer, _scene, _camera, _geometry, material): void => {
    Object.assign(material, saved);
  };
}

/** An instance is no parent, so the decal takes its matrix whenever three updates the scene. */
function followInstance(decal: Mesh, mesh: InstancedMesh | BatchedMesh, instance: number): void {
  decal.updateMatrix = (): void => {
    if (isDrawn(mesh, instance)) mesh.getMatrixAt(instance, decal.matrix);
    else decal.matrix.makeScale(0, 0, 0);
    decal.matrixWorldNeedsUpdate = true;
  };
}

/** Refits the decal whenever three updates the scene, which may reach the bones only later. */
function followPose(decal: Mesh, cut: Decal, source: Mesh, instance: number, data: MeshData): void {
  const { position } = decal.geometry.attributes;
  const bones = isSkinned(source) ? bonesOf(cut, data).map((i) => source.skeleton.bones[i]) : [];
  const update = decal.updateMatrixWorld.bind(decal);
  decal.updateMatrixWorld = (force): void => {
    for (const bone of bones) if (bone) refreshWorld(bone);
    if (refit(position.array as Float32Array, cut, readMesh(data, source, instance))) position.needsUpdate = true;
    update(force);
  };
}

function skinLike(source: SkinnedMesh, geometry: BufferGeometry, material: Material): SkinnedMesh {
  const decal = new SkinnedMesh(geometry, material);
  decal.bindMode = source.bindMode;
  decal.bind(source.skeleton, source.bindMatrix);
  return decal;
}

/**
 * Prints a decal where a ray hit, upright and not mirrored, and adds it as a child of the mesh that was hit.
 *
 * It fits the pose that was hit, follows that mesh or instance and its animation, and does not z-fight. Rays pass through
 * it. To remove it, call `removeFromParent()` and dispose its geometry.
 *
 * @throws TypeError for a miss, or a hit on points, lines or a sprite.
 * @throws RangeError if `size` is zero, negative or not finite.
 * @example
 * createDecal(hit, { size: 0.3, material: new MeshStandardMaterial({ map, transparent: true }) });
 */
export function createDecal(hit: Intersection, options: DecalOptions): Mesh {
  const fn = 'createDecal';
  const contact = readHit(createContact(), fn, hit, options);
  const data = contact.mesh;
  if (options.material !== undefined && !options.material?.isMaterial) wrongKind(fn, 'material', 'a Material');
  const [cut] = cutDecal(fn, contact, [data], options, true);
  const geometry = toGeometry(cut);
  const material = options.material ?? new MeshStandardMaterial(DEPTH_BIAS);
  const source = hit.object as Mesh;
  const decal =
    isSkinned(source) && data.joints.length > 0 ? skinLike(source, geometry, material) : new Mesh(geometry, material);
  decal.name = 'decal';
  decal.layers.mask = source.layers.mask;
  decal.receiveShadow = source.receiveShadow;
  Object.assign(decal, { isDecal: true });
  // Otherwise the next click would hit this decal, and the next decal be cut from it.
  decal.raycast = (): void => {};
  drawInFront(decal);
  if (isInstanced(source) || isBatched(source)) followInstance(decal, source, instanceOf(hit));
  if (cut.anchors.length > 0) followPose(decal, cut, source, instanceOf(hit), data);
  // three would cull it by the bounds of its first pose.
  decal.frustumCulled = cut.anchors.length === 0 && cut.joints.length === 0;
  source.add(decal);
  decal.updateMatrixWorld(true);
  return decal;
}
