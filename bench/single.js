/** The calls on arrays and on the engines' vectors. */
import * as B from '@babylonjs/core/Maths/math.vector.js';
import { mat3, mat4, quat, vec3 } from 'gl-matrix';
import * as core from 'shortest-arc';
import * as babylon from 'shortest-arc/babylon';
import * as three from 'shortest-arc/three';
import * as T from 'three';
import { compose } from '../test/support/geometry.js';
import { seeded } from '../test/support/random.js';
import { COUNT, compare, directions } from './calls.js';
import { heading } from './measure.js';

const random = seeded(3);
// Every result is kept, so that no work can be dropped.
const arrays = (length) => directions.map(() => Array.from({ length }, () => 0.5));
const [triples, quats, twists, mat3s, mat4s] = [3, 4, 4, 9, 16].map(arrays);
const angles = new Float64Array(COUNT);
const transforms = directions.map(random.transform);
const rotations = transforms.map(({ rotation }) => rotation);
const matrices = transforms.map(compose);
const [q, v, w, m] = [[0.5, 0.5, 0.5, 0.5], [0.5, 0.5, 0.5], [0.5, 0.5, 0.5], mat3s.at(-1)];
const facing = { heading: [0.6, 0, 0.8] };
const [X, Y] = [Array.from(Float64Array.of(1, 0, 0)), Array.from(Float64Array.of(0, 1, 0))];

const unit = directions.map((d) => new T.Vector3(...d));
const long = unit.map((d) => d.clone().multiplyScalar(random.between(0.1, 10)));
const threeQuats = unit.map(() => new T.Quaternion(0.5));
const threeMatrices = unit.map(() => new T.Matrix4());
const [a, b, turn, up] = [new T.Vector3(), new T.Vector3(), new T.Quaternion(), new T.Vector3(0, 1, 0)];
const basis = new T.Matrix4();
const threeFacing = { heading: new T.Vector3(...facing.heading) };

const vectors = directions.map((d) => new B.Vector3(...d));
const babylonQuats = unit.map(() => new B.Quaternion(0.5));
const babylonMatrices = unit.map(() => new B.Matrix());
const babylonUp = B.Vector3.Up();
const [side, ahead, babylonBasis] = [new B.Vector3(), new B.Vector3(), new B.Matrix()];
const babylonFacing = { heading: new B.Vector3(...facing.heading) };

heading('One call on plain arrays, beside gl-matrix');
compare(
  'quatFromTo',
  'rotationTo',
  () => {
    for (let i = 0; i < COUNT; i++) core.quatFromTo(quats[i], directions[i], directions[i + 1]);
  },
  () => {
    for (let i = 0; i < COUNT; i++) quat.rotationTo(quats[i], directions[i], directions[i + 1]);
  },
  1.6,
);
compare(
  'mat3FromTo',
  'rotationTo, then fromQuat',
  () => {
    for (let i = 0; i < COUNT; i++) core.mat3FromTo(mat3s[i], directions[i], directions[i + 1]);
  },
  () => {
    for (let i = 0; i < COUNT; i++) mat3.fromQuat(mat3s[i], quat.rotationTo(q, directions[i], directions[i + 1]));
  },
  1.2,
);
compare(
  'mat4FromTo',
  'rotationTo, then fromQuat',
  () => {
    for (let i = 0; i < COUNT; i++) core.mat4FromTo(mat4s[i], directions[i], directions[i + 1]);
  },
  () => {
    for (let i = 0; i < COUNT; i++) mat4.fromQuat(mat4s[i], quat.rotationTo(q, directions[i], directions[i + 1]));
  },
  1.2,
);
compare(
  'quatLookAlong',
  'rotationTo from +Y',
  () => {
    for (let i = 0; i < COUNT; i++) core.quatLookAlong(quats[i], directions[i]);
  },
  () => {
    for (let i = 0; i < COUNT; i++) quat.rotationTo(quats[i], Y, directions[i]);
  },
  1.5,
);
compare(
  'quatLookAlong with a heading',
  'two cross products, mat3.set and fromMat3',
  () => {
    for (let i = 0; i < COUNT; i++) core.quatLookAlong(quats[i], directions[i], facing);
  },
  () => {
    for (let i = 0; i < COUNT; i++) {
      const y = directions[i];
      const x = vec3.normalize(v, vec3.cross(v, y, facing.heading));
      const z = vec3.cross(w, x, y);
      quat.fromMat3(quats[i], mat3.set(m, x[0], x[1], x[2], y[0], y[1], y[2], z[0], z[1], z[2]));
    }
  },
  2,
);
compare(
  'angleBetween',
  'angle',
  () => {
    for (let i = 0; i < COUNT; i++) angles[i] = core.angleBetween(directions[i], directions[i + 1]);
  },
  () => {
    for (let i = 0; i < COUNT; i++) angles[i] = vec3.angle(directions[i], directions[i + 1]);
  },
);
compare(
  'orthogonal',
  'cross with an axis, then normalize',
  () => {
    for (let i = 0; i < COUNT; i++) core.orthogonal(triples[i], directions[i]);
  },
  () => {
    for (let i = 0; i < COUNT; i++)
      vec3.normalize(triples[i], vec3.cross(v, directions[i], Math.abs(directions[i][0]) < 0.9 ? X : Y));
  },
);
compare(
  'rotateTowards',
  'angle, then slerp',
  () => {
    for (let i = 0; i < COUNT; i++) core.rotateTowards(triples[i], directions[i], directions[i + 1], 0.1);
  },
  () => {
    for (let i = 0; i < COUNT; i++) {
      const part = Math.min(1, 0.1 / vec3.angle(directions[i], directions[i + 1]));
      vec3.slerp(triples[i], directions[i], directions[i + 1], part);
    }
  },
);
compare(
  'swingTwist',
  'project, normalize and multiply',
  () => {
    for (let i = 0; i < COUNT; i++) core.swingTwist(quats[i], twists[i], rotations[i], directions[i]);
  },
  () => {
    for (let i = 0; i < COUNT; i++) {
      vec3.scale(q, directions[i], vec3.dot(rotations[i], directions[i]));
      q[3] = rotations[i][3];
      quat.multiply(quats[i], rotations[i], quat.conjugate(q, quat.normalize(twists[i], q)));
    }
  },
);
compare(
  'transformNormal',
  'normalFromMat4, transformMat3 and normalize',
  () => {
    for (let i = 0; i < COUNT; i++) core.transformNormal(triples[i], directions[i], matrices[i]);
  },
  () => {
    for (let i = 0; i < COUNT; i++)
      vec3.normalize(triples[i], vec3.transformMat3(v, directions[i], mat3.normalFromMat4(m, matrices[i])));
  },
);

