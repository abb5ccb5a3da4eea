/**
 * three sorts blended meshes by the depth of their bounding sphere's centre. A decal on a blended host gets a sphere
 * centred just in front of the host's, so that it is drawn right after the host and before anything nearer.
 */
import type { Box3, Frustum, FrustumArray, Material, Mesh, Object3D } from 'three';
import { Matrix4, Sphere, Vector3 } from 'three';

function blends(material: Material | undefined): boolean {
  return !!material && (material.transparent || (material as Material & { transmission: number }).transmission > 0);
}

/** Whether three draws any of `object` after all that is opaque. */
export function isBlended(object: Object3D | null): object is Mesh {
  const material = (object as Mesh | null)?.material;
  return Array.isArray(material) ? material.some(blends) : blends(material);
}

/** How far each decal's centre moves toward the camera, as a fraction of the host's radius plus its distance. */
const NUDGE = 1e-7;

const inverse = /* @__PURE__ */ new Matrix4();
const centre = /* @__PURE__ */ new Vector3();
const point = /* @__PURE__ */ new Vector3();
const tight = /* @__PURE__ */ new Sphere();

type Bounded = Mesh & { boundingSphere?: Sphere | null };

/** Writes the point that the decal is sorted by to `centre`, in the decal's local space. */
function findSortPoint(decal: Mesh, host: Bounded, height: number, frustum?: Frustum | FrustumArray): void {
  const shared = host.geometry.boundingSphere as Sphere;
  // WebGLRenderer sorts an instanced or skinned mesh by its own sphere, and WebGPURenderer by its geometry's.
  const own = host.boundingSphere ?? shared;
  const planes = (frustum as Frustum | undefined)?.planes;
  // Without a camera, use the host's exact centre. three breaks the tie by id, so the newer mesh is drawn later.
  if (!planes) {
    centre.copy(own.center).applyMatrix4(inverse.copy(decal.matrix).invert());
    return;
  }
  const near = planes[5];
  centre.copy(own.center).applyMatrix4(host.matrixWorld);
  point.copy(shared.center).applyMatrix4(host.matrixWorld);
  if (near.distanceToPoint(point) < near.distanceToPoint(centre)) centre.copy(point);
  const size = own.radius * host.matrixWorld.getMaxScaleOnAxis() + Math.abs(near.distanceToPoint(centre));
  centre.addScaledVector(near.normal, -NUDGE * size * (height + 1));
  centre.applyMatrix4(inverse.copy(decal.matrixWorld).invert());
}

/** Makes `decal` sort just after `host`. Its sphere still encloses it, so culling and raycasts stay correct. */
export function sortAfter(decal: Bounded, host: Bounded, height: number, frustum?: Frustum | FrustumArray): void {
  const { geometry } = decal;
  if (!host.geometry.boundingSphere) host.geometry.computeBoundingSphere();
  if (!geometry.boundingBox) geometry.computeBoundingBox();
  findSortPoint(decal, host, height, frustum);
  if (!Number.isFinite(centre.lengthSq())) return;
  (geometry.boundingBox as Box3).getBoundingSphere(tight);
  geometry.boundingSphere ??= new Sphere();
  geometry.boundingSphere.set(centre, centre.distanceTo(tight.center) + tight.radius);
  if (decal.boundingSphere === undefined) return;
  // Skinning can move a decal outside its geometry's bounds, but not outside its host's.
  decal.boundingSphere ??= new Sphere();
  decal.boundingSphere.set(centre, Math.max(geometry.boundingSphere.radius, host.boundingSphere?.radius ?? 0));
}
