/** Numbers that are finite in JavaScript, but too large for a vertex buffer. */
import { expect, test } from 'vitest';
import { decalRig } from '../../support/decal-rig.js';
import * as g from '../../support/geometry.js';
import { poolRig } from '../../support/pool-rig.js';
import { inEachEngine } from '../../support/rigs.js';
import { box } from '../../support/shapes.js';

/** The option that is blamed, the options, and the scale of the host. */
const OVERFLOWS = [
  ['offset', { offset: 1e39 }, 1],
  ['offset', { offset: -1.7e308, wrap: true }, 1],
  ['offset', { offset: 1e37 }, 1e-3],
  ['offset', { offset: 1e39 }, 100],
  ['region', { region: [0, 0, 1e39, 1] }, 1],
  ['region', { region: [0, -1.7e308, 1, 1.7e308], wrap: true }, 1],
];

inEachEngine((rig) => {
  const { api } = rig;
  const { pieces, positions, extent } = decalRig(rig);
  const pools = poolRig(rig);
  const onto = (mesh, scale = 1) => rig.cast(mesh, g.times([0.1, 0.2, 9], scale), g.AXES['-z']);

  function hostOf(scale) {
    const model = rig.node();
    const mesh = rig.mesh(box(2, 2, 2), { scale: [scale, scale, scale], parent: model });
    return { model, mesh, hit: onto(mesh, scale) };
  }

  test.each(OVERFLOWS)(
    'createDecal and restoreDecal name %s in %j at scale %d, and add nothing',
    (name, bad, scale) => {
      const { model, mesh, hit } = hostOf(scale);
      const saved = api.saveDecal(api.createDecal(hit, { size: scale }), model);
      const count = rig.count(mesh);
      expect(() => api.createDecal(hit, { size: scale, ...bad })).toThrow(new RegExp(`^createDecal: ${name}.*float32`));
      expect(() => api.restoreDecal({ ...saved, ...bad }, model)).toThrow(
        new RegExp(`^restoreDecal: ${name}.*float32`),
      );
      expect(rig.count(mesh)).toBe(count);
    },
  );

  test.each(OVERFLOWS)('moveDecal names %s in %j at scale %d, and leaves the decal as it was', (name, bad, scale) => {
    const { model, hit } = hostOf(scale);
    const decal = api.createDecal(hit, { size: scale });
    const state = () => [[...positions(decal)], api.saveDecal(decal, model), pieces(model).length];
    const before = state();
    for (const [where, more] of [[null], [hit], [hit, { grab: { x: 0.2, y: 0.7 } }]]) {
      expect(() => api.moveDecal(decal, where, { ...bad, ...more })).toThrow(new RegExp(`^moveDecal: ${name}`));
      expect(state()).toEqual(before);
    }
  });

  test.each(OVERFLOWS)('a full pool names %s in %j at scale %d, and keeps its oldest decal', (name, bad, scale) => {
    const { hit } = hostOf(scale);
    const pool = pools.create({ capacity: 1 });
    pool.add(hit, { size: scale });
    const before = pools.triangles(pool);
    expect(() => pool.add(hit, { size: scale, ...bad })).toThrow(new RegExp(`^DecalPool.add: ${name}.*float32`));
    expect(pools.triangles(pool)).toEqual(before);
  });

  test("a pool refuses an offset that overflows only at its own mesh's scale", () => {
    const pool = pools.create({ capacity: 1 });
    rig.set(pool.mesh, { scale: [1e-3, 1e-3, 1e-3] });
    expect(() => pool.add(hostOf(1).hit, { size: 1, offset: 1e37 })).toThrow(/^DecalPool.add: .*offset.*float32/);
    expect(pools.triangles(pool)).toEqual([]);
  });

  test('a huge depth or size still prints, and so does an offset that fits', () => {
    const { mesh, hit } = hostOf(1);
    expect(extent(api.createDecal(hit, { size: [1, 1, Number.MAX_VALUE] })).map(([x]) => x)).toEqual([-0.4, 0.6]);
    expect(extent(api.createDecal(hit, { size: [1e39, 1, 1] })).map(([x]) => x)).toEqual([-1, 1]);
    expect(positions(api.createDecal(hit, { size: 1, offset: 1e38 }))[2] / 1e38).toBeCloseTo(1);
    expect(pieces(mesh).length).toBe(3);
  });

  test.each([false, true])("with wrap %s, no size of a record gives bad vertices at the model's scale", (wrap) => {
    const { mesh, hit } = hostOf(3);
    const saved = api.saveDecal(api.createDecal(hit, { size: 1, wrap }), mesh);
    for (const side of [1e39, 1e150]) {
      for (const size of [
        [side, side, side],
        [side, 1, 1],
        [1, 1, side],
      ]) {
        const { vertices } = rig.drawn(api.restoreDecal({ ...saved, size }, mesh));
        expect(vertices.flatMap(({ point, uv }) => [...point, ...uv]).every(Number.isFinite)).toBe(true);
      }
    }
    expect(() => api.restoreDecal({ ...saved, size: [1e308, 1, 1] }, mesh)).toThrow(/^restoreDecal: saved.size/);
  });
});