heading("One call on three's vectors");
compare(
  'quaternionFromTo',
  'bare setFromUnitVectors',
  () => {
    for (let i = 0; i < COUNT; i++) three.quaternionFromTo(unit[i], unit[i + 1], threeQuats[i]);
  },
  () => {
    for (let i = 0; i < COUNT; i++) threeQuats[i].setFromUnitVectors(unit[i], unit[i + 1]);
  },
  1.5,
);
compare(
  'quaternionFromTo, any length',
  'normalize, then setFromUnitVectors',
  () => {
    for (let i = 0; i < COUNT; i++) three.quaternionFromTo(long[i], long[i + 1], threeQuats[i]);
  },
  () => {
    for (let i = 0; i < COUNT; i++)
      threeQuats[i].setFromUnitVectors(a.copy(long[i]).normalize(), b.copy(long[i + 1]).normalize());
  },
  1,
);
compare(
  'matrixFromTo',
  'setFromUnitVectors, then makeRotationFromQuaternion',
  () => {
    for (let i = 0; i < COUNT; i++) three.matrixFromTo(unit[i], unit[i + 1], threeMatrices[i]);
  },
  () => {
    for (let i = 0; i < COUNT; i++)
      threeMatrices[i].makeRotationFromQuaternion(turn.setFromUnitVectors(unit[i], unit[i + 1]));
  },
  1.1,
);
compare(
  'quaternionLookAlong',
  'setFromUnitVectors from +Y',
  () => {
    for (let i = 0; i < COUNT; i++) three.quaternionLookAlong(unit[i], undefined, threeQuats[i]);
  },
  () => {
    for (let i = 0; i < COUNT; i++) threeQuats[i].setFromUnitVectors(up, unit[i]);
  },
  1.5,
);
compare(
  'quaternionLookAlong with a heading',
  'two cross products, makeBasis and setFromRotationMatrix',
  () => {
    for (let i = 0; i < COUNT; i++) three.quaternionLookAlong(unit[i], threeFacing, threeQuats[i]);
  },
  () => {
    for (let i = 0; i < COUNT; i++) {
      a.crossVectors(unit[i], threeFacing.heading).normalize();
      threeQuats[i].setFromRotationMatrix(basis.makeBasis(a, unit[i], b.crossVectors(a, unit[i])));
    }
  },
  2,
);

heading("One call on Babylon's vectors");
compare(
  'quaternionFromToRef',
  'FromUnitVectorsToRef',
  () => {
    for (let i = 0; i < COUNT; i++) babylon.quaternionFromToRef(vectors[i], vectors[i + 1], babylonQuats[i]);
  },
  () => {
    for (let i = 0; i < COUNT; i++) B.Quaternion.FromUnitVectorsToRef(vectors[i], vectors[i + 1], babylonQuats[i]);
  },
  1,
);
compare(
  'matrixFromToRef',
  'RotationAlignToRef',
  () => {
    for (let i = 0; i < COUNT; i++) babylon.matrixFromToRef(vectors[i], vectors[i + 1], babylonMatrices[i]);
  },
  () => {
    for (let i = 0; i < COUNT; i++) B.Matrix.RotationAlignToRef(vectors[i], vectors[i + 1], babylonMatrices[i]);
  },
  1.5,
);
compare(
  'quaternionLookAlongToRef',
  'FromUnitVectorsToRef from +Y',
  () => {
    for (let i = 0; i < COUNT; i++) babylon.quaternionLookAlongToRef(vectors[i], babylonQuats[i]);
  },
  () => {
    for (let i = 0; i < COUNT; i++) B.Quaternion.FromUnitVectorsToRef(babylonUp, vectors[i], babylonQuats[i]);
  },
  1.5,
);
compare(
  'quaternionLookAlongToRef with a heading',
  'two cross products, FromXYZAxesToRef and FromRotationMatrixToRef',
  () => {
    for (let i = 0; i < COUNT; i++) babylon.quaternionLookAlongToRef(vectors[i], babylonQuats[i], babylonFacing);
  },
  () => {
    for (let i = 0; i < COUNT; i++) {
      B.Vector3.CrossToRef(vectors[i], babylonFacing.heading, side).normalize();
      B.Vector3.CrossToRef(side, vectors[i], ahead);
      B.Matrix.FromXYZAxesToRef(side, vectors[i], ahead, babylonBasis);
      B.Quaternion.FromRotationMatrixToRef(babylonBasis, babylonQuats[i]);
    }
  },
  2,
);
