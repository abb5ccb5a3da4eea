/** A wrapped label stays on a host that goes on beneath it, whatever stands near, and still climbs what is joined to it. */
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import * as THREE from 'three';
import { expect, test } from 'vitest';
import * as g from '../../support/geometry.js';
import { head } from '../../support/products.js';
import { seeded } from '../../support/random.js';
import { inEachEngine } from '../../support/rigs.js';
import { legibleShare, measureSticker, pointsAt, probes, shapeOf, trianglesOf } from '../../support/stickers.js';

const BACK = [0, 0, -1];

const lathe = (profile) =>
  new THREE.LatheGeometry(
    profile.map((point) => new THREE.Vector2(...point)),
    48,
  );
const barrel = () => lathe(Array.from({ length: 17 }, (_, i) => i / 8 - 1).map((y) => [0.6 - 0.03 * y * y, y]));

function door() {
  const geometry = new THREE.PlaneGeometry(4, 3, 20, 15);
  const { position } = geometry.attributes;
  for (let i = 0; i < position.count; i++)
    position.setZ(i, -0.03 * position.getX(i) ** 2 - 0.06 * position.getY(i) ** 2);
  geometry.computeVertexNormals();
  return geometry;
}

/** A ray at the barrel, from `angle` radians round from +x. */
const atBarrel = (angle) => [
  [0.7 * Math.cos(angle), 0.02, 0.7 * Math.sin(angle)],
  [-Math.cos(angle), 0, -Math.sin(angle)],
];

/** The furthest that a point of the image is from where it was. It is Infinity if one is missing or printed twice. */
function furthestMove(before, after) {
  const moves = probes(60).map((uv) => {
    const [[from], to] = [before, after].map((triangles) => pointsAt(triangles, uv));
    return to.length === 1 ? g.distance(from, to[0]) : Infinity;
  });
  return Math.max(...moves);
}

