import { beforeEach, describe } from 'vitest';
import { babylonRig } from './babylon-rig.js';
import { threeRig } from './three-rig.js';

/** Runs the same tests in three, and in Babylon with either handedness. */
export function inEachEngine(tests, rigs = [threeRig, babylonRig(false), babylonRig(true)]) {
  for (const rig of rigs) {
    describe(rig.name, () => {
      beforeEach(() => rig.reset());
      tests(rig);
    });
  }
}

export const inBabylon = (tests) => inEachEngine(tests, [babylonRig(false), babylonRig(true)]);

/** The last of `depth` nested nodes, each rotated, stretched and perhaps mirrored. */
export function chain(rig, random, depth) {
  return depth === 0 ? undefined : rig.node({ ...random.transform(), parent: chain(rig, random, depth - 1) });
}
