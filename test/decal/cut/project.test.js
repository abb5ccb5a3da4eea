import {
  Box3,
  BoxGeometry,
  CylinderGeometry,
  DoubleSide,
  MeshBasicMaterial,
  PlaneGeometry,
  SphereGeometry,
  Vector3,
} from 'three';
import { describe, expect, test } from 'vitest';
import { boundsOfCut } from '../../../src/decal/cut/bounds.ts';
import { aimAt, contactOn, cut, meshOf } from '../../support/cutting.js';
import * as g from '../../support/geometry.js';
import { seeded } from '../../support/random.js';
import { measureSticker, normalOf, widestCrack } from '../../support/stickers.js';

const BACK = [0, 0, -1];
const front = (mesh, x = 0.01, y = 0.02) => contactOn(mesh, [x, y, 9], BACK);
const worst = (triangles, error) => Math.max(...triangles.flat().map(error));

describe.each([false, true])('with wrap %s', (wrap) => {
  test('no two vertices are alike, whether the mesh has indices or not', () => {
    const ball = new SphereGeometry(1, 40, 20);
    for (const geometry of [ball, ball.toNonIndexed()]) {
      const [{ positions, indices }] = cut(front(meshOf(geometry)), { size: 1, wrap }).pieces;
      expect(indices.length).toBeGreaterThan(200);
      expect(new Set(g.rows(positions).map((p) => p.map((x) => x.toFixed(7)).join())).size).toBe(positions.length / 3);
    }
  });

  test('region picks a part of the texture, and may flip it', () => {
    const { triangles } = cut(front(meshOf(new PlaneGeometry(4, 4)), 0, 0), {
      size: 2,
      wrap,
      region: [0.5, 1, 0.75, 0.5],
    });
    const expected = ([x, y]) => [0.625 + x / 8, 0.75 - y / 4];
    expect(worst(triangles, ({ point, uv }) => g.largestGap(uv, expected(point)))).toBeCloseTo(0, 12);
  });

  test('an offset holds in the world on each face of a stretched, mirrored box, and leaves its edges closed', () => {
    const mesh = meshOf(new BoxGeometry(2, 2, 2));
    mesh.scale.set(-3, 1, 0.5);
    const direction = [-1, -1, -1];
    const contact = contactOn(mesh, [7.9, 5.95, 5.5], direction);
    const { triangles } = cut(contact, { size: 0.8, wrap, direction, offset: 0.05 });
    const faces = new Set();
    for (const triangle of triangles) {
      const axis = g.unit(normalOf(triangle)).findIndex((x) => x > 0.999);
      faces.add(axis);
      for (const { point } of triangle) expect(point[axis]).toBeCloseTo([3.05, 1.05, 0.55][axis], 7);
    }
    expect([...faces].sort()).toEqual([0, 1, 2]);
    // Without the mitre no face would reach past the corner.
    expect(Math.min(...triangles.flat().map(({ point }) => g.distance(point, [3.05, 1.05, 0.55])))).toBeLessThan(1e-7);
  });

  test.each([
    ['mirrored', 0, (mesh) => mesh.scale.setX(-1), 1],
    ['turned round and drawn from behind', 1, (mesh) => mesh.rotateY(Math.PI), 1],
    ['turned round and two-sided', 2, (mesh) => mesh.rotateY(Math.PI), 1],
    ['turned round', 0, (mesh) => mesh.rotateY(Math.PI), 0.7],
    ['scaled to nothing', 0, (mesh) => mesh.scale.setScalar(0), 0.7],
  ])('the other half of a wall is %s', (_, side, change, covered) => {
    const other = meshOf(new PlaneGeometry(2, 2), side).translateX(2);
    change(other);
    const { triangles } = cut(front(meshOf(new PlaneGeometry(2, 2)), 0.8), { size: 1, wrap }, [other]);
    const measured = measureSticker(triangles, [1, 1]);
    expect(measured.covered - measured.mirrored).toBeCloseTo(covered, 9);
    expect(widestCrack(triangles)).toBeLessThan(1e-9);
  });

  test('a group that is not drawn gets nothing', () => {
    const mesh = meshOf(new PlaneGeometry(2, 2, 2, 1));
    mesh.geometry.addGroup(0, 6, 0);
    mesh.geometry.addGroup(6, 6, 1);
    mesh.material = [mesh.material, new MeshBasicMaterial({ visible: false })];
    expect(worst(cut(front(mesh, -0.1), { size: 1, wrap }).triangles, ({ point }) => point[0])).toBe(0);
  });

  test('the reach leaves out most copies, and none that is printed on', () => {
    const random = seeded(3);
    const contact = front(meshOf(new PlaneGeometry(0.2, 0.2)));
    const options = { size: 1, wrap };
    const [min, max] = g.rows(boundsOfCut(aimAt(contact, options))).map((corner) => new Vector3(...corner));
    const copy = meshOf(new BoxGeometry(0.5, 0.5, 0.5));
    let reached = 0;
    for (let i = 0; i < 200; i++) {
      const { position, rotation, scale } = random.transform();
      copy.position.fromArray(position);
      copy.quaternion.fromArray(rotation);
      copy.scale.fromArray(scale);
      if (new Box3().setFromObject(copy).intersectsBox(new Box3(min, max))) reached++;
      else expect(cut(contact, options, [copy]).pieces[1].indices).toEqual([]);
    }
    expect(reached).toBeGreaterThan(10);
    expect(reached).toBeLessThan(80);
  });
});

