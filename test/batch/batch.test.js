import { batchAlign, batchQuatFromTo, quatFromTo, quatLookAlong } from 'shortest-arc';
import { describe, expect, test } from 'vitest';
import { CHUNK } from '../../src/batch/layout.ts';
import * as g from '../support/geometry.js';
import hardCases from '../support/hard-cases.json';
import { draw, near, ordinaryLengths, withLengths } from '../support/pairs.js';
import { seeded } from '../support/random.js';

const families = { ...ordinaryLengths, 'lengths from 1e-30 to 1e30': withLengths(-30, 30) };
const COUNTS = [0, 1, 3, 5, CHUNK - 1, CHUNK, CHUNK + 1, 2 * CHUNK + 3];
const random = seeded(6);

/** A view that starts inside a buffer, and ends before its end. */
function view(values) {
  const whole = new Float32Array(values.length + 4).fill(7);
  whole.set(values, 1);
  return whole.subarray(1, 1 + values.length);
}
const filled = (count, value) => view(Array.from({ length: count }, value));
const packed = (count, vector) => view(Array.from({ length: count }, vector).flat());
const margins = (out) => [new Float32Array(out.buffer)[0], new Float32Array(out.buffer).at(-3)];

/** Normals all over the sphere, and ever closer to each pole that these options make special. */
function hardNormals({ axis = '+y', up = g.Y, heading = g.Z }, count) {
  const poles = [g.AXES[axis] ?? axis, up, heading].flatMap((v) => [g.unit(v), g.times(g.unit(v), -1)]);
  return packed(count, () => {
    const pole = random.pick(poles);
    const close = near(random, pole, 10 ** random.between(random.pick([-45, -9, -2]), 0));
    const normal = random.pick([random.direction(), random.direction(), pole, close, close]);
    return g.times(normal, random.pick([1, 1, 10 ** random.between(-30, 30)]));
  });
}

