/**
 * Seeded calls whose results users may have stored. `released.json` holds what commit f280619 gave for each.
 * Add cases if a later release adds promises; never record one again.
 */
import { sampleSurface } from 'shortest-arc';
import * as g from './geometry.js';
import { seeded } from './random.js';
import { chain } from './rigs.js';
import { box, sphere, unindexed } from './shapes.js';

const COUNT = 150;
const ball = sphere(6);
const weights = g.rows(ball.positions).map(([x, y]) => Math.max(0, x + y));

/** The last row, and the mean of all, which moves if any row does. */
const digest = (rows) => [...rows.at(-1), ...rows[0].map((_, i) => rows.reduce((sum, row) => sum + row[i], 0) / COUNT)];
const affine = (matrix) => Array.from(matrix).filter((_, i) => i % 4 < 3);

function sample(geometry, options) {
  const { positions, normals } = sampleSurface(geometry, COUNT, options);
  return digest(g.rows(positions).map((point, i) => [...point, ...g.row(normals, i)]));
}

export const coreCalls = {
  'sampleSurface, defaults': () => sample(ball),
  'sampleSurface, no normals or indices': () => sample({ positions: unindexed(ball).positions }, { seed: -2.5 }),
  'sampleSurface, weights': () => sample(ball, { seed: 7, weights }),
  'sampleSurface, slope': () => sample(ball, { seed: 2 ** 40, weights, maxSlope: 0.7, up: [1, 2, 0] }),
};

const SCATTERS = {
  defaults: {},
  random: { seed: 7, scale: [0.5, 2], randomTwist: true, offset: 0.1 },
  weights: { seed: 8, weights, maxSlope: 1.2, up: [1, 1, 0], randomTwist: 0.3 },
  aligned: { seed: 9, axis: '+z', heading: [1, 0, 1], twist: 0.4, blend: 0.7, maxTilt: 0.9, scale: 3 },
};
const PLACES = {
  defaults: {},
  steered: { heading: [1, 0, 1], twist: 0.4, offset: 0.2, maxTilt: 0.8 },
  kept: { keepHeading: true, flush: true, smooth: false, axis: '-z' },
};
const FOLLOWS = {
  defaults: {},
  smoothed: { smoothing: 0.1, offset: 0.1 },
  falling: { gravity: [0, -1, 0], blend: 0.6, smooth: false, stepHeight: 1 },
};

function scatterOn(rig, surface, random, options) {
  const holder = rig.holder(box(1, 1, 1), COUNT, random.transform());
  rig.api.scatter(holder, surface, { count: COUNT, ...options });
  return digest(rig.matrices(holder).map(affine));
}

function place(rig, random, options) {
  const transform = random.transform();
  const origin = g.plus(transform.position, g.times(random.direction(), 9));
  const hit = rig.cast(rig.mesh(ball, transform), origin, g.minus(transform.position, origin));
  return affine(rig.worldOf(rig.api.placeOnSurface(chain(rig, random, 3), hit, options)));
}

function follow(rig, options) {
  const walker = rig.node({ position: [0.13, 3.1, 0.21], rotation: g.axisAngle([0, 1, 0], 0.7) });
  const { step } = rig.follow(walker, [rig.mesh(sphere(16), { scale: [4, 3, 5] })], options);
  for (let frame = 0; frame < 30; frame++) {
    rig.set(walker, { position: g.pointBy(rig.worldOf(walker), [0, 0, 0.07]) });
    step(1 / 60);
  }
  return affine(rig.worldOf(walker));
}

export function engineCalls(rig) {
  const calls = {};
  const add = (name, call) => {
    const random = seeded([...name].reduce((sum, letter) => sum + letter.charCodeAt(0), 0));
    calls[`${rig.name}: ${name}`] = () => call(random);
  };
  for (const [name, options] of Object.entries(SCATTERS)) {
    add(`scatter, ${name}`, (random) => scatterOn(rig, rig.mesh(ball, random.transform()), random, options));
  }
  for (const kind of ['unindexed', 'skinned', 'morphed', 'morphed, without morph normals']) {
    add(`scatter on ${kind}`, (random) =>
      scatterOn(rig, rig.kinds[kind](ball, random.transform()), random, { seed: 3 }),
    );
  }
  add('scatter on instances', (random) => {
    const tiles = rig.instanced(ball, Array.from({ length: 5 }, random.transform));
    return scatterOn(rig, tiles, random, SCATTERS.weights);
  });
  add('scatter on a mirror', (random) =>
    scatterOn(rig, rig.mesh(box(1, 2, 3, 2), { scale: [-1, 2, 1] }), random, { seed: 4 }),
  );
  for (const [name, options] of Object.entries(PLACES)) add(`place, ${name}`, (random) => place(rig, random, options));
  for (const [name, options] of Object.entries(FOLLOWS)) add(`follow, ${name}`, () => follow(rig, options));
  return calls;
}
