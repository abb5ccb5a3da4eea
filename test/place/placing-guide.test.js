/** The samples of the guides to placing, run as they are printed. */
import { Vector3 as BabylonVector3 } from '@babylonjs/core/Maths/math.vector.js';
import { transformSync } from 'esbuild';
import { Vector3 } from 'three';
import { expect, test } from 'vitest';
import { docSample } from '../support/doc-sample.js';
import * as g from '../support/geometry.js';
import { inEachEngine } from '../support/rigs.js';
import { box, slab } from '../support/shapes.js';

inEachEngine((rig) => {
  const slope = g.axisAngle(g.Z, 0.2);
  const normal = g.turned(slope, g.Y);

  /** Runs the named sample on a cube above a slope, and returns the cube and the sample's `step`. */
  function run(page, name) {
    const model = rig.mesh(box(1, 1, 1), { position: [0, 0.9, 0] });
    const terrain = rig.mesh(slab, { rotation: slope });
    const given = { ...rig.api, model, terrain, scene: rig.scene?.(), Vector3: rig.scene ? BabylonVector3 : Vector3 };
    const sample = docSample(`${rig.scene ? 'babylon' : 'three'}/${page}.md`, name).replace(/return {.*};$/, '');
    const { code } = transformSync(sample, { loader: 'ts' });
    const body = `${code}; return typeof step === 'function' && step;`;
    return { model, step: new Function(...Object.keys(given), body)(...Object.values(given)) };
  }

  test('the sample of nearestSurface rests the model on the slope', () => {
    const world = rig.worldOf(run('placing', 'snap').model);
    expect(g.dot(g.originOf(world), normal)).toBeCloseTo(0.5, 5);
    expect(g.angle(g.directionBy(world, g.Y), normal)).toBeLessThan(1e-4);
  });

  test('the sample of a follower drives along the slope on its footprint', () => {
    const { model, step } = run('walking', 'walk');
    if (rig.scene) rig.scene().getEngine().getDeltaTime = () => 50;
    for (let frame = 0; frame < 40; frame++) step ? step(0.05, 0.3) : rig.frame();
    const world = rig.worldOf(model);
    expect(g.dot(g.originOf(world), normal)).toBeCloseTo(0, 3);
    expect(g.length(g.originOf(world))).toBeGreaterThan(3.5);
    expect(g.angle(g.directionBy(world, g.Y), normal)).toBeLessThan(1e-3);
  });
});
