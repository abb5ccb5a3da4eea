/** The user's code runs in the middle of a call, and calls the package again. Both calls must come out right. */
import * as exported from 'shortest-arc';
import { expect, test } from 'vitest';
import * as g from '../support/geometry.js';
import { seeded } from '../support/random.js';
import { inEachEngine } from '../support/rigs.js';
import { box } from '../support/shapes.js';
import { threeRig } from '../support/three-rig.js';

const core = { ...exported };

/** `value`, with `hook` run at every read and write of it and of the objects in it, as a getter or a setter could. */
function watched(value, hook) {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
  return new Proxy(value, {
    get(target, key) {
      // An engine reads its private fields in the middle of work that it cannot itself repeat.
      if (String(key).startsWith('_')) return target[key];
      hook();
      const fixed = Object.getOwnPropertyDescriptor(target, key)?.writable === false;
      return fixed ? target[key] : watched(target[key], hook);
    },
    set(target, key, next) {
      if (!key.startsWith('_')) hook();
      return Reflect.set(target, key, next);
    },
  });
}

/**
 * Each of `calls` takes a source of random inputs and a wrapper for its arguments, and sets up a call that returns its
 * results as numbers. Other tests show those to be right. Here they must be the same when calls interrupt each other.
 */
function testInterruptions(calls, tolerance) {
  const names = Object.keys(calls);
  const plain = (name, seed) => calls[name](seeded(seed), (value) => value);
  test.each(names)('%s, interrupted at every read and write', (name) => {
    const others = names.map((other) => plain(other, 2));
    const expected = others.map((call) => call());
    let [count, worst, started] = [0, 0, false];
    const hook = () => {
      if (!started) return;
      // The same call has the most in common with it; the others take turns.
      for (const i of [names.indexOf(name), count++ % names.length])
        worst = Math.max(worst, g.largestGap(others[i](), expected[i]));
    };
    const call = calls[name](seeded(1), (value) => watched(value, hook));
    started = true;
    expect(call()).toEqual(plain(name, 1)());
    expect(count).toBeGreaterThan(2);
    expect(worst).toBeLessThanOrEqual(tolerance);
  });
}

const optionsOf = (random) => ({
  axis: random.direction(),
  forward: random.direction(),
  heading: random.direction(),
  up: random.direction(),
  twist: random.next(),
  blend: random.next(),
  maxTilt: 1 + random.next(),
});
/** `from`, its opposite and a fallback axis, so that all three count. */
function opposites(random) {
  const from = random.direction();
  return [from, g.times(from, -1), random.direction()];
}
const pair = (random) => [random.direction(), random.direction()];

const onArrays = (name, argumentsOf) => (random, watch) => {
  const values = argumentsOf(random);
  return () => {
    const result = core[name](...values.map(watch));
    return [typeof result === 'number' ? result : 0, ...values.filter(Array.isArray).flat()];
  };
};

testInterruptions(
  {
    'quatFromTo, of any pair': onArrays('quatFromTo', (random) => [[], ...pair(random)]),
    quatFromTo: onArrays('quatFromTo', (random) => [[], ...opposites(random)]),
    mat3FromTo: onArrays('mat3FromTo', (random) => [[], ...opposites(random)]),
    mat4FromTo: onArrays('mat4FromTo', (random) => [[], ...pair(random)]),
    quatLookAlong: onArrays('quatLookAlong', (random) => [[], random.direction(), optionsOf(random)]),
    angleBetween: onArrays('angleBetween', pair),
    orthogonal: onArrays('orthogonal', (random) => [[], random.direction()]),
    rotateTowards: onArrays('rotateTowards', (random) => [[], ...opposites(random).toSpliced(2, 0, random.next())]),
    swingTwist: onArrays('swingTwist', (random) => [[], [], random.transform().rotation, random.direction()]),
    transformNormal: onArrays('transformNormal', (random) => [[], random.direction(), g.compose(random.transform())]),
  },
  0,
);

