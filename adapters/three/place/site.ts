import type { Mesh, Object3D } from 'three';
import { NO_OPTIONS } from '../../../src/arguments.js';
import { invert, loadMatrix, mat4, multiply } from '../../../src/math/matrix.js';
import { copy, type Vec, vec3 } from '../../../src/math/vector.js';
import { createContact } from '../../../src/mesh/contact.js';
import { forgetMesh, isPosed } from '../../../src/mesh/mesh.js';
import { addToCloud, createCloud, lowestInCloud } from '../../../src/place/cloud.js';
import type { Probe } from '../../../src/place/probe.js';
import { lowestAlong } from '../../../src/place/rest.js';
import type { Site } from '../../../src/place/site.js';
import { refreshWorld } from '../align/pose.js';
import { readCopies, refreshSurface } from '../mesh/mesh-data.js';
import { findMeshes, hasVisibleMaterial } from '../mesh/meshes.js';
import { castOnto } from './ground.js';

const NO_MESHES: readonly Mesh[] = [];

/** The meshes that make up a model. A hidden root among others is a collider or a handle, and no part of it. */
function partsOf(model: Object3D): Mesh[] {
  const parts = findMeshes(model, 'drawn', NO_OPTIONS);
  return parts.length > 1 && parts[0] === model && !hasVisibleMaterial(parts[0]) ? parts.slice(1) : parts;
}

/** A model and its ground in a scene, between `open` and `close`. */
export class SceneSite implements Site {
  private fn = '';
  private model: Object3D | null = null;
  private ground = NO_MESHES;
  private readonly options: { smooth: boolean | undefined } = { smooth: undefined };
  private readonly contact = createContact();
  private rigid: Mesh[] | null = null;
  private readonly cloud = createCloud();
  private readonly direction = vec3();
  private readonly fromWorld = mat4();
  private readonly toModel = mat4();

  open(fn: string, model: Object3D, ground: readonly Mesh[] = NO_MESHES, smooth?: boolean): this {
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
    castOnto(probes, this.fn, this.contact, this.ground, this.options);
  }

  lowest(given: Vec): number {
    const { direction, toModel } = this;
    const data = this.contact.mesh;
    copy(direction, given);
    this.rigid ??= this.readModel(this.model as Object3D);
    let lowest = lowestInCloud(this.cloud, direction);
    for (const mesh of this.rigid) {
      for (const _ of readCopies(data, mesh)) {
        multiply(toModel, this.fromWorld, data.world);
        lowest = Math.min(lowest, lowestAlong(data, toModel, direction));
      }
    }
    return lowest;
  }

  /** Poses the model's animated parts into the cloud, and returns the others, which have box trees. */
  private readModel(model: Object3D): Mesh[] {
    const { cloud, fromWorld, toModel } = this;
    const data = this.contact.mesh;
    const rigid = new Set<Mesh>();
    cloud.length = 0;
    refreshWorld(model);
    loadMatrix(fromWorld, model.matrixWorld.elements, 0);
    if (!invert(fromWorld, fromWorld)) return [];
    for (const mesh of partsOf(model)) {
      refreshSurface(mesh);
      for (const _ of readCopies(data, mesh)) {
        multiply(toModel, fromWorld, data.world);
        if (isPosed(data)) addToCloud(cloud, data, toModel);
        else rigid.add(mesh);
      }
    }
    return [...rigid];
  }
}
