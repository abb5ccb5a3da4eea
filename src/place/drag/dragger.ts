/**
 * Drags a model over surfaces, in either engine.
 *
 * A model on the ground at a point b has its grabbed point at b + arm, where the arm turns with the normal at b. Each
 * move looks for the b that puts the grabbed point on the pointer's ray. It solves that on a plane, looks for the real
 * ground there, and solves again on the plane that it found. It always begins on the start's plane, so the result does
 * not depend on earlier moves.
 */
import { NEARLY_PARALLEL } from '../../align/options.js';
import type { Pose } from '../../align/pose.js';
import { NON_NEGATIVE, outOfRange, readFlag, readNumber } from '../../arguments.js';
import { addScaled, copy, distance, dot, subtract, vec3 } from '../../math/vector.js';
import { recheckInstances } from '../../mesh/instances.js';
import { createMeshSearch, type MeshFilter, type Nodes } from '../../mesh/model.js';
import { createRay } from '../../mesh/ray.js';
import { createAxisAngle, measureAngle } from '../../rotation/axis-angle.js';
import type { XYZ } from '../../types.js';
import { copySurfacePoint, createSurfacePoint } from '../ground-ray.js';
import { type PlaceOptions, Placer } from '../place.js';
import type { SceneReader } from '../scene-query.js';
import { type EngineRay, readGrabbed, readRay } from './arguments.js';
import { Sight } from './sight.js';
import { Stance } from './stance.js';

/** How a model is dragged. Angles are in radians. */
export interface DragOptions extends PlaceOptions {
  /** The least angle between the surface's normal and `up`: 0 is a floor, π/2 a wall and π a ceiling. Default 0. */
  minSlope?: number;
  /** The largest such angle. Default π. */
  maxSlope?: number;
}

/** Checks the options of a drag, and fills `placer` with them. Returns the range of slopes, widened by rounding. */
export function readDragOptions<Node, Model extends Node, Mesh>(
  placer: Placer<Node, Model, Mesh>,
  fn: string,
  options: DragOptions,
): { min: number; max: number } {
  placer.readOptions(fn, options);
  // A footprint is laid out as the model faced at the start.
  placer.lookAlong.keepHeading = true;
  if (!placer.lookAlong.alignment.hasHeading) placer.lookAlong.alignment.twist = 0;
  readFlag(options.smooth, true, fn, 'smooth');
  const min = readNumber(options.minSlope, 0, NON_NEGATIVE, fn, 'minSlope');
  const max = readNumber(options.maxSlope, Math.PI, NON_NEGATIVE, fn, 'maxSlope');
  if (min > max) outOfRange(fn, 'minSlope', `at most maxSlope, which is ${max}, but is ${min}`);
  return { min: min - NEARLY_PARALLEL, max: max + NEARLY_PARALLEL };
}

const MAX_ROUNDS = 6;
/** The search ends when the grabbed point is within this fraction of its distance of the ray. */
const ON_RAY = 1e-6;
/** The fraction of a step over which the ground's curvature is sampled. */
const PROBE = 0.25;
/** Within this cosine of parallel to a plane, as in a side view, a ray slides the model and leaves its depth. */
const GRAZING = 1e-5;
/** Where the base has no ground, what is under the pointer counts if it holds the model within this many arms of the ray. */
const NEAR_RAY = 0.25;

/** One place where the model might stand. */
class Trial {
  readonly ground = createSurfacePoint();
  /** The ground after any footprint was fitted. */
  readonly surface = createSurfacePoint();
  /** From the ground to the grabbed point. */
  readonly arm = vec3();
  /** The grabbed point's distance from the pointer's ray. */
  error = 0;
}

const axisAngle = createAxisAngle();

export class Dragger<Node, Model extends Node, Mesh> {
  /** Where the model stands. */
  readonly surface = createSurfacePoint();

  private readonly fn: string;
  private readonly model: Model;
  private readonly meshes: Nodes<Node>;
  private readonly filter: MeshFilter<Mesh>;
  private readonly smooth: boolean | undefined;
  private readonly slopes: { min: number; max: number };
  private readonly placer: Placer<Node, Model, Mesh>;
  private readonly stance: Stance<Node, Model, Mesh>;
  private readonly sight: Sight;
  private readonly meshSearch = createMeshSearch<Node, Mesh>();
  private readonly pointer = createRay();
  private readonly start = new Trial();
  private readonly trial = new Trial();
  private readonly probe = new Trial();
  private readonly best = createSurfacePoint();
  private readonly grabbed = vec3();
  private readonly target = vec3();
  private readonly step = vec3();

  constructor(
    reader: SceneReader<Node, Model, Mesh>,
    fn: string,
    model: Model,
    meshes: Nodes<Node>,
    grabbed: XYZ,
    options: DragOptions & MeshFilter<Mesh>,
  ) {
    const { start } = this;
    this.placer = new Placer(reader);
    this.slopes = readDragOptions(this.placer, fn, options);
    reader.meshes.checkMeshes(fn, meshes, options);
    const point = readGrabbed(grabbed, fn);
    this.fn = fn;
    this.model = model;
    this.meshes = meshes;
    this.filter = { filter: options.filter };
    this.smooth = options.smooth;

    this.open().forEach(recheckInstances);
    this.stance = new Stance(this.placer, point);
    this.sight = new Sight(this.placer.scene, this.pointer, this.stance.ground, this.stance.isOnCulledSide);
    copySurfacePoint(start.ground, this.stance.ground);
    copySurfacePoint(start.surface, this.stance.surface);
    copySurfacePoint(this.surface, start.surface);
    this.stance.standOn(start.surface, point);
    subtract(start.arm, point, start.ground.point);
    this.placer.scene.close();
  }

