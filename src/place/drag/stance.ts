/** How a model stood when its drag began, and the pose that this gives it on any other surface. */
import { NEARLY_PARALLEL } from '../../align/options.js';
import { limitTilt, projectHeading } from '../../align/orient.js';
import { moveTo, worldMatrix } from '../../align/pose.js';
import { createLookAlongSettings, stand, worldAxis } from '../../align/stand.js';
import { invertOrThrow, mat4, transformDirection, transformPoint } from '../../math/matrix.js';
import { quat, rotate } from '../../math/quaternion.js';
import { addScaled, copy, dot, negate, subtract, type Vec, vec3 } from '../../math/vector.js';
import { createAxisAngle, defaultAxis, perpendicularPart } from '../../rotation/axis-angle.js';
import { copySurfacePoint, createGroundRay, createSurfacePoint, type SurfacePoint } from '../ground-ray.js';
import type { Placer } from '../place.js';
import { turnWithSurface } from '../surface-turn.js';

/** A model stands on a surface if the gap between them is within this fraction of its size. */
const CONTACT_GAP = 0.03;
/** A footprint that is fitted again gives a plane within this fraction of the model's size of the first. */
const REFIT_GAP = 0.005;
/** How many times the ray that looks for the start's surface is aimed along the normal that it found. */
const AIMING_ROUNDS = 8;

const axisAngle = createAxisAngle();
const world = mat4();
const turn = quat();
const direction = vec3();
const position = vec3();

/** The start of a drag, in world space. */
export class Stance<Node, Model extends Node, Mesh> {
  /** The point of the ground that the model stood on, and the normal there before any footprint was fitted. */
  readonly ground = createSurfacePoint();
  /** The same after the fit. */
  readonly surface = createSurfacePoint();
  /** Whether the ground beneath the model was a side that is not drawn. */
  isOnCulledSide = false;
  /** The model's local transform. */
  readonly rotation = quat();
  readonly position = vec3();

  private readonly placer: Placer<Node, Model, Mesh>;
  /** The model's own axes in the world, and the direction that the options would stand it along. */
  private readonly axis = vec3();
  private readonly forward = vec3();
  private readonly standing = vec3();
  /** A direction in the start's surface. */
  private readonly tangent = vec3();
  /** From where the options would put the model's origin to where it was. It turns with the surface. */
  private readonly slack = vec3();
  /** The grabbed point, in the model's own space. */
  private readonly grabbed = vec3();
  /** Stands the model along its turned axis. The tilt limits are in that axis already. */
  private readonly lookAlong = createLookAlongSettings();

  /** `placer` holds the options and the model's present pose, and its scene is open. */
  constructor(placer: Placer<Node, Model, Mesh>, grabbed: Vec) {
    const { pose, scene } = placer;
    const { alignment, flush } = placer.lookAlong;
    this.placer = placer;
    this.rotation.set(pose.rotation);
    copy(this.position, pose.position);
    worldAxis(this.axis, pose, alignment, flush, scene.fn);
    const toWorld = worldMatrix(mat4(), pose);
    transformDirection(this.forward, toWorld, alignment.forward);
    perpendicularPart(this.forward, axisAngle, this.forward, this.axis);
    invertOrThrow(world, toWorld, scene.fn, 'the model');
    transformPoint(this.grabbed, world, grabbed);

    this.lookAlong.flush = flush;
    const own = Object.assign(this.lookAlong.alignment, { hasHeading: true, blend: 1, maxTilt: Math.PI });
    for (const key of ['axis', 'unitAxis', 'forward'] as const) copy(own[key], alignment[key]);

    this.findSupport(toWorld.slice(12, 15), grabbed);
    limitTilt(this.standing, this.surface.normal, alignment);
    if (perpendicularPart(this.tangent, axisAngle, this.forward, this.standing).sin <= NEARLY_PARALLEL) {
      defaultAxis(this.tangent, this.standing);
    }
  }

  /** Moves `surface` to the plane that any footprint fits there. */
  fit(surface: SurfacePoint): void {
    this.placer.pose.rotation.set(this.rotation);
    this.placer.fitToGround(surface);
  }

