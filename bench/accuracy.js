import { mat3FromTo, quatFromTo } from 'shortest-arc';
import { largestGap } from '../test/support/geometry.js';
import { arcError, trueMatrix } from '../test/support/oracle.js';
import { draw, families } from '../test/support/pairs.js';
import { heading, verdict } from './measure.js';

const PAIRS = 20_000;

heading(`Worst error against exact arithmetic, over ${PAIRS.toLocaleString('en')} pairs a family`);
let element = 0;
for (const [name, family] of Object.entries(families)) {
  let angle = 0;
  for (const [from, to] of draw(family, PAIRS)) {
    angle = Math.max(angle, arcError(quatFromTo([0, 0, 0, 0], from, to), from, to));
    element = Math.max(element, largestGap(mat3FromTo(new Float64Array(9), from, to), trueMatrix(from, to)));
  }
  verdict(name, angle, 'rad', { most: 2e-15 });
}
verdict('matrix elements, all families', element, '', { most: 5e-15 });
