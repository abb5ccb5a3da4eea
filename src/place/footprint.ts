import type { Alignment } from '../align/options.js';
import { type Pose, worldMatrix } from '../align/pose.js';
import { worldAxis } from '../align/stand.js';
import { checkNumber, MAGNITUDE, wrongKind } from '../arguments.js';
import { mat4, transformDirection } from '../math/matrix.js';
import { addScaled, copy, cross, dot, negate, subtract, type Vec, vec3 } from '../math/vector.js';
import { createAxisAngle, perpendicularPart } from '../rotation/axis-angle.js';
import { createGroundRay, type GroundRay, type SurfacePoint } from './ground-ray.js';
import { type Basis, fitPlane, MIN_COSINE } from './plane.js';
import type { GroundQuery } from './scene-query.js';

/** Which part of a model touches the ground. */
export interface StandingOptions {
  /**
   * If true, the model's lowest drawn vertex along the normal, descendants included, touches the surface instead of
   * its origin. `offset` adds to that. Default false.
   */
  rest?: boolean;
  /**
   * Cast rays at the centre and corners of this rectangle, in world units with its length along `forward`; `true` uses
   * the model's bounding box. The ground is then the plane that fits the hits, raised until no hit is above it.
   * The model's origin goes on that plane, so add `rest` unless the origin is at its base.
   */
  footprint?: boolean | readonly [width: number, length: number];
}

/** Where to look for the ground: the ray through the model's origin, to which a footprint's rays are parallel. */
export class GroundSearch {
  readonly origin = vec3();
  /** A unit vector. */
  readonly direction = vec3();
  length = 0;
  /** The unit normal that the ground probably has. Every ray starts equally high above a plane with this normal. */
  readonly expectedNormal = vec3();
  /** Whether `expectedNormal` is only a guess. The rays are then lengthened at both ends to allow for a 45° error. */
  isGuess = true;
}

const axisAngle = createAxisAngle();
const world = mat4();
const gap = vec3();
/** The sine of 60°. A hit that lies more steeply than this below another is at the foot of a cliff. */
const CLIFF_SINE = Math.sqrt(3) / 2;

/** Discards the hits that are not on the same ground as the others: inside a solid, or at the foot of a cliff. */
function discardOutliers(rays: readonly GroundRay[], up: Vec): void {
  for (const ray of rays) {
    for (const other of rays) if (other.found && ray.backFace && !other.backFace) ray.found = false;
  }
  for (const ray of rays) {
    for (const other of rays) {
      subtract(gap, other.point, ray.point);
      if (other.found && dot(gap, up) > CLIFF_SINE * Math.sqrt(dot(gap, gap))) ray.found = false;
    }
  }
}

/** A rectangle under a model. It finds the ground with five rays: one at its centre, then one at each corner. */
export class Footprint {
  kind: 'none' | 'given' | 'bounds' = 'none';
  /** The rectangle, from the model's origin: its minimum and maximum along `basis.side`, then along `basis.forward`. */
  private readonly edges = new Float64Array(4);
  private readonly basis: Basis = { side: vec3(), forward: vec3(), up: vec3() };
  private readonly rays = Array.from({ length: 5 }, createGroundRay);

  readOption(fn: string, given: StandingOptions['footprint'] = false): void {
    this.kind = given === false ? 'none' : given === true ? 'bounds' : 'given';
    if (typeof given === 'boolean') return;
    if (given?.length !== 2) wrongKind(fn, 'footprint', '[width, length], true or false');
    for (let i = 0; i < 2; i++) {
      const size = given[i];
      checkNumber(size, MAGNITUDE, fn, 'footprint');
      this.edges[2 * i] = -size / 2;
      this.edges[2 * i + 1] = size / 2;
    }
  }

  /**
   * Fits a plane to the ground under the model in `pose`, and sets `out` to where the line of `search` intersects it.
   * Returns false, and writes nothing, if every ray misses.
   */
  findGround(out: SurfacePoint, search: GroundSearch, pose: Pose, alignment: Alignment, scene: GroundQuery): boolean {
    const { edges, basis, rays } = this;
    const { side, forward, up } = basis;
    worldAxis(up, pose, alignment, false, scene.fn);
    transformDirection(forward, worldMatrix(world, pose), alignment.forward);
    perpendicularPart(forward, axisAngle, forward, up);
    cross(side, up, forward);
    for (let i = 0; this.kind === 'bounds' && i < 4; i++) {
      const axis = i < 2 ? side : forward;
      edges[i] = (i % 2 === 0 ? -1 : 1) * scene.depthBelow(pose, axis);
      negate(axis);
    }
    this.aimRays(search);
    scene.raycast(rays);
    discardOutliers(rays, search.expectedNormal);
    return fitPlane(out, rays, basis, search.origin);
  }

  /** How far the rectangle's lowest corner is beneath a plane with this `normal`, if the model stands along `up`. */
  depthWhenTilted(up: Vec, normal: Vec): number {
    const { edges, basis } = this;
    // To first order, a corner sinks by its distance along the tilt, which is the part of `up` that lies in the plane.
    addScaled(gap, up, normal, -dot(up, normal));
    const [across, along] = [dot(gap, basis.side), dot(gap, basis.forward)];
    return Math.max(across * edges[0], across * edges[1]) + Math.max(along * edges[2], along * edges[3]);
  }

  /** Lays the rectangle perpendicular to the rays. If it tilted with the model, that would move the next hits. */
  private aimRays({ origin, direction, length, expectedNormal, isGuess }: GroundSearch): void {
    const { edges, rays } = this;
    const { side, forward, up } = this.basis;
    if (perpendicularPart(forward, axisAngle, forward, direction).parallel) copy(forward, up);
    copy(up, direction);
    negate(up);
    cross(side, up, forward);
    const cosine = Math.max(dot(expectedNormal, up), MIN_COSINE);
    const margin = isGuess ? Math.hypot(Math.max(-edges[0], edges[1]), Math.max(-edges[2], edges[3])) : 0;
    for (let r = 0; r < rays.length; r++) {
      const u = r === 0 ? (edges[0] + edges[1]) / 2 : edges[r % 2];
      const v = r === 0 ? (edges[2] + edges[3]) / 2 : edges[r > 2 ? 3 : 2];
      const height = margin - (u * dot(expectedNormal, side) + v * dot(expectedNormal, forward)) / cosine;
      const { ray } = rays[r];
      for (let i = 0; i < 3; i++) ray.origin[i] = origin[i] + u * side[i] + v * forward[i] + height * up[i];
      copy(ray.direction, direction);
      ray.length = length + 2 * margin;
    }
  }
}