describe.each([true, false])('simd: %s', (simd) => {
  function expectQuats(from, to) {
    const out = filled((to.length / 3) * 4, () => 7);
    expect(batchQuatFromTo(out, from, to, { simd })).toBe(0);
    expect(margins(out)).toEqual([7, 7]);
    g.rows(out, 4).forEach((q, i) => {
      const a = g.row(from, from.length === 3 ? 0 : i);
      const label = `from ${a} to ${g.row(to, i)}`;
      expect(g.quatGap(q, quatFromTo([0, 0, 0, 0], a, g.row(to, i))), label).toBeLessThan(2e-6);
      expect(Math.abs(Math.hypot(...q) - 1) < 1e-6 && q[3] >= 0, label).toBe(true);
    });
  }

  function expectMatrices(batch) {
    const count = batch.normals.length / 3;
    const out = filled(16 * count, () => 7);
    expect(batchAlign(out, { ...batch, simd })).toBe(0);
    expect(margins(out)).toEqual([7, 7]);
    const { scales = 1, offset = 0, twist = 0, twists } = batch;
    g.rows(out, 16).forEach((m, i) => {
      const normal = g.row(batch.normals, i);
      const rotation = quatLookAlong([0, 0, 0, 0], normal, { ...batch, twist: twist + (twists?.[i] ?? 0) });
      const scale = scales.length === 3 * count ? g.row(scales, i) : Array(3).fill(scales[i] ?? scales);
      const position = g.plus(g.row(batch.positions, i), g.times(g.unit(normal), offset));
      const expected = g.compose({ position, rotation, scale });
      expect(g.largestGap(m, expected), `normal ${normal}`).toBeLessThan(4e-6);
      const worst = Math.max(...[g.X, g.Y, g.Z].map((v) => g.angle(g.directionBy(m, v), g.directionBy(expected, v))));
      expect(worst, `normal ${normal}`).toBeLessThan(2e-6);
    });
  }

  test.each(Object.keys(families))('batchQuatFromTo: %s', (name) => {
    const pairs = draw(families[name], 1500);
    expectQuats(view(pairs.flatMap(([a]) => a)), view(pairs.flatMap(([, b]) => b)));
    for (const [a, b] of pairs.slice(0, 100)) expectQuats(a, view([...b, ...b]));
  });

  test('reported cases', () => {
    expectQuats(view(hardCases.flatMap(({ from }) => from)), view(hardCases.flatMap(({ to }) => to)));
    for (const { from, to } of hardCases) expectMatrices({ positions: view([0, 0, 0]), normals: view(to), axis: from });
  });

  test.each([
    {},
    { twist: 2, offset: 0.5, scales: -0.5 },
    { axis: '-z', offset: 0.25, scales: 0.5 },
    { axis: [1, 2, 3], twist: 1 },
    { axis: [0.1, -0.7, 0.3], forward: '+x', heading: [0.3, 0.1, -1] },
    { heading: g.Z, twist: -7 },
    { blend: 0.6 },
    { blend: 0 },
    { blend: 1 - 1e-9 },
    { maxTilt: 0.4, offset: -1 },
    { maxTilt: 3.1 },
    { axis: '+z', blend: 0.9, maxTilt: 2 },
    { axis: '-y', blend: 0.5 },
    { blend: 0.95, heading: g.X },
    { axis: [1, 1, 0], up: [0.2, -0.3, 1], blend: 0.97, maxTilt: 2.9, heading: [1, 0.5, 0.2], twist: 0.3 },
  ])('batchAlign: %j', (options) => {
    const count = 3000;
    const batch = { ...options, positions: packed(count, random.direction), normals: hardNormals(options, count) };
    expectMatrices(batch);
    const twists = filled(count, () => random.between(-1, 1) * random.pick([7, 7, 300, 2e4, 1e9]));
    // A shared twist is added in double precision, where a huge one would round.
    expectMatrices({ ...batch, twists, twist: 0 });
    expectMatrices({ ...batch, twists: twists.map((twist) => twist % 100) });
  });

  test.each([
    [{ heading: g.Z, blend: 0.7 }, g.Z],
    [{ heading: [1, 0.5, 2], blend: 0.6, up: [0.1, 1, 0.3] }, [-1, -0.5, -2]],
    [{ heading: g.X, maxTilt: Math.PI / 2 }, g.X],
    [{ heading: g.X, blend: 0.5 + 1e-7, up: [0, 3, 4] }, g.X],
    [{ heading: [0, 1, 0.01], blend: 1 - 1e-9 }, [0, 1, 0.01]],
    [{ axis: '+z', blend: 0.8 }, [0, 0, -1]],
  ])('batchAlign: %j, on normals that tilt to next to %j', (options, pole) => {
    const { up = g.Y, blend = 1 } = options;
    const normals = packed(1000, () => {
      const tilted = near(random, g.unit(pole), 10 ** random.between(-7, 0));
      return g.turned(g.axisAngle(g.unit(g.cross(up, tilted)), g.angle(up, tilted) / blend), up);
    });
    expectMatrices({ ...options, positions: packed(1000, random.direction), normals });
  });

  test.each(COUNTS)('%i rows', (count) => {
    const batch = { positions: packed(count, random.direction), normals: hardNormals({}, count) };
    expectQuats(g.Y, batch.normals);
    expectQuats(batch.positions, batch.normals);
    expectMatrices({
      ...batch,
      scales: filled(count, () => random.between(0.1, 1)),
      twists: filled(count, random.next),
    });
    expectMatrices({ ...batch, scales: packed(count, () => random.transform().scale) });
  });

  test.each([1e-9, 1e9])('a scale of %d, on normals of extreme length and next to opposite', (scales) => {
    const normals = Float32Array.of(0, -1, 1e-17, 0, 1e14, 1e14, 0, -1e-14, 1e-16);
    const [plain, scaled] = [1, scales].map((each) => {
      const out = new Float32Array(48);
      batchAlign(out, { positions: new Float32Array(9), normals, scales: each, simd });
      return out.map((x, i) => (i % 16 === 15 ? x : x / each));
    });
    expect(g.largestGap(scaled, plain)).toBeLessThan(1e-6);
  });

  test('a second call sees what changed in the same arrays', () => {
    const batch = { positions: packed(600, random.direction), normals: packed(600, random.direction) };
    expectMatrices(batch);
    batch.normals.reverse();
    expectMatrices(batch);
  });

  test('unusable rows are counted, get the identity, and leave their neighbours right', () => {
    const normals = packed(CHUNK + 9, () => g.X);
    const bad = { 1: [0, 0, 0], 6: [NaN, 1, 0], [CHUNK + 8]: [0, Infinity, 0] };
    for (const [index, v] of Object.entries(bad)) normals.set(v, 3 * index);
    const positions = packed(CHUNK + 9, () => [1, 2, 3]);
    const quats = new Float32Array(4 * (CHUNK + 9));
    const matrices = new Float32Array(16 * (CHUNK + 9));
    expect(batchQuatFromTo(quats, g.Y, normals, { simd })).toBe(3);
    expect(batchAlign(matrices, { positions, normals, scales: 2, offset: 1, maxTilt: 2, simd })).toBe(3);
    g.rows(quats, 4).forEach((q, i) => {
      const rotation = bad[i] ? [0, 0, 0, 1] : g.axisAngle(g.Z, -Math.PI / 2);
      expect(g.largestGap(q, rotation)).toBeLessThan(1e-6);
      const expected = g.compose({ position: [bad[i] ? 1 : 2, 2, 3], rotation, scale: [2, 2, 2] });
      expect(g.largestGap(g.row(matrices, i, 16), expected)).toBeLessThan(1e-6);
    });
    expect(batchQuatFromTo(quats, normals, positions, { simd })).toBe(3);
    const twists = filled(CHUNK + 9, (_, i) => (i === 2 ? NaN : 0));
    expect(batchAlign(matrices, { positions, normals, twists, simd })).toBe(4);
    expect(matrices.every(Number.isFinite)).toBe(true);
  });

  test('out may overlap the input', () => {
    const normals = packed(700, random.direction);
    const expected = new Float32Array(16 * 700);
    batchAlign(expected, { positions: normals, normals, twist: 1, simd });
    const out = new Float32Array(16 * 700);
    out.set(normals);
    batchAlign(out, { positions: out.subarray(0, 2100), normals: out.subarray(0, 2100), twist: 1, simd });
    expect(out).toEqual(expected);
  });
});

