import * as B from '@babylonjs/core/Maths/math.vector.js';
import { mat3FromTo, quatFromTo } from 'shortest-arc';
import * as T from 'three';
import { angle, largestGap, times, turned } from '../test/support/geometry.js';
import { arcError, trueMatrix } from '../test/support/oracle.js';
import { draw, families, near } from '../test/support/pairs.js';
import { figure, heading } from './measure.js';

const PAIRS = 20_000;

heading(`Worst error against exact arithmetic, over ${PAIRS.toLocaleString('en')} pairs a family`);
let element = 0;
for (const [name, family] of Object.entries(families)) {
  let worst = 0;
  for (const [from, to] of draw(family, PAIRS)) {
    worst = Math.max(worst, arcError(quatFromTo([0, 0, 0, 0], from, to), from, to));
    element = Math.max(element, largestGap(mat3FromTo(new Float64Array(9), from, to), trueMatrix(from, to)));
  }
  figure(name, worst, 'rad', { most: 1e-15 });
}
figure('matrix elements, all families', element, '', { most: 5e-15 });

heading("The engines' own calls");
const flipped = draw((random) => random.direction().map(Math.fround), PAIRS).filter((n) => {
  const q = new T.Quaternion().setFromUnitVectors(new T.Vector3(...n), new T.Vector3(...n).negate());
  return angle(turned(q.toArray(), n), n) < 1;
});
figure('three: float32 normals that are not turned to their opposite', (100 * flipped.length) / PAIRS, '%');
const misses = draw((random) => {
  const from = random.direction();
  const to = near(random, times(from, -1), random.between(0, 0.1));
  const q = B.Quaternion.FromUnitVectorsToRef(new B.Vector3(...from), new B.Vector3(...to), new B.Quaternion());
  return angle(turned(q.asArray(), from), to);
}, PAIRS);
figure('Babylon: the worst miss next to opposite', (Math.max(...misses) * 180) / Math.PI, 'degrees');
