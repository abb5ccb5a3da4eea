import { lookAlongNormal } from 'shortest-arc/three';
import { Group, Object3D, Vector3 } from 'three';
import { expect, test } from 'vitest';
import { docSample } from '../support/doc-sample.js';
import * as g from '../support/geometry.js';

test("the README's example needs only its imports, and prints what it says", () => {
  const printed = [];
  const given = { lookAlongNormal, Group, Object3D, Vector3, console: { log: (value) => printed.push(value) } };
  new Function(...Object.keys(given), docSample('../README.md', 'first-example'))(...Object.values(given));
  expect(printed).toHaveLength(1);
  expect(g.largestGap(printed[0].toArray(), [0, -1, 0])).toBeLessThan(1e-14);
});
