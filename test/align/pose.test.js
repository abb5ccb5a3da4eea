import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import { Matrix } from '@babylonjs/core/Maths/math.vector.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { expect, onTestFinished, test } from 'vitest';
import * as g from '../support/geometry.js';
import { seeded } from '../support/random.js';
import { chain, inBabylon, inEachEngine } from '../support/rigs.js';
import { box } from '../support/shapes.js';
import { threeRig } from '../support/three-rig.js';

const { X, Y } = g;
const DEGREE = Math.PI / 180;
const POINT = [1, 2, 3];
const anglesOf = ({ rotation }) => [rotation.x, rotation.y, rotation.z];
const place = (rig, node, normal, options) =>
  rig.api.placeOnSurface(node, { point: rig.vec(POINT), normal: rig.vec(normal) }, options);

inEachEngine((rig) => {
  const orders = rig === threeRig ? ['XYZ', 'XZY', 'YXZ', 'YZX', 'ZXY', 'ZYX'] : [undefined];
  const eulerNode = (order) => {
    const node = rig.node();
    if (order) node.rotation.order = order;
    return node;
  };
  const calls = {
    placeOnSurface: (node, normal, options) => place(rig, node, normal, options),
  };
  if (rig === threeRig)
    calls.lookAlongNormal = (node, normal, options) => rig.api.lookAlongNormal(node, rig.vec(normal), options);

  test('lookAlongNormal with keepHeading lets rotation.y turn a node right round', () => {
    const node = rig.node();
    for (let degrees = 10; degrees <= 400; degrees += 10) {
      node.rotation.y += 10 * DEGREE;
      const world = rig.worldOf(rig.api.lookAlongNormal(node, rig.vec(Y), { keepHeading: true }));
      expect(g.largestGap(world, g.compose({ rotation: g.axisAngle(Y, degrees * DEGREE) }))).toBeLessThan(
        rig.tolerance,
      );
    }
  });

  test.each(Object.keys(calls))('%s: an Euler angle that is steered passes 90° and 180°, in any order', (name) => {
    let worst = 0;
    for (const order of orders) {
      for (const [axis, forward] of ['xy', 'yz', 'zx']) {
        const node = eulerNode(order);
        const normal = g.AXES[`+${axis}`];
        const options = { axis: `+${axis}`, forward: `+${forward}`, keepHeading: true };
        for (let degrees = 1; degrees <= 400; degrees++) {
          node.rotation[axis] += DEGREE;
          calls[name](node, normal, options);
          worst = Math.max(worst, g.largestGap(anglesOf(node), g.times(normal, degrees * DEGREE)));
        }
        for (let frame = 0; frame < 4; frame++) {
          node.rotation[axis] = 150 * DEGREE;
          calls[name](node, normal, options);
          worst = Math.max(worst, g.largestGap(anglesOf(node), g.times(normal, 150 * DEGREE)));
        }
      }
    }
    expect(worst).toBeLessThan(1e-9);
  });

  test('any angles stay on a surface that they fit, and stand rightly on any other, at the poles too', () => {
    const random = seeded(31);
    let [moved, missed] = [0, 0];
    for (let i = 0; i < 600; i++) {
      const node = eulerNode(random.pick(orders));
      const angles = [0, 1, 2].map(() => random.pick([random.between(-9, 9), random.pick([-1, 1, 3]) * 90 * DEGREE]));
      node.rotation.set(...angles);
      if (rig === threeRig) {
        place(rig, node, g.directionBy(rig.worldOf(node), Y), { keepHeading: true });
        moved = Math.max(moved, g.largestGap(anglesOf(node), angles));
      }
      const normal = random.pick([random.direction(), random.pick(Object.values(g.AXES))]);
      place(rig, node, normal, { twist: random.pick([0, 1, 90 * DEGREE, -90 * DEGREE]) });
      missed = Math.max(missed, g.angle(g.directionBy(rig.worldOf(node), Y), normal));
    }
    expect(moved).toBeLessThan(1e-9);
    expect(missed).toBeLessThan(rig.tolerance);
  });
});

