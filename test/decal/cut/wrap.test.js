/** What `wrap` promises on surfaces that have no exact unrolling, and on broken ones. */
import bunny from 'bunny';
import * as THREE from 'three';
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';
import { expect, test } from 'vitest';
import { contactOn, cut, meshOf } from '../../support/cutting.js';
import * as g from '../../support/geometry.js';
import { seeded } from '../../support/random.js';
import { measureSticker, pointsAt, probes, widestCrack } from '../../support/stickers.js';

const BACK = [0, 0, -1];
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const wrapped = (contact, [x, y], more) => cut(contact, { size: { x, y, z: 0 }, wrap: true, ...more }).triangles;

function geometryOf(positions, indices = null) {
  const position = new THREE.Float32BufferAttribute(positions, 3);
  return new THREE.BufferGeometry().setAttribute('position', position).setIndex(indices);
}

/** 1 high. */
function createBunny() {
  const geometry = geometryOf(bunny.positions.flat(), bunny.cells.flat()).center();
  geometry.computeVertexNormals();
  const scale = 0.5 / geometry.boundingBox.max.y;
  return geometry.scale(scale, scale, scale);
}

function randomContacts(geometry, count, side) {
  const random = seeded(5);
  const mesh = meshOf(geometry, side);
  const contacts = [];
  while (contacts.length < count) {
    const from = random.direction();
    const contact = contactOn(mesh, g.plus(g.times(from, 9), g.times(random.direction(), 0.3)), g.times(from, -1));
    if (contact) contacts.push(contact);
  }
  return contacts;
}

function expectSound(triangles, size) {
  const measured = measureSticker(triangles, size);
  expect(triangles.flat().every(({ point, uv }) => [...point, ...uv].every(Number.isFinite))).toBe(true);
  expect(measured.worst).toBeLessThanOrEqual(2.5);
  expect(measured.mirrored).toBeLessThan(1e-12);
  expect(measured.twice).toBe(0);
  return measured;
}

test.each([
  ['a unit sphere', new THREE.SphereGeometry(1, 32, 16), 1.6, 1.15],
  ['the bunny', createBunny(), 0.25, 1.1],
])('on %s it is whole, has no crack and stretches little', (_, geometry, side, most) => {
  const results = randomContacts(geometry, 20).map((contact) => {
    const triangles = wrapped(contact, [side, side]);
    return { ...expectSound(triangles, [side, side]), crack: widestCrack(triangles) };
  });
  expect(median(results.map(({ stretch }) => stretch))).toBeLessThan(most);
  // A hit on the bunny's ear has no room for the image.
  const whole = results.filter(({ covered, crack }) => covered > 1 - 1e-9 && crack < 1e-9);
  expect(whole.length).toBeGreaterThanOrEqual(side > 1 ? 20 : 16);
});

test("over a cube's corner it is whole and has no crack", () => {
  const triangles = wrapped(contactOn(meshOf(new THREE.BoxGeometry()), [0.4, 0.35, 9], BACK), [0.8, 0.8]);
  expect(expectSound(triangles, [0.8, 0.8]).covered).toBeCloseTo(1, 9);
  expect(widestCrack(triangles)).toBe(0);
});

test.each([
  ['a ball far smaller than the image', new THREE.SphereGeometry(1, 16, 8), 1000, 5],
  ['a box', new THREE.BoxGeometry(), 3, 3],
  ['a ring', new THREE.TorusGeometry(0.6, 0.25, 10, 20), 2, 1.5],
  ['a thin pole', new THREE.CapsuleGeometry(0.2, 2, 4, 10), 2, 0.8],
  ['a spike', new THREE.ConeGeometry(0.4, 3, 12), 3, 0.8],
  ['the bunny', createBunny(), 0.6, 0.1],
])('on %s it leaves out what will not fit, and prints the rest', (_, geometry, side, leastArea) => {
  for (const contact of randomContacts(geometry, 3)) {
    const triangles = wrapped(contact, [side, side]);
    expect(expectSound(triangles, [side, side]).area).toBeGreaterThan(leastArea);
    const [middle] = pointsAt(triangles, [0.5 + 1e-9, 0.5 + 2e-9]);
    expect(g.distance(middle, contact.point)).toBeLessThan(1e-5);
  }
});

test.each([
  [12, 9],
  [12, 1000],
  [4, 5.6],
  [3, 6],
])('round %i sides, a label %f long stops where it meets itself, or ends first', (sides, length) => {
  const around = 2 * sides * Math.sin(Math.PI / sides);
  const contact = contactOn(meshOf(new THREE.CylinderGeometry(1, 1, 3, sides)), [0.2, 0.1, 9], BACK);
  const triangles = wrapped(contact, [length, 1]);
  expect(expectSound(triangles, [length, 1]).area).toBeCloseTo(Math.min(around, length), 5);
  const us = triangles.flat().map(({ uv }) => (uv[0] - 0.5) * length);
  expect(Math.max(...us)).toBeCloseTo(Math.min(around, length) / 2, 5);
  expect(Math.min(...us)).toBeCloseTo(-Math.min(around, length) / 2, 5);
});

test('on the tip of a spike it covers all that is within reach, and is cut open behind', () => {
  const contact = contactOn(meshOf(new THREE.ConeGeometry(0.2, 2, 16)), [0.002, 9, 0.001], [0, -1, 0]);
  const { area, stretch } = expectSound(wrapped(contact, [1, 1]), [1, 1]);
  // The cone within 0.5 of its tip.
  expect(area).toBeGreaterThan(Math.PI * 0.5 * 0.049);
  expect(stretch).toBeLessThan(1.001);
});

