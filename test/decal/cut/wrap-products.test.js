/** What `wrap` promises on models of loose panels, on faces, and with `level`. */
import * as THREE from 'three';
import { RoundedBoxGeometry } from 'three/addons/geometries/RoundedBoxGeometry.js';
import { describe, expect, test } from 'vitest';
import { contactOn, cut, meshOf } from '../../support/cutting.js';
import * as g from '../../support/geometry.js';
import { armAndTorso, DOOR_GAPS, head, panelledBody, shoe, turned } from '../../support/products.js';
import { seeded } from '../../support/random.js';
import { legibleShare, measureSticker, pointsAt, probes, widestCrack } from '../../support/stickers.js';

const BACK = [0, 0, -1];
const CORNERS = [0.02, 0.98].flatMap((u) => [0.021, 0.979].map((v) => [u, v]));

function rayHits(meshes, origin, direction, far = Infinity) {
  const [from, along] = [origin, direction].map((v) => new THREE.Vector3(...v));
  return new THREE.Raycaster(from, along, 0, far).intersectObjects(meshes);
}

/** Wraps at the first hit of a ray. `printed` is the number of triangles on each of `meshes`. */
function wrapOn(meshes, origin, [x, y], more = {}, direction = BACK) {
  const [{ object }] = rayHits(meshes, origin, direction);
  const others = meshes.filter((mesh) => mesh !== object);
  const options = { size: { x, y, z: x }, wrap: true, ...more };
  const { pieces, triangles } = cut(contactOn(object, origin, direction), options, others);
  return { triangles, printed: meshes.map((mesh) => pieces[others.indexOf(mesh) + 1].indices.length / 3) };
}

const meshesOf = (geometries, side) => geometries.map((geometry) => meshOf(geometry, side));
const foremost = (triangles, uv) => pointsAt(triangles, uv).sort((a, b) => b[2] - a[2])[0];

/** The furthest that a point of the image moves in a step, as a share of its width, when dragged along x by 1 % of that. */
function longestMove(meshes, [x, y], size, steps) {
  const frames = Array.from({ length: steps }, (_, i) => {
    const { triangles } = wrapOn(meshes, [x + (i * size[0]) / 100, y, 9], size);
    return [...CORNERS, ...probes(12)].map((uv) => foremost(triangles, uv));
  });
  const moves = frames
    .slice(1)
    .flatMap((points, i) =>
      points.flatMap((point, k) => (point && frames[i][k] ? [g.distance(point, frames[i][k])] : [])),
    );
  // A probe may fall into a gap.
  expect(moves.length).toBeGreaterThan(14 * (steps - 1));
  return Math.max(...moves) / size[0];
}

function legibleOn(meshes, triangles, size) {
  const reach = size[1] / 5;
  const isCovered = (point, normal) =>
    rayHits(meshes, g.plus(point, g.times(normal, reach)), g.times(normal, -1), reach - 1e-4).length > 0;
  return legibleShare(triangles, size, isCovered);
}

function expectUndistorted(triangles, size) {
  const { worst, mirrored, covered } = measureSticker(triangles, size);
  expect(worst).toBeLessThanOrEqual(2.5);
  expect(mirrored).toBeLessThan(1e-12);
  return covered;
}

describe('on planes that share no edge', () => {
  const halves = meshesOf([-1, 1].map((side) => new THREE.PlaneGeometry(2, 2).translate(side * 1.000005, 0, 0)));
  const patched = meshesOf([
    new THREE.PlaneGeometry(4, 2),
    new THREE.PlaneGeometry(0.3, 0.3).translate(0.15, 0, 0.001),
  ]);

  test.each([
    ['across a gap', halves, -0.03],
    ['onto a patch', patched, -0.2],
    ['off a patch', patched, 0.1],
  ])('it goes straight on %s, and prints the top layer once', (_, meshes, x) => {
    const { triangles } = wrapOn(meshes, [x, 0.01, 9], [1, 0.5]);
    // The patch is 0.18 of the image.
    expect(expectUndistorted(triangles, [1, 0.5])).toBeCloseTo(1, 2);
    expect(legibleOn(meshes, triangles, [1, 0.5])).toBe(1);
    const error = ({ point, uv }) => g.largestGap(uv, [0.5 + point[0] - x, 0.5 + (point[1] - 0.01) / 0.5]);
    expect(Math.max(...triangles.flat().map(error))).toBeLessThan(2e-3);
  });

  test.each([
    ['over a gap', halves, -0.055],
    ['until it touches a patch', patched, -0.555],
    ['onto a patch', patched, -0.055],
  ])('dragged %s, it moves with the pointer', (_, meshes, x) => {
    expect(longestMove(meshes, [x, 0.01], [1, 0.5], 12)).toBeLessThan(0.012);
  });

  test('it crosses the joint of two boxes, and does not go down between them', () => {
    const boxes = meshesOf([-1, 1].map((x) => new THREE.BoxGeometry(2, 4, 2).translate(x, 0, -1)));
    const { triangles } = wrapOn(boxes, [-0.1, 0.2, 9], [1, 1]);
    expect(expectUndistorted(triangles, [1, 1])).toBeCloseTo(1, 9);
    const error = ({ point: [x, y, z], uv }) => g.largestGap([...uv, z], [0.6 + x, 0.3 + y, 0]);
    expect(Math.max(...triangles.flat().map(error))).toBeLessThan(1e-6);
  });
});

