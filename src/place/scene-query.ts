import type { Pose } from '../align/pose.js';
import { invert, type Mat, mat4, multiply } from '../math/matrix.js';
import { copy, type Vec, vec3 } from '../math/vector.js';
import { type Contact, createContact, type SmoothOptions } from '../mesh/contact.js';
import { checkArrays, forgetMesh, isPosed } from '../mesh/mesh.js';
import type { MeshReader } from '../mesh/model.js';
import { addToCloud, createCloud, lowestInCloud } from './posed-vertices.js';
import type { Probe } from './probe.js';
import { lowestAlong } from './rest.js';
import type { Site } from './site.js';

/** What placing needs of an engine. A `Model` is a node that can be moved. */
export interface SceneReader<Node, Model extends Node, Mesh> {
  readonly meshes: MeshReader<Node, Mesh>;
  readPose(pose: Pose, fn: string, model: Model): Pose;
  writePose(model: Model, pose: Pose, moved: boolean): void;
  /** Sets `world` to the model's matrix, and returns the meshes that make it up, all up to date. */
  readModel(world: Mat, model: Model): readonly Mesh[];
  castOnto(
    probes: readonly Probe[],
    fn: string,
    contact: Contact,
    meshes: readonly Mesh[],
    options: SmoothOptions,
  ): void;
}

const NO_MESHES: readonly never[] = [];

/** A model and its ground in a scene, between `open` and `close`. */
export class SceneSite<Node, Model extends Node, Mesh> implements Site {
  private readonly reader: SceneReader<Node, Model, Mesh>;
  private fn = '';
  private model: Model | null = null;
  private ground: readonly Mesh[] = NO_MESHES;
  private readonly options: SmoothOptions = { smooth: undefined };
  private readonly contact = createContact();
  private rigid: Mesh[] | null = null;
  private readonly cloud = createCloud();
  private readonly direction = vec3();
  private readonly fromWorld = mat4();
  private readonly toModel = mat4();

  constructor(reader: SceneReader<Node, Model, Mesh>) {
    this.reader = reader;
  }

  open(fn: string, model: Model, ground: readonly Mesh[] = NO_MESHES, smooth?: boolean): this {
    this.fn = fn;
    this.model = model;
    this.ground = ground;
    this.options.smooth = smooth;
    return this;
  }

  /** Lets go of the scene. */
  close(): void {
    this.model = this.rigid = null;
    this.ground = NO_MESHES;
    forgetMesh(this.contact.mesh);
  }

  probe(probes: readonly Probe[]): void {
    this.reader.castOnto(probes, this.fn, this.contact, this.ground, this.options);
  }

  lowest(given: Vec): number {
    const { direction, toModel } = this;
    const data = this.contact.mesh;
    copy(direction, given);
    this.rigid ??= this.poseParts(this.model as Model);
    let lowest = lowestInCloud(this.cloud, direction);
    for (const mesh of this.rigid) {
      for (const _ of this.reader.meshes.readCopies(data, mesh)) {
        multiply(toModel, this.fromWorld, data.world);
        lowest = Math.min(lowest, lowestAlong(data, toModel, direction));
      }
    }
    return lowest;
  }

  /** Poses the model's animated parts into the cloud, and returns the others, which have box trees. */
  private poseParts(model: Model): Mesh[] {
    const { reader, cloud, fromWorld, toModel } = this;
    const data = this.contact.mesh;
    const rigid = new Set<Mesh>();
    const parts = reader.readModel(fromWorld, model);
    cloud.length = 0;
    if (!invert(fromWorld, fromWorld)) return [];
    for (const mesh of parts) {
      for (const _ of reader.meshes.readCopies(data, mesh)) {
        checkArrays(data, this.fn, 'the model');
        multiply(toModel, fromWorld, data.world);
        if (isPosed(data)) addToCloud(cloud, data, toModel);
        else rigid.add(mesh);
      }
    }
    return [...rigid];
  }
}
