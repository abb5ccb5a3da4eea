import { PickingInfo } from '@babylonjs/core/Collisions/pickingInfo.js';
import { PointerEventTypes, PointerInfo, PointerInfoPre } from '@babylonjs/core/Events/pointerEvents.js';
import { expect, test } from 'vitest';
import { ref } from 'vue';
import * as g from '../support/geometry.js';
import { inBabylon } from '../support/rigs.js';
import { box, moved, slab } from '../support/shapes.js';

const { POINTERDOWN, POINTERMOVE, POINTERUP } = PointerEventTypes;
const CRATE = moved(box(1, 1, 1), [0, 0.5, 0]);

inBabylon((rig) => {
  const { SurfaceDragBehavior } = rig.api;

  /** An event of a pointer that points straight down at x, as an XR controller's would. */
  function send(type, x, event) {
    const scene = rig.scene();
    for (const mesh of scene.meshes) mesh.computeWorldMatrix(true);
    const ray = rig.ray([x, 9, 0.1], [0, -1, 0]);
    const pick = Object.assign(new PickingInfo(), scene.pickWithRay(ray), { ray });
    scene.onPointerObservable.notifyObservers(new PointerInfo(type, { pointerId: 1, ...event }, pick), type);
  }

  function draggable(node, meshes, wrap = (behavior) => behavior) {
    const behavior = wrap(new SurfaceDragBehavior(meshes));
    node.addBehavior(behavior, true);
    const log = [];
    behavior.onDragStartObservable.add(() => log.push('start'));
    behavior.onDragObservable.add(() => log.push('move'));
    behavior.onDragEndObservable.add(({ cancelled }) => log.push(cancelled ? 'cancel' : 'end'));
    return { behavior, log };
  }

  test.each([
    ['as it is', undefined],
    ["in Vue's ref", (behavior) => ref(behavior).value],
  ])('a press on a descendant drags the node, for that pointer alone, %s', (_, wrap) => {
    const root = rig.node();
    rig.mesh(CRATE, { parent: root });
    const { behavior, log } = draggable(root, rig.mesh(slab), wrap);
    send(POINTERDOWN, 3);
    send(POINTERDOWN, 0.2, { button: 2 });
    expect(behavior.dragging).toBe(false);
    send(POINTERDOWN, 0.2);
    send(POINTERMOVE, 2.2);
    for (const type of [POINTERDOWN, POINTERMOVE, POINTERUP]) send(type, 1.9, { pointerId: 2 });
    send(POINTERUP, 2.2, { button: 2 });
    send(POINTERMOVE, 50);
    expect([behavior.dragging, behavior.onSurface]).toEqual([true, false]);
    send(POINTERUP, 50);
    send(POINTERMOVE, 4);
    expect(g.distance(root.position.asArray(), [2, 0, 0])).toBeLessThan(1e-5);
    expect(g.distance(behavior.surface.point.asArray(), [2, 0, 0])).toBeLessThan(1e-5);
    expect(log).toEqual(['start', 'move', 'end']);
  });

  test.each([
    ['cancel()', (behavior) => behavior.cancel(), 'cancel', 0],
    ['enabled = false', (behavior) => Object.assign(behavior, { enabled: false }), 'end', 2],
    ['dispose()', (behavior) => behavior.dispose(), 'end', 2],
    ["the node's disposal", (behavior) => behavior.attachedNode.dispose(), 'end', 2],
    [
      'a release over a GUI',
      () =>
        rig.scene().onPrePointerObservable.notifyObservers(new PointerInfoPre(POINTERUP, { pointerId: 1 }), POINTERUP),
      'end',
      2,
    ],
  ])('%s ends a drag once', (_, stop, ending, x) => {
    const crate = rig.mesh(CRATE);
    const { behavior, log } = draggable(crate, rig.mesh(slab));
    send(POINTERDOWN, 0);
    send(POINTERMOVE, 2);
    stop(behavior);
    send(POINTERMOVE, 3);
    send(POINTERUP, 3);
    expect(log).toEqual(['start', 'move', ending]);
    expect(crate.position.x).toBeCloseTo(x, 5);
  });

  test('the innermost enabled behaviour takes the press', () => {
    const [floor, table] = [rig.mesh(slab), rig.mesh(CRATE)];
    const cup = rig.mesh(CRATE, { parent: table, position: [0, 1, 0], scale: [0.4, 0.4, 0.4] });
    const [outer, inner] = [draggable(table, floor), draggable(cup, [floor, table])];
    for (const enabled of [true, false]) {
      inner.behavior.enabled = enabled;
      send(POINTERDOWN, 0);
      expect([inner.behavior.dragging, outer.behavior.dragging]).toEqual([enabled, !enabled]);
      send(POINTERUP, 0);
    }
  });

  test('bad options are refused at once', () => {
    expect(() => new SurfaceDragBehavior([], { minSlope: 2, maxSlope: 1 })).toThrow(/SurfaceDragBehavior: minSlope/);
    expect(() => new SurfaceDragBehavior(7)).toThrow(/meshes/);
  });
});
