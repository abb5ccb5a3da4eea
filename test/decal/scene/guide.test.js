/** Runs the decal guides' samples for dragging and saving, as they are written. */
import { transformSync } from 'esbuild';
import { expect, test } from 'vitest';
import { decalRig } from '../../support/decal-rig.js';
import { docSample } from '../../support/doc-sample.js';
import * as g from '../../support/geometry.js';
import { inEachEngine } from '../../support/rigs.js';
import { box } from '../../support/shapes.js';

inEachEngine((rig) => {
  const { api } = rig;
  const { extent, material } = decalRig(rig);

  function sample(name) {
    const body = docSample(`${rig.scene ? 'babylon' : 'three'}/decals.md`, name);
    const { code } = transformSync(`function sample() { ${body} }`, { loader: 'ts' });
    return new Function(...Object.keys(api), `${code} return sample();`)(...Object.values(api));
  }

  function setUp() {
    const wall = rig.mesh(box(8, 8, 1));
    const hitAt = (x, y) => rig.cast(wall, [x, y, 5], g.AXES['-z']);
    const materials = Object.fromEntries(['star', 'text'].map((name) => [name, Object.assign(material(), { name })]));
    const decals = Object.values(materials).map((each, i) =>
      api.createDecal(hitAt(0.2 * i, 0.1), { size: [1, 0.5], material: each }),
    );
    return { wall, hitAt, materials, decals };
  }

  test('a drag takes the top decal by the pressed point, and nothing beside the decals', () => {
    const { startDrag } = sample('drag');
    const { hitAt, decals } = setUp();
    expect(startDrag(hitAt(2, 0.1))).toBeUndefined();
    startDrag(hitAt(0.3, 0.2))(hitAt(2.3, 0.2));
    expect(decals.map((decal) => extent(decal)[0][0])).toEqual([-0.5, 1.7]);
  });

  test('a layout comes back on a fresh model, with its materials and its order', () => {
    const { saveLayout, restoreLayout } = sample('layout');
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
