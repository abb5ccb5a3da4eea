/** Runs the samples of docs/core.md as they are written. */
import { transformSync } from 'esbuild';
import { mat4, quat, vec3 } from 'gl-matrix';
import * as core from 'shortest-arc';
import { expect, test } from 'vitest';
import { docSample } from '../support/doc-sample.js';
import * as g from '../support/geometry.js';

function run(name) {
  const imports = { ...core, mat4, quat, vec3 };
  const { code } = transformSync(docSample('core.md', name), { loader: 'ts' });
  return new Function(...Object.keys(imports), code)(...Object.values(imports));
}

test('from one direction to another', () => {
  const { matrix, flip, standing } = run('from-to');
  expect(g.angle(vec3.transformMat4([], g.Y, matrix), g.X)).toBeLessThan(1e-6);
  expect(g.largestGap(vec3.transformQuat([], [1, 2, 3], flip), [1, -2, -3])).toBeLessThan(1e-6);
  expect(g.angle(vec3.transformQuat([], g.Y, standing), [Math.sin(0.4), Math.cos(0.4), 0])).toBeLessThan(1e-6);
  expect(g.angle(vec3.transformQuat([], g.Z, standing), [0, 0, -1])).toBeLessThan(1e-6);
});

test('the turret takes π / 2 seconds to reach a target straight behind it', () => {
  const { track } = run('turret');
  const onTarget = Array.from({ length: 20 }, () => track([0, 0, -7], 0.1));
  expect(onTarget.indexOf(true) + 1).toBe(Math.ceil(Math.PI / 2 / 0.1));
  expect(onTarget.at(-1)).toBe(true);
});

test.each([-3, 0.7, 3])('a roll of %d is found under a swing, for q and −q', (roll) => {
  const { rollOf } = run('swing-twist');
  const rotation = quat.multiply([], g.axisAngle([1, 0, 2], 1.2), g.axisAngle(g.Y, roll));
  expect(rollOf(rotation)).toBeCloseTo(roll, 5);
  expect(rollOf(quat.scale([], rotation, -1))).toBeCloseTo(roll, 5);
});

test('the tangent frame lies in the stretched surface', () => {
  const { normal, tangent, bitangent } = run('tangent-frame');
  // The surface held (1, −1, 0) and (0, 0, 1) before it was stretched.
  for (const inSurface of [[4, -1, 0], g.Z, tangent, bitangent]) expect(g.dot(inSurface, normal)).toBeCloseTo(0, 6);
  for (const axis of [normal, tangent, bitangent]) expect(g.length(axis)).toBeCloseTo(1, 6);
});
