import { sampleSurface } from 'shortest-arc';
import { expect, test } from 'vitest';
import { computed, isProxy, ref, toRaw } from 'vue';
import { cellRig, trianglesOf } from '../support/cells.js';
import { floor, originsOf, partsOf } from '../support/copies.js';
import { inEachEngine } from '../support/rigs.js';
import { box } from '../support/shapes.js';

const raw = (value) => value;
const proxied = (value) => ref(value).value;

inEachEngine((rig) => {
  /** What is placed lies beneath the named node, high above the ground, and is no surface. */
  function createWorld() {
    const world = rig.node();
    rig.mesh(floor(4), { parent: world });
    return { world, above: { parent: world, position: [0, 50, 0] } };
  }

  test.each([
    ['the model', proxied, raw],
    ['the surface', raw, proxied],
    ['both', proxied, proxied],
  ])('with %s in a Vue ref, copies stand on the ground alone', (_, wrapModel, wrapSurface) => {
    for (const list of [raw, (model) => [{ model }]]) {
      const { world, above } = createWorld();
      const model = rig.mesh(box(9, 9, 9), above);
      const [mesh] = partsOf(rig.api.createScatter(wrapModel(list(model)), wrapSurface([world]), { count: 9 }));
      expect(originsOf(rig, mesh).map(([, y]) => y)).toEqual(Array(9).fill(0));
      expect(mesh.material).toBe(model.material);
    }

    const { world, above } = createWorld();
    const holder = rig.holder(box(9, 9, 9), 9, above);
    const given = wrapModel(holder);
    expect(rig.api.scatter(given, wrapSurface(world), { count: 9 })).toBe(given);
    expect(originsOf(rig, holder).map(([, y]) => y)).toEqual(Array(9).fill(0));
  });

  test('a filter gets the meshes as the app holds them, and a watcher sees the new count', () => {
    const world = proxied(rig.node());
    const [ground] = [0, 50].map((y) => proxied(rig.mesh(floor(4), { parent: world, position: [0, y, 0] })));
    const holder = proxied(rig.holder(box(1, 1, 1), 9));
    const count = computed(() => holder.thinInstanceCount ?? holder.count);
    expect(count.value).not.toBe(5);
    rig.api.scatter(holder, world, proxied({ count: 5, rest: true, filter: (mesh) => mesh === ground }));
    expect(count.value).toBe(5);
    for (const [, y] of originsOf(rig, holder)) expect(y).toBeCloseTo(0.5, 5);
  });

  test('a model keeps LODs that were added to it as a proxy', () => {
    const { detailed, shownFrom } = cellRig(rig);
    const part = proxied(
      detailed([
        [0, box(1, 1, 1)],
        [20, floor(1)],
      ]),
    );
    const model = rig.node();
    rig.set(part, { parent: model });
    const forest = rig.api.createScatter(model, rig.mesh(floor(1)), { count: 3, cell: 9 });
    expect([5, 50].map((y) => shownFrom(forest, [0, y, 0]).map(trianglesOf))).toEqual([[12], [2]]);
  });

  test('a model in a ref keeps its LODs and its own materials, as does a clone of the result in a ref', () => {
    const { detailed, meshesOf, shownFrom } = cellRig(rig);
    const model = detailed([
      [0, box(1, 1, 1)],
      [20, floor(1)],
    ]);
    const forest = rig.api.createScatter(proxied(model), proxied(rig.mesh(floor(1))), { count: 3, cell: 9 });
    for (const mesh of meshesOf(forest))
      expect([isProxy(mesh.material), isProxy(mesh.getScene?.())]).not.toContain(true);
    // three cannot read the levels of a LOD through a proxy, so it cannot clone one.
    for (const root of rig.scene ? [forest, proxied(forest).clone()] : [forest]) {
      expect([5, 50].map((y) => shownFrom(toRaw(root), [0, y, 0]).map(trianglesOf))).toEqual([[12], [2]]);
    }
  });
});

test('sampleSurface gives the same points for arguments in refs', () => {
  const { positions, indices } = floor(4);
  const geometry = { positions: [...positions], indices: [...indices] };
  const options = { seed: 2, weights: geometry.positions.filter((_, i) => i % 3 === 0).map(Math.abs), up: [0, 1, 0] };
  expect(sampleSurface(proxied(geometry), 9, proxied(options))).toEqual(sampleSurface(geometry, 9, options));
});
