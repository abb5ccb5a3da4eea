/**
 * Finds the centre at which a decal shows a given point of its image, the grabbed one, on a target point of a surface.
 *
 * On a plane that is one subtraction. On a curved or wrapped surface there is no closed form, so the search cuts the
 * decal at a trial centre and looks up which point of the image is on the target (image-map.ts). The difference from the
 * grabbed point is the slip. It moves the centre over the surface by the slip, cuts again, and keeps the best cut.
 */
import { copy, dot, type Vec, vec3 } from '../../math/vector.js';
import { createContact } from '../../mesh/contact.js';
import { readNearest } from '../../mesh/nearest-copy.js';
import type { Centre } from './centre.js';
import { createImageMap, type ImageMap, lookUp } from './image-map.js';
import { isAtLod, isMeshAtLod, lodOf } from './lods.js';
import { printAt } from './print.js';
import type { PieceGeometry } from './reader.js';
import type { DecalCall } from './settings.js';
import { chooseSide, setToNearest } from './triangle-point.js';

/** A candidate centre, and how far it is from putting the grabbed point at the target. */
export interface Attempt<Mesh> {
  readonly centre: Centre<Mesh>;
  readonly map: ImageMap;
  /** The vector in the image, in world units, from the grabbed point to the point that is at the target. */
  readonly slip: Vec;
  /** The length of `slip` plus the target's distance from the decal, as a fraction of the image's size. */
  readonly error: number;
}

/** An attempt with the geometry that was cut for it. */
export type CutAttempt<Mesh> = Attempt<Mesh> & { readonly geometries: PieceGeometry<Mesh>[] };

/** A search ends when the error is below `TOLERANCE`, or changes by less than `MIN_PROGRESS`. */
const TOLERANCE = 0.003;
export const MIN_PROGRESS = 1e-4;
/** The most cuts in one descent. A search makes up to three descents. */
const MAX_CUTS = 7;
/** After a step overshoots, the later steps are scaled by this factor. */
const DAMPING = 0.6;

/** Makes a trial centre ready to be cut: it gives it its orientation, and its normal if that is not the surface's. */
export type Aim<Mesh> = (centre: Centre<Mesh>) => Centre<Mesh>;

/** One search. It does not change the scene. */
export class GrabSearch<Node extends object, Mesh extends Node> {
  /** The best cut so far. */
  best: CutAttempt<Mesh> | null = null;
  /** Only the LOD that the target is on is measured. */
  readonly lod: string;
  /** Whether the centre may leave the target's mesh for another of the decal's `meshes`. */
  readonly spreads: boolean;

  private readonly call: DecalCall<Node, Mesh>;
  private readonly target: Centre<Mesh>;
  private readonly grab: Vec;
  private readonly reachable: readonly Mesh[];

  /** `grab` is the point of the image, from 0 to 1. */
  constructor(call: DecalCall<Node, Mesh>, target: Centre<Mesh>, grab: Vec) {
    this.call = call;
    this.target = target;
    this.grab = grab;
    this.lod = lodOf(call.reader, target.host);
    this.reachable = target.meshes.filter((mesh) => isMeshAtLod(call.reader, mesh, this.lod));
    this.spreads = this.reachable.includes(target.host.mesh);
  }

  get leastError(): number {
    return this.best?.error ?? Infinity;
  }

  /** How far pieces that were cut at `centre` are from showing the grabbed point on the target. */
  measure(centre: Centre<Mesh>, pieces: Parameters<typeof createImageMap>[0]): Attempt<Mesh> {
    const { target, grab } = this;
    const { size } = this.call.settings.cut;
    const map = createImageMap(pieces, size, centre.contact.point);
    const under = lookUp(map, 'world', target.contact.point);
    const slip = vec3();
    if (!under) return { centre, map, slip, error: Infinity };
    for (let i = 0; i < 2; i++) slip[i] = under.point[i] - (grab[i] - 0.5) * size[i];
    // The other side of a thin wall is near, but shows no print.
    const isBehind = dot(under.normal, target.contact.normal) < -0.5;
    const error =
      Math.hypot(slip[0] / size[0], slip[1] / size[1]) + under.gap / Math.min(size[0], size[1]) + (isBehind ? 1 : 0);
    return { centre, map, slip, error };
  }

  cutAt(centre: Centre<Mesh>): CutAttempt<Mesh> {
    const geometries = printAt(this.call, centre);
    const pieces = geometries
      .filter((piece) => isAtLod(piece.host, this.lod))
      .map(({ mesh, decal }) => ({ mesh, coverage: decal.coverage }));
    const trial = { ...this.measure(centre, pieces), geometries };
    if (!this.best || trial.error < this.best.error) this.best = trial;
    return trial;
  }

  /** The centre that is nearest to a world point, on the side of the unit `normal`. It has the surface's normal. */
  centreNear(point: Vec, normal: Vec): Centre<Mesh> | null {
    const { reader, fn, settings } = this.call;
    const { cut } = settings;
    const { host } = this.target;
    const outward = normal.map((value) => value * TOLERANCE * Math.min(cut.size[0], cut.size[1]));
    const contact = createContact();
    reader.meshes.readMesh(contact.mesh, host.mesh, host.instance);
    const found = this.spreads
      ? readNearest(reader.meshes, contact, fn, this.reachable, point, Infinity, cut, outward)
      : setToNearest(contact, fn, point, outward, cut, outward) && host;
    if (!found) return null;
    chooseSide(contact, outward);
    return { ...this.target, contact, host: found, givenNormal: null };
  }

  /** Searches from `first`, if there is one, and then if need be from a cut with its middle on the target. */
  run(first: Attempt<Mesh> | null, aim: Aim<Mesh>): void {
    if (first) this.descend(first, aim, 1, 1);
    if (this.leastError <= TOLERANCE) return;
    const centred = this.cutAt(aim(this.target));
    this.descend(centred, aim, 1, 1);
    // Short steps get round a corner at which a full one lands on the wrong face.
    if (this.leastError > 3 * TOLERANCE) this.descend(centred, aim, 4, DAMPING);
  }

  /**
   * On a bumpy surface the normal at the centre swings the image about, and the steps never settle. So only the first
   * `freeCuts` take the surface's normal, and the later ones keep it.
   */
  private descend(start: Attempt<Mesh>, aim: Aim<Mesh>, freeCuts: number, firstFraction: number): void {
    let [attempt, fraction] = [start, firstFraction];
    for (let i = 0; i < MAX_CUTS && this.leastError > TOLERANCE; i++) {
      const centre = this.shift(attempt, fraction);
      if (!centre) return;
      const givenNormal = i < freeCuts ? null : attempt.centre.contact.normal;
      if (givenNormal) copy(centre.contact.normal, givenNormal);
      const next = this.cutAt(aim({ ...centre, givenNormal }));
      if (i >= freeCuts && Math.abs(next.error - attempt.error) < MIN_PROGRESS) return;
      if (i > 0 && next.error > attempt.error) fraction *= DAMPING;
      attempt = next;
    }
  }

  /** Moves the centre by `fraction` of the slip. */
  private shift({ centre, map, slip }: Attempt<Mesh>, fraction: number): Centre<Mesh> | null {
    const [start, end] = [vec3(), slip.map((value) => fraction * value)].map((point) => lookUp(map, 'image', point));
    if (!start || !end) return null;
    const point = end.point.map((value, i) => value + centre.contact.point[i] - start.point[i]);
    return this.centreNear(point, end.normal);
  }
}
