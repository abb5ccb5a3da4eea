/** The placing and instancing calls, with their arguments in Vue's `ref()`, which wraps them in proxies. */
import { PickingInfo } from '@babylonjs/core/Collisions/pickingInfo.js';
import { Ray } from '@babylonjs/core/Culling/ray.js';
import { PointerEventTypes, PointerInfo } from '@babylonjs/core/Events/pointerEvents.js';
import { LOD } from 'three';
import { describe, expect, test } from 'vitest';
import { computed, isProxy } from 'vue';
import * as g from '../support/geometry.js';
import { inEachEngine } from '../support/rigs.js';
import { box, moved, slab } from '../support/shapes.js';
import { threeRig } from '../support/three-rig.js';
import { inRef, MIXES } from '../support/vue.js';

const DOWN = [0, -1, 0];
const near = (v) => v.map((x) => expect.closeTo(x, 4));

inEachEngine((rig) => {
  const { api, vec } = rig;
  const isThree = rig === threeRig;
  const placeOf = (node) => rig.worldOf(node).slice(12, 15);
  const hitAt = (mesh, x = 0.2, z = 0.1) => rig.cast(mesh, [x, 5, z], DOWN);
  const rows = (count) => ({
    positions: Float32Array.from({ length: 3 * count }, (_, i) => (i % 3 ? 0 : i)),
    normals: Float32Array.from({ length: 3 * count }, (_, i) => g.Y[i % 3]),
  });

  test('a ref wraps this engine’s meshes and hits', () => {
    const ground = rig.mesh(slab);
    expect([ground, hitAt(ground)].map(inRef).map(isProxy)).toEqual([true, true]);
  });

  describe.each(MIXES)('with %s in a ref', (_, first, second) => {
    test('lookAlongNormal turns a child of a turned parent', () => {
      const parent = rig.node({ rotation: g.axisAngle(g.Z, 1) });
      const node = first(rig.node({ parent: second(parent) }));
      expect(api.lookAlongNormal(node, second(vec(g.X)))).toBe(node);
      expect(rig.worldOf(node).slice(4, 7)).toEqual(near(g.X));
    });

    test('surfaceFromHit and nearestSurface find the ground', () => {
      const ground = rig.mesh(slab, { position: [0, 1, 0] });
      const hit = first(hitAt(ground));
      for (const { point, normal } of [
        api.surfaceFromHit(hit, second({})),
        api.nearestSurface(first([ground]), second(vec([0.2, 3, 0.1]))),
      ]) {
        expect([point, normal].map(rig.array)).toEqual([near([0.2, 1, 0.1]), near(g.Y)]);
      }
      expect(rig.array(api.decalProjector(hit, second({ size: 1 })).position)).toEqual(near([0.2, 1, 0.1]));
    });

    test('surfaceFromHit fills a result that is passed in', () => {
      const hit = first(hitAt(rig.mesh(slab, { position: [0, 1, 0] })));
      const result = second({ point: vec(g.X), normal: vec(g.X) });
      expect(isThree ? api.surfaceFromHit(hit, {}, result) : api.surfaceFromHitToRef(hit, result)).toBe(result);
      expect([result.point, result.normal].map(rig.array)).toEqual([near([0.2, 1, 0.1]), near(g.Y)]);
    });

    test.each(Object.keys(rig.kinds))('hits, searches and followers find a mesh that is %s', (kind) => {
      const ground = rig.kinds[kind](box(1, 1, 1), { position: [0, 1, 0] });
      const walker = rig.node({ position: [0.2, 3, 0.1] });
      rig.follow(first(walker), second(ground)).step(0);
      const heights = [
        walker.position.y,
        api.surfaceFromHit(first(hitAt(ground))).point.y,
        api.nearestSurface(second(ground), vec([0.2, 3, 0.1])).point.y,
        api.placeOnSurface(first(rig.node()), second(hitAt(ground)), { footprint: [0.2, 0.2] }).position.y,
      ];
      expect(heights).toEqual(near([1.5, 1.5, 1.5, 1.5]));
    });

    test('only one LOD of a model counts', () => {
      const root = rig.node();
      const [fine, coarse] = [1, 2].map((side) => rig.mesh(box(side, side, side), { parent: root }));
      if (isThree) root.add(new LOD().addLevel(second(fine), 0).addLevel(second(coarse), 50));
      else fine.addLODLevel(50, second(coarse));
      expect(api.nearestSurface(first(root), vec([0, 5, 0])).point.y).toBeCloseTo(0.5, 4);
      const walker = rig.node({ position: [0.2, 3, 0.1] });
      rig.follow(walker, first(root)).step(0);
      expect(walker.position.y).toBeCloseTo(0.5, 4);
      api.placeOnSurface(first(root), { point: vec([0, 0, 0]), normal: vec(g.Y) }, { rest: true });
      expect(root.position.y).toBeCloseTo(0.5, 4);
    });

    test('placeOnSurface does not stand a child of the ground on itself', () => {
      const ground = rig.mesh(slab);
      const hit = hitAt(ground);
      const crate = first(rig.mesh(box(1, 0.4, 1), { parent: ground, position: [0.2, 0.1, 0.1] }));
      const options = { meshes: second(ground), footprint: [0.8, 0.8], rest: true };
      expect(api.placeOnSurface(crate, second(hit), options)).toBe(crate);
      expect(placeOf(crate)).toEqual(near([0.2, 0.2, 0.1]));
    });

    test('a hidden root is no part of a model that rests', () => {
      const collider = rig.mesh(box(3, 3, 3));
      if (isThree) collider.material.visible = false;
      else rig.hide(collider);
      rig.mesh(box(1, 1, 1), { parent: collider });
      api.placeOnSurface(first(collider), second(hitAt(rig.mesh(slab))), { rest: true });
      expect(placeOf(collider)[1]).toBeCloseTo(0.5, 4);
    });

    test.each(MIXES)('a walker does not climb itself, with %s of it and its parent proxied to join them', (_, a, b) => {
      const ground = rig.mesh(slab);
      const walker = rig.mesh(box(0.4, 0.4, 0.4));
      const hat = rig.mesh(box(0.4, 0.1, 0.4), { position: [0, 0.3, 0] });
      rig.set(a(walker), { parent: b(ground) });
      rig.set(hat, { parent: a(walker) });
      const { step } = rig.follow(first(walker), second([ground, hat]));
      for (let frame = 0; frame < 5; frame++) expect(step(1 / 60)).toBe(true);
      expect(placeOf(walker)).toEqual(near([0, 0, 0]));
    });

    test('a filter gets the meshes as the app holds them, also in a follower that is in a ref', () => {
      const ground = first(rig.mesh(slab));
      rig.mesh(slab, { parent: ground, position: [0, 0.3, 0] });
      const options = { filter: (mesh) => mesh === ground };
      expect(api.nearestSurface(ground, vec([0, 5, 0]), options).point.y).toBeCloseTo(0, 4);
      const follower = second(rig.follow(rig.node({ position: [0, 2, 0] }), ground, options).follower);
      expect(follower.update(0)).toBe(true);
      expect(follower.surface.point.y).toBeCloseTo(0, 4);
    });

    test('alignInstances shows again what it hid for want of rows', () => {
      const shape = box(1, 1, 1);
      const mesh = isThree ? rig.batched(shape, [{}, {}]) : rig.holder(shape);
      api.alignInstances(first(mesh), second(rows(0)));
      api.alignInstances(second(mesh), first(rows(2)));
      expect(isThree ? mesh.getVisibleAt(1) : mesh.isVisible).toBe(true);
      expect(api.nearestSurface(first(mesh), vec([9, 0, 0])).point.x).toBeCloseTo(3.5, 4);
    });

    test('an edit of the ground is seen, whichever way it is made', () => {
      const ground = rig.mesh(slab);
      if (!isThree) ground.setVerticesData('position', slab.positions, true);
      const { step } = rig.follow(rig.node({ position: [50, 1, 0] }), first(ground));
      expect(step(0)).toBe(false);
      const { positions } = moved(slab, [50, 0, 0]);
      if (isThree) second(ground).geometry.attributes.position.copyArray(positions).needsUpdate = true;
      else second(ground).updateVerticesData('position', Object.assign(ground.getVerticesData('position'), positions));
      expect(step(0)).toBe(true);
    });

    if (isThree) return;

    test('a reticle does not glide onto itself, and its behaviour can be disposed', () => {
      const ground = rig.mesh(slab);
      const reticle = rig.mesh(box(1, 1, 1));
      const behavior = new api.PlaceOnPointerBehavior();
      first(reticle).addBehavior(second(behavior), true);
      const clicks = [];
      first(behavior).onPlaceObservable.add((placement) => clicks.push(placement));
      const pick = Object.assign(new PickingInfo(), { ray: new Ray(vec([1, 5, 2]), vec(DOWN)) });
      for (const type of [PointerEventTypes.POINTERMOVE, PointerEventTypes.POINTERTAP]) {
        rig.scene().onPointerObservable.notifyObservers(new PointerInfo(type, {}, pick), type);
      }
      expect(placeOf(reticle)).toEqual(near([1, 0, 2]));
      expect(clicks.map(({ pickingInfo }) => pickingInfo.pickedMesh === ground)).toEqual([true]);
      first(behavior).dispose();
      expect([reticle.behaviors.length, behavior.attachedNode]).toEqual([0, null]);
    });
  });

  test('watchers see what is written to a placed object, a follower and an instanced mesh', () => {
    const ground = rig.mesh(slab, { position: [0, 1, 0] });
    const node = inRef(rig.node());
    const follower = inRef(rig.follow(rig.node({ position: [0, 3, 0] }), ground).follower);
    const grass = inRef(rig.holder(box(1, 1, 1), 5));
    api.alignInstances(grass, rows(4));
    const shown = [
      () => node.position.y,
      () => +follower.onSurface,
      () => follower.surface.point.y,
      () => (isThree ? grass.count : grass.thinInstanceCount),
    ].map((read) => computed(read));
    expect(shown.map(({ value }) => value)).toEqual([0, 0, 0, 4]);
    api.placeOnSurface(node, hitAt(ground));
    follower.update(0);
    api.alignInstances(grass, rows(2));
    expect(shown.map(({ value }) => value)).toEqual(near([1, 1, 1, 2]));
  });
});