test('a slanted ribbon winds round a pole several times', () => {
  const contact = contactOn(meshOf(new THREE.CylinderGeometry(0.2, 0.2, 9, 8)), [0.05, 0, 9], BACK);
  const { covered, stretch } = expectSound(wrapped(contact, [6, 0.2], { angle: 0.4 }), [6, 0.2]);
  expect(covered).toBeCloseTo(1, 9);
  expect(stretch).toBeCloseTo(1, 4);
});

test('it closes behind a hole, and stops at a border and before a layer behind', () => {
  const layers = [0, -0.01].map((z) => new THREE.RingGeometry(0.2, 1, 4, 3).rotateZ(Math.PI / 4).translate(0, 0, z));
  const triangles = wrapped(contactOn(meshOf(mergeGeometries(layers)), [0.3, 0.05, 9], BACK), [4, 4]);
  expect(expectSound(triangles, [4, 4]).area).toBeCloseTo(2 - 2 * 0.2 ** 2, 6);
  const error = ({ point: [x, y, z], uv }) => g.largestGap([...uv, z], [0.5 + (x - 0.3) / 4, 0.5 + (y - 0.05) / 4, 0]);
  expect(Math.max(...triangles.flat().map(error))).toBeLessThan(1e-6);
});

test('it does not go round the border of a sheet that is modelled from both sides', () => {
  const sheet = mergeGeometries([new THREE.PlaneGeometry(), new THREE.PlaneGeometry().rotateY(Math.PI)]);
  expect(expectSound(wrapped(contactOn(meshOf(sheet), [0.1, 0, 9], BACK), [3, 3]), [3, 3]).area).toBeCloseTo(1, 9);
});

test('it crosses an edge that the two sides have divided differently', () => {
  const wall = meshOf(new THREE.PlaneGeometry(2, 2, 1, 3));
  const side = meshOf(new THREE.PlaneGeometry(2, 3, 2, 7).rotateY(Math.PI / 2).translate(1, 0.1, -1));
  const { triangles } = cut(contactOn(wall, [0.7, 0.1, 9], BACK), { size: 1.5, wrap: true }, [side]);
  expect(expectSound(triangles, [1.5, 1.5]).covered).toBeCloseTo(1, 9);
  const error = ({ point: [x, y, z], uv }) => g.largestGap(uv, [0.5 + (x - z - 0.7) / 1.5, 0.5 + (y - 0.1) / 1.5]);
  expect(Math.max(...triangles.flat().map(error))).toBeLessThan(1e-6);
});

test('where three faces share an edge, it takes the one that hides the others', () => {
  const floor = new THREE.PlaneGeometry(2, 1, 2, 1);
  const fin = new THREE.PlaneGeometry().rotateY(-Math.PI / 2).translate(0, 0, 0.5);
  const triangles = wrapped(contactOn(meshOf(mergeGeometries([floor, fin])), [-0.2, 0, 9], BACK), [1, 0.5]);
  expect(expectSound(triangles, [1, 0.5]).covered).toBeCloseTo(1, 9);
  expect(Math.max(...triangles.flat().map(({ point }) => point[2]))).toBeCloseTo(0.3, 6);
});

test('slivers, triangles without area, repeated and stray ones and NaN give a sound result', () => {
  const random = seeded(8);
  for (let round = 0; round < 12; round++) {
    const { attributes, index } = new THREE.SphereGeometry(1, 14, 9);
    const points = g.rows(attributes.position.array);
    const anyPoint = () => Math.floor(random.next() * points.length);
    const faces = g.rows(index.array).flatMap(([a, b, c]) => {
      const along = g.plus(g.times(points[a], 0.6), g.times(points[b], 0.4));
      const near = points.push(g.plus(along, g.times(g.minus(points[c], along), random.pick([0, 1e-7, 1e-4])))) - 1;
      const choices = [
        [],
        [a, b, near, b, c, near, c, a, near],
        [a, b, c, a, b, c],
        [a, b, c, a, a, b],
        [a, b, c, b, a, anyPoint()],
      ];
      return random.next() < 0.3 ? random.pick(choices) : [a, b, c];
    });
    const [contact] = randomContacts(geometryOf(points.flat(), faces), 1, round % 2 ? THREE.DoubleSide : 0);
    const spoilt = anyPoint();
    if (!contact.vertices.includes(spoilt)) contact.mesh.positions[3 * spoilt] = NaN;
    expectSound(wrapped(contact, [1.5, 1.5]), [1.5, 1.5]);
  }
});

test.each([
  ['a cylinder', new THREE.CylinderGeometry(1, 1, 3, 12), [4, 1], 1.1],
  ['a sphere', new THREE.SphereGeometry(1, 24, 12), [1.6, 1.6], 2],
  ['a sphere, as a band', new THREE.SphereGeometry(1, 32, 16), [3, 0.8], 4],
  ['a sphere, as a long ribbon', new THREE.SphereGeometry(1, 32, 16), [5, 0.3], 8],
  ['the bunny', createBunny(), [0.25, 0.25], 4],
])('dragged over %s, no point of the image moves much further than its centre', (_, geometry, size, most) => {
  const mesh = meshOf(geometry);
  const step = size[1] / 200;
  const frames = Array.from({ length: 30 }, (_, i) => {
    const contact = contactOn(mesh, [i * step, -0.1 + (i * step) / 2, 9], BACK);
    const triangles = wrapped(contact, size);
    return [contact.point, ...probes(20).map((uv) => pointsAt(triangles, uv)[0])];
  });
  const ratios = frames.slice(1).map((points, i) => {
    const moves = points.map((point, k) => g.distance(point, frames[i][k]));
    return Math.max(...moves) / moves[0];
  });
  expect(Math.max(...ratios)).toBeLessThan(most);
});
