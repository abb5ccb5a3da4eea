import * as THREE from 'three';
import { expect, test } from 'vitest';
import { reactive } from 'vue';
import { decalRig } from '../../support/decal-rig.js';
import * as g from '../../support/geometry.js';
import { seeded } from '../../support/random.js';
import { inEachEngine } from '../../support/rigs.js';
import { box, moved, sphere } from '../../support/shapes.js';
import { normalOf, pointsAt, shapeOf, trianglesOf } from '../../support/stickers.js';

const SIZE = [1, 0.5];
const fromFront = (x, y) => [[x, y, 5], g.times(g.Z, -1)];
const fromAbove = (x, y) => [[x, 5, -y], g.times(g.Y, -1)];
const tube = (radius) => shapeOf(new THREE.CylinderGeometry(radius, radius, 4, 48, 1, true));

/** The parts of a model, and the ray for a place of the pointer. */
const MODELS = {
  'a ball': [[sphere(24)], fromFront],
  'a thin-walled cup': [[tube(1), tube(0.98)], fromFront],
  'a cup whose wall is there twice': [[tube(1), moved(tube(1), [2e-7, 0, 2e-7])], fromFront],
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
  const { api, vec } = rig;
  const { pieces, extent, points, material } = decalRig(rig);
  const trianglesOn = (model) => trianglesOf(pieces(model).map(rig.drawn));
  /** How far the drawn point `uv` of the image is from a point of the world, as a fraction of the image's height. */
  const miss = (model, uv, point) =>
    Math.min(...pointsAt(trianglesOn(model), uv).map((each) => g.distance(each, point))) / SIZE[1];

  function setUp(shapes, rayAt) {
    const model = rig.node();
    const parts = shapes.map((shape) => rig.mesh(shape, { parent: model }));
    const hitAt = (x, y) => parts.map((part) => rig.cast(part, ...rayAt(x, y))).find(rig.isHit);
    return { model, parts, hitAt };
  }

  const cases = Object.keys(MODELS).flatMap((name) => [false, true].map((wrap) => [name, wrap]));
  test.each(cases)('on %s, with wrap %s, the grabbed point stays under the pointer', (name, wrap) => {
    const [shapes, rayAt] = MODELS[name];
    const { model, hitAt } = setUp(shapes, rayAt);
    const decal = api.createDecal(hitAt(0.01, 0.02), { size: SIZE, wrap, meshes: model });
    for (const [angle, uv] of [
      [0, [0.81, 0.33]],
      [0.7, [0.13, 0.86]],
      [-2.4, [0.97, 0.95]],
    ]) {
      api.moveDecal(decal, hitAt(0.01, 0.02), { angle });
      const [x, y, z] = pointsAt(trianglesOn(model), uv).sort((a, b) => g.length(b) - g.length(a))[0];
      const start = rayAt === fromAbove ? [x, -z] : [x, y];
      const grab = api.decalsAt(hitAt(...start))[0].uv;
      for (const step of PATH) {
        const hit = hitAt(start[0] + step[0], start[1] + step[1]);
        api.moveDecal(decal, hit, { grab });
        expect(miss(model, uv, rig.pointOf(hit)), `${angle} ${step}`).toBeLessThan(0.01);
      }
    }
  });

  // Each target is where a decal that was put there plainly shows the point, so the surface can take it.
  const SOLIDS = {
    'all over a ball': [sphere(16), (random) => random.direction()],
    "at a box's edges": [box(3, 3, 3), (random) => [1.5, 1.5, 0].map((x) => x + random.between(-0.5, 0.3))],
  };
  const solids = Object.keys(SOLIDS).flatMap((name) => [false, true].map((wrap) => [name, wrap]));
  test.each(solids)('%s, with wrap %s, a jump gets wherever the point can be printed', (name, wrap) => {
    const [shape, drawPoint] = SOLIDS[name];
    const random = seeded(26);
    const mesh = rig.mesh(shape);
    const somewhere = () => ({ point: vec(drawPoint(random)) });
    const decal = api.createDecal(somewhere(), { size: SIZE, wrap, meshes: mesh });
    let tried = 0;
    for (let i = 0; i < 20; i++) {
      const uv = [random.next(), random.next()];
      api.moveDecal(decal, somewhere(), { angle: random.between(-3, 3) });
      const triangle = trianglesOn(mesh).find((each) => pointsAt([each], uv).length > 0);
      if (!triangle) continue;
      const [point] = pointsAt([triangle], uv);
      const normal = g.unit(normalOf(triangle));
      api.moveDecal(decal, somewhere());
      api.moveDecal(decal, rig.cast(mesh, g.plus(point, normal), g.times(normal, -1)), {
        grab: { x: uv[0], y: uv[1] },
      });
      expect(miss(mesh, uv, point), `jump ${i}`).toBeLessThan(0.01);
      tried++;
    }
    expect(tried).toBeGreaterThan(9);
  });

  test('a wrapped label is dragged over an edge by either end', () => {
    const mesh = rig.mesh(box(3, 3, 3));
    const hitAt = (s) =>
      s < 0 ? rig.cast(mesh, ...fromFront(1.5 + s, 0.1)) : rig.cast(mesh, [5, 0.1, 1.5 - s], [-1, 0, 0]);
    const decal = api.createDecal(hitAt(-1), { size: SIZE, wrap: true });
    for (const x of [0.05, 0.95]) {
      for (let s = -0.73; s < 0.8; s += 0.1) {
        api.moveDecal(decal, hitAt(s), { grab: { x, y: 0.3 } });
        expect(miss(mesh, [x, 0.3], rig.pointOf(hitAt(s))), `${x} ${s}`).toBeLessThan(0.01);
      }
    }
  });

  test.each([false, true])('with wrap %s, a grab alone changes nothing, even on a model that has turned', (wrap) => {
    const { model, hitAt } = setUp([sphere(16)], fromFront);
    const decal = api.createDecal(hitAt(0.1, 0.2), { size: SIZE, wrap, angle: 0.3 });
    rig.set(model, { rotation: g.axisAngle(g.Z, 1) });
    const before = extent(decal);
    const hit = hitAt(-0.05, 0.45);
    const grab = api.decalsAt(hit)[0].uv;
    api.moveDecal(decal, hit, { grab });
    expect(g.largestGap(extent(decal).flat(), before.flat())).toBeLessThan(2e-4);
    api.moveDecal(decal, hitAt(-0.04, 0.45), { grab });
    expect(g.largestGap(extent(decal).flat(), before.flat())).toBeLessThan(0.02);
  });

  test('it moves the top decal alone, for one call, and may size it in the same call', () => {
    const { model, hitAt } = setUp([box(8, 8, 1)], fromFront);
    const decals = [0, 0.2].map((x) => api.createDecal(hitAt(x, 0.1), { size: SIZE, meshes: model }));
    const [{ decal, uv }] = api.decalsAt(hitAt(0.3, 0.2));
    api.moveDecal(reactive(decal), hitAt(2.3, 0.2), { grab: uv });
    expect(decals.map((each) => extent(each)[0][0])).toEqual([-0.5, 1.7]);
    api.moveDecal(decal, { point: vec([2.3, 0.2, 1]) }, { grab: uv, size: [2, 1] });
    expect(extent(decal)[0]).toEqual([1.1, -0.5, 0.5]);
    api.moveDecal(decal, hitAt(1, 1));
    expect(extent(decal)[0]).toEqual([0, 0.5, 0.5]);
  });

  test('where the middle would leave the surface, it stops at the border', () => {
    const sheet = rig.mesh(shapeOf(new THREE.PlaneGeometry(4, 4)));
    const decal = api.createDecal(rig.cast(sheet, ...fromFront(0.1, 0)), { size: SIZE });
    api.moveDecal(decal, rig.cast(sheet, ...fromFront(0.1, 1.9)), { grab: { x: 0.5, y: 0 } });
    expect(extent(decal)).toEqual([
      [-0.4, 1.75, 0],
      [0.6, 2, 0],
    ]);
  });

  test('it goes to the side of a two-sided sheet that was hit', () => {
    const sheet = rig.mesh(shapeOf(new THREE.PlaneGeometry(4, 4)));
    sheet.material = Object.assign(material(), rig.scene ? { backFaceCulling: false } : { side: 2 });
    const decal = api.createDecal(rig.cast(sheet, ...fromFront(0.1, 0)), { size: SIZE, wrap: true });
    for (const x of [0.1, 0.2]) {
      api.moveDecal(decal, rig.cast(sheet, [x, 0, -5], g.Z), { grab: { x: 0.6, y: 0.7 } });
      expect(miss(sheet, [0.6, 0.7], [x, 0, 0])).toBeLessThan(0.01);
      expect(rig.drawn(decal).vertices[0].normal[2]).toBeCloseTo(-1);
    }
  });

  test('it goes between meshes of every kind', () => {
    const decal = api.createDecal(rig.cast(rig.mesh(box(2, 2, 2)), ...fromFront(0.1, 0)), { size: SIZE });
    for (const [i, kind] of Object.keys(rig.kinds).entries()) {
      const mesh = rig.kinds[kind](box(2, 2, 2, 2), { position: [10 + 3 * i, 0, 0] });
      for (const y of [0.125, 0.25]) {
        api.moveDecal(decal, rig.cast(mesh, ...fromFront(10.1 + 3 * i, y)), { grab: { x: 0.5, y: 1 } });
        expect(extent(decal)[1][1], kind).toBeCloseTo(y, 3);
      }
    }
  });

  test('the scene changes once, however many cuts it takes', () => {
    const { hitAt } = setUp([sphere(16)], fromFront);
    const decal = api.createDecal(hitAt(-0.6, -0.5), { size: SIZE, wrap: true });
    const hit = hitAt(0.5, 0.6);
    // Both engines number their geometries in turn.
    const idsTaken = (options) => {
      const idOf = ({ geometry }) => geometry.uniqueId ?? geometry.id;
      const before = idOf(api.moveDecal(decal, null));
      return idOf(api.moveDecal(decal, hit, options)) - before;
    };
    expect(idsTaken({ grab: { x: 0.9, y: 0.9 } })).toBe(idsTaken({}));
  });

  test('a bad grab is named, and the decal stays', () => {
    const { hitAt } = setUp([box(8, 8, 1)], fromFront);
    const decal = api.createDecal(hitAt(0.1, 0), { size: SIZE });
    const before = points(decal);
    expect(() => api.moveDecal(decal, null, { grab: { x: 0, y: 0 } })).toThrow(/moveDecal: where .* grab/);
    for (const grab of [null, 0.5, [0, 0], { x: 0 }, { x: NaN, y: 0 }, { x: 0, y: 1.5 }]) {
      expect(() => api.moveDecal(decal, hitAt(1, 1), { grab })).toThrow(/moveDecal: grab/);
    }
    expect(points(decal)).toEqual(before);
  });
});
