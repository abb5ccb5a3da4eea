/**
 * Babylon sorts what is blended by the distance of each submesh's bounding sphere. A decal on a blended host is given a
 * sphere about the host's centre, a hair nearer, so that it is drawn straight after the host and before all that is in front.
 */
import { BoundingInfo } from '@babylonjs/core/Culling/boundingInfo.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { SubMesh } from '@babylonjs/core/Meshes/subMesh.js';
import type { Hosted } from '../../../src/decal/scene/draw-order.js';
import { sourceOf } from '../mesh/mesh-data.js';

function blends(subMesh: SubMesh): boolean {
  return subMesh.getMaterial(false)?.needAlphaBlendingForMesh(subMesh.getMesh()) ?? subMesh.getMesh().visibility < 1;
}

/** Whether Babylon draws any of `mesh` after all that is opaque. */
export function isBlended(mesh: AbstractMesh | null): mesh is AbstractMesh {
  return mesh?.subMeshes?.some(blends) ?? false;
}

/** A hair, as a share of the host's distance. */
const HAIR = 1e-9;

/** The centre of the last submesh of `mesh` to be drawn, or `best` if that is nearer. */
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
  private readonly hosted: Hosted<AbstractMesh> | undefined;
  private standIn: BoundingInfo | undefined = undefined;

  constructor(mesh: Mesh, hosted: Hosted<AbstractMesh>) {
    // Its place among the mesh's submeshes is its id for good.
    mesh.releaseSubMeshes();
    super(0, 0, 0, 0, 0, mesh, undefined, false);
    this.hosted = hosted;
  }

  /** Makes this the whole of its mesh, which has a new geometry. Frozen active meshes go on drawing this very object. */
  cover(): void {
    const mesh = this.getMesh();
    mesh.releaseSubMeshes();
    this.verticesCount = mesh.getTotalVertices();
    this.indexCount = mesh.getTotalIndices();
    if (this.indexCount > 0) mesh.subMeshes.push(this);
  }

  /** The sphere still holds the decal, so culling and picking stay right. */
  override getBoundingInfo(): BoundingInfo {
    const own = this.getMesh().getBoundingInfo();
    const { hosted } = this;
    const host = hosted?.host ?? null;
    const eye = this.getMesh().getScene().activeCamera?.globalPosition;
    if (!hosted || !eye || !isBlended(host)) return own;
    // An instance is drawn with its source, unless it is mirrored.
    const centre = nearestCentre(sourceOf(host), eye, nearestCentre(host, eye, null)) as Vector3;
    this.standIn ??= new BoundingInfo(own.minimum, own.maximum);
    this.standIn.reConstruct(own.minimum, own.maximum, own.boundingBox.getWorldMatrix());
    const sphere = this.standIn.boundingSphere;
    sphere.radiusWorld += Vector3.Distance(sphere.centerWorld, centre);
    Vector3.LerpToRef(centre, eye, HAIR * (hosted.drawOrder().height + 1), sphere.centerWorld);
    return this.standIn;
  }
}
