/** Runs the decal guides' samples for dragging and saving, as they are written. */
import { expect, test } from 'vitest';
import { decalRig } from '../../support/decal-rig.js';
import * as g from '../../support/geometry.js';
import { inEachEngine } from '../../support/rigs.js';
import { runGuide } from '../../support/run-sample.js';
import { box } from '../../support/shapes.js';

inEachEngine((rig) => {
  const { api } = rig;
  const { extent, material } = decalRig(rig);

  function setUp() {
    const wall = rig.mesh(box(8, 8, 1));
    const hitAt = (x, y) => rig.cast(wall, [x, y, 5], g.AXES['-z']);
    const materials = Object.fromEntries(['star', 'text'].map((name) => [name, Object.assign(material(), { name })]));
    const decals = Object.values(materials).map((each, i) =>
      api.createDecal(hitAt(0.2 * i, 0.1), { size: [1, 0.5], material: each }),
    );
    return { wall, hitAt, materials, decals };
  }

  test('a drag takes the top decal by the pressed point, and nothing beside the decals', async () => {
    const { wall, hitAt, decals } = setUp();
    const { addLogo, startDrag } = await runGuide(rig, 'decals', 'drag', { model: wall });
    decals.push(addLogo(hitAt(0.1, 0.1)));
    const lefts = () => decals.map((decal) => extent(decal)[0][0]);
    expect(startDrag(hitAt(2, 0.1))).toBeUndefined();
    const drag = startDrag(hitAt(0.3, 0.2));
    drag.update(rig.ray([2.3, 0.2, 5], g.AXES['-z']));
    expect(lefts()).toEqual([-0.5, -0.3, 1.6]);
    drag.cancel();
    expect(lefts()).toEqual([-0.5, -0.3, -0.4]);
  });

  test('a layout comes back on a fresh model, with its materials and its order', async () => {
    const { saveLayout, restoreLayout } = await runGuide(rig, 'decals', 'layout');
    const { wall, materials, decals } = setUp();
    const fresh = rig.mesh(box(8, 8, 1), { position: [20, 0, 0], scale: [2, 2, 2] });
    const restored = restoreLayout(fresh, saveLayout(wall, decals), materials);
    expect(restored.map((decal) => extent(decal)[0])).toEqual([
      [19, -0.3, 1],
      [19.4, -0.3, 1],
    ]);
    const found = api.decalsAt(rig.cast(fresh, [20.1, 0.2, 5], g.AXES['-z']));
    expect(found.map(({ decal }) => decal.material.name)).toEqual(['text', 'star']);
  });
});
