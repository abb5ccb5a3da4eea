import { type Pose, worldMatrix } from '../align/pose.js';
import { NO_OPTIONS } from '../arguments.js';
import { invert, loadMatrix, mat4, multiply, transformTransposed } from '../math/matrix.js';
import { type Vec, vec3 } from '../math/vector.js';
import { createContact } from '../mesh/contact.js';
import { NearbyMeshes } from '../mesh/copies.js';
import { checkNotFreed, isPosed, releaseArrays } from '../mesh/mesh.js';
import type { MeshReader } from '../mesh/model.js';
import { readNearest } from '../mesh/nearest-copy.js';
import { RayRegion } from '../mesh/region.js';
import { unproxy } from '../unproxy.js';
import type { GroundRay, RaycastContext, SurfacePoint } from './ground-ray.js';
import { PosedVertices } from './posed-vertices.js';
import { lowestAlong } from './rest.js';

/** What an engine's adapter supplies for placing. A `Model` is a node that can be moved. */
export interface SceneReader<Node, Model extends Node, Mesh> {
  readonly meshes: MeshReader<Node, Mesh>;
  readPose(pose: Pose, fn: string, model: Model): Pose;
  /** Brings the model's world matrix up to date, and returns its elements. */
  updateWorldMatrix(model: Model): ArrayLike<number>;
  /** Brings up to date whatever else `meshes.readCopies` reads of a mesh. Not every engine needs this. */
  updateMesh?(mesh: Mesh): void;
  isVisible(mesh: Mesh): boolean;
  /** Casts the rays at one mesh, and records each hit that is closer than the ray's last. */
  raycast(rays: readonly GroundRay[], mesh: Mesh, context: RaycastContext<Node, Mesh>): void;
}

/** The part of a `SceneQuery` that names no type of an engine. */
export interface GroundQuery {
  readonly fn: string;
  raycast(rays: readonly GroundRay[]): void;
  depthBelow(pose: Pose, up: Vec): number;
}

const NO_MESHES: readonly never[] = [];

/**
 * Answers what placing asks of a scene: where rays hit the ground, where it is nearest, and how far the model extends
 * from its origin. One object serves many calls, each between `open` and `close`.
 */
export class SceneQuery<Node, Model extends Node, Mesh> implements RaycastContext<Node, Mesh>, GroundQuery {
  readonly reader: SceneReader<Node, Model, Mesh>;
  readonly contact = createContact();
  readonly region = new RayRegion();
  readonly nearby: NearbyMeshes<Node, Mesh>;
  readonly picked = { mesh: null as Mesh | null, instance: -1 };
  fn = '';
  smooth: boolean | undefined;
  private model: Model | null = null;
  private ground: readonly Mesh[] = NO_MESHES;
  /** The model's meshes that are neither skinned nor morphed, or null until the model is first measured. */
  private rigid: Mesh[] | null = null;
  private readonly posed = new PosedVertices();
  private readonly direction = vec3();
  private readonly fromWorld = mat4();
  private readonly matrix = mat4();

  constructor(reader: SceneReader<Node, Model, Mesh>) {
    this.reader = reader;
    this.nearby = new NearbyMeshes(reader.meshes);
  }

  /** `model` may be null if it is never measured. */
  open(fn: string, model: Model | null, ground: readonly Mesh[] = NO_MESHES, smooth?: boolean): void {
    this.fn = fn;
    this.model = model;
    this.ground = ground;
    this.smooth = smooth;
  }

  /** Drops every reference to the scene, so that it can be garbage collected. */
  close(): void {
    this.model = this.rigid = this.picked.mesh = null;
    this.nearby.clear();
    this.ground = NO_MESHES;
    releaseArrays(this.contact.mesh);
  }

  /** Finds each ray's closest hit. */
  raycast(rays: readonly GroundRay[]): void {
    const { region, nearby } = this;
    for (let r = 0; r < rays.length; r++) {
      rays[r].found = false;
      rays[r].hit.distance = rays[r].ray.length;
    }
    region.cover(rays);
    nearby.find(this.contact.mesh, this.ground, region);
    for (let i = 0; i < nearby.length; i++) this.reader.raycast(rays, nearby.at(i), this);
  }

  /** The ground's closest point to `point`, in scratch that the next query overwrites. Null past `maxDistance`. */
  nearest(point: Vec, maxDistance: number): SurfacePoint | null {
    const { contact } = this;
    return readNearest(this.reader.meshes, contact, this.fn, this.ground, point, maxDistance, this) && contact;
  }

  /** How far the model in `pose` extends below its origin, if the unit vector `up` is up. 0 if it draws nothing. */
  depthBelow(pose: Pose, up: Vec): number {
    const { direction, matrix } = this;
    const data = this.contact.mesh;
    transformTransposed(direction, worldMatrix(matrix, pose), up);
    this.rigid ??= this.poseMeshes(this.model as Model);
    let lowest = this.posed.lowestAlong(direction);
    for (const mesh of this.rigid) {
      for (const _ of this.reader.meshes.readCopies(data, mesh)) {
        multiply(matrix, this.fromWorld, data.world);
        lowest = Math.min(lowest, lowestAlong(data, matrix, direction));
      }
    }
    return lowest === Infinity ? 0 : -lowest;
  }

  /** Fills `posed` from the model's animated meshes. Returns the rigid ones, which are searched through their BVHs. */
  private poseMeshes(model: Model): Mesh[] {
    const { reader, posed, fromWorld, matrix } = this;
    const data = this.contact.mesh;
    const rigid = new Set<Mesh>();
    loadMatrix(fromWorld, reader.updateWorldMatrix(model), 0);
    const meshes = reader.meshes.findMeshes(model, 'drawn', NO_OPTIONS);
    // A hidden root mesh above visible ones is a collider or a handle, and no part of the model's shape.
    if (meshes.length > 1 && meshes[0] === unproxy<unknown>(model) && !reader.isVisible(meshes[0])) meshes.shift();
    for (const mesh of meshes) reader.updateMesh?.(mesh);
    posed.length = 0;
    if (!invert(fromWorld, fromWorld)) return [];
    for (const mesh of meshes) {
      for (const _ of reader.meshes.readCopies(data, mesh)) {
        checkNotFreed(data, this.fn, 'the model');
        multiply(matrix, fromWorld, data.world);
        if (isPosed(data)) posed.add(data, matrix);
        else rigid.add(mesh);
      }
    }
    return [...rigid];
  }
}
