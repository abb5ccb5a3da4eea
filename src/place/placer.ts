import { createPose } from '../align/pose.js';
import { wrongKind } from '../arguments.js';
import { type Contact, createContact, type SmoothOptions } from '../mesh/contact.js';
import { recheckInstances } from '../mesh/instances.js';
import { forgetMesh } from '../mesh/mesh.js';
import { type MeshFilter, type Nodes, requireMeshes } from '../mesh/model.js';
import { createPlacing, type PlaceOptions, place, readPlacing } from './place.js';
import { type SceneReader, SceneSite } from './scene-query.js';

/** How an engine's hits are read. `Where` is a hit, or a bare point and normal. */
export interface HitReader<Where, Mesh> {
  /** Checks `where` into `contact`. */
  readHitOrSurface(contact: Contact, fn: string, where: Where, options: SmoothOptions): void;
  /** The mesh that `where` is on, if it says. */
  meshUnder(where: Where): Mesh | null | undefined;
}

interface Options<Node, Mesh> extends PlaceOptions, MeshFilter<Mesh> {
  meshes?: Nodes<Node>;
}

const fn = 'placeOnSurface';

/** `placeOnSurface`, for any engine, with the records that one call needs. */
export class Placer<Node, Model extends Node, Mesh, Where> {
  private readonly scene: SceneReader<Node, Model, Mesh>;
  private readonly hits: HitReader<Where, Mesh>;
  private readonly site: SceneSite<Node, Model, Mesh>;
  private readonly contact = createContact();
  private readonly placing = createPlacing();
  private readonly pose = createPose();

  constructor(scene: SceneReader<Node, Model, Mesh>, hits: HitReader<Where, Mesh>) {
    this.scene = scene;
    this.hits = hits;
    this.site = new SceneSite(scene);
  }

  place(model: Model, where: Where, options: Options<Node, Mesh>): void {
    const { scene, contact, placing, pose, site } = this;
    this.hits.readHitOrSurface(contact, fn, where, options);
    forgetMesh(contact.mesh);
    readPlacing(placing, fn, options);
    scene.readPose(pose, fn, model);
    const ground = placing.footprint.kind === 'none' ? undefined : this.findGround(model, where, options);
    ground?.forEach(recheckInstances);
    place(pose, fn, contact, placing, site.open(fn, model, ground, options.smooth));
    site.close();
    scene.writePose(model, pose, true);
  }

  private findGround(model: Model, where: Where, options: Options<Node, Mesh>): Mesh[] {
    const { meshes } = options;
    if (meshes !== undefined) return requireMeshes(this.scene.meshes, fn, meshes, 'rays', options, model);
    return [this.hits.meshUnder(where) ?? wrongKind(fn, 'meshes', 'given for a footprint on a bare { point, normal }')];
  }
}