  /** Stands the placer's pose on a fitted `surface`, and sets `grabbed` to where that takes the grabbed point. */
  standOn(surface: SurfacePoint, grabbed: Vec): void {
    const { placer, lookAlong } = this;
    const { pose, scene } = placer;
    const { alignment } = placer.lookAlong;
    const { heading } = lookAlong.alignment;
    limitTilt(direction, surface.normal, alignment);
    turnWithSurface(turn, this.standing, direction, alignment.up, this.tangent);
    rotate(direction, turn, this.axis);
    const hasHeading = projectHeading(heading, direction, alignment);
    if (!hasHeading) rotate(heading, turn, this.forward);
    lookAlong.alignment.twist = hasHeading ? alignment.twist : 0;
    stand(pose, scene.fn, direction, lookAlong);

    const height = placer.offset + (placer.rest ? scene.depthBelow(pose, surface.normal) : 0);
    rotate(position, turn, this.slack);
    for (let i = 0; i < 3; i++) position[i] += surface.point[i] + height * surface.normal[i];
    moveTo(pose, position, scene.fn);
    transformPoint(grabbed, worldMatrix(world, pose), this.grabbed);
  }

  /** Finds the surface that the model touches: beneath it along its axis, or else the nearest one. */
  private findSupport(origin: Vec, grabbed: Vec): void {
    const { ground, surface, placer } = this;
    const size = this.extentAlong(this.axis) + this.extentAlong(this.forward);
    const tolerance = CONTACT_GAP * size + 1e-6 * (1 + Math.hypot(...origin));
    if (this.findBeneath(origin, tolerance) && this.tryContact(origin, size, tolerance)) return;
    const nearest = placer.scene.nearest(origin, size + Math.abs(placer.offset) + tolerance);
    if (nearest) {
      copySurfacePoint(ground, nearest);
      subtract(direction, grabbed, ground.point);
      if (dot(direction, ground.normal) < -tolerance) negate(ground.normal);
      if (this.tryContact(origin, size, tolerance)) return;
    }
    // It touches nothing, so it starts on an imagined surface, and its first move lands it on a real one.
    copy(ground.normal, this.axis);
    addScaled(ground.point, origin, this.axis, -this.heightOver(this.axis));
    copySurfacePoint(surface, ground);
  }

  /** Undoes `placeOnSurface`: looks for the point whose normal passes through the origin. */
  private findBeneath(origin: Vec, tolerance: number): boolean {
    const { ground, placer } = this;
    const probe = createGroundRay();
    const along = this.axis.slice();
    let leastMiss = Infinity;
    for (let round = 0; round < AIMING_ROUNDS; round++) {
      const rise = tolerance + Math.max(0, -placer.offset);
      addScaled(probe.ray.origin, origin, along, rise - this.heightOver(along));
      copy(probe.ray.direction, along);
      negate(probe.ray.direction);
      probe.ray.length = Infinity;
      placer.scene.raycast([probe]);
      if (!probe.found) break;
      subtract(direction, origin, probe.point);
      addScaled(direction, direction, probe.normal, -dot(direction, probe.normal));
      const miss = Math.hypot(...direction);
      if (!(miss < leastMiss)) break;
      leastMiss = miss;
      copySurfacePoint(ground, probe);
      this.isOnCulledSide = probe.culled;
      if (placer.footprint.kind !== 'none') break;
      copy(along, probe.normal);
    }
    return leastMiss < Infinity;
  }

  /** Whether the model stands on `ground`. If so, this sets `surface` and `slack`. */
  private tryContact(origin: Vec, size: number, tolerance: number): boolean {
    const { ground, surface, slack, placer } = this;
    const { normal } = surface;
    copySurfacePoint(surface, ground);
    this.fit(surface);
    subtract(direction, origin, surface.point);
    const height = dot(direction, normal);
    const expected = this.heightOver(normal);
    if (height > Math.max(expected, placer.scene.depthBelow(placer.pose, normal)) + tolerance) return false;
    // Options that set the height are obeyed. Without them the model keeps its own, wherever its origin is.
    const isRefitted = placer.footprint.kind !== 'none' && Math.abs(height - expected) <= REFIT_GAP * size;
    const keepsHeight = isRefitted || (placer.offset === 0 && !placer.rest);
    addScaled(slack, direction, normal, keepsHeight ? -expected : -height);
    return true;
  }

  /** How far above a surface with this normal the options put the model's origin. */
  private heightOver(normal: Vec): number {
    const { offset, rest, scene, pose } = this.placer;
    return offset + (rest ? scene.depthBelow(pose, normal) : 0);
  }

  private extentAlong(axis: Vec): number {
    const { scene, pose } = this.placer;
    const opposite = axis.map((x) => -x);
    return scene.depthBelow(pose, axis) + scene.depthBelow(pose, opposite);
  }
}
