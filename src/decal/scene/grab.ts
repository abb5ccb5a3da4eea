/**
 * The `grab` option of `moveDecal`: a given point of the image goes to the hit, in place of the middle, so that a decal
 * does not jump when it is picked up by a corner. grab-search.ts finds the centre for that. Here it is started from the
 * decal as it is shown, which is usually one small step away. So, unlike a `DecalDrag`, it depends on the path.
 */
import { checkNumber, FRACTION, wrongKind } from '../../arguments.js';
import type { Vec } from '../../math/vector.js';
import { createMeshData, type MeshData } from '../../mesh/mesh.js';
import type { Coverage } from '../build/coverage.js';
import { type Centre, findOwnCentre, withMeanNormal } from './centre.js';
import { type CutAttempt, GrabSearch, MIN_PROGRESS } from './grab-search.js';
import { isAtLod } from './lods.js';
import type { DecalPiece } from './piece.js';
import { isSameHost } from './pose.js';
import type { DecalReader } from './reader.js';
import type { DecalCall } from './settings.js';

/** The option that `moveDecal` does not keep. */
export interface GrabOptions {
  /**
   * The point of the image that goes to `where`, in place of the middle: from 0 to 1, as the `uv` of `decalsAt`. It
   * applies to this call alone.
   */
  grab?: { readonly x: number; readonly y: number };
}

export function readGrab(fn: string, { grab }: GrabOptions): Vec | null {
  if (grab === undefined) return null;
  if (typeof grab !== 'object' || grab === null)
    wrongKind(fn, 'grab', 'a point of the image, with x and y from 0 to 1');
  checkNumber(grab.x, FRACTION, fn, 'grab.x');
  checkNumber(grab.y, FRACTION, fn, 'grab.y');
  return Float64Array.of(grab.x, grab.y, 0);
}

/** The decal's pieces at `lod`, or at any if that is null, each with its host as it is now. */
export function shownPieces<Node extends object, Mesh extends Node>(
  reader: DecalReader<Node, Mesh>,
  main: DecalPiece<Node, Mesh>,
  lod: string | null,
): { mesh: MeshData; coverage: Coverage }[] {
  return [main, ...main.secondaryPieces()].flatMap((piece) => {
    const [present, coverage] = [piece.presentHost(), piece.coverage];
    const on = present && reader.lodsOf(present)[0];
    if (!on || !coverage || (lod !== null && !isAtLod(on, lod))) return [];
    reader.meshes.refreshSurface(on.mesh);
    return { mesh: reader.readHost(createMeshData(), on), coverage };
  });
}

/** Returns the cut that puts `grab` closest to `target`. It does not change the scene. */
export function printGrabbed<Node extends object, Mesh extends Node>(
  call: DecalCall<Node, Mesh>,
  main: DecalPiece<Node, Mesh>,
  target: Centre<Mesh>,
  grab: Vec,
): CutAttempt<Mesh> {
  const search = new GrabSearch(call, target, grab);
  const { host, meshes } = target;
  const from = main.presentHost();
  const staysOnModel = from && (search.spreads ? meshes.includes(from.mesh) : isSameHost(from, host));
  const own = staysOnModel ? findOwnCentre(call, main) : null;
  // If the model has turned since the cut, going by the world's `up` would spin the image in the user's hand.
  const { orientation } = own ?? target;
  const present = own && search.measure(own, shownPieces(call.reader, main, search.lod));
  const near = present && present.error < 1 ? present : null;
  search.run(near && near.error < MIN_PROGRESS ? search.cutAt(near.centre) : near, (centre) =>
    // The target has its mean normal already.
    centre === target ? { ...target, orientation } : withMeanNormal(call, { ...centre, orientation }),
  );
  if (present && present.error < search.leastError) search.cutAt(present.centre);
  return search.best as CutAttempt<Mesh>;
}
