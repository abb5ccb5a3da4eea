/** `wrap: true` through the engines, against unrollings that are worked out from each shape's own measures. */
import { ConeGeometry } from 'three';
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';
import { expect, test } from 'vitest';
import * as g from '../../support/geometry.js';
import { poolRig } from '../../support/pool-rig.js';
import { panelledBody, turned } from '../../support/products.js';
import { seeded } from '../../support/random.js';
import { inEachEngine } from '../../support/rigs.js';
import { box, sphere } from '../../support/shapes.js';
import { measureSticker, pointsAt, shapeOf, strip, trianglesOf, widestCrack } from '../../support/stickers.js';

const { Z } = g;
const BACK = [0, 0, -1];

/** From behind, round the front, to behind again. Its first and last points are the same. */
const ring = (sides) =>
  Array.from({ length: sides + 1 }, (_, i) => ((2 * i - sides) * Math.PI) / sides + Math.PI / sides).map((angle) => [
    Math.sin(angle),
    Math.cos(angle),
  ]);
const STAIRS = [-4, -3, -2, -1, 0, 1, 2, 3].flatMap((i) => [i - 0.5, i + 0.5].map((x) => [x / 2, i / 3]));
const SQUARE = [
  [-0.5, -0.5],
  [-0.5, 0.5],
  [0.5, 0.5],
  [0.5, -0.5],
];

/** How far along a path of points in space the nearest point to `point` is, ignoring `up`. */
function lengthAlong(path, point, up) {
  let best = { gap: Infinity };
  let before = 0;
  for (let i = 1; i < path.length; i++) {
    const edge = g.minus(path[i], path[i - 1]);
    const from = g.minus(point, path[i - 1]);
    const along = Math.min(g.length(edge), Math.max(0, g.dot(from, g.unit(edge))));
    const gap = g.length(g.cross(g.minus(from, g.times(g.unit(edge), along)), up));
    if (gap < best.gap) best = { gap, length: before + along };
    before += g.length(edge);
  }
  return best.length;
}

