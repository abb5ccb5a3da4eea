import * as B from '@babylonjs/core/Maths/math.vector.js';
import { quaternionFromToRef } from 'shortest-arc/babylon';
import { quaternionFromTo } from 'shortest-arc/three';
import * as T from 'three';
import { seeded } from '../test/support/random.js';
import { figure, heading, time, verdict } from './measure.js';

const COUNT = 4096;
const random = seeded(2);
const directions = Array.from({ length: COUNT + 1 }, random.direction);
const unit = directions.map((v) => new T.Vector3(...v));
const long = unit.map((v) => v.clone().multiplyScalar(random.between(0.1, 10)));
const babylonUnit = directions.map((v) => new B.Vector3(...v));
// Every result is kept, so that no work can be dropped.
const results = unit.map(() => new T.Quaternion(0.5));
const babylonResults = unit.map(() => new B.Quaternion(0.5));
const [a, b] = [new T.Vector3(), new T.Vector3()];

const ms = time({
  "three's bare call"() {
    for (let i = 0; i < COUNT; i++) results[i].setFromUnitVectors(unit[i], unit[i + 1]);
  },
  'ours in three'() {
    for (let i = 0; i < COUNT; i++) quaternionFromTo(unit[i], unit[i + 1], results[i]);
  },
  "three's normalise, then call"() {
    for (let i = 0; i < COUNT; i++)
      results[i].setFromUnitVectors(a.copy(long[i]).normalize(), b.copy(long[i + 1]).normalize());
  },
  'ours in three, any length'() {
    for (let i = 0; i < COUNT; i++) quaternionFromTo(long[i], long[i + 1], results[i]);
  },
  "Babylon's call"() {
    for (let i = 0; i < COUNT; i++)
      B.Quaternion.FromUnitVectorsToRef(babylonUnit[i], babylonUnit[i + 1], babylonResults[i]);
  },
  'ours in Babylon'() {
    for (let i = 0; i < COUNT; i++) quaternionFromToRef(babylonUnit[i], babylonUnit[i + 1], babylonResults[i]);
  },
});

heading('One quaternionFromTo, on uniform pairs');
for (const [name, value] of Object.entries(ms)) figure(name, (value * 1e6) / COUNT, 'ns');
verdict('against FromUnitVectorsToRef', ms['ours in Babylon'] / ms["Babylon's call"], '× the time', { most: 1 });
verdict(
  'against normalise, then setFromUnitVectors',
  ms['ours in three, any length'] / ms["three's normalise, then call"],
  '× the time',
  { most: 1 },
);
verdict('against bare setFromUnitVectors', ms['ours in three'] / ms["three's bare call"], '× the time', { most: 1.5 });