test.each([Array, Float64Array])('%o keeps double precision', (Type) => {
  const out = Type.from({ length: 16 }, () => 0);
  batchAlign(out, { positions: Type.from([1, 2, 3]), normals: Type.from([1, 1, 0]) });
  expect(g.largestGap(out, g.compose({ position: [1, 2, 3], rotation: g.axisAngle(g.Z, -Math.PI / 4) }))).toBeLessThan(
    1e-15,
  );
});

describe('errors come before any write', () => {
  const good = { positions: new Float32Array(6), normals: Float32Array.of(0, 1, 0, 1, 0, 0) };
  const flawed = Float32Array.of(0, 1, 0, 0, 0, 0);
  const align = (changes) => (out) => batchAlign(out, { ...good, ...changes });

  test.each([
    [RangeError, /row 1 of normals/, align({ normals: flawed, strict: true })],
    [RangeError, /row 0 of twists/, align({ normals: flawed, twists: [NaN, 0], strict: true })],
    [RangeError, /batchAlign: normals must be 6 long/, align({ normals: g.Y })],
    [RangeError, /positions must be 3 numbers per row/, align({ positions: [1, 2, 3, 4] })],
    [RangeError, /scales/, align({ scales: [1, 2, 3] })],
    [RangeError, /twists/, align({ twists: [1] })],
    [RangeError, /offset/, align({ offset: NaN })],
    [RangeError, /at most 16777216 rows/, align({ positions: { length: 3 * 2 ** 24 + 3 } })],
    [TypeError, /normals must be a flat array/, align({ normals: [0, 1, 0, 0, '1', 0] })],
    [TypeError, /positions/, align({ positions: undefined })],
    [TypeError, /out/, () => batchAlign(new Int32Array(32), good)],
    [RangeError, /out must be at least 32/, (out) => batchAlign(out.subarray(1), good)],
    [RangeError, /row 1 of to/, (out) => batchQuatFromTo(out, g.Y, flawed, { strict: true })],
    [RangeError, /row 1 of from/, (out) => batchQuatFromTo(out, flawed, good.normals, { strict: true })],
    [RangeError, /of from must be finite/, (out) => batchQuatFromTo(out, [0, 0, 0], good.normals)],
    [RangeError, /from must be 3 or 6 long/, (out) => batchQuatFromTo(out, new Float32Array(9), good.normals)],
  ])('%o %s', (type, message, call) => {
    const out = new Float32Array(32).fill(7);
    expect(() => call(out)).toThrow(type);
    expect(() => call(out)).toThrow(message);
    expect(out.every((x) => x === 7)).toBe(true);
  });
});

