/** A stored wrap keeps its print. The records, and where their images land, were recorded from the release b9c0e69. */
import { expect, test } from 'vitest';
import { gapBetween } from '../../support/prints.js';
import { buildModel, canBuild, gridOf } from '../../support/released-wraps.js';
import RECORDED from '../../support/released-wraps.json';
import { inEachEngine } from '../../support/rigs.js';

inEachEngine((rig) => {
  for (const [name, wraps] of Object.entries(RECORDED)) {
    test.runIf(canBuild(name))(`wraps that were saved on ${name} land within 0.5 % of their width`, async () => {
      const model = await buildModel(rig, name);
      for (const { saved, grid } of wraps) {
        const decal = rig.api.restoreDecal(saved, model);
        expect(gapBetween(gridOf(rig, decal, model), grid), `at ${saved.point}`).toBeLessThan(0.005 * saved.size[0]);
      }
    });
  }
});
