/**
 * Babylon sorts blended submeshes by the distance of their bounding spheres. A decal on a blended host gets a sphere
 * centred just in front of the host's, so that it is drawn right after the host and before anything nearer.
 */
import { BoundingInfo } from '@babylonjs/core/Culling/boundingInfo.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { SubMesh } from '@babylonjs/core/Meshes/subMesh.js';
import type { Stacked } from '../../../src/decal/scene/draw-order.js';
import { sourceOf } from '../mesh/mesh-data.js';

function blends(subMesh: SubMesh): boolean {
  return subMesh.getMaterial(false)?.needAlphaBlendingForMesh(subMesh.getMesh()) ?? subMesh.getMesh().visibility < 1;
}

/** Whether Babylon draws any of `mesh` after all that is opaque. */
export function isBlended(mesh: AbstractMesh | null): mesh is AbstractMesh {
  return mesh?.subMeshes?.some(blends) ?? false;
}

/** How far each decal's centre moves toward the camera, as a fraction of the host's distance. */
const NUDGE = 1e-9;

/** The centre of the blended submesh of `mesh` that is nearest to `eye`, or `best` if that is nearer. */
function nearestCentre(mesh: AbstractMesh, eye: Vector3, best: Vector3 | null): Vector3 | null {
  let nearest = best;
  for (const subMesh of mesh.subMeshes) {
    if (!blends(subMesh)) continue;
    const { centerWorld } = subMesh.getBoundingInfo().boundingSphere;
    if (!nearest || Vector3.DistanceSquared(centerWorld, eye) < Vector3.DistanceSquared(nearest, eye))
      nearest = centerWorld;
  }
  return nearest;
}

/** The one submesh of a piece of a decal. */
export class SortedSubMesh extends SubMesh {
  private readonly hosted: Stacked<AbstractMesh> | undefined;
  private sortBounds: BoundingInfo | undefined = undefined;

  constructor(mesh: Mesh, hosted: Stacked<AbstractMesh>) {
    // A submesh's id is fixed by its index at creation, so remove the others first.
    mesh.releaseSubMeshes();
    super(0, 0, 0, 0, 0, mesh, undefined, false);
    this.hosted = hosted;
  }

  /** Spans the mesh's new geometry. The submesh is reused, because frozen active meshes keep drawing this object. */
  spanGeometry(): void {
    const mesh = this.getMesh();
    mesh.releaseSubMeshes();
    this.verticesCount = mesh.getTotalVertices();
    this.indexCount = mesh.getTotalIndices();
    if (this.indexCount > 0) mesh.subMeshes.push(this);
  }

  /** Returns bounds that sort just after the host. They still enclose the decal, so culling and picking stay correct. */
  override getBoundingInfo(): BoundingInfo {
    const own = this.getMesh().getBoundingInfo();
    const { hosted } = this;
    const host = hosted?.host ?? null;
    const eye = this.getMesh().getScene().activeCamera?.globalPosition;
    if (!hosted || !eye || !isBlended(host)) return own;
    // An instance is drawn with its source, unless it is mirrored.
    const centre = nearestCentre(sourceOf(host), eye, nearestCentre(host, eye, null)) as Vector3;
    this.sortBounds ??= new BoundingInfo(own.minimum, own.maximum);
    this.sortBounds.reConstruct(own.minimum, own.maximum, own.boundingBox.getWorldMatrix());
    const sphere = this.sortBounds.boundingSphere;
    sphere.radiusWorld += Vector3.Distance(sphere.centerWorld, centre);
    Vector3.LerpToRef(centre, eye, NUDGE * (hosted.drawOrder().height + 1), sphere.centerWorld);
    return this.sortBounds;
  }
}
