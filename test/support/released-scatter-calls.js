/**
 * Seeded calls of `createScatter`, and of the options that came with it. `released-scatter.json` holds what commit
 * 1a87daf gave for each. Add cases if a later release adds promises; never record one again.
 */
import { sampleSurface } from 'shortest-arc';
import { floor, partsOf, setAttribute, shapeOf, worldsOf } from './copies.js';
import * as g from './geometry.js';
import { seeded } from './random.js';
import { box, moved, sphere } from './shapes.js';

const ball = sphere(6);
const weights = g.rows(ball.positions).map(([x, y]) => Math.max(0, x + y));
const crate = moved(box(0.2, 0.6, 0.3), [0.1, 0.05, -0.2]);

/** The number of rows, the last one, and a mean that moves if any row does, or if two change places. */
function digest(rows) {
  const mean = (i) => rows.reduce((sum, row, at) => sum + row[i] * (1 + (at % 7)), 0) / (4 * rows.length);
  return [rows.length, ...rows.at(-1), ...rows[0].map((_, i) => mean(i))];
}

function sample(count, options) {
  const { positions, normals } = sampleSurface(ball, count, options);
  return digest(g.rows(positions).map((point, i) => [...point, ...g.row(normals, i)]));
}

export const coreCalls = {
  'sampleSurface, filled': () => sample(undefined, { seed: 1, spacing: 0.25 }),
  'sampleSurface, spacing and count': () => sample(40, { seed: 2, spacing: 0.2 }),
  'sampleSurface, filled by weights and slope': () =>
    sample(undefined, { seed: 3, spacing: 0.1, weights, maxSlope: 0.8 }),
};

const mask = (point, normal) => (normal.y < -0.5 ? 0 : 0.5 + point.x / 4);

const OPTIONS = {
  count: { count: 60 },
  spacing: { seed: 1, spacing: 0.5 },
  'spacing and count': { seed: 2, spacing: 0.3, count: 30, offset: 0.2 },
  density: { seed: 3, density: 5 },
  'density, weights and slope': { seed: 4, density: 20, weights, maxSlope: 1.2, up: [1, 1, 0] },
  mask: { seed: 5, count: 60, mask },
  'mask and density': { seed: 6, density: 8, mask },
  'mask and spacing': { seed: 7, spacing: 0.4, mask },
  randomTilt: { seed: 8, count: 60, randomTilt: 0.5, randomTwist: true, scale: [0.5, 2], blend: 0.6 },
  rest: { seed: 9, count: 60, rest: true, offset: 0.1, scale: [0.5, 2], smooth: false },
  'all at once': {
    ...{ seed: -10.5, density: 9, spacing: 0.3, mask, maxSlope: 2, rest: true, randomTilt: 0.3, randomTwist: 1 },
    ...{ axis: '+z', heading: [1, 0, 1], twist: 0.4, maxTilt: 0.9, scale: [0.8, 1.2] },
  },
};

/** Where three corners of each copy are drawn, measured from `origin`. That holds however a mesh shares out the work. */
function cornersOf(rig, mesh, origin = [0, 0, 0]) {
  const corners = [0, 3, 5].map((vertex) => g.row(shapeOf(mesh).positions, vertex));
  return digest(worldsOf(rig, mesh).map((m) => corners.flatMap((corner) => g.minus(g.pointBy(m, corner), origin))));
}

export function engineCalls(rig) {
  const { api } = rig;
  const calls = {};
  const add = (name, call) => {
    const seed = [...name].reduce((sum, letter) => sum + letter.charCodeAt(0), 0);
    calls[`${rig.name}: ${name}`] = () => call(seeded(seed));
  };
  const create = (models, surface, options, origin) =>
    partsOf(api.createScatter(models, surface, options)).flatMap((part) => cornersOf(rig, part, origin));
  const globe = (random) => rig.mesh(ball, random.transform());

  for (const [name, options] of Object.entries(OPTIONS)) {
    add(`createScatter, ${name}`, (random) => create(rig.mesh(crate, random.transform()), globe(random), options));
    add(`scatter, ${name}`, (random) =>
      cornersOf(rig, api.scatter(rig.holder(crate, 2000, random.transform()), globe(random), options)),
    );
  }
  for (const name of ['count', 'all at once']) {
    add(`createScatter of species, ${name}`, (random) => {
      const pair = rig.node(random.transform());
      for (const shape of [crate, box(0.1, 0.2, 0.1)]) rig.mesh(shape, { ...random.transform(), parent: pair });
      const [never, often] = [0, 2.5].map((weight) => ({ model: rig.mesh(crate), weight }));
      return create([pair, never, often], [globe(random), globe(random)], OPTIONS[name]);
    });
  }
  add('createScatter on a node, with a filter', (random) => {
    const parent = rig.node(random.transform());
    const tiles = Array.from({ length: 4 }, () => rig.mesh(floor(2), { ...random.transform(), parent }));
    rig.hide(tiles[0]);
    rig.set(rig.instanced(floor(1), Array.from({ length: 3 }, random.transform)), { parent });
    return create(rig.mesh(crate, { parent }), parent, { seed: 11, density: 6, filter: (mesh) => mesh !== tiles[2] });
  });
  add('createScatter of a skinned model on a morphed surface', (random) => {
    const [model, surface] = [
      rig.kinds.skinned(crate, random.transform()),
      rig.kinds.morphed(ball, random.transform()),
    ];
    return create(model, surface, OPTIONS.rest);
  });
  add('createScatter far away, masked by uv', () => {
    const position = [6.4e6, -3e6, 1234567];
    const surface = setAttribute(rig.mesh(floor(8), { position }), 'uv', [0, 0, 0, 1, 1, 1, 1, 0], 2);
    return create(rig.mesh(crate), surface, { seed: 12, density: 3, mask: (_p, _n, uv) => uv.x * uv.y }, position);
  });
  return calls;
}