describe('on a panelled body', () => {
  const body = meshesOf(panelledBody(0.08));
  const size = [0.56, 0.28];

  test('labels are legible wherever they are put', () => {
    const random = seeded(2);
    for (let i = 0; i < 6; i++) {
      const x = random.pick([...DOOR_GAPS, 0.25]) + random.between(0.02, 0.2);
      const { triangles } = wrapOn(body, [x, random.between(-0.3, 0.3), 9], size);
      expectUndistorted(triangles, size);
      expect(legibleOn(body, triangles, size)).toBeGreaterThan(0.95);
    }
  });

  test('a stripe runs along all four panels, at its true length', () => {
    const { triangles, printed } = wrapOn(body, [0.1, 0, 9], [3.4, 0.12]);
    expect(printed.slice(0, 4)).not.toContain(0);
    expect(legibleOn(body, triangles, [3.4, 0.12])).toBeGreaterThan(0.95);
    // The curve of the side takes 0.01 from the run along x.
    for (const u of [0.001, 0.999]) {
      const [x, y] = foremost(triangles, [u, 0.5001]);
      expect(g.largestGap([x, y], [0.1 + 3.39 * (u - 0.5), 0])).toBeLessThan(0.015);
    }
  });

  test.each([
    ['over a door gap', [-0.031, 0.4]],
    ['onto the handle', [0.13, 0.15]],
  ])('dragged %s, the image moves by under 5 %% a step', (_, from) => {
    expect(longestMove(body, from, size, 14)).toBeLessThan(0.05);
  });

  test('a dense engine just beneath a panel gets no print', () => {
    const engine = meshOf(new THREE.SphereGeometry(0.2, 80, 60).translate(-0.5, 0.1, 0.57));
    const { printed } = wrapOn([...body, engine], [-0.5, 0.1, 9], size);
    expect(printed.slice(-2)).toEqual([0, 0]);
  });
});

test.each([
  ['a label on its side', [9, 0.05, 0.1], [-1, 0, 0], [0.48, 0.24]],
  ['a label over its sole', [9, -0.12, 0.6], [-1, 0, 0], [0.48, 0.24]],
  ['a band round its heel', [0.01, 0.02, 9], BACK, [1.6, 0.16]],
])('on a shoe of two-sided layers, %s is legible', (_, origin, direction, size) => {
  const meshes = [meshOf(shoe(), THREE.DoubleSide)];
  const { triangles } = wrapOn(meshes, origin, size, {}, direction);
  // Its lining alone would double the area.
  expect(expectUndistorted(triangles, size)).toBeLessThan(1.05);
  expect(legibleOn(meshes, triangles, size)).toBeGreaterThan(0.95);
});

test.each([0.12, 0.2])('dragged over a nose %f wide, a label stays whole and upright', (width) => {
  const meshes = [meshOf(head(width))];
  for (let x = -0.039; x < 0.1; x += 0.02) {
    const { triangles } = wrapOn(meshes, [x, 0.02, 9], [1.6, 1.1]);
    expect(expectUndistorted(triangles, [1.6, 1.1])).toBeGreaterThan(0.99);
    expect(widestCrack(triangles)).toBeLessThan(1e-9);
    const [across, up] = g.minus(foremost(triangles, [0.8, 0.501]), foremost(triangles, [0.2, 0.501]));
    expect(Math.abs(up / across)).toBeLessThan(Math.tan((5 * Math.PI) / 180));
  }
});

test('round two edges of a rounded box it is exact', () => {
  const box = [meshOf(new RoundedBoxGeometry(1, 2, 1, 4, 0.15))];
  const { triangles } = wrapOn(box, [0.1, 0.05, 9], [2, 0.6], { angle: 0.2 });
  expect(expectUndistorted(triangles, [2, 0.6])).toBeCloseTo(1, 6);
  expect(measureSticker(triangles, [2, 0.6]).worst).toBeLessThan(1.001);
});

test('over the rim of a straight mug it is still exact', () => {
  const walls = meshesOf([0.5, 0.48].map((radius) => turned(() => radius)));
  const { triangles, printed } = wrapOn(walls, [0.01, 0.4, 9], [2, 0.6], { angle: 0.1 });
  expect(measureSticker(triangles, [2, 0.6]).worst).toBeLessThan(1.001);
  expect(printed[1]).toBe(0);
});

