/** The samples of the guides to dragging that need no browser, run as they are printed. */
import { Raycaster } from 'three';
import { expect, test } from 'vitest';
import * as g from '../support/geometry.js';
import { inBabylon, inEachEngine } from '../support/rigs.js';
import { loadedModel, runGuide, runSample } from '../support/run-sample.js';
import { sendPointer } from '../support/send-pointer.js';
import { box, moved, slab } from '../support/shapes.js';
import { threeRig } from '../support/three-rig.js';

const DOWN = g.AXES['-y'];
const CRATE = moved(box(1, 1, 1), [0, 0.5, 0]);

const setUp = (rig) => ({ model: loadedModel(rig, CRATE), terrain: rig.mesh(slab) });
const expectAt = (rig, node, x) => expect(g.distance(g.originOf(rig.worldOf(node)), [x, 0, 0])).toBeLessThan(1e-4);

test('the opening sample drags a model by the point that was pressed, and puts it back', async () => {
  const given = setUp(threeRig);
  const raycaster = new Raycaster(threeRig.vec([0.2, 9, 0.1]), threeRig.vec(DOWN));
  const { onPointerMove, onEscape } = await runSample('dragging.md', 'opening', { ...given, raycaster });
  raycaster.ray.origin.x += 3;
  onPointerMove();
  expectAt(threeRig, given.model, 3);
  onEscape();
  expectAt(threeRig, given.model, 0);
});

inBabylon((rig) => {
  function dragBetween(from, to) {
    sendPointer(rig, 'POINTERDOWN', from);
    for (const type of ['POINTERMOVE', 'POINTERUP']) sendPointer(rig, type, to);
  }

  test('the behaviour drags a loaded model', async () => {
    const given = setUp(rig);
    await runGuide(rig, 'dragging', 'behavior', given);
    dragBetween(0.2, 3.2);
    expectAt(rig, given.model, 3);
  });

  test('drags are undone, the last first', async () => {
    const given = setUp(rig);
    const { undo } = await runGuide(rig, 'dragging', 'undo', given);
    dragBetween(0.2, 3.2);
    dragBetween(3, -2);
    for (const x of [-2, 3, 0, 0]) {
      expectAt(rig, given.model, x);
      undo();
    }
  });
});

inEachEngine((rig) => {
  test('a prop waits before another, and goes on beyond it', async () => {
    const { model, terrain } = setUp(rig);
    const props = [model, loadedModel(rig, CRATE, [3, 0, 0])];
    const { updateIfFree, makeDraggable } = await runGuide(rig, 'dragging', 'overlap', { terrain });
    const drag = new rig.api.SurfaceDrag(model, terrain, rig.vec([0, 1, 0.1]));
    if (rig.scene) {
      makeDraggable(model, props);
      sendPointer(rig, 'POINTERDOWN', 0);
    }
    const pointer = [2.5, 1.9, 2.1, 3.9, 4.1];
    for (const [i, expected] of [0, 1.9, 1.9, 1.9, 4.1].entries()) {
      if (rig.scene) sendPointer(rig, 'POINTERMOVE', pointer[i]);
      else updateIfFree(drag, rig.ray([pointer[i], 9, 0.1], DOWN), props);
      expectAt(rig, model, expected);
    }
  });
});
