/** Runs the guides' `grab`, as it is written. */
import { Quaternion, Vector2, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { transformSync } from 'esbuild';
import * as THREE from 'three';
import { expect, test } from 'vitest';
import { decalRig } from '../support/decal-rig.js';
import { docSample } from '../support/doc-sample.js';
import * as g from '../support/geometry.js';
import { inEachEngine } from '../support/rigs.js';
import { box, moved, sphere } from '../support/shapes.js';
import { pointsAt, shapeOf, trianglesOf } from '../support/stickers.js';

const SIZE = [1, 0.5];
const fromFront = (x, y) => [[x, y, 5], g.times(g.Z, -1)];
const fromAbove = (x, y) => [[x, 5, -y], g.times(g.Y, -1)];
const tube = (radius) => shapeOf(new THREE.CylinderGeometry(radius, radius, 4, 48, 1, true));

/** The parts of a model, and the ray for a place of the pointer. */
const MODELS = {
  'a ball': [[sphere(24)], fromFront],
  'a thin-walled cup': [[tube(1), tube(0.98)], fromFront],
  'a floor of two slabs': [[-2, 2].map((x) => moved(box(4, 1, 8), [x, 0, 0])), fromAbove],
};

/** Small steps, and a leap that leaves the decal behind. */
const PATH = [
  [0.03, 0.02],
  [0.08, -0.03],
  [-0.35, 0.25],
  [-0.3, 0.2],
  [0.3, -0.3],
];

inEachEngine((rig) => {
  const { api } = rig;
  const { pieces } = decalRig(rig);

  function setUp(shapes, rayAt) {
    const model = rig.node();
    const parts = shapes.map((shape) => rig.mesh(shape, { parent: model }));
    const given = { ...api, model, ...(rig.scene ? { Quaternion, Vector2, Vector3, scene: rig.scene() } : THREE) };
    const sample = docSample(`${rig.scene ? 'babylon' : 'three'}/decals.md`, 'grab');
    const { code } = transformSync(`function recipe() { ${sample} }`, { loader: 'ts' });
    const { grab } = new Function(...Object.keys(given), `${code} return recipe();`)(...Object.values(given));
    const hitAt = (x, y) => parts.map((part) => rig.cast(part, ...rayAt(x, y))).find(rig.isHit);
    return { model, grab, hitAt };
  }

  const cases = Object.keys(MODELS).flatMap((name) => [false, true].map((wrap) => [name, wrap]));
  test.each(cases)('on %s, with wrap %s, the grabbed point stays under the pointer', (name, wrap) => {
    const [shapes, rayAt] = MODELS[name];
    const { model, grab, hitAt } = setUp(shapes, rayAt);
    const decal = api.createDecal(hitAt(0.01, 0.02), { size: SIZE, wrap, meshes: model });
    /** Where the pointer must be for a point of the image, going by the triangles that are drawn. */
    const pointerFor = (uv) => {
      const points = pointsAt(trianglesOf(pieces(model).map(rig.drawn)), uv);
      const [x, y, z] = points.sort((a, b) => g.length(b) - g.length(a))[0];
      return rayAt === fromAbove ? [x, -z] : [x, y];
    };
    for (const [angle, uv] of [
      [0, [0.81, 0.33]],
      [0.7, [0.13, 0.86]],
      [-2.4, [0.97, 0.95]],
    ]) {
      api.moveDecal(decal, hitAt(0.01, 0.02), { angle });
      const start = pointerFor(uv);
      const drag = grab(hitAt(...start), () => ({ size: SIZE, angle }));
      for (const step of PATH) {
        const pointer = [start[0] + step[0], start[1] + step[1]];
        drag(hitAt(...pointer));
        expect(g.largestGap(pointerFor(uv), pointer), `${angle} ${step}`).toBeLessThan(0.01);
      }
    }
  });

  test('it takes the top decal, and nothing beside them', () => {
    const { model, grab, hitAt } = setUp([box(8, 8, 1)], fromFront);
    const decals = [0, 0.2].map((x) => api.createDecal(hitAt(x, 0.1), { size: SIZE, meshes: model }));
    const lookOf = () => ({ size: SIZE, angle: 0 });
    expect(grab(hitAt(2, 0.1), lookOf)).toBeUndefined();
    grab(hitAt(0.3, 0.2), lookOf)(hitAt(2.3, 0.2));
    const { extent } = decalRig(rig);
    expect(decals.map((decal) => extent(decal)[0][0])).toEqual([-0.5, 1.7]);
  });
});
