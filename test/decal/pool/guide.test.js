/** The guide's advice for bullet holes, and its table. */
import { expect, test } from 'vitest';
import * as g from '../../support/geometry.js';
import { poolRig } from '../../support/pool-rig.js';
import { inEachEngine } from '../../support/rigs.js';
import { box, moved } from '../../support/shapes.js';
import { areaOf, sum } from '../../support/stickers.js';

const EYE = [0, 1.6, 0];
const SIZE = 0.1;

inEachEngine((rig) => {
  const { create, triangles } = poolRig(rig);

  /** Shoots at a floor. Returns the fraction of the image that is printed, and the area that it covers. */
  function shoot(distance, alongBullet) {
    const floor = rig.mesh(moved(box(40, 2, 40), [0, -1, 0]));
    const direction = g.minus([distance, 0, 0], EYE);
    const holes = create({ capacity: 1 });
    holes.add(rig.cast(floor, EYE, direction), alongBullet ? { size: SIZE, direction } : { size: SIZE });
    const printed = triangles(holes);
    const inImage = printed.map(({ vertices }) => vertices.map(({ uv }) => ({ point: [...uv, 0] })));
    return { fraction: sum(inImage.map(areaOf)), area: sum(printed.map(({ area }) => area)) };
  }

  test.each([5, 10])('along the normal, a hole %d m away is whole and unstretched', (distance) => {
    const { fraction, area } = shoot(distance, false);
    expect(fraction).toBeCloseTo(1, 3);
    expect(area / SIZE ** 2).toBeCloseTo(1, 3);
  });

  test("along the bullet, the decal's depth cuts it short, and maxAngle leaves nothing", () => {
    // The floor crosses the projector's cube at the grazing angle, so it spans that angle's tangent of the image.
    expect(shoot(5, true).fraction).toBeCloseTo(1.6 / 5, 3);
    expect(shoot(10, true).fraction).toBe(0);
  });
});
