/** The samples of the guides to walking, run as they are printed. */
import { expect, test } from 'vitest';
import * as g from '../support/geometry.js';
import { inEachEngine } from '../support/rigs.js';
import { loadedModel, runGuide, runSample } from '../support/run-sample.js';
import { box, inverted, slab } from '../support/shapes.js';

const { X, Y, Z } = g;
const SLOPE = g.axisAngle(Z, 0.2);
const NORMAL = g.turned(SLOPE, Y);

inEachEngine((rig) => {
  const originOf = (node) => g.originOf(rig.worldOf(node));
  const axisOf = (node, axis) => g.directionBy(rig.worldOf(node), axis);
  const onSlope = () => ({
    model: rig.mesh(box(1, 1, 1), { position: [0, 0.9, 0] }),
    terrain: rig.mesh(slab, { rotation: SLOPE }),
  });

  /** Plays frames of 50 ms. Babylon's samples have no `step`, since the scene runs them. */
  function play({ step }, frames, steering) {
    if (rig.scene) rig.scene().getEngine().getDeltaTime = () => 50;
    for (let frame = 0; frame < frames; frame++) step ? step(0.05, steering) : rig.frame();
  }

  function expectDriven(model) {
    expect(g.dot(originOf(model), NORMAL)).toBeCloseTo(0.5, 3);
    expect(g.length(originOf(model))).toBeGreaterThan(3.5);
    expect(g.angle(axisOf(model, Y), NORMAL)).toBeLessThan(1e-3);
  }

  test.runIf(!rig.scene)('the opening sample walks along the slope', async () => {
    const given = onSlope();
    play(await runSample('walking.md', 'opening', given), 40);
    expectDriven(given.model);
  });

  test('a vehicle whose origin is at its centre drives on the slope, and not in it', async () => {
    const given = onSlope();
    play(await runGuide(rig, 'walking', 'walk', given), 40, 0.3);
    expectDriven(given.model);
  });

  test('a crawler goes up the wall of a room, over its ceiling, and back to its start', async () => {
    const [model, terrain] = [
      loadedModel(rig, box(0.1, 0.1, 0.2), [0, -1.1, 0]),
      rig.mesh(inverted(box(2.2, 2.2, 2.2))),
    ];
    const sample = await runGuide(rig, 'walking', 'crawl', { model, terrain });
    // The first update sets the ball down. Its centre then has 2 to go on each side, at 0.5 a second.
    play(sample, 1, 0);
    for (const side of [Z, Y, g.AXES['-z'], g.AXES['-y']]) {
      play(sample, 80, 0);
      expect(g.distance(originOf(model), g.times(side, 1.1))).toBeLessThan(0.06);
      expect(g.angle(axisOf(model, Y), g.times(side, -1))).toBeLessThan(1e-3);
    }
  });

  test.each([
    ['on the ground tilts with it', 0.1, NORMAL],
    ['in the air is left alone', 0.4, Y],
  ])('a foot %s, whatever its own axes', async (_, height, up) => {
    const leg = rig.node({ parent: loadedModel(rig, box(1, 1, 1), [0, height, 0]), rotation: g.axisAngle(X, 3) });
    const foot = rig.node({ parent: leg, rotation: g.axisAngle([1, 2, 3], 1) });
    const [sole, toes] = [Y, Z].map((direction) => g.directionBy(g.inverse(rig.worldOf(foot)), direction));
    const { plantFoot } = await runGuide(rig, 'walking', 'foot', { terrain: rig.mesh(slab, { rotation: SLOPE }) });
    play({ step: plantFoot(foot) }, 3);
    expect(g.angle(axisOf(foot, sole), up)).toBeLessThan(1e-4);
    expect(g.angle(axisOf(foot, toes), Z)).toBeLessThan(1e-4);
  });
});
