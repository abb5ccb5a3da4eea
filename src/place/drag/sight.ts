/**
 * Finds the ground for a dragged model's base. The pointer's own ray will not do: past the top of a lamp it hits the
 * wall behind. So a line of sight is cast from the eye to where the base should be.
 */
import { addScaled, copy, distance, dot, normalize, subtract, type Vec, vec3 } from '../../math/vector.js';
import type { Ray } from '../../mesh/ray.js';
import { copySurfacePoint, createGroundRay, type SurfacePoint } from '../ground-ray.js';
import type { GroundQuery } from '../scene-query.js';
import { castThroughCutaway, MAX_OBSTACLES, STEP_PAST } from './cutaway.js';

// An obstacle may hide the base where the drag began. The ground behind it then wins, if its distance from the start is
// below one of these two fractions of the obstacle's distance from the start.
/** While the grabbed point is in view. */
const STAY_BEHIND = 0.5;
/** While that is hidden too. */
const STAY_HIDDEN = 0.05;
/** Ground behind an obstacle must face within 60° of the start's, or it could be the inside of that obstacle. */
const MIN_ALIGNMENT = 0.5;

const gap = vec3();

export class Sight {
  private readonly scene: GroundQuery;
  private readonly start: SurfacePoint;
  private readonly isOnCulledSide: boolean;
  private readonly pointer: Ray;
  private readonly rays = [createGroundRay()];
  private readonly eye = vec3();
  private readonly direction = vec3();

  /** `pointer` is filled anew for each move. `start` is the ground where the drag began. */
  constructor(scene: GroundQuery, pointer: Ray, start: SurfacePoint, isOnCulledSide: boolean) {
    this.scene = scene;
    this.pointer = pointer;
    this.start = start;
    this.isOnCulledSide = isOnCulledSide;
  }

  /** Sets `out` to the first hit of the pointer's own ray. */
  underPointer(out: SurfacePoint): boolean {
    const { origin, direction, length } = this.pointer;
    if (!this.cast(origin, direction, 0, length)) return false;
    copySurfacePoint(out, this.rays[0]);
    return true;
  }

  /** Sets `out` to the ground towards `target`, which is on a plane with this `normal`, `arm` short of the grabbed point. */
  toward(out: SurfacePoint, target: Vec, normal: Vec, arm: Vec): boolean {
    const { eye, direction, pointer } = this;
    // From beneath the plane, as for a vase on a wardrobe, the line would meet the ground's back. So mirror the eye.
    subtract(gap, pointer.origin, target);
    const height = dot(gap, normal);
    addScaled(eye, pointer.origin, normal, Math.max(Math.abs(height), 0.1 * Math.abs(dot(arm, normal))) - height);
    subtract(direction, target, eye);
    if (!normalize(direction, direction) || !this.cast(eye, direction, 0, pointer.length)) return false;
    copySurfacePoint(out, this.rays[0]);
    this.lookBehind(out, arm);
    return true;
  }

  /** Replaces the first hit, `out`, with ground behind it that is much nearer to the start. */
  private lookBehind(out: SurfacePoint, arm: Vec): void {
    const { eye, direction, start } = this;
    const [behind] = this.rays;
    const obstacleDistance = distance(out.point, start.point);
    subtract(gap, start.point, eye);
    const closestAt = dot(gap, direction);
    addScaled(gap, eye, direction, closestAt);
    if (!(distance(gap, start.point) < STAY_BEHIND * obstacleDistance)) return;

    let from = distance(out.point, eye);
    subtract(gap, start.point, out.point);
    const mayStayBehind = dot(gap, out.normal) < 0 && this.isInView(closestAt, arm);
    let radius = (mayStayBehind ? STAY_BEHIND : STAY_HIDDEN) * obstacleDistance;
    for (let i = 0; i < MAX_OBSTACLES; i++) {
      if (!this.cast(eye, direction, from * (1 + STEP_PAST), closestAt + radius)) return;
      from = distance(behind.point, eye);
      const fromStart = distance(behind.point, start.point);
      if (fromStart >= radius || dot(behind.normal, start.normal) < MIN_ALIGNMENT) continue;
      radius = fromStart;
      copySurfacePoint(out, behind);
    }
  }

  /** Whether the pointer's ray gets as far as the grabbed point of a model whose base is this far along the line. */
  private isInView(baseDistance: number, arm: Vec): boolean {
    const { origin, direction } = this.pointer;
    for (let i = 0; i < 3; i++) gap[i] = this.eye[i] + baseDistance * this.direction[i] + arm[i] - origin[i];
    return !this.cast(origin, direction, 0, dot(gap, direction) - Math.sqrt(dot(arm, arm)) / 2);
  }

  /** Casts the part of a ray between two distances. */
  private cast(origin: Vec, direction: Vec, from: number, to: number): boolean {
    if (!(to > from)) return false;
    const { rays } = this;
    const { ray } = rays[0];
    addScaled(ray.origin, origin, direction, from);
    copy(ray.direction, direction);
    ray.length = to - from;
    return castThroughCutaway(this.scene, rays, this.isOnCulledSide ? null : this.start.point);
  }
}