inEachEngine((rig) => {
  function meshOf(shape, kind) {
    if (kind === 'plain' || rig.name === 'three') return rig.kinds[kind](shape, {});
    const material = Object.assign(new StandardMaterial('two-sided', rig.scene()), { backFaceCulling: false });
    return Object.assign(rig.mesh(shape, {}), { material });
  }

  /** Wraps where a ray hits the first of `geometries`. Returns the triangles printed on each of them. */
  function wrapOn(geometries, ray, [width, height], kind = 'plain') {
    const meshes = geometries.map((geometry) => meshOf(shapeOf(geometry), kind));
    const hit = rig.cast(meshes[0], ...ray);
    if (!hit) return null;
    const decal = rig.api.createDecal(hit, { size: rig.vec([width, height, 0]), wrap: true, smooth: false, meshes });
    const pieces = rig.api.decalPieces(decal);
    return meshes.map((mesh) => trianglesOf(pieces.filter(({ parent }) => parent === mesh).map(rig.drawn)));
  }
  const legible = (triangles, size) => legibleShare(triangles, size, () => false, 1.25);

  const NEIGHBOURS = [
    ['a twin barrel', barrel(), barrel().translate(1.5, 0, 0), atBarrel(Math.PI / 3), [2, 1]],
    [
      "a mug's handle",
      barrel(),
      new THREE.TorusGeometry(0.4, 0.09, 12, 32).translate(0.65, 0, 0),
      atBarrel(0.9),
      [1.6, 0.8],
    ],
    [
      'a wing mirror',
      door(),
      new THREE.SphereGeometry(0.3, 24, 12).translate(0, 0, 0.4),
      [[0.61, 0.02, 9], BACK],
      [2, 1],
    ],
  ];

  for (const kind of ['plain', 'double-sided']) {
    test.each(NEIGHBOURS)(`${kind}: %s neither bends nor tears a label`, (_, host, neighbour, ray, size) => {
      const [alone] = wrapOn([host], ray, size, kind);
      const [onHost, onNeighbour] = wrapOn([host, neighbour], ray, size, kind);
      expect(legible(onHost, size)).toBe(1);
      expect(furthestMove(alone, [...onHost, ...onNeighbour])).toBeLessThan(0.02 * size[0]);
    });
  }

  test('on a torus knot, the other strands leave a label whole', () => {
    const random = seeded(3);
    const knot = new THREE.TorusKnotGeometry(1, 0.4);
    const size = [1.2, 1.2];
    const stretches = [];
    while (stretches.length < 9) {
      const from = random.direction();
      const ray = [g.plus(g.times(from, 9), random.direction()), g.times(from, -1)];
      const [triangles] = wrapOn([knot], ray, size) ?? [];
      if (!triangles) continue;
      const { covered, stretch, twice } = measureSticker(triangles, size, rig.rightHanded);
      expect(covered).toBeGreaterThan(0.99);
      expect(twice).toBe(0);
      stretches.push(stretch);
    }
    expect(stretches.sort((a, b) => a - b)[4]).toBeLessThan(1.25);
  });

  test('on a smooth host, a neighbour that stays clear moves no point by 2 % of the width', () => {
    const random = seeded(24);
    for (let round = 0; round < 12; round++) {
      const radii = [random.between(0.7, 2), random.between(0.8, 2), random.between(0.6, 1.2)];
      const host = new THREE.SphereGeometry(1, 32, 20).scale(...radii);
      const size = [random.between(0.8, 1.6), random.between(0.5, 0.9)];
      const ray = [[random.between(-0.2, 0.2), random.between(-0.2, 0.2), 9], BACK];
      const kind = random.pick(['plain', 'double-sided']);
      const [alone] = wrapOn([host], ray, size, kind);

      // The neighbour lies wholly beyond a tangent plane of the host, over a point of the label.
      const [point] = pointsAt(alone, [random.next(), random.next()]);
      const normal = g.unit(point.map((x, i) => x / radii[i] ** 2));
      const width = random.between(0.3, 0.8) * size[1];
      const neighbour = random.pick([
        new THREE.SphereGeometry(width / 2, 16, 12),
        new THREE.BoxGeometry(width, width, width),
        new THREE.CapsuleGeometry(width / 2, 2 * width, 4, 12),
      ]);
      neighbour.applyQuaternion(new THREE.Quaternion(...g.axisAngle(random.direction(), random.between(0, 6))));
      const lowest = Math.min(...g.rows(neighbour.attributes.position.array).map((corner) => g.dot(corner, normal)));
      neighbour.translate(...g.plus(point, g.times(normal, random.between(0.1, 0.25) * size[1] - lowest)));

      const printed = wrapOn([host, neighbour], ray, size, kind).flat();
      expect(furthestMove(alone, printed), `round ${round}`).toBeLessThan(0.02 * size[0]);
    }
  });

  test.each([0.82, 0.9, 1, 1.2])('from %f out, it climbs a post of radius 0.8 that is joined to the floor', (x) => {
    const profile = [2, 1.4, 0.8].map((radius) => [radius, 0]).concat([0.6, 1.2].map((y) => [0.8, y]));
    const [triangles] = wrapOn([lathe(profile).rotateX(Math.PI / 2)], [[x, 0.01, 9], BACK], [1.2, 0.6]);
    expect(legible(triangles, [1.2, 0.6])).toBeGreaterThan(0.9);
    // What the floor has no room for is on the post.
    const top = Math.max(...[0.001, 0.999].map((u) => pointsAt(triangles, [u, 0.501])[0][2]));
    expect(Math.abs(top - (0.6 - (x - 0.8)))).toBeLessThan(0.08);
  });

  test('in the corner of a room, it goes onto all three walls', () => {
    const walls = [
      [0, 0],
      [0, -1],
      [1, 0],
    ].map(([x, y]) =>
      new THREE.PlaneGeometry(2, 2)
        .translate(0, 0, -1)
        .rotateX((x * Math.PI) / 2)
        .rotateY((y * Math.PI) / 2),
    );
    const printed = wrapOn(walls, [[0.8, 0.75, 0], BACK], [1, 1]);
    const covered = printed.map((triangles) => measureSticker(triangles, [1, 1], rig.rightHanded).covered);
    expect(Math.min(...covered)).toBeGreaterThan(0.1);
    expect(covered[0] + covered[1] + covered[2]).toBeGreaterThan(0.9);
  });

  test.each([45, 60])('it climbs a ramp of %i°, though the host goes on under it', (degrees) => {
    const angle = (degrees * Math.PI) / 180;
    const ramp = door().rotateY(-angle).translate(0.5, 0, 0);
    const [onHost, onRamp] = wrapOn([door(), ramp], [[0.31, 0.1, 9], BACK], [2, 1]);
    expect(legible([...onHost, ...onRamp], [2, 1])).toBeGreaterThan(0.9);
    const [end] = [0.001, 0.999].flatMap((u) => pointsAt(onRamp, [u, 0.501]));
    expect(end[2]).toBeCloseTo(0.81 * Math.sin(angle), 1);
  });

  test('it steps onto a thin two-sided panel, whichever way that is wound', () => {
    for (const flip of [0, Math.PI]) {
      const panel = new THREE.PlaneGeometry(1, 2).rotateY(flip).translate(0.8, 0, 0.01);
      const [, onPanel] = wrapOn([door(), panel], [[0.01, 0.02, 9], BACK], [2, 1], 'double-sided');
      // The panel starts 0.29 from the label's centre.
      expect(legible(onPanel, [2, 1])).toBeCloseTo(0.71 / 2, 1);
    }
  });

  test('a hit on the very tip of a nose loses little of the image', () => {
    const [triangles] = wrapOn([head(0.12)], [[1e-3, 1e-3, 9], BACK], [1, 0.6]);
    expect(measureSticker(triangles, [1, 0.6], rig.rightHanded).covered).toBeGreaterThan(0.9);
  });
});
