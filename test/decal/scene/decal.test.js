import { Matrix4 } from 'three';
import { expect, test } from 'vitest';
import * as g from '../../support/geometry.js';
import { inBabylon, inEachEngine } from '../../support/rigs.js';
import { box } from '../../support/shapes.js';
import { threeRig } from '../../support/three-rig.js';

const { X, Y, Z } = g;
const DOWN = [0, -1, 0];
const degrees = (n) => (n * Math.PI) / 180;

/** Each triangle's visible side, as a vector as long as its area. */
function faces({ vertices, indices, front }) {
  return g.rows(indices).map((corners) => {
    const [a, b, c] = corners.map((i) => vertices[i].point);
    return g.times(g.cross(g.minus(b, a), g.minus(c, a)), front / 2);
  });
}

inEachEngine((rig) => {
  const { api, vec } = rig;

  /** The decal shows what a viewer sees who looks at `centre` along −`normal`, with the head towards `top`. */
  function expectImage({ vertices }, { centre, normal, top, size, angle = 0 }) {
    const up = g.tangent(top, normal);
    const view = g.times(g.unit(normal), -1);
    const right = rig.rightHanded ? g.cross(view, up) : g.cross(up, view);
    expect(vertices.length).toBeGreaterThan(3);
    for (const { point, uv } of vertices) {
      const [x, y] = [(uv[0] - 0.5) * size[0], (uv[1] - 0.5) * size[1]];
      const [across, along] = [x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle)];
      expect(g.distance(point, g.plus(centre, g.plus(g.times(right, across), g.times(up, along))))).toBeLessThan(2e-4);
    }
  }

  const forward = [0, 0, rig.rightHanded ? -1 : 1];
  const tilted = (n) => g.turned(g.axisAngle(Z, degrees(n)), Y);
  test.each([
    ...[X, [-1, 0, 0], Z, [0, 0, -1], [1, 0, 1]].map((normal) => ['a wall', normal, Y]),
    ['a slope', [1, 2, -1], Y],
    ['an overhang', [-1, -2, 1], Y],
    ['a slope of 6°', tilted(6), Y],
    ['a slope of 4°', tilted(4), forward],
    ['a floor', Y, forward],
    ['a ceiling', DOWN, forward],
    ['a wall, with z up', X, Z, Z],
    ['a floor, with z up', Z, Y, Z],
  ])('upright and not mirrored on %s: %j', (_, given, top, up) => {
    const normal = g.unit(given);
    const rotation = g.axisAngle(Math.abs(normal[1]) === 1 ? X : g.cross(Y, normal), g.angle(Y, normal));
    const mesh = rig.mesh(box(4, 2, 4, 3), { rotation });
    const centre = g.plus(normal, g.turned(rotation, [0.5, 0, 0.6]));
    const hit = rig.cast(mesh, g.plus(centre, normal), g.times(normal, -1));
    for (const angle of [undefined, 0.6, -2]) {
      const options = { size: vec([0.8, 0.5, 0.3]), angle, up: up && vec(up) };
      const expected = { centre, normal, top, size: [0.8, 0.5], angle };
      expectImage(rig.drawn(api.createDecal(hit, options)), expected);
      for (const where of [hit, { point: vec(centre), normal: vec(normal) }]) {
        expectImage(rig.drawn(rig.engineDecal(mesh, api.decalProjector(where, options))), expected);
      }
    }
  });

  test.each(Object.keys(rig.kinds))(
    '%s: whole, facing out, on the near side only, and moving with the mesh',
    (kind) => {
      const inner = { position: [1, 0, 0], rotation: g.axisAngle([1, 2, 3], 1), scale: [3, 2, 0.05] };
      const parent = rig.node({ rotation: g.axisAngle([0, 1, 1], 0.5), scale: [-1, 1.5, 1] });
      const mesh = rig.set(rig.kinds[kind](box(2, 2, 2, 4), inner), { parent });
      const m = g.product(rig.worldOf(parent), g.compose(inner));
      const normal = g.normalBy(m, Z);
      const centre = g.pointBy(m, [0.03, 0.05, 1]);
      const decal = api.createDecal(rig.cast(mesh, g.plus(centre, normal), g.times(normal, -1)), { size: 1 });
      const drawn = rig.drawn(decal);
      expectImage(drawn, { centre, normal, top: Y, size: [1, 1] });
      for (const vertex of drawn.vertices) expect(g.angle(vertex.normal, normal)).toBeLessThan(0.01);
      expect(faces(drawn).reduce((area, face) => area + g.dot(face, normal), 0)).toBeCloseTo(1, 3);
      rig.set(parent, { position: [0, 7, 0] });
      expectImage(rig.drawn(decal), { centre: g.plus(centre, [0, 7, 0]), normal, top: Y, size: [1, 1] });
    },
  );

  test('maxAngle leaves out steeper faces', () => {
    const mesh = rig.mesh({
      positions: [0, 0, -9, -9, 0, 0, 0, 0, 9, 1, -Math.sqrt(3), 0],
      indices: [0, 1, 2, 0, 2, 3],
    });
    const hit = rig.cast(mesh, [-0.1, 1, 0], DOWN);
    const steepest = (maxAngle) =>
      Math.max(...faces(rig.drawn(api.createDecal(hit, { size: 1, maxAngle }))).map((f) => g.angle(f, Y)));
    expect(steepest(undefined)).toBeCloseTo(degrees(60), 5);
    expect(steepest(degrees(59))).toBeCloseTo(0, 5);
  });

  test('it lands on one instance only, and follows that instance', () => {
    const mesh = rig.instanced(box(1, 1, 1), [{ position: [1.01, 0, 0] }, {}]);
    const decal = api.createDecal(rig.cast(mesh, [0.4, 5, 0.1], DOWN), { size: 0.5 });
    const xs = () => rig.drawn(decal).vertices.map(({ point }) => point[0]);
    expect(Math.max(...xs())).toBeCloseTo(0.5, 5);
    api.alignInstances(mesh, { positions: [0, 0, 0, 10, 0, 0], normals: [...Y, ...Y] });
    rig.frame();
    expect(Math.max(...xs())).toBeCloseTo(10.5, 5);
  });

  test('it fits a bent skin, and follows the bones afterwards', () => {
    const mesh = rig.skinned(box(4, 1, 1, 8), ([x]) => Math.min(1, Math.max(0, x + 0.5)));
    rig.bend(mesh, { rotation: g.axisAngle(Z, -0.6) });
    const decal = api.createDecal(rig.cast(mesh, [0.1, 5, 0.05], DOWN), { size: 0.6 });
    const furthest = () =>
      Math.max(
        ...rig
          .drawn(decal)
          .vertices.map(({ point }) => g.distance(point, rig.pointOf(rig.cast(mesh, g.plus(point, Y), DOWN)))),
      );
    expect(furthest()).toBeLessThan(1e-5);
    rig.bend(mesh, { rotation: g.axisAngle(Z, 0.2) });
    rig.frame();
    expect(furthest()).toBeLessThan(1e-5);
  });

  test('it follows a morph', () => {
    const mesh = rig.kinds.morphed(box(1, 1, 1), { position: [0, 2, 0] });
    const decal = api.createDecal(rig.cast(mesh, [0.1, 5, 0], DOWN), { size: 0.5 });
    rig.setMorph(mesh, 0.25);
    rig.frame();
    for (const { point } of rig.drawn(decal).vertices) expect(point[1]).toBeCloseTo(1.5, 5);
  });

  test('errors leave nothing in the scene', () => {
    const mesh = rig.mesh(box(1, 1, 1));
    const hit = rig.cast(mesh, [0.1, 5, 0], DOWN);
    const others = [
      rig.cast(mesh, [5, 5, 5], Y),
      ...[rig.lines(), rig.points()].map((o) => rig.cast(o, [0, 3, 0], DOWN)),
    ];
    const before = rig.count(mesh);
    for (const call of ['createDecal', 'decalProjector']) {
      for (const size of [0, -1, NaN, Infinity, vec([1, 0, 1])]) {
        expect(() => api[call](hit, { size })).toThrow(RangeError);
        expect(() => api[call](hit, { size })).toThrow(`${call}: size`);
      }
      expect(() => api[call](hit, {})).toThrow(TypeError);
      expect(() => api[call](hit)).toThrow(`${call}: options`);
      for (const other of others) expect(() => api[call](other, { size: 1 })).toThrow(`${call}: hit`);
    }
    expect(() => api.createDecal(hit, { size: 1, material: 'red' })).toThrow(/material/);
    expect(() => api.createDecal(hit, { size: 1, maxAngle: -1 })).toThrow(/maxAngle/);
    expect(rig.count(mesh)).toBe(before);
  });
});

test('three: rays pass through a decal, and it goes with a deleted instance', () => {
  const mesh = threeRig.batched(box(1, 1, 1), [{}]);
  const decal = threeRig.api.createDecal(threeRig.cast(mesh, [0.1, 5, 0], DOWN), { size: 0.5 });
  mesh.setMatrixAt(0, new Matrix4().makeTranslation(0, 1, 0)).deleteInstance(0);
  expect(threeRig.cast(decal, [0.1, 5, 0], DOWN)).toBeUndefined();
  expect(g.length(g.directionBy(threeRig.worldOf(decal), [1, 1, 1]))).toBe(0);
});

inBabylon((rig) => {
  test('a disposed decal on a thin instance leaves no observer', () => {
    const mesh = rig.instanced(box(1, 1, 1), [{}]);
    const decal = rig.api.createDecal(rig.cast(mesh, [0.1, 5, 0], DOWN), { size: 0.5 });
    expect(rig.scene().onBeforeActiveMeshesEvaluationObservable.hasObservers()).toBe(true);
    mesh.dispose();
    expect([decal.isDisposed(), rig.scene().onBeforeActiveMeshesEvaluationObservable.hasObservers()]).toEqual([
      true,
      false,
    ]);
  });
});
