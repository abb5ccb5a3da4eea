/** The families of hard input. Each draws one pair of directions. */
import { AXES, plus, tangent, times, unit } from './geometry.js';
import { seeded } from './random.js';

const axes = Object.values(AXES);

/** A direction `radians` from the unit vector `v`. */
export const near = (random, v, radians) =>
  plus(times(v, Math.cos(radians)), times(tangent(random.direction(), v), Math.sin(radians)));

const from = (second) => (random) => {
  const a = random.direction();
  return [a, second(a, random)];
};

export const ordinaryLengths = {
  uniform: from((_, random) => random.direction()),
  'nearly parallel': from((a, random) => near(random, a, 10 ** random.between(-17, 0))),
  'nearly opposite': from((a, random) => near(random, times(a, -1), 10 ** random.between(-17, 0))),
  'at the edge of the cheap formulas': from((a, random) => near(random, times(a, -1), random.between(0.15, 1.2))),
  'exactly opposite': from((a, random) => times(a, -(2 ** Math.round(random.between(-3, 3))))),
  'along the axes': (random) => [random.pick(axes), random.pick(axes)],
  "just off an axis's opposite": (random) => {
    const a = random.pick(axes);
    const off = 10 ** random.pick([-300, random.between(-300, -1), random.between(-45, -1)]);
    return [a, a.map((x) => (x === 0 ? off * random.between(-1, 1) : -x))];
  },
  'float32 normals': (random) => {
    const a = random.direction();
    const b = random.pick([random.direction(), times(a, -1), near(random, times(a, -1), 10 ** random.between(-8, -2))]);
    return [a.map(Math.fround), b.map(Math.fround)];
  },
};

/** Any of the above, with each length between these powers of ten. */
export const withLengths = (low, high) => (random) =>
  random
    .pick(Object.values(ordinaryLengths))(random)
    .map((v) => times(unit(v), 10 ** random.pick([low, high, random.between(low, high), random.between(low, high)])));

export const families = {
  ...ordinaryLengths,
  'lengths from subnormal to 1e308': withLengths(-322, 308),
  'huge and tiny components in one vector': (random) => {
    const major = random.pick([
      [1, 0, 0],
      [1, 2, 0],
      [0, -3, 1],
      [0, 0, 1],
    ]);
    const draw = (size) => major.map((x) => x * size || random.pick([0, 1, -1]) * 10 ** random.between(-323, -100));
    return [draw(2 ** 1020), draw(-(2 ** random.pick([1020, 700, 0])))];
  },
};

export function draw(family, count, seed = 1) {
  const random = seeded(seed);
  return Array.from({ length: count }, () => family(random));
}