describe('a plain array as out', () => {
  const normals = [1, 0, 0, 0, 0, 1];
  const rotations = [g.axisAngle(g.Z, -Math.PI / 2), g.axisAngle(g.X, Math.PI / 2)];
  const matrices = rotations.flatMap((rotation, i) => g.compose({ rotation, position: g.row(normals, i) }));

  test.each([
    ['batchAlign', matrices, (out, rows) => batchAlign(out, { positions: rows, normals: rows })],
    ['batchQuatFromTo', rotations.flat(), (out, rows) => batchQuatFromTo(out, g.Y, rows)],
  ])('grows in %s, also when it is the input, but not if the call throws', (_, expected, call) => {
    const input = [...normals];
    for (const [out, rows] of [
      [[], normals],
      [[7], Float32Array.from(normals)],
      [input, input],
    ]) {
      call(out, rows);
      expect(out).toHaveLength(expected.length);
      expect(g.largestGap(out, expected)).toBeLessThan(1e-15);
    }
    const untouched = [];
    expect(() => call(untouched, [1, 2])).toThrow(RangeError);
    expect(untouched).toEqual([]);
    expect(() => call(new Float64Array(expected.length - 1), normals)).toThrow(/out must be at least/);
  });
});

describe('a call from within a getter or a setter leaves both calls right', () => {
  const other = { positions: packed(9, random.direction), normals: packed(9, random.direction), axis: [3, 1, 2] };
  const meddle = () =>
    [true, false].flatMap((simd) => {
      const [matrices, quats] = [new Float32Array(144), new Float32Array(36)];
      batchAlign(matrices, { ...other, scales: 3, twist: 1, blend: 0.5, strict: true, simd });
      batchQuatFromTo(quats, g.Z, other.normals, { strict: true, simd });
      return [...matrices, ...quats];
    });

  /** Runs `call` on its arguments as they are, and then with each of them calling the package at every access. */
  function expectUndisturbed(call) {
    const inner = meddle();
    let worst = 0;
    const hook = (action) => (target, key, value) => {
      worst = Math.max(worst, g.largestGap(meddle(), inner));
      return action(target, key, value);
    };
    const traps = { get: hook((target, key) => target[key]), set: hook(Reflect.set) };
    expect([...call((target) => new Proxy(target, traps))]).toEqual([...call((target) => target)]);
    expect(worst).toBe(0);
  }

  // The last normal is so short that the kernel hands it back to the JavaScript path.
  const normals = [1, 2, 3, 0, -1, 0, 1e-25, 0, 0];
  const options = { heading: g.X, maxTilt: 2, offset: 1, strict: true };

  test('batchAlign', () => {
    const rows = { positions: normals, normals, scales: [...normals].reverse(), twists: [1, 2, 3] };
    const withRows = (change) => Object.fromEntries(Object.entries(rows).map(([name, v]) => [name, change(v)]));
    expectUndisturbed((watch) => {
      const [plain, typed] = [[], new Float32Array(48)];
      batchAlign(watch(plain), watch({ ...options, ...withRows(watch) }));
      batchAlign(typed, watch({ ...options, ...withRows(view) }));
      return [...plain, ...typed];
    });
  });

  test('batchQuatFromTo', () => {
    expectUndisturbed((watch) => {
      const [plain, typed] = [[], new Float32Array(12)];
      batchQuatFromTo(watch(plain), watch([...normals].reverse()), watch(normals), watch({ strict: true }));
      batchQuatFromTo(typed, watch([0, 1, 1]), view(normals), watch({ strict: true }));
      return [...plain, ...typed];
    });
  });
});