test.each([true, false])('three: matrixWorldAutoUpdate off, with matrixAutoUpdate %s', (matrixAutoUpdate) => {
  const [rig, random] = [threeRig, seeded(32)];
  const object = rig.node({ parent: chain(rig, random, 2) });
  const child = rig.node({ parent: object });
  Object.assign(object, { matrixAutoUpdate, matrixWorldAutoUpdate: false });
  object.matrixWorld.fromArray(g.compose({ position: [4, 5, 6] }));
  const turned = rig.worldOf(rig.api.lookAlongNormal(object, rig.vec(X)));
  expect(g.distance(g.originOf(turned), [4, 5, 6])).toBeLessThan(1e-9);
  expect(g.angle(g.directionBy(turned, Y), X)).toBeLessThan(1e-9);
  place(rig, object, g.Z);
  for (const world of [[...object.matrixWorld.elements], rig.worldOf(child)]) {
    expect(g.distance(g.originOf(world), POINT)).toBeLessThan(1e-9);
    expect(g.angle(g.directionBy(world, Y), g.Z)).toBeLessThan(1e-9);
  }
});

inBabylon((rig) => {
  const random = seeded(33);
  const addCamera = (scene) => {
    scene.activeCamera = new FreeCamera('eye', rig.vec([7, 8, -9]), scene);
    scene.activeCamera.setTarget(rig.vec([0, 1, 0]));
  };
  const miss = (node) => g.distance(g.originOf(rig.worldOf(place(rig, node, random.direction()))), POINT);

  test.each([false, true])('a billboard is placed at the point (BillboardUseParentOrientation %s)', (flag) => {
    TransformNode.BillboardUseParentOrientation = flag;
    onTestFinished(() => {
      TransformNode.BillboardUseParentOrientation = false;
    });
    const skin = rig.skinned(box(1, 1, 1), () => 1);
    rig.set(rig.bend(skin, random.transform()), random.transform()).computeWorldMatrix(true);
    addCamera(skin.getScene());
    let worst = 0;
    for (let i = 0; i < 80; i++) {
      const pivot = random.pick([undefined, random.direction()]);
      const node = rig.node({ ...random.transform(), pivot, parent: chain(rig, random, i % 3) });
      if (i % 10 === 0) node.attachToBone(skin.skeleton.bones[1], skin);
      node.billboardMode = random.pick([2, 7, 128 + 2, 128 + 7]);
      worst = Math.max(worst, miss(node));
    }
    expect(worst).toBeLessThan(1e-4);
  });

  test('a node at infiniteDistance is placed at the point', () => {
    addCamera(rig.node().getScene());
    for (const depth of [0, 1]) {
      const node = rig.node({ ...random.transform(), parent: chain(rig, random, depth) });
      node.infiniteDistance = true;
      expect(miss(node)).toBeLessThan(1e-4);
    }
  });
});

inBabylon((rig) => {
  test('every change to an ancestor is seen within one frame', () => {
    const random = seeded(34);
    const changes = [
      ...['position', 'rotation', 'scaling'].flatMap((key) =>
        [...'xyz'].map((axis) => (up) => Reflect.set(up[key], axis, up[key][axis] * 1.2 + 0.1)),
      ),
      (up) => up.rotate(rig.vec(random.direction()), 1),
      (up) => Reflect.set(up, 'rotationQuaternion', null),
      (up) => Reflect.set(up, 'scalingDeterminant', random.between(0.5, 2)),
      (up) => Reflect.set(up, 'parent', random.pick([null, chain(rig, random, 1)])),
      (up) => up.setPivotPoint(rig.vec(random.direction())),
      (up) => up.freezeWorldMatrix(),
      (up) => up.computeWorldMatrix(true),
    ];
    let worst = 0;
    for (let i = 0; i < 100; i++) {
      const node = rig.node({ parent: chain(rig, random, 2) });
      const ancestors = [node.parent, node.parent.parent];
      for (let step = 0; step < 3; step++) {
        place(rig, node, X);
        const up = random.pick(ancestors);
        if (!up.isWorldMatrixFrozen) random.pick(changes)(up);
      }
      worst = Math.max(worst, g.distance(g.originOf(rig.worldOf(place(rig, node, Y))), POINT));
    }
    expect(worst).toBeLessThan(1e-4);
  });

  test("a parent's pivot matrix that becomes a pre-transform is seen within one frame", () => {
    const pivot = Matrix.Translation(1, 2, 3);
    const node = rig.node({ parent: rig.node({}).setPivotMatrix(pivot) });
    place(rig, node, X);
    node.parent.setPreTransformMatrix(pivot);
    expect(g.distance(g.originOf(rig.worldOf(place(rig, node, Y))), POINT)).toBeLessThan(1e-4);
  });
});
