import { invert, type Mat, mat4, multiply } from '../math/matrix.js';
import { copy, type Vec, vec3 } from '../math/vector.js';
import { type Contact, createContact, type SmoothOptions } from '../mesh/contact.js';
import { forgetMesh, isPosed, type MeshData } from '../mesh/mesh.js';
import { addToCloud, createCloud, lowestInCloud } from './cloud.js';
import type { Probe } from './probe.js';
import { lowestAlong } from './rest.js';
import type { Site } from './site.js';

/** How an engine's nodes and meshes are read. */
export interface SceneReader<Node, Mesh> {
  /** Sets `world` to the model's matrix, and returns the meshes that make it up, all up to date. */
  readModel(world: Mat, model: Node): readonly Mesh[];
  readCopies(data: MeshData, mesh: Mesh): Iterable<number>;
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
export class SceneSite<Node, Mesh> implements Site {
  private readonly reader: SceneReader<Node, Mesh>;
  private fn = '';
  private model: Node | null = null;
  private ground: readonly Mesh[] = NO_MESHES;
  private readonly options: SmoothOptions = { smooth: undefined };
  private readonly contact = createContact();
  private rigid: Mesh[] | null = null;
  private readonly cloud = createCloud();
  private readonly direction = vec3();
  private readonly fromWorld = mat4();
  private readonly toModel = mat4();

  constructor(reader: SceneReader<Node, Mesh>) {
    this.reader = reader;
  }

  open(fn: string, model: Node, ground: readonly Mesh[] = NO_MESHES, smooth?: boolean): this {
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
    this.rigid ??= this.poseParts(this.model as Node);
    let lowest = lowestInCloud(this.cloud, direction);
    for (const mesh of this.rigid) {
      for (const _ of this.reader.readCopies(data, mesh)) {
        multiply(toModel, this.fromWorld, data.world);
        lowest = Math.min(lowest, lowestAlong(data, toModel, direction));
      }
    }
    return lowest;
  }

  /** Poses the model's animated parts into the cloud, and returns the others, which have box trees. */
  private poseParts(model: Node): Mesh[] {
    const { reader, cloud, fromWorld, toModel } = this;
    const data = this.contact.mesh;
    const rigid = new Set<Mesh>();
    const parts = reader.readModel(fromWorld, model);
    cloud.length = 0;
    if (!invert(fromWorld, fromWorld)) return [];
    for (const mesh of parts) {
      for (const _ of reader.readCopies(data, mesh)) {
        multiply(toModel, fromWorld, data.world);
        if (isPosed(data)) addToCloud(cloud, data, toModel);
        else rigid.add(mesh);
      }
    }
    return [...rigid];
  }
}
