/** Hits that are kept while their mesh moves. Each call must find the same point of the mesh, on the same side. */
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { transformSync } from 'esbuild';
import * as THREE from 'three';
import { expect, test } from 'vitest';
import { decalRig } from '../support/decal-rig.js';
import { docSample } from '../support/doc-sample.js';
import * as g from '../support/geometry.js';
import { poolRig } from '../support/pool-rig.js';
import { inEachEngine } from '../support/rigs.js';
import { box } from '../support/shapes.js';
import { shapeOf } from '../support/stickers.js';

const HALF_TURN = { rotation: g.axisAngle(g.Y, Math.PI) };
const BACK = g.AXES['-z'];
const SHEET = shapeOf(new THREE.PlaneGeometry(2, 2));
const expectNear = (actual, expected) => expect(g.distance(actual, expected), `${actual}`).toBeLessThan(1e-4);

inEachEngine((rig) => {
  const { api } = rig;
  const { extent } = decalRig(rig);

  function withSides(mesh, sides) {
    if (sides === 1) return mesh;
    if (rig.scene) mesh.material = Object.assign(new StandardMaterial('both', rig.scene()), { backFaceCulling: false });
    else mesh.material.side = THREE.DoubleSide;
    return mesh;
  }

  /** The hit, its ray, and the options that pass the ray in three. */
  function keep(mesh, origin, direction) {
    const hit = rig.cast(mesh, origin, direction);
    const ray = hit.ray ?? new THREE.Ray(rig.vec(origin), rig.vec(direction));
    return { hit, ray, options: rig.scene ? {} : { ray } };
  }

  const move = (mesh, transform) => rig.worldOf(rig.set(mesh, transform));
  const normalOf = ({ hit, options }) => rig.array(api.surfaceFromHit(hit, options).normal);

  /** Each expects the hit at (−0.2, 0.1, 1), facing +Z. */
  const CALLS = {
    surfaceFromHit(hit, options) {
      const { point, normal } = api.surfaceFromHit(hit, options);
      expectNear(rig.array(point), [-0.2, 0.1, 1]);
      expectNear(rig.array(normal), g.Z);
    },
    placeOnSurface(hit, options) {
      const world = rig.worldOf(api.placeOnSurface(rig.node(), hit, { ...options, footprint: [0.2, 0.2] }));
      expectNear(g.originOf(world), [-0.2, 0.1, 1]);
      expectNear(g.directionBy(world, g.Y), g.Z);
    },
    createDecal(hit, options) {
      expectNear(extent(api.createDecal(hit, { ...options, size: 0.2, offset: 0.1 }))[1], [-0.1, 0.2, 1.1]);
    },
    moveDecal(hit, options, mesh) {
      const decal = api.createDecal(rig.cast(mesh, [0.1, 9, 0.2], g.AXES['-y']), { size: 0.2, offset: 0.1 });
      expectNear(extent(api.moveDecal(decal, hit, options))[1], [-0.1, 0.2, 1.1]);
    },
    decalsAt(hit, _, mesh) {
      const decal = api.createDecal(rig.cast(mesh, [-0.2, 0.1, 9], BACK), { size: 0.2 });
      expect(api.decalsAt(hit).map((found) => found.decal === decal)).toEqual([true]);
    },
    'DecalPool.add'(hit, options) {
      const pool = poolRig(rig).create({ capacity: 1 });
      pool.add(hit, { ...options, size: 0.2 });
      expectNear(poolRig(rig).triangles(pool)[0].vertices[0].normal, g.Z);
    },
  };
  const SHAPES = { normals: box(2, 2, 2), 'no normals': { ...box(2, 2, 2), normals: undefined } };

  test.each(Object.keys(CALLS))('%s takes a hit on a box that has since turned its back on the ray', (call) => {
    for (const shape of Object.values(SHAPES)) {
      for (const sides of [1, 2]) {
        rig.reset();
        const mesh = withSides(rig.mesh(shape), sides);
        const { hit, options } = keep(mesh, [0.2, 0.1, -5], g.Z);
        move(mesh, HALF_TURN);
        CALLS[call](hit, options, mesh);
      }
    }
  });

  test.each([1, 2])('a hit on a skin of %d sides follows a bone', (sides) => {
    const mesh = withSides(
      rig.skinned(box(2, 2, 2), () => 1),
      sides,
    );
    rig.bend(mesh, { position: [0, 0, -1] });
    const { hit, options } = keep(mesh, [0.2, 0.1, -5], g.Z);
    rig.bend(mesh, { ...HALF_TURN, position: [0, 0, 0] });
    rig.worldOf(mesh);
    CALLS.surfaceFromHit(hit, options);
  });

  test.each([1, -1])('a sheet that was read from side %d keeps it, even turned about the very point', (z) => {
    const mesh = withSides(rig.mesh(SHEET), 2);
    const kept = keep(mesh, [0, 0.3, 5 * z], [0, 0, -z]);
    expectNear(normalOf(kept), [0, 0, z]);
    for (const angle of [1, 2, Math.PI, 5]) {
      move(mesh, { rotation: g.axisAngle(g.Y, angle) });
      expectNear(normalOf(kept), g.times([Math.sin(angle), 0, Math.cos(angle)], z));
    }
  });

  test('the back of a two-sided sheet, and the inside of a room, stay so when they only shift', () => {
    for (const [shape, origin] of [
      [SHEET, [0.2, 0.1, -5]],
      [SHAPES['no normals'], [0.2, 0.1, 0]],
    ]) {
      const mesh = withSides(rig.mesh(shape), 2);
      const kept = keep(mesh, origin, g.Z);
      move(mesh, { position: [3, 1, -8] });
      expectNear(normalOf(kept), BACK);
    }
  });

  test.each([1, 2])('a ray that has since been aimed elsewhere does not flip a box of %d sides', (sides) => {
    const kept = keep(withSides(rig.mesh(box(2, 2, 2)), sides), [0.2, 0.1, -5], g.Z);
    kept.ray.origin.set(4, 0, 5);
    kept.ray.direction.set(0, 0, -1);
    expectNear(normalOf(kept), BACK);
  });

  test("the guide's hotspot stays on a two-sided model that turns", () => {
    const model = withSides(rig.mesh(SHEET, { position: [0, 0, 1] }), 2);
    const given = { ...api, model, scene: rig.scene?.() };
    const sample = docSample(`${rig.scene ? 'babylon' : 'three'}/placing.md`, 'hotspot').replace(/return {.*};$/, '');
    const body = `${transformSync(sample, { loader: 'ts' }).code}; return addHotspot;`;
    const addHotspot = new Function(...Object.keys(given), body)(...Object.values(given));
    const [marker, { hit, ray }] = [rig.node(), keep(model, [0.2, 0.1, -5], g.Z)];
    const returned = addHotspot(marker, hit, ray);
    rig.set(model, HALF_TURN);
    if (rig.scene) rig.frame();
    else returned();
    expectNear(g.originOf(rig.worldOf(marker)), [-0.2, 0.1, 1.05]);
    expectNear(g.directionBy(rig.worldOf(marker), g.Y), g.Z);
  });
});
