import { createPose, moveTo, type Pose } from '../align/pose.js';
import { createLookAlongSettings, type LookAlongOptions, readLookAlongSettings, stand } from '../align/stand.js';
import { FINITE, readFlag, readNumber, wrongKind } from '../arguments.js';
import { quat } from '../math/quaternion.js';
import { copy, negate, vec3 } from '../math/vector.js';
import { type Contact, createContact, type SmoothOptions } from '../mesh/contact.js';
import { recheckInstances } from '../mesh/instances.js';
import { releaseArrays } from '../mesh/mesh.js';
import { type MeshFilter, type Nodes, requireMeshes } from '../mesh/model.js';
import { Footprint, GroundSearch, type StandingOptions } from './footprint.js';
import type { SurfacePoint } from './ground-ray.js';
import { SceneQuery, type SceneReader } from './scene-query.js';

/** How a scene node is put on a surface. */
export interface PlaceOptions extends LookAlongOptions, SmoothOptions, StandingOptions {
  /** How far from the point the model's origin goes, along the surface's normal, in world units. Default 0. */
  offset?: number;
}

/** A hit's normal may be that of a small bump, so the fit is repeated, each time along the last fit's normal. */
const FITTING_ROUNDS = 3;
const position = vec3();

/** Stands a model on a point of a surface, in either engine. It holds one call's checked options and scratch. */
export class Placer<Node, Model extends Node, Mesh> {
  readonly scene: SceneQuery<Node, Model, Mesh>;
  readonly pose = createPose();
  readonly contact = createContact();
  readonly footprint = new Footprint();
  readonly lookAlong = createLookAlongSettings();
  offset = 0;
  rest = false;
  private readonly search = new GroundSearch();
  private readonly startRotation = quat();

  constructor(reader: SceneReader<Node, Model, Mesh>) {
    this.scene = new SceneQuery(reader);
  }

  readOptions(fn: string, options: PlaceOptions): void {
    readLookAlongSettings(this.lookAlong, fn, options);
    this.offset = readNumber(options.offset, 0, FINITE, fn, 'offset');
    this.rest = readFlag(options.rest, false, fn, 'rest');
    this.footprint.readOption(fn, options.footprint);
  }

  /** Stands `pose` on `surface`, which a footprint first moves to the plane that fits there. `scene` must be open. */
  place(surface: SurfacePoint): void {
    const { pose, scene } = this;
    this.fitToGround(surface);
    stand(pose, scene.fn, surface.normal, this.lookAlong);
    const offset = this.offset + (this.rest ? scene.depthBelow(pose, surface.normal) : 0);
    for (let i = 0; i < 3; i++) position[i] = surface.point[i] + offset * surface.normal[i];
    moveTo(pose, position, scene.fn);
  }

  /** Moves `surface` to the plane that fits the ground under the footprint, if there is one. `pose` stays as it is. */
  fitToGround(surface: SurfacePoint): void {
    if (this.footprint.kind === 'none') return;
    const { pose, scene, search, lookAlong, startRotation } = this;
    copy(search.origin, surface.point);
    startRotation.set(pose.rotation);
    for (let round = 0; round < FITTING_ROUNDS; round++) {
      copy(search.expectedNormal, surface.normal);
      copy(search.direction, surface.normal);
      negate(search.direction);
      stand(pose, scene.fn, surface.normal, lookAlong);
      this.footprint.findGround(surface, search, pose, lookAlong.alignment, scene);
      pose.rotation.set(startRotation);
    }
  }
}

/** How an engine's hits are read. `Where` is a raycast hit, or a bare point and normal. */
export interface HitReader<Where, Mesh> {
  /** Checks `where`, and fills `contact` from it. */
  readHitOrSurface(contact: Contact, fn: string, where: Where, options: SmoothOptions): void;
  /** The mesh that `where` is on, if it names one. */
  meshUnder(where: Where): Mesh | null | undefined;
}

/** The steps of `placeOnSurface`, for either engine. Returns the pose for the adapter to write to the model. */
export function placeOnHit<Node, Model extends Node, Mesh, Where>(
  placer: Placer<Node, Model, Mesh>,
  hits: HitReader<Where, Mesh>,
  model: Model,
  where: Where,
  options: PlaceOptions & MeshFilter<Mesh> & { meshes?: Nodes<Node> },
): Pose {
  const fn = 'placeOnSurface';
  const { scene, contact, pose } = placer;
  hits.readHitOrSurface(contact, fn, where, options);
  releaseArrays(contact.mesh);
  placer.readOptions(fn, options);
  scene.reader.readPose(pose, fn, model);
  let ground: Mesh[] | undefined;
  if (placer.footprint.kind !== 'none') {
    const { meshes } = options;
    ground =
      meshes === undefined
        ? [hits.meshUnder(where) ?? wrongKind(fn, 'meshes', 'given for a footprint on a bare { point, normal }')]
        : requireMeshes(scene.reader.meshes, fn, meshes, 'rays', options, model);
    ground.forEach(recheckInstances);
  }
  scene.open(fn, model, ground, options.smooth);
  placer.place(contact);
  scene.close();
  return pose;
}
