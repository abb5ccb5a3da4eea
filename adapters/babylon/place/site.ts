import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { NO_OPTIONS } from '../../../src/arguments.js';
import { invert, loadMatrix, mat4, multiply } from '../../../src/math/matrix.js';
import { copy, type Vec, vec3 } from '../../../src/math/vector.js';
import { createContact } from '../../../src/mesh/contact.js';
import { forgetMesh, isPosed } from '../../../src/mesh/mesh.js';
import { addToCloud, createCloud, lowestInCloud } from '../../../src/place/cloud.js';
import type { Probe } from '../../../src/place/probe.js';
import { lowestAlong } from '../../../src/place/rest.js';
import type { Site } from '../../../src/place/site.js';
import { readCopies } from '../mesh/mesh-data.js';
import { findMeshes, meetsRule } from '../mesh/meshes.js';

import { castOnto } from './ground.js';

const NO_MESHES: readonly AbstractMesh[] = [];

/** The meshes that make up a model. A hidden root among others is a collider or a handle, and no part of it. */
function partsOf(model: TransformNode): AbstractMesh[] {
  const parts = findMeshes(model, 'drawn', NO_OPTIONS);
  return parts.length > 1 && parts[0] === model && !meetsRule(parts[0], 'drawn') ? parts.slice(1) : parts;
}

/** A model and its ground in a scene, between `open` and `close`. */
export class SceneSite implements Site {
  private fn = '';
  private model: TransformNode | null = null;
  private ground = NO_MESHES;
  private readonly options: { smooth: boolean | undefined } = { smooth: undefined };
  private readonly contact = createContact();
  private rigid: AbstractMesh[] | null = null;
  private readonly cloud = createCloud();
  private readonly direction = vec3();
  private readonly fromWorld = mat4();
  private readonly toModel = mat4();

  open(fn: string, model: TransformNode, ground: readonly AbstractMesh[] = NO_MESHES, smooth?: boolean): this {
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
    this.rigid ??= this.readModel(this.model as TransformNode);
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
  private readModel(model: TransformNode): AbstractMesh[] {
    const { cloud, fromWorld, toModel } = this;
    const data = this.contact.mesh;
    const rigid = new Set<AbstractMesh>();
    cloud.length = 0;
    loadMatrix(fromWorld, model.computeWorldMatrix(true).m, 0);
    if (!invert(fromWorld, fromWorld)) return [];
    for (const mesh of partsOf(model)) {
      for (const _ of readCopies(data, mesh)) {
        multiply(toModel, fromWorld, data.world);
        if (isPosed(data)) addToCloud(cloud, data, toModel);
        else rigid.add(mesh);
      }
    }
    return [...rigid];
  }
}
