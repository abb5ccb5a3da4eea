/** The samples of the guides to placing, run as they are printed. */
import { Quaternion } from '@babylonjs/core/Maths/math.vector.js';
import { Observable } from '@babylonjs/core/Misc/observable.js';
import { Raycaster, Scene } from 'three';
import { expect, test } from 'vitest';
import * as g from '../support/geometry.js';
import { inEachEngine } from '../support/rigs.js';
import { loadedModel, runGuide, runSample } from '../support/run-sample.js';
import { sendPointer } from '../support/send-pointer.js';
import { box, inverted, slab } from '../support/shapes.js';

const { X, Y, Z } = g;
const DOWN = g.AXES['-y'];
const CUBE = box(1, 1, 1);
const SLOPE = g.axisAngle(Z, 0.2);
const NORMAL = g.turned(SLOPE, Y);

inEachEngine((rig) => {
  const run = (name, given) => runGuide(rig, 'placing', name, given);
  const originOf = (node) => g.originOf(rig.worldOf(node));
  const axisOf = (node, axis) => g.directionBy(rig.worldOf(node), axis);
  const expectAxis = (node, axis, direction) => expect(g.angle(axisOf(node, axis), direction)).toBeLessThan(1e-4);
  const expectAt = (node, point) => expect(g.distance(originOf(node), point)).toBeLessThan(1e-4);

  function onSlope() {
    const terrain = rig.mesh(slab, { rotation: SLOPE });
    rig.worldOf(terrain);
    return { model: loadedModel(rig, CUBE, [0, 0.9, 0]), terrain };
  }

  /** The cube rests on the slope, and still faces +Z. */
  function expectResting(model) {
    expect(g.dot(originOf(model), NORMAL)).toBeCloseTo(0.5, 4);
    expectAxis(model, Y, NORMAL);
    expectAxis(model, Z, Z);
  }

  test('a click rests a copy of a loaded model on the slope, facing as it did', async () => {
    const given = onSlope();
    const scene = rig.scene?.() ?? new Scene();
    await run('click', { ...given, scene, raycaster: new Raycaster(rig.vec([3, 9, 0.1]), rig.vec(DOWN)) });
    if (rig.scene)
      for (const type of ['POINTERMOVE', 'POINTERDOWN', 'POINTERUP', 'POINTERTAP']) sendPointer(rig, type, 3);
    const copy = (scene.transformNodes ?? scene.children).at(-1);
    expect(copy).not.toBe(given.model);
    expectResting(copy);
    expectAt(copy, g.plus([3, 3 * Math.tan(0.2), 0.1], g.times(NORMAL, 0.5)));
  });

  test.runIf(!rig.scene)('the opening sample rests the model where the ray hits', async () => {
    const given = onSlope();
    await runSample('placing.md', 'opening', { ...given, raycaster: new Raycaster(rig.vec(Y), rig.vec(DOWN)) });
    expectAt(given.model, g.times(NORMAL, 0.5));
  });

  test('the sample of nearestSurface rests the model on the slope', async () => {
    const given = onSlope();
    await run('snap', given);
    expectResting(given.model);
  });

  test('a picture hangs upright with its back on each wall, and not on the floor', async () => {
    const [model, room] = [loadedModel(rig, box(1, 0.6, 0.1)), rig.mesh(inverted(box(8, 3, 8)))];
    const { hangPicture } = await run('picture', { model });
    for (const towards of ['+x', '-x', '+z', '-z'].map((name) => g.AXES[name])) {
      hangPicture(rig.cast(room, [0, 0.2, 0], towards));
      hangPicture(rig.cast(room, [1, 0, 2], DOWN));
      expectAt(model, g.plus([0, 0.2, 0], g.times(towards, 3.95)));
      expectAxis(model, Z, g.times(towards, -1));
      expectAxis(model, Y, Y);
    }
  });

  test.each([0, 0.4])('a lamp hangs plumb from a ceiling that slopes by %f', async (slope) => {
    const rotation = g.axisAngle(Z, slope);
    const [model, ceiling] = [loadedModel(rig, box(0.2, 1, 0.2)), rig.mesh(box(8, 2, 8), { rotation })];
    (await run('lamp', { model })).hangLamp(rig.cast(ceiling, [0.3, -5, 0.1], Y));
    expectAxis(model, Y, Y);
    expectAxis(model, Z, Z);
    const topCorner = g.plus(originOf(model), [-0.1, 0.5, 0]);
    expect(g.dot(topCorner, g.turned(rotation, Y))).toBeCloseTo(-1, 4);
  });

  test('a plug meets its socket, under a turned and scaled parent', async () => {
    const parent = rig.node({ position: [1, -2, 3], rotation: g.axisAngle([1, 2, 3], 1), scale: [2, 2, 2] });
    const model = rig.set(loadedModel(rig, CUBE), { parent });
    const arm = rig.node({ parent: model, position: [0, 1, 0], rotation: g.axisAngle(X, 0.7) });
    const plug = rig.node({ parent: arm, position: [0.5, 0.1, 0], rotation: g.axisAngle([1, 0, 2], -1.2) });
    const socket = rig.node({
      parent: loadedModel(rig, CUBE, [4, 5, 6]),
      position: X,
      rotation: g.axisAngle([3, 1, 1], 2),
    });
    (await run('dock', { model })).dock(plug, socket);
    expectAt(plug, originOf(socket));
    expectAxis(plug, Y, axisOf(socket, DOWN));
    expectAxis(plug, Z, axisOf(socket, Z));
  });

  test('two clicked faces dock through empty nodes', async () => {
    const [model, other] = [rig.mesh(CUBE), rig.mesh(CUBE, { position: [5, 0, 0] })];
    const onFace = (parent, from, along) => rig.api.placeOnSurface(rig.node({ parent }), rig.cast(parent, from, along));
    (await run('dock', { model })).dock(onFace(model, [-3, 0, 0], X), onFace(other, [5, 3, 0], DOWN));
    expectAt(model, [5, 1, 0]);
    expectAxis(model, X, Y);
  });

  test('a grid snap keeps contact on a ramp', async () => {
    const given = onSlope();
    (await run('grid', given)).snapToGrid(rig.vec([1.8, 1.8 * Math.tan(0.2), -1.1]), 0.5);
    expectResting(given.model);
    expectAt(given.model, g.plus([2, 2 * Math.tan(0.2), -1], g.times(NORMAL, 0.5)));
  });

  test("a WebXR hit gives a model that is straight on every wall, whatever the device's twist", async () => {
    const tree = rig.mesh(CUBE);
    const { onXRFrame, follow } = await run('webxr', { tree, renderer: { xr: { getReferenceSpace: () => ({}) } } });
    const onHitTestResultObservable = new Observable();
    follow?.({ onHitTestResultObservable });
    const position = [1, 2, 3];
    const walls = [X, Z, [-1, 0, 0], [0, 0, -1], [1, 0, 1]].map((axis) => [g.axisAngle(axis, Math.PI / 2), Y]);
    for (const [tip, heading] of [...walls, [g.axisAngle(X, 0), Z], [g.axisAngle(X, Math.PI), Z]]) {
      const rotationQuaternion = Quaternion.FromArray(tip).multiply(Quaternion.FromArray(g.axisAngle(Y, 0.8)));
      const matrix = g.compose({ position, rotation: rotationQuaternion.asArray() });
      onXRFrame?.({ getHitTestResults: () => [{ getPose: () => ({ transform: { matrix } }) }] });
      onHitTestResultObservable.notifyObservers([{ position: rig.vec(position), rotationQuaternion }]);
      expectAt(tree, position);
      expectAxis(tree, Y, g.turned(tip, Y));
      expectAxis(tree, Z, heading);
    }
  });
});