test('of a thin two-sided box that was not hit, only the outside of the near wall is printed on', () => {
  const shell = meshOf(new BoxGeometry(2, 2, 0.1), DoubleSide).translateX(2);
  const [, { positions }] = cut(front(meshOf(new PlaneGeometry(2, 2)), 0.8), { size: 1 }, [shell]).pieces;
  expect([...new Set(g.rows(positions).map(([, , z]) => z.toFixed(5)))]).toEqual(['0.05000']);
});

test('direction projects at a slant', () => {
  const size = { x: 1, y: 1, z: 4 };
  const { triangles } = cut(front(meshOf(new PlaneGeometry(9, 9)), 0, 0), { size, direction: [Math.sqrt(3), 0, -1] });
  expect(worst(triangles, ({ point, uv }) => g.largestGap(uv, [0.5 + point[0] / 2, 0.5 + point[1]]))).toBeCloseTo(
    0,
    12,
  );
  expect(worst(triangles, ({ point }) => point[0])).toBeCloseTo(1, 12);
});

test('fade falls evenly to 0 at maxAngle', () => {
  const contact = front(meshOf(new CylinderGeometry(1, 1, 4, 200)), 0);
  const { triangles } = cut(contact, { size: 3, maxAngle: 1.2, fade: 0.5 });
  const expected = ([x, , z]) => Math.min(1, Math.max(0, (1.2 - Math.abs(Math.atan2(x, z))) / 0.5));
  expect(worst(triangles, ({ point, alpha }) => Math.abs(alpha - expected(point)))).toBeCloseTo(0, 4);
  expect(worst(triangles, ({ alpha }) => 1 - alpha)).toBeGreaterThan(0.95);
  expect(cut(contact, { size: 3 }).pieces[0].alphas).toBeNull();
});

test.each([
  ['direction', [0, 0, 0], RangeError],
  ['direction', 'down', TypeError],
  ['offset', NaN, RangeError],
  ['fade', -1, RangeError],
  ['fade', '1', TypeError],
  ['region', [0, 0, 1], TypeError],
  ['region', null, TypeError],
  ['region', [0, 0, 1, Infinity], RangeError],
  ['region', [0.5, 0, 0.5, 1], RangeError],
  ['wrap', 'yes', TypeError],
])('%s: %j is refused', (name, value, kind) => {
  const call = () => cut(front(meshOf(new PlaneGeometry())), { size: 1, [name]: value });
  expect(call).toThrow(kind);
  expect(call).toThrow(`cut: ${name}`);
});
