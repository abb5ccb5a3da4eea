/**
 * Implements the `grab` option: finds the centre at which a given point of the image lands on a target. There is no
 * closed form, so it cuts the decal, sees which point is at the target, shifts the centre by the difference and repeats.
 */
import { checkNumber, FRACTION, wrongKind } from '../../arguments.js';
import { copy, dot, type Vec, vec3 } from '../../math/vector.js';
import { createContact } from '../../mesh/contact.js';
import { createMeshData } from '../../mesh/mesh.js';
import { readNearest } from '../../mesh/nearest-copy.js';
import { type Centre, findOwnCentre } from './centre.js';
import { createImageMap, type ImageMap, lookUp } from './image-map.js';
import { isAtLod, isMeshAtLod, lodOf } from './lods.js';
import type { DecalPiece } from './piece.js';
import { printAt } from './print.js';
import type { PieceGeometry } from './reader.js';
import type { DecalCall } from './settings.js';
import { chooseSide, setToNearest } from './triangle-point.js';

/** The option that `moveDecal` does not keep. */
export interface GrabOptions {
  /**
   * The point of the image that goes to `where`, in place of the middle: from 0 to 1, as the `uv` of `decalsAt`. It
   * applies to this call alone.
   */
  grab?: { readonly x: number; readonly y: number };
}

/** A candidate centre, and how far it is from putting the grabbed point at the target. */
interface Attempt<Mesh> {
  readonly centre: Centre<Mesh>;
  readonly map: ImageMap;
  /** The vector in the image, in world units, from the grabbed point to the point that is at the target. */
  readonly slip: Vec;
  /** The length of `slip` plus the target's distance from the decal, as a fraction of the image's size. */
  readonly error: number;
}

/** An attempt with the geometry that was cut for it. */
type CutAttempt<Mesh> = Attempt<Mesh> & { readonly geometries: PieceGeometry<Mesh>[] };

/** A search ends when the error is below `TOLERANCE`, or changes by less than `MIN_PROGRESS`. */
const TOLERANCE = 0.003;
const MIN_PROGRESS = 1e-4;
/** The most cuts in one search. A call makes up to three searches. */
const MAX_CUTS = 7;
/** After a step overshoots, the later steps are scaled by this factor. */
const DAMPING = 0.6;

export function readGrab(fn: string, { grab }: GrabOptions): Vec | null {
  if (grab === undefined) return null;
  if (typeof grab !== 'object' || grab === null)
    wrongKind(fn, 'grab', 'a point of the image, with x and y from 0 to 1');
  checkNumber(grab.x, FRACTION, fn, 'grab.x');
  checkNumber(grab.y, FRACTION, fn, 'grab.y');
  return Float64Array.of(grab.x, grab.y, 0);
}

/** Returns the cut that puts `grab` closest to `target`. It does not change the scene. */
export function printGrabbed<Node extends object, Mesh extends Node>(
  call: DecalCall<Node, Mesh>,
  main: DecalPiece<Node, Mesh>,
  target: Centre<Mesh>,
  grab: Vec,
): CutAttempt<Mesh> {
  const { reader, fn, settings } = call;
  const { size } = settings.cut;
  const { host, meshes } = target;
  // Only the LOD that was hit is measured.
  const lod = lodOf(reader, host);
  const reachable = meshes.filter((mesh) => isMeshAtLod(reader, mesh, lod));
  const spreads = reachable.includes(host.mesh);
  const from = main.presentHost();
  const staysOnModel =
    from && (spreads ? meshes.includes(from.mesh) : from.mesh === host.mesh && from.instance === host.instance);
  const own = staysOnModel ? findOwnCentre(call, main) : null;
  // If the model has turned since the cut, going by the world's `up` would spin the image in the user's hand.
  const { orientation } = own ?? target;

  const measure = (centre: Centre<Mesh>, pieces: Parameters<typeof createImageMap>[0]): Attempt<Mesh> => {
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
  };
  let best = null as CutAttempt<Mesh> | null;
  const cutAt = (centre: Centre<Mesh>): CutAttempt<Mesh> => {
    const geometries = printAt(call, centre);
    const pieces = geometries
      .filter((piece) => isAtLod(piece.host, lod))
      .map(({ mesh, decal }) => ({ mesh, coverage: decal.coverage }));
    const trial = { ...measure(centre, pieces), geometries };
    if (!best || trial.error < best.error) best = trial;
    return trial;
  };
  const leastError = (): number => best?.error ?? Infinity;

  /** Moves the centre by `fraction` of the slip. The new centre has the surface's normal unless one is given. */
  const shift = (
    { centre, map, slip }: Attempt<Mesh>,
    fraction: number,
    givenNormal: Vec | null,
  ): Centre<Mesh> | null => {
    const [start, end] = [vec3(), slip.map((value) => fraction * value)].map((point) => lookUp(map, 'image', point));
    if (!start || !end) return null;
    const point = end.point.map((value, i) => value + centre.contact.point[i] - start.point[i]);
    const outward = end.normal.map((value) => value * TOLERANCE * Math.min(size[0], size[1]));
    const contact = createContact();
    reader.meshes.readMesh(contact.mesh, host.mesh, host.instance);
    const found = spreads
      ? readNearest(reader.meshes, contact, fn, reachable, point, Infinity, settings.cut, outward)
      : setToNearest(contact, fn, point, outward, settings.cut, outward) && host;
    if (!found) return null;
    chooseSide(contact, outward);
    if (givenNormal) copy(contact.normal, givenNormal);
    return { contact, host: found, orientation, givenNormal, meshes };
  };
  /**
   * On a bumpy surface the normal at the centre swings the image about, and the steps never settle. So only the first
   * `freeCuts` take the surface's normal, and the later ones keep it.
   */
  const search = (start: Attempt<Mesh>, freeCuts: number, firstFraction: number): void => {
    let [attempt, fraction] = [start, firstFraction];
    for (let i = 0; i < MAX_CUTS && leastError() > TOLERANCE; i++) {
      const centre = shift(attempt, fraction, i < freeCuts ? null : attempt.centre.contact.normal);
      if (!centre) return;
      const next = cutAt(centre);
      if (i >= freeCuts && Math.abs(next.error - attempt.error) < MIN_PROGRESS) return;
      if (i > 0 && next.error > attempt.error) fraction *= DAMPING;
      attempt = next;
    }
  };

  const shown = (own ? [main, ...main.secondaryPieces()] : []).flatMap((piece) => {
    const [present, coverage] = [piece.presentHost(), piece.coverage];
    const on = present && reader.lodsOf(present)[0];
    if (!on || !coverage || !isAtLod(on, lod)) return [];
    reader.meshes.refreshSurface(on.mesh);
    return { mesh: reader.readHost(createMeshData(), on), coverage };
  });
  const present = own && measure(own, shown);
  if (present && present.error < 1) search(present.error < MIN_PROGRESS ? cutAt(own) : present, 1, 1);
  if (leastError() > TOLERANCE) {
    // Start again with the middle at the target.
    const centred = cutAt({ ...target, orientation });
    search(centred, 1, 1);
    // Short steps get round a corner at which a full one lands on the wrong face.
    if (leastError() > 3 * TOLERANCE) search(centred, 4, DAMPING);
  }
  if (present && present.error < leastError()) cutAt(own);
  return best as CutAttempt<Mesh>;
}
