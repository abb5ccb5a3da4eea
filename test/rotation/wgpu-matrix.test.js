import { mat3FromTo, mat4FromTo, quatFromTo } from 'shortest-arc';
import { expect, test } from 'vitest';
import { mat3, mat4, quat, vec3 } from 'wgpu-matrix';
import { docSample } from '../support/doc-sample.js';
import * as g from '../support/geometry.js';

const to = [1, 2, 3];
const miss = (turned) => g.angle([...turned], to);

test('the guide’s recipe gives wgpu-matrix a mat3 that is right, where mat3FromTo does not', () => {
  const { padded } = new Function('quatFromTo', 'mat3', 'quat', docSample('core.md', 'padded-mat3'))(
    quatFromTo,
    mat3,
    quat,
  );
  expect(miss(vec3.transformMat3(g.Y, padded))).toBeLessThan(1e-6);
  const axis = g.cross(g.Y, to);
  expect(g.largestGap(vec3.transformMat3(axis, padded), axis)).toBeLessThan(1e-6);
  expect(miss(vec3.transformMat3(g.Y, mat3FromTo(mat3.create(), g.Y, to)))).toBeGreaterThan(0.5);
});

test('its mat4 needs no recipe', () => {
  expect(miss(vec3.transformMat4(g.Y, mat4FromTo(mat4.create(), g.Y, to)))).toBeLessThan(1e-6);
});
