import { copy, type Vec, vec3 } from '../../math/vector.js';
import { createClosestHit, resolveHit } from '../../mesh/closest-hit.js';
import { instancesIn } from '../../mesh/copies.js';
import { checkNotFreed } from '../../mesh/mesh.js';
import { findNearest } from '../../mesh/nearest.js';
import { BallRegion } from '../../mesh/region.js';
import type { SceneQuery } from '../scene-query.js';

/** A closest-point search. Its numbers are fields, since V8 would allocate each that crosses a call. */
export interface ClosestPoint {
  /** Set these two before a search. */
  readonly from: Vec;
  maxDistance: number;
  /** The result, if `search` returned true. */
  readonly point: Vec;
  search(): boolean;
}

const FACE_NORMALS = { smooth: false };

/** Searches the part of a scene's ground that one step can reach, many times over, without allocating. */
export class NearbyGround<Node, Model extends Node, Mesh> implements ClosestPoint {
  readonly from = vec3();
  maxDistance = 0;
  readonly point = vec3();

  private readonly scene: SceneQuery<Node, Model, Mesh>;
  private readonly hit = createClosestHit();
  private readonly region = new BallRegion(this.from, this.hit);

  constructor(scene: SceneQuery<Node, Model, Mesh>) {
    this.scene = scene;
  }

  /** Chooses the meshes that later searches look at: those within `maxDistance` of `from`. */
  gather(meshes: readonly Mesh[]): void {
    this.hit.distance = this.maxDistance;
    this.scene.nearby.find(this.scene.contact.mesh, meshes, this.region);
  }

  search(): boolean {
    const { hit } = this;
    const { contact, nearby, reader, fn } = this.scene;
    let found = false;
    hit.distance = this.maxDistance;
    for (let m = 0; m < nearby.length; m++) {
      const mesh = nearby.at(m);
      const instances = instancesIn(reader.meshes, contact.mesh, mesh, this.region);
      for (let i = 0; i < instances.length; i++) {
        checkNotFreed(reader.meshes.readMesh(contact.mesh, mesh, instances[i]), fn, 'meshes');
        if (!findNearest(hit, contact.mesh, this.from)) continue;
        resolveHit(contact, fn, hit, FACE_NORMALS);
        copy(this.point, contact.point);
        found = true;
      }
    }
    return found;
  }
}
