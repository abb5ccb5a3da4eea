/**
 * Finds the centre at which a decal shows a given point of its image at a given place. No formula has that on a real
 * surface, so it cuts the decal, sees which point of the image is at the place, and shifts the centre by the difference.
 */
import { checkNumber, FRACTION, wrongKind } from '../../arguments.js';
import { copy, dot, type Vec, vec3 } from '../../math/vector.js';
import { createContact } from '../../mesh/contact.js';
import { createMeshData } from '../../mesh/mesh.js';
import { readNearest } from '../../mesh/nearest-copy.js';
import { type Centre, findOwnCentre } from './centre.js';
import { type ImageMap, lookUp, mapImage } from './image-map.js';
import { isAtLevel } from './levels.js';
import type { DecalPiece } from './piece.js';
import { meshesAtLevel, type PieceGeometry, printAt } from './print.js';
import type { DecalReader } from './reader.js';
import type { DecalSettings } from './settings.js';
import { chooseSide, touchNearest } from './triangle-point.js';

/** The option that `moveDecal` does not keep. */
export interface GrabOptions {
  /**
   * The point of the image that goes to `where`, in place of the middle: from 0 to 1, as the `uv` of `decalsAt`. It
   * applies to this call alone.
   */
  grab?: { readonly x: number; readonly y: number };
}

/** How far a print is from showing the grabbed point at the target. */
interface Fit<Mesh> {
  readonly centre: Centre<Mesh>;
  readonly map: ImageMap;
  /** In the image, in world units: from the grabbed point to the one that is at the target. */
  readonly slip: Vec;
  /** As a fraction of the image: the slip, plus how far the target is from any print. */
  readonly error: number;
}

/** A fit that has been cut, but not shown. */
type Trial<Mesh> = Fit<Mesh> & { readonly geometries: PieceGeometry<Mesh>[] };

/** The error that ends the search, and the change of error that counts as none. */
const CLOSE = 0.003;
const STILL = 1e-4;
/** The most cuts in one search. A call makes up to three searches. */
const MOST_CUTS = 7;
/** What a step is shortened by after one that overshot. */
const DAMPING = 0.6;

export function readGrab(fn: string, { grab }: GrabOptions): Vec | null {
  if (grab === undefined) return null;
  if (typeof grab !== 'object' || grab === null)
    wrongKind(fn, 'grab', 'a point of the image, with x and y from 0 to 1');
  checkNumber(grab.x, FRACTION, fn, 'grab.x');
  checkNumber(grab.y, FRACTION, fn, 'grab.y');
  return Float64Array.of(grab.x, grab.y, 0);
}

/** The best print that was found. Nothing here changes the scene. */
export function printGrabbed<Node extends object, Mesh extends Node, Hit>(
  reader: DecalReader<Node, Mesh, Hit>,
  fn: string,
  leader: DecalPiece<Node, Mesh>,
  target: Centre<Mesh>,
  grab: Vec,
  settings: DecalSettings<Node, Mesh>,
): Trial<Mesh> {
  const { size } = settings.cut;
  const { host, meshes } = target;
  // Only the LOD that was hit is measured.
  const [{ level = '' }] = reader.levelsOf(host);
  const reachable = meshesAtLevel(reader, target);
  const spreads = reachable.includes(host.mesh);
  const from = leader.presentHost();
  const staysOnModel =
    from && (spreads ? meshes.includes(from.mesh) : from.mesh === host.mesh && from.instance === host.instance);
  const own = staysOnModel ? findOwnCentre(reader, fn, leader, settings) : null;
  // If the model has turned since the cut, going by the world's `up` would spin the image in the user's hand.
  const { orientation } = own ?? target;

  const measure = (centre: Centre<Mesh>, pieces: Parameters<typeof mapImage>[0]): Fit<Mesh> => {
    const map = mapImage(pieces, size, centre.contact.point);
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
  let best = null as Trial<Mesh> | null;
  const cutAt = (centre: Centre<Mesh>): Trial<Mesh> => {
    const geometries = printAt(reader, fn, centre, settings);
    const pieces = geometries
      .filter((piece) => isAtLevel(piece.host, level))
      .map(({ mesh, decal }) => ({ mesh, coverage: decal.coverage }));
    const trial = { ...measure(centre, pieces), geometries };
    if (!best || trial.error < best.error) best = trial;
    return trial;
  };
  const leastError = (): number => best?.error ?? Infinity;

  /** The centre that lies `fraction` of a fit's slip further along its image. Without `givenNormal` it has the surface's. */
  const shift = ({ centre, map, slip }: Fit<Mesh>, fraction: number, givenNormal: Vec | null): Centre<Mesh> | null => {
    const [start, end] = [vec3(), slip.map((value) => fraction * value)].map((point) => lookUp(map, 'image', point));
    if (!start || !end) return null;
    const point = end.point.map((value, i) => value + centre.contact.point[i] - start.point[i]);
    const outward = end.normal.map((value) => value * CLOSE * Math.min(size[0], size[1]));
    const contact = createContact();
    reader.meshes.readMesh(contact.mesh, host.mesh, host.instance);
    const found = spreads
      ? readNearest(reader.meshes, contact, fn, reachable, point, Infinity, settings.cut, outward)
      : touchNearest(contact, fn, point, outward, settings.cut, outward) && host;
    if (!found) return null;
    chooseSide(contact, outward);
    if (givenNormal) copy(contact.normal, givenNormal);
    return { contact, host: found, orientation, givenNormal, meshes };
  };
  /**
   * On a bumpy surface the normal at the centre swings the image about, and the steps never settle. So only the first
   * `freeCuts` take the surface's normal, and the later ones keep it.
   */
  const search = (start: Fit<Mesh>, freeCuts: number, firstFraction: number): void => {
    let [fit, fraction] = [start, firstFraction];
    for (let i = 0; i < MOST_CUTS && leastError() > CLOSE; i++) {
      const centre = shift(fit, fraction, i < freeCuts ? null : fit.centre.contact.normal);
      if (!centre) return;
      const next = cutAt(centre);
      if (i >= freeCuts && Math.abs(next.error - fit.error) < STILL) return;
      if (i > 0 && next.error > fit.error) fraction *= DAMPING;
      fit = next;
    }
  };

  const shown = (own ? [leader, ...leader.followers()] : []).flatMap((piece) => {
    const [present, coverage] = [piece.presentHost(), piece.coverage];
    const on = present && reader.levelsOf(present)[0];
    if (!on || !coverage || !isAtLevel(on, level)) return [];
    reader.meshes.refreshSurface(on.mesh);
    return { mesh: reader.readHost(createMeshData(), on), coverage };
  });
  const present = own && measure(own, shown);
  if (present && present.error < 1) search(present.error < STILL ? cutAt(own) : present, 1, 1);
  if (leastError() > CLOSE) {
    // Start again with the middle at the target.
    const centred = cutAt({ ...target, orientation });
    search(centred, 1, 1);
    // Short steps get round a corner at which a full one lands on the wrong face.
    if (leastError() > 3 * CLOSE) search(centred, 4, DAMPING);
  }
  if (present && present.error < leastError()) cutAt(own);
  return best as Trial<Mesh>;
}
