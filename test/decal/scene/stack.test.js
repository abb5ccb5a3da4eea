import { expect, test } from 'vitest';
import { Stack } from '../../../src/decal/scene/stack.js';
import { emptyBox } from '../../../src/math/box.js';
import { seeded } from '../../support/random.js';

const layerAt = (age, centre, size, instance = -1) => ({
  age,
  instance,
  box: Float64Array.from([-size / 2, size / 2].flatMap((half) => centre.map((x) => x + half))),
});

/** The rule, from scratch and pair by pair. `layers` are in the order of their coming. */
function expectedOrders(layers) {
  const sorted = layers.toSorted((a, b) => a.age - b.age);
  const touch = (a, b) =>
    a.instance === b.instance && [0, 1, 2].every((i) => a.box[i] <= b.box[3 + i] && b.box[i] <= a.box[3 + i]);
  const orders = new Map();
  const ordersTouching = (layer, others) =>
    others.filter((other) => touch(layer, other)).map((each) => orders.get(each));
  for (const [i, layer] of sorted.entries()) {
    const heights = ordersTouching(layer, sorted.slice(0, i)).map(({ height }) => height);
    orders.set(layer, { height: 1 + Math.max(-1, ...heights) });
  }
  for (const [i, layer] of [...sorted.entries()].reverse()) {
    const levels = ordersTouching(layer, sorted.slice(i + 1)).map(({ stackIndex }) => stackIndex);
    const order = orders.get(layer);
    order.stackIndex = Math.max(0, Math.min(order.height, 15, Math.min(...levels) - 1));
    order.buried = levels.includes(0);
  }
  return layers.map((layer) => orders.get(layer));
}

test.each([
  ['deep piles', 1.5, 0],
  ['a scatter', 8, 0],
  ['a scatter far from the origin', 8, -3e11],
])('through any adds, moves, copies and removals, the order is that of the rule: %s', (_, spread, origin) => {
  const random = seeded(31);
  const stack = new Stack();
  const layers = [];
  const place = (age) => {
    const centre = [origin + spread * random.next(), spread * (random.next() - 0.5), 0];
    const layer = layerAt(age, centre, random.pick([0, 0.01, 0.4, 1, 1, 1, 1.9, 5]), random.pick([0, 0, 0, 1]));
    if (random.next() < 0.03) emptyBox(layer.box);
    return layer;
  };
  const add = (layer) => {
    layers.push(layer);
    stack.add(layer);
  };
  const remove = () => {
    const [layer] = layers.splice(Math.floor(random.next() * layers.length), 1);
    stack.delete(layer);
    return layer;
  };
  let buried = 0;
  for (let step = 0; step < 600; step++) {
    const action = layers.length < 5 ? 0 : random.next();
    if (action < (step < 300 ? 0.55 : 0.15)) add(place(step));
    else if (action < 0.6) remove();
    else if (action < 0.65) add({ ...random.pick(layers) });
    else if (action < 0.7) add(remove());
    else if (action < 0.9) add(place(remove().age));
    else remove();
    if (random.next() < 0.6) continue;
    const found = layers
      .map((layer) => stack.drawOrderOf(layer))
      .map(({ height, stackIndex, buried }) => ({ height, stackIndex, buried }));
    expect(found, `step ${step}`).toEqual(expectedOrders(layers));
    buried += found.filter((order) => order.buried).length;
  }
  expect(buried).toBeGreaterThan(0);
});

test('one decal more, moved or less among 4,900 is compared with those near it alone', () => {
  const stack = new Stack();
  const read = new Set();
  const layers = Array.from({ length: 4900 }, (_, i) => {
    const { box, ...layer } = layerAt(i, [i % 70, Math.floor(i / 70), 0], 0.6);
    return Object.defineProperty(layer, 'box', { enumerable: true, get: () => read.add(i) && box });
  });
  for (const layer of layers) stack.add(layer);
  stack.drawOrderOf(layers[0]);
  read.clear();
  const [first, moved] = [30, 50].map((x) => layerAt(5000, [x, x, 0], 0.6));
  stack.add(first);
  expect(stack.drawOrderOf(first).height).toBe(1);
  stack.delete(first);
  stack.add(moved);
  expect(stack.drawOrderOf(moved).height).toBe(1);
  stack.delete(layers[50 * 70 + 50]);
  expect(stack.drawOrderOf(moved).height).toBe(0);
  expect(read.size).toBeLessThan(40);
});