inEachEngine((rig) => {
  const { api, vec } = rig;
  const hand = rig.rightHanded ? 1 : -1;
  const sticker = ([width, height], more) => ({ size: vec([width, height, 0]), wrap: true, smooth: false, ...more });
  const measure = (pieces, size) => measureSticker(trianglesOf(pieces.map(rig.drawn)), size, rig.rightHanded);

  /** The furthest that a texture coordinate is from `unroll(point)`, which is in world units from the centre. */
  function worstError(pieces, [width, height], unroll, angle = 0) {
    const errors = pieces.flatMap((piece) =>
      rig.drawn(piece).vertices.map(({ point, uv }) => {
        const [x, y] = unroll(point);
        const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
        return g.largestGap(uv, [0.5 + (cos * x + sin * y) / width, 0.5 + (cos * y - sin * x) / height]);
      }),
    );
    return Math.max(...errors);
  }

  /** The unrolling about `centre` of a wall that stands on `path`, under the matrix `m`. */
  function unrollWall(path, m, centre) {
    const up = g.unit(g.directionBy(m, g.Y));
    const points = path.map(([x, z]) => g.pointBy(m, [x, 0, z]));
    const start = lengthAlong(points, centre, up);
    const sign = g.isMirror(m) ? -hand : hand;
    return (point) => [sign * (lengthAlong(points, point, up) - start), g.dot(g.minus(point, centre), up)];
  }

  function expectWhole(pieces, size) {
    const { stretch, covered, mirrored, twice } = measure(pieces, size);
    expect(stretch).toBeLessThan(1.001);
    expect(covered).toBeCloseTo(1, 4);
    expect(mirrored + twice).toBeLessThan(1e-9);
  }

  test.each([
    ['a cylinder of 12 sides', ring(12), strip(ring(12), 4), [4, 1]],
    ['stairs', STAIRS, strip(STAIRS, 4), [3, 0.7]],
    ['two edges of a box', SQUARE, box(1, 8, 1), [2.2, 0.6]],
  ])('it is the exact unrolling on %s, under stretched and mirrored parents', (_, path, shape, size) => {
    const random = seeded(12);
    for (let i = 0; i < 6; i++) {
      const scale = [1, 1, 1].map(() => random.pick([-1, 1]) * random.between(1, 1.5));
      const transform = { ...random.transform(), scale };
      const m = g.compose(transform);
      const mesh = rig.mesh(shape, { parent: rig.node(transform) });
      const hit = rig.cast(mesh, g.pointBy(m, [random.between(-0.1, 0.1), 0.2, 5]), g.directionBy(m, BACK));
      const angle = random.between(-0.3, 0.3);
      const decal = api.createDecal(hit, sticker(size, { angle, up: vec(g.directionBy(m, g.Y)) }));
      expect(worstError([decal], size, unrollWall(path, m, rig.pointOf(hit)), angle)).toBeLessThan(1e-4);
      expectWhole([decal], size);
    }
  });

  test('it is the exact unrolling on a cone', () => {
    const [sides, apex, size] = [9, [0, 2, 0], [2.4, 0.6]];
    // The middle of a side faces +z.
    const mesh = rig.mesh(shapeOf(new ConeGeometry(2, 4, sides, 1, false, Math.PI / sides)));
    const hit = rig.cast(mesh, [0, -0.3, 5], BACK);
    const wedge = 2 * Math.asin((2 * Math.sin(Math.PI / sides)) / Math.hypot(2, 4));
    const unroll = (point) => {
      const side = Math.round((Math.atan2(point[0], point[2]) * sides) / (2 * Math.PI));
      const across = g.turned(g.axisAngle(g.Y, (2 * Math.PI * side) / sides), g.X);
      const reach = g.distance(point, apex);
      const angle = side * wedge + Math.asin(g.dot(point, across) / reach);
      return [hand * reach * Math.sin(angle), g.distance(rig.pointOf(hit), apex) - reach * Math.cos(angle)];
    };
    const decal = api.createDecal(hit, sticker(size));
    expect(worstError([decal], size, unroll)).toBeLessThan(1e-4);
    expectWhole([decal], size);
  });

  test.each(Object.keys(rig.kinds))('%s: whole over two edges', (kind) => {
    const transform = { position: [1, 2, 0], scale: [0.5, 1, 0.7] };
    const mesh = rig.kinds[kind](box(2, 2, 2), transform);
    const hit = rig.cast(mesh, [1.1, 2.2, 5], BACK);
    const decal = api.createDecal(hit, sticker([2.5, 0.5]));
    const path = SQUARE.map((point) => g.times(point, 2));
    expect(worstError([decal], [2.5, 0.5], unrollWall(path, g.compose(transform), [1.1, 2.2, 0.7]))).toBeLessThan(1e-4);
    expectWhole([decal], [2.5, 0.5]);
  });

  const body = shapeOf(mergeGeometries(panelledBody(0.2)));
  const LABEL = [0.56, 0.28];

  /** The label at x = 1.1 of the body, which stands at x = 1: whole, and as far along as it should be beyond the gap. */
  function expectAcrossGap(triangles) {
    const { covered, stretch, mirrored } = measureSticker(triangles, LABEL, rig.rightHanded);
    expect(covered).toBeGreaterThan(0.98);
    expect(covered).toBeLessThan(1.01);
    expect(stretch).toBeLessThan(1.05);
    expect(mirrored).toBeLessThan(1e-6);
    const [beyond] = pointsAt(triangles, [0.5 - hand * 0.45, 0.501]);
    expect(g.largestGap(beyond, [1.1 - 0.45 * LABEL[0], 0.4, 0.72])).toBeLessThan(0.01);
  }

  test.each(Object.keys(rig.kinds))('%s: created on one panel, and moved across a gap', (kind) => {
    const mesh = rig.kinds[kind](body, { position: [1, 0, 0] });
    const decal = api.createDecal(rig.cast(mesh, [0.5, 0.4, 5], BACK), sticker(LABEL));
    expect(measure([decal], LABEL).covered).toBeCloseTo(1, 4);
    api.moveDecal(decal, rig.cast(mesh, [1.1, 0.4, 5], BACK));
    expectAcrossGap(trianglesOf([rig.drawn(decal)]));
  });

  test.each(['plain', 'instanced'])('%s: a pool crosses a gap', (kind) => {
    const { create, triangles } = poolRig(rig);
    const pool = create({ capacity: 4 });
    pool.add(rig.cast(rig.kinds[kind](body, { position: [1, 0, 0] }), [1.1, 0.4, 5], BACK), sticker(LABEL));
    expectAcrossGap(triangles(pool).map(({ vertices }) => (rig.name === 'three' ? vertices : vertices.toReversed())));
  });

  test('level keeps the ends of a label on a tapered cup at its height, and needs wrap', () => {
    const hit = rig.cast(rig.mesh(shapeOf(turned((y) => 0.375 + 0.15 * y, 1))), [0.01, 0.1, 5], BACK);
    const triangles = trianglesOf([rig.drawn(api.createDecal(hit, sticker([2, 0.35], { level: true })))]);
    for (const u of [0.002, 0.998]) expect(pointsAt(triangles, [u, 0.5001])[0][1]).toBeCloseTo(0.1, 2);
    expect(() => api.createDecal(hit, { size: 1, level: true })).toThrow('createDecal: level must be used with wrap');
  });

  test('it crosses to a mirrored part that shares an edge, and to no part that is only near', () => {
    const parent = rig.node({});
    const half = strip(
      [
        [0, 1],
        [0.6, 1],
        [0.6, -1],
      ],
      1,
    );
    const [right, left, behind] = [{}, { scale: [-1, 1, 1] }, { position: [0, 0, -0.01], scale: [0.9, 1, 1] }].map(
      (transform) => rig.mesh(half, { ...transform, parent }),
    );
    const hit = rig.cast(right, [0.1, 0, 5], BACK);
    api.createDecal(hit, sticker([3, 1], { meshes: parent }));
    const on = (mesh) => (mesh.children ?? mesh.getChildren()).filter(({ name }) => name === 'decal');
    expect([right, left, behind].map((mesh) => on(mesh).length)).toEqual([1, 1, 0]);
    const pieces = [...on(right), ...on(left)];
    expectWhole(pieces, [3, 1]);
    expect(widestCrack(trianglesOf(pieces.map(rig.drawn)))).toBeLessThan(1e-6);
  });

  test('it follows a skin that bends, and moves as a sticker', () => {
    const mesh = rig.skinned(box(4, 1, 1, 8), ([x]) => Math.min(1, Math.max(0, x + 0.5)));
    const decal = api.createDecal(rig.cast(mesh, [0.1, 0.05, 5], BACK), sticker([0.6, 2]));
    expectWhole([decal], [0.6, 2]);
    api.moveDecal(decal, rig.cast(mesh, [1.2, 0.1, 5], BACK));
    expectWhole([decal], [0.6, 2]);
    const before = rig.drawn(decal).vertices;
    const rotation = g.axisAngle(Z, 0.5);
    rig.bend(mesh, { rotation });
    rig.frame();
    const gaps = rig
      .drawn(decal)
      .vertices.map(({ point }, i) => g.distance(point, g.turned(rotation, before[i].point)));
    expect(Math.max(...gaps)).toBeLessThan(1e-5);
  });

  test('on a sphere it is whole, upright and not mirrored, and direction, maxAngle and fade play no part', () => {
    const hit = rig.cast(rig.mesh(sphere(12)), [0.1, 0.05, 5], BACK);
    const options = { size: 1.6, wrap: true };
    const decal = api.createDecal(hit, options);
    const { stretch, covered, mirrored } = measure([decal], [1.6, 1.6]);
    expect(stretch).toBeLessThan(1.15);
    expect(covered - mirrored).toBeCloseTo(1, 5);
    const flat = (point) => [hand * (point[0] - 0.1), point[1] - 0.05];
    const near = rig.drawn(decal).vertices.filter(({ point }) => g.length(flat(point)) < 0.3);
    expect(near.length).toBeGreaterThan(2);
    for (const { point, uv } of near) {
      expect(g.largestGap(flat(point), [1.6 * (uv[0] - 0.5), 1.6 * (uv[1] - 0.5)])).toBeLessThan(0.02);
    }
    const other = api.createDecal(hit, { ...options, direction: vec(g.X), maxAngle: 0.1, fade: 0.1 });
    expect(rig.drawn(other).vertices).toEqual(rig.drawn(decal).vertices);
    expect(() => api.createDecal(hit, { size: 1, wrap: 1 })).toThrow('createDecal: wrap must be true or false');
  });
});
