import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import { PickingInfo } from '@babylonjs/core/Collisions/pickingInfo.js';
import { Ray } from '@babylonjs/core/Culling/ray.js';
import { PointerEventTypes, PointerInfo } from '@babylonjs/core/Events/pointerEvents.js';
import { Viewport } from '@babylonjs/core/Maths/math.viewport.js';
import { Logger } from '@babylonjs/core/Misc/logger.js';
import { ScenePerformancePriority } from '@babylonjs/core/scene.js';
import { expect, test, vi } from 'vitest';
import * as g from '../support/geometry.js';
import { inBabylon } from '../support/rigs.js';
import { box, slab, sphere } from '../support/shapes.js';

const { Y, Z } = g;
const DOWN = [0, -1, 0];
const SLOPE = g.axisAngle(Z, 0.5);
const { POINTERMOVE, POINTERTAP } = PointerEventTypes;

inBabylon((rig) => {
  const { PlaceOnPointerBehavior, placeOnSurface } = rig.api;
  const { vec } = rig;

  /** Sends an event at the middle of the view, where the camera looks down at the origin. */
  function pointer(type, button = 0) {
    const scene = rig.scene();
    scene.pointerX = scene.getEngine().getRenderWidth() / 2;
    scene.pointerY = scene.getEngine().getRenderHeight() / 2;
    scene.onPointerObservable.notifyObservers(new PointerInfo(type, { button }, new PickingInfo()), type);
  }

  test('a reticle glides under the pointer, hides on a miss, and reports clicks', () => {
    const ground = rig.mesh(slab, { rotation: SLOPE });
    const behavior = new PlaceOnPointerBehavior({ offset: 0.1 });
    const reticle = rig.mesh(box(1, 1, 1)).addBehavior(behavior, true);
    const clicks = [];
    behavior.onPlaceObservable.add((placement) => clicks.push(placement));
    rig.frame();
    expect(reticle.isEnabled()).toBe(false);
    for (const type of ['POINTERMOVE', 'POINTERDOWN', 'POINTERTAP', 'POINTERDOUBLETAP'])
      pointer(PointerEventTypes[type]);
    pointer(PointerEventTypes.POINTERTAP, 2);
    expect(reticle.isEnabled()).toBe(true);
    expect(g.distance(reticle.position.asArray(), g.times(g.turned(SLOPE, Y), 0.1))).toBeLessThan(1e-3);
    expect(clicks.map(({ pickingInfo }) => pickingInfo.pickedMesh === ground)).toEqual([true, true]);

    rig.scene().activeCamera.position.z += 2;
    rig.frame();
    expect(reticle.position.z).toBeCloseTo(2, 3);
    expect(clicks[0].point.length()).toBeLessThan(1e-3);
    rig.scene().activeCamera.position.z += 50;
    rig.frame();
    pointer(PointerEventTypes.POINTERTAP);
    expect([reticle.isEnabled(), behavior.onSurface, clicks.length]).toEqual([false, false, 2]);
    reticle.removeBehavior(behavior);
    expect(reticle.isEnabled()).toBe(true);
  });

  function send(type, event, ray) {
    const info = new PointerInfo(type, event, Object.assign(new PickingInfo(), { ray }));
    rig.scene().onPointerObservable.notifyObservers(info, type);
  }
  const aim = (pointerId, origin, direction, type = POINTERMOVE) =>
    send(type, { pointerId, pointerType: 'xr' }, new Ray(vec(origin), vec(direction)));

  function preview(options) {
    const behavior = new PlaceOnPointerBehavior(options);
    const clicks = [];
    behavior.onPlaceObservable.add((placement) => clicks.push(placement));
    return { clicks, node: rig.mesh(box(1, 1, 1)).addBehavior(behavior, true) };
  }

  test.each([{ pointerType: 'mouse' }, { target: {} }])('the ray is that of cameraToUseForPointers: %o', (event) => {
    const scene = rig.scene();
    const map = new FreeCamera('map', vec([7, 50, 0]), scene);
    map.setTarget(vec([7, 0, 0.01]));
    map.viewport = new Viewport(0.8, 0.8, 0.2, 0.2);
    scene.cameraToUseForPointers = scene.activeCamera;
    scene.activeCameras = [scene.activeCamera, map];
    const { node } = preview({ meshes: rig.mesh(slab) });
    rig.frame();
    scene.pointerX = scene.getEngine().getRenderWidth() / 2;
    scene.pointerY = scene.getEngine().getRenderHeight() / 2;
    // What Babylon hands out under skipPointerMovePicking.
    send(POINTERMOVE, event, scene.createPickingRay(scene.pointerX, scene.pointerY, null, map));
    rig.frame();
    expect([node.isEnabled(), node.position.length() < 1e-3]).toEqual([true, true]);
  });

  test('of two controllers it stays with one that points at the ground', () => {
    const { node, clicks } = preview({ meshes: rig.mesh(slab) });
    const frame = (left, right) => {
      if (left) aim(1, [1, 2, 0], left);
      if (right) aim(2, [2, 2, 0], right);
      rig.frame();
      return node.isEnabled() && Math.round(node.position.x);
    };
    expect([frame(DOWN, Y), frame(DOWN, DOWN), frame(Y, DOWN), frame(DOWN, DOWN)]).toEqual([1, 1, 2, 2]);
    aim(1, [1, 2, 0], Y, POINTERTAP);
    aim(1, [1, 2, 0], DOWN, POINTERTAP);
    expect([clicks.length, frame(DOWN, DOWN)]).toEqual([1, 1]);
    // The first is put away.
    expect([frame(null, DOWN), frame(null, DOWN), frame(null, Y)].slice(1)).toEqual([2, false]);
  });

  test.each(['plain', 'unindexed', 'instanced', 'instance'])(
    'a click on %s ground gives Babylon’s own pick',
    (kind) => {
      const ground = rig.kinds[kind](sphere(8), { scale: [2, 1, -3] });
      const { clicks } = preview({ meshes: ground });
      aim(1, [0.3, 5, 0.4], DOWN, POINTERTAP);
      const [ours, theirs] = [clicks[0].pickingInfo, rig.cast(ground, [0.3, 5, 0.4], DOWN)];
      expect(ours.pickedMesh).toBe(theirs.pickedMesh);
      for (const key of ['faceId', 'subMeshId', 'thinInstanceIndex', 'bu', 'bv', 'distance']) {
        expect(ours[key], key).toBeCloseTo(theirs[key], 4);
      }
    },
  );

  test('the preview rests on its footprint, and so does what a click places', () => {
    const ground = rig.mesh(slab);
    rig.mesh(box(1, 0.4, 9), { position: [1, 0, 0] }).isPickable = false;
    const kerb = rig.mesh(box(1, 0.2, 9), { position: [-1, 0, 0] });
    const { node, clicks } = preview({
      footprint: [1.2, 1],
      rest: true,
      filter: (mesh) => [ground, kerb].includes(mesh),
    });
    aim(1, [0, 5, 0], DOWN, POINTERTAP);
    const normal = g.unit([0.1, 1.2, 0]);
    expect(g.distance(node.position.asArray(), g.plus([0, 0.05, 0], g.times(normal, 0.5)))).toBeLessThan(0.01);
    expect(g.angle(clicks[0].normal.asArray(), normal)).toBeLessThan(1e-3);
    expect(placeOnSurface(rig.node(), clicks[0], { footprint: [1, 1] }).position.y).toBeCloseTo(0, 5);
  });

  test('ground that a performance priority made unpickable is reported once', () => {
    rig.scene().performancePriority = ScenePerformancePriority.Intermediate;
    const root = rig.node();
    rig.mesh(slab, { parent: root });
    const warn = vi.spyOn(Logger, 'Warn');
    const [under, named] = [preview({ meshes: root }), preview({ meshes: root.getChildMeshes() })];
    for (let i = 0; i < 3; i++) aim(1, [0, 5, 0], DOWN);
    expect([under.node.isEnabled(), named.node.isEnabled()]).toEqual([false, true]);
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/performancePriority.*isPickable/)]]);
    warn.mockRestore();
  });

  test('bad options are errors at once', () => {
    for (const bad of [{ meshes: 'ground' }, { meshes: null }, { footprint: [-1, 1] }, { rest: 1 }, { filter: true }]) {
      expect(() => new PlaceOnPointerBehavior(bad)).toThrow(`PlaceOnPointerBehavior: ${Object.keys(bad)[0]}`);
    }
  });
});