inEachEngine((rig) => {
  const { api, vec } = rig;
  const isThree = rig === threeRig;
  const xyz = ({ x, y, z, w = 0 }) => [x, y, z, w];
  const newQuaternion = () => api.quaternionFromTo(vec(g.X), vec(g.Y));

  /** Gives the properties of `owner` getters and setters that run the hook of `watch`. */
  function spy(owner, keys, watch) {
    for (const key of keys) {
      const holder = watch({ value: 0 });
      let value = watch(owner[key]);
      Object.defineProperty(owner, key, {
        get: () => (holder.value === 0 ? value : undefined),
        set: (next) => {
          holder.value = 0;
          value = next;
        },
      });
    }
  }

  const onNode = (act, kind) => (random, watch) => {
    const parent = rig.node(random.transform());
    const { rotation, ...transform } = random.transform();
    const node = rig.node({ ...transform, ...(kind !== 'euler' && { rotation }), parent, pivot: random.direction() });
    if (kind === 'frozen') rig.freeze(node);
    const holder = watch({ value: 0 });
    if (isThree) {
      node.quaternion._onChange(() => holder.value++);
      spy(node.position, 'xyz', watch);
      spy(node.scale, 'xyz', watch);
      spy(node, ['pivot', 'matrixAutoUpdate'], watch);
      spy(parent, ['matrixWorldAutoUpdate'], watch);
    } else {
      for (const each of [node, parent]) each.onAfterWorldMatrixUpdateObservable.add(() => holder.value++);
      // Only writes: Babylon reads these in the middle of work that it cannot itself repeat.
      for (const vector of [node.position, node.rotationQuaternion ?? node.rotation])
        for (const key of 'xyz')
          Object.defineProperty(vector, key, {
            get: () => Reflect.get(Object.getPrototypeOf(vector), key, vector),
            set(value) {
              holder.value++;
              Reflect.set(Object.getPrototypeOf(vector), key, value, vector);
            },
          });
    }
    const [normal, point] = pair(random).map(vec);
    const options = { ...optionsOf(random), offset: random.next() };
    return () => [...rig.worldOf(act(node, watch({ point, normal }), watch(options)))];
  };
  const look = (node, { normal }, options) => api.lookAlongNormal(node, normal, options);
  const place = api.placeOnSurface;

  testInterruptions(
    {
      quaternionFromTo(random, watch) {
        const [from, to, fallback] = opposites(random).map((v) => watch(vec(v)));
        const out = newQuaternion();
        return () => {
          (api.quaternionFromToRef ?? api.quaternionFromTo)(from, to, watch(out), fallback);
          return xyz(out);
        };
      },
      matrixFromTo(random, watch) {
        const [from, to, fallback] = opposites(random).map((v) => watch(vec(v)));
        const out = api.matrixFromTo(vec(g.X), vec(g.Y));
        return () => {
          (api.matrixFromToRef ?? api.matrixFromTo)(from, to, watch(out), fallback);
          return [...(out.elements ?? out.m)];
        };
      },
      quaternionLookAlong(random, watch) {
        const [normal, options, out] = [watch(vec(random.direction())), watch(optionsOf(random)), newQuaternion()];
        return () => {
          if (isThree) api.quaternionLookAlong(normal, options, watch(out));
          else api.quaternionLookAlongToRef(normal, watch(out), options);
          return xyz(out);
        };
      },
      lookAlongNormal: onNode(look),
      'lookAlongNormal on Euler angles': onNode(look, 'euler'),
      placeOnSurface: onNode(place),
      'placeOnSurface on a frozen node': onNode(place, 'frozen'),
    },
    10 * rig.tolerance,
  );

  test('surfaceFromHit and placeOnSurface, interrupted while they read a hit and write a surface', () => {
    const mesh = rig.mesh(box(2, 2, 2));
    const hitAlong = (normal) => rig.cast(mesh, g.plus(g.times(normal, 5), [0.1, 0.2, 0.3]), g.times(normal, -1));
    const [top, side, node, other] = [hitAlong(g.Y), hitAlong(g.X), rig.node(), rig.node()];
    const gap = ({ point, normal }, expected) => g.largestGap([...xyz(point), ...xyz(normal)], expected);
    let worst = 0;
    const hook = () => {
      worst = Math.max(worst, gap(api.surfaceFromHit(side), [1, 0.2, 0.3, 0, ...g.X, 0]));
      const world = rig.worldOf(api.placeOnSurface(other, side));
      worst = Math.max(worst, g.distance(g.originOf(world), [1, 0.2, 0.3]));
    };
    const watch = (value) => watched(value, hook);
    spy(top, isThree ? ['object', 'point', 'faceIndex'] : ['pickedPoint', 'faceId'], (value) =>
      value === mesh ? value : watch(value),
    );
    const surface = api.surfaceFromHit(side);
    if (isThree) api.surfaceFromHit(top, watch({ smooth: false }), watch(surface));
    else api.surfaceFromHitToRef(top, watch(surface), watch({ smooth: false }));
    const world = rig.worldOf(api.placeOnSurface(node, top, watch({ offset: 1 })));
    expect(gap(surface, [0.1, 1, 0.3, 0, ...g.Y, 0])).toBeLessThan(rig.tolerance);
    expect(g.largestGap(world, g.compose({ position: [0.1, 2, 0.3] }))).toBeLessThan(rig.tolerance);
    expect(worst).toBeLessThan(rig.tolerance);
  });
});

test("three: a quaternion's change callback turns an object at (9, 9, 9) while another is placed", () => {
  const { api, vec, node, worldOf } = threeRig;
  const [first, second] = [node(), node({ position: [9, 9, 9] })];
  first.quaternion._onChange(() => api.lookAlongNormal(second, vec(g.Z)));
  api.placeOnSurface(first, { point: vec([1, 2, 3]), normal: vec(g.X) });
  expect([first, second].map(({ position }) => position.toArray())).toEqual([
    [1, 2, 3],
    [9, 9, 9],
  ]);
  expect(g.angle(g.directionBy(worldOf(first), g.Y), g.X)).toBeLessThan(1e-15);
  expect(g.angle(g.directionBy(worldOf(second), g.Y), g.Z)).toBeLessThan(1e-15);
});