  /** The pose for this ray, for the adapter to write to the model. Null if there is no surface to go to. */
  move(ray: EngineRay): Pose | null {
    readRay(this.pointer, ray, this.fn);
    this.open();
    const found = this.search();
    if (found) {
      this.stance.standOn(this.best, this.grabbed);
      copySurfacePoint(this.surface, this.best);
    }
    this.placer.scene.close();
    return found ? this.placer.pose : null;
  }

  /** The pose that the model had at the start, in its parent's space. */
  rewind(): Pose {
    const { pose, scene } = this.placer;
    scene.reader.readPose(pose, this.fn, this.model);
    pose.rotation.set(this.stance.rotation);
    copy(pose.position, this.stance.position);
    copySurfacePoint(this.surface, this.start.surface);
    return pose;
  }

  private open(): readonly Mesh[] {
    const { scene, pose } = this.placer;
    scene.reader.readPose(pose, this.fn, this.model);
    const ground = scene.reader.meshes.findMeshes(this.meshes, 'rays', this.filter, this.model, this.meshSearch);
    scene.open(this.fn, this.model, ground, this.smooth);
    return ground;
  }

  /** Sets `best` to the surface that holds the grabbed point nearest to the ray. */
  private search(): boolean {
    const { start, trial, sight } = this;
    const meetsPlane = this.solveOnPlane(start);
    const seesBase = meetsPlane && sight.toward(trial.ground, this.target, start.surface.normal, start.arm);
    if (!(seesBase || sight.underPointer(trial.ground)) || !this.tryGround(trial)) return false;
    const exact = ON_RAY * distance(trial.ground.point, this.pointer.origin);
    let leastError = Infinity;
    for (let round = 1; ; round++) {
      if (trial.error < leastError) {
        leastError = trial.error;
        copySurfacePoint(this.best, trial.surface);
      }
      if (leastError <= exact || round === MAX_ROUNDS || !this.refine(trial)) break;
    }
    return seesBase || !meetsPlane || leastError <= exact + NEAR_RAY * Math.sqrt(dot(start.arm, start.arm));
  }

  /**
   * Moves `trial` towards the solution on its own plane. On curved ground the arm swings as the base moves, and a whole
   * step would overshoot. So a probe measures the swing for each unit of the step, which is damped by that much.
   */
  private refine(trial: Trial): boolean {
    const { probe, sight, target, step } = this;
    const { ground, surface, arm } = trial;
    if (!this.solveOnPlane(trial)) return false;
    subtract(step, target, ground.point);
    addScaled(target, ground.point, step, PROBE);
    if (!sight.toward(probe.ground, target, surface.normal, arm) || !this.tryGround(probe)) return false;
    const swing = distance(probe.arm, arm) / (PROBE * Math.sqrt(dot(step, step)));
    addScaled(target, ground.point, step, 1 / (1 + swing));
    return sight.toward(ground, target, surface.normal, arm) && this.tryGround(trial);
  }

  /** Sets `target` to the base, on the trial's plane, that puts the grabbed point on the ray. False if there is none. */
  private solveOnPlane({ ground, surface, arm }: Trial): boolean {
    const { target } = this;
    const { origin, direction } = this.pointer;
    for (let i = 0; i < 3; i++) target[i] = ground.point[i] + arm[i] - origin[i];
    const cosine = dot(direction, surface.normal);
    const height = dot(target, surface.normal);
    const isParallel = Math.abs(cosine) <= GRAZING;
    const along = isParallel ? dot(target, direction) : height / cosine;
    for (let i = 0; i < 3; i++) target[i] = origin[i] + along * direction[i] - arm[i];
    if (isParallel) addScaled(target, target, surface.normal, height);
    return along > 0 && !(isParallel && height * height > dot(arm, arm));
  }

  /** Fills the rest of a trial from its `ground`. Returns false if the slope there is out of range. */
  private tryGround(trial: Trial): boolean {
    const { grabbed, slopes } = this;
    const { origin, direction } = this.pointer;
    copySurfacePoint(trial.surface, trial.ground);
    this.stance.fit(trial.surface);
    measureAngle(axisAngle, this.placer.lookAlong.alignment.up, trial.surface.normal);
    const slope = Math.atan2(axisAngle.sin, axisAngle.cos);
    if (slope < slopes.min || slope > slopes.max) return false;
    this.stance.standOn(trial.surface, grabbed);
    subtract(trial.arm, grabbed, trial.ground.point);
    subtract(grabbed, grabbed, origin);
    addScaled(grabbed, grabbed, direction, -dot(grabbed, direction));
    trial.error = Math.sqrt(dot(grabbed, grabbed));
    return true;
  }
}
