/**
 * three sorts what is blended by the depth of each bounding sphere's centre. A decal on a blended host is given a sphere
 * about the host's centre, a hair nearer, so that it is drawn straight after the host and before all that is in front.
 */
import {
  type Box3,
  type Frustum,
  type FrustumArray,
  type Material,
  Matrix4,
  type Mesh,
  type Object3D,
  Sphere,
  Vector3,
} from 'three';

function blends(material: Material | undefined): boolean {
  return !!material && (material.transparent || (material as Material & { transmission: number }).transmission > 0);
}

/** Whether three draws any of `object` after all that is opaque. */
export function isBlended(object: Object3D | null): object is Mesh {
  const material = (object as Mesh | null)?.material;
  return Array.isArray(material) ? material.some(blends) : blends(material);
}

/** A hair, as a share of the host's size and distance. */
const HAIR = 1e-7;

const inverse = /* @__PURE__ */ new Matrix4();
const centre = /* @__PURE__ */ new Vector3();
const point = /* @__PURE__ */ new Vector3();
const tight = /* @__PURE__ */ new Sphere();

type Bounded = Mesh & { boundingSphere?: Sphere | null };

/** Sets `centre`, in the decal's own space. */
function findCentre(decal: Mesh, host: Bounded, height: number, frustum?: Frustum | FrustumArray): void {
  const shared = host.geometry.boundingSphere as Sphere;
  // WebGLRenderer goes by the sphere of an instanced or skinned mesh, and WebGPURenderer by its geometry's.
  const own = host.boundingSphere ?? shared;
  const planes = (frustum as Frustum | undefined)?.planes;
  // With no camera to go by, an exact tie leaves it to the ids, of which a newer mesh has the greater.
  if (!planes) {
    centre.copy(own.center).applyMatrix4(inverse.copy(decal.matrix).invert());
    return;
  }
  const near = planes[5];
  centre.copy(own.center).applyMatrix4(host.matrixWorld);
  point.copy(shared.center).applyMatrix4(host.matrixWorld);
  if (near.distanceToPoint(point) < near.distanceToPoint(centre)) centre.copy(point);
  const size = own.radius * host.matrixWorld.getMaxScaleOnAxis() + Math.abs(near.distanceToPoint(centre));
  centre.addScaledVector(near.normal, -HAIR * size * (height + 1));
  centre.applyMatrix4(inverse.copy(decal.matrixWorld).invert());
}

/** The sphere still holds the decal, so culling and picking stay right. */
export function sortAfter(decal: Bounded, host: Mesh, height: number, frustum?: Frustum | FrustumArray): void {
  const { geometry } = decal;
  if (!host.geometry.boundingSphere) host.geometry.computeBoundingSphere();
  if (!geometry.boundingBox) geometry.computeBoundingBox();
  findCentre(decal, host, height, frustum);
  if (!Number.isFinite(centre.lengthSq())) return;
  (geometry.boundingBox as Box3).getBoundingSphere(tight);
  geometry.boundingSphere ??= new Sphere();
  geometry.boundingSphere.set(centre, centre.distanceTo(tight.center) + tight.radius);
  if (decal.boundingSphere === undefined) return;
  // A skinned decal is posed away from its geometry's bounds, but not out of its host's.
  decal.boundingSphere ??= new Sphere();
  decal.boundingSphere.set(
    centre,
    Math.max(geometry.boundingSphere.radius, (host as Bounded).boundingSphere?.radius ?? 0),
  );
}
