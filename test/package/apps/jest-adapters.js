import { Vector3 as BabylonVector } from '@babylonjs/core/Maths/math.vector.js';
import * as babylon from 'shortest-arc/babylon';
import * as three from 'shortest-arc/three';
import { Vector3 } from 'three';

test.each([
  ['three', three, Vector3],
  ['Babylon', babylon, BabylonVector],
])('%s', (_, { quaternionFromTo }, Vector) => {
  expect(quaternionFromTo(new Vector(1, 0, 0), new Vector(0, 1, 0)).z).toBeCloseTo(Math.SQRT1_2, 12);
});