test('a torso behind an arm stays bare', () => {
  const { triangles, printed } = wrapOn(meshesOf(armAndTorso(), THREE.DoubleSide), [0.01, 0.02, 9], [0.7, 0.4]);
  expect(expectUndistorted(triangles, [0.7, 0.4])).toBeCloseTo(1, 6);
  expect(printed[1]).toBe(0);
});

test('the inside of a mug stays bare, though the label stands out over its rim', () => {
  const walls = [0.5, 0.48].map((radius) => turned((y) => radius - 0.2 * y * y));
  const { triangles, printed } = wrapOn(meshesOf(walls, THREE.DoubleSide), [0.01, 0.4, 9], [1.2, 0.6]);
  expect(expectUndistorted(triangles, [1.2, 0.6])).toBeGreaterThan(0.55);
  // At the rim, a sliver of the inner wall can be seen from outside.
  const inner = triangles.slice(printed[0]).flat();
  expect(inner.filter(({ point }) => point[1] < 0.45)).toEqual([]);
  for (const [a, b, c] of triangles) {
    expect(g.dot(g.cross(g.minus(b.point, a.point), g.minus(c.point, a.point)), a.point)).toBeGreaterThan(-1e-15);
  }
});

describe('with level', () => {
  test.each([
    ['a paper cup', (y) => 0.375 + 0.15 * y, 0, [2, 0.35]],
    ['a funnel', (y) => 0.6 - 0.8 * y, 0, [2.5, 0.4]],
    ["a bottle's shoulder", (y) => 0.3 - 0.12 * Math.tanh(5 * y), -0.1, [1.5, 0.4]],
  ])('on %s the rows keep their height, and the middle one its length', (_, radiusAt, y, size) => {
    const { triangles } = wrapOn([meshOf(turned(radiusAt))], [0.01, y, 9], size, { level: true });
    expect(expectUndistorted(triangles, size)).toBeCloseTo(1, 9);
    for (const v of [0.02, 0.501, 0.98]) {
      const heights = [0.002, 0.25, 0.501, 0.75, 0.998].map((u) => pointsAt(triangles, [u, v])[0][1]);
      expect(Math.max(...heights) - Math.min(...heights)).toBeLessThan(0.02 * size[1]);
    }
    const [left, right] = [0.002, 0.998].map((u) => pointsAt(triangles, [u, 0.5001])[0]);
    const angle = Math.atan2(right[0], right[2]) - Math.atan2(left[0], left[2]);
    expect(Math.abs((angle * radiusAt(y)) / (0.996 * size[0]) - 1)).toBeLessThan(0.02);
  });

  test('under a quarter turn, the columns keep their height', () => {
    const cup = [meshOf(turned((y) => 0.375 + 0.15 * y))];
    const { triangles } = wrapOn(cup, [0.01, 0, 9], [0.35, 2], { level: true, angle: Math.PI / 2 });
    const heights = [0.01, 0.501, 0.99].map((v) => pointsAt(triangles, [0.9, v])[0][1]);
    for (const height of heights) expect(height).toBeCloseTo(0.4 * 0.35, 2);
  });

  test.each([
    ['round a box', new THREE.BoxGeometry(1, 3, 1), [0.1, 0.1, 9], BACK],
    ['on level ground', new THREE.SphereGeometry(5, 48, 48), [0.05, 9, 0.02], [0, -1, 0]],
  ])('%s nothing changes', (_, geometry, origin, direction) => {
    const [plain, level] = [false, true].map((level) =>
      wrapOn([meshOf(geometry)], origin, [2, 0.5], { level }, direction),
    );
    expect(level).toEqual(plain);
  });

  test('near the top of a dome, where level rows would curl up, it wraps as without', () => {
    const dome = [meshOf(new THREE.SphereGeometry(1, 48, 32))];
    const { triangles } = wrapOn(dome, [0.01, 9, 0.12], [2, 0.3], { level: true }, [0, -1, 0]);
    expect(expectUndistorted(triangles, [2, 0.3])).toBeCloseTo(1, 9);
  });
});

test('a mesh of many thin strips is printed whole, in pieces that grow only with their length', () => {
  const strips = new THREE.SphereGeometry(1, 6, 400).rotateY(0.5);
  const { triangles } = wrapOn([meshOf(strips)], [0.01, 0.02, 9], [0.9, 0.5]);
  expect(expectUndistorted(triangles, [0.9, 0.5])).toBeCloseTo(1, 9);
  // 64 strips of two triangles, with up to 8 pieces along each edge.
  expect(triangles.length).toBeLessThan(64 * 2 * 16);
});
