/** The loops that people write today, each on reused objects. */
import * as B from '@babylonjs/core/Maths/math.vector.js';
import * as T from 'three';

const up = new T.Vector3(0, 1, 0);
const one = new T.Vector3(1, 1, 1);
const [position, normal] = [new T.Vector3(), new T.Vector3()];
const [q, spin] = [new T.Quaternion(), new T.Quaternion()];
const matrix = new T.Matrix4();
const dummy = new T.Object3D();

export function threeTightest(out, { positions, normals }) {
  for (let i = 0; 3 * i < normals.length; i++) {
    q.setFromUnitVectors(up, normal.fromArray(normals, 3 * i));
    matrix.compose(position.fromArray(positions, 3 * i), q, one).toArray(out, 16 * i);
  }
}

export function threeTwisted(out, { positions, normals, twists }) {
  for (let i = 0; 3 * i < normals.length; i++) {
    q.setFromUnitVectors(up, normal.fromArray(normals, 3 * i)).multiply(spin.setFromAxisAngle(up, twists[i]));
    matrix.compose(position.fromArray(positions, 3 * i), q, one).toArray(out, 16 * i);
  }
}

export function threeQuaternions(out, { normals }) {
  for (let i = 0; 3 * i < normals.length; i++)
    q.setFromUnitVectors(up, normal.fromArray(normals, 3 * i)).toArray(out, 4 * i);
}

export function threeBatched(mesh, { positions, normals }) {
  for (let i = 0; 3 * i < normals.length; i++) {
    q.setFromUnitVectors(up, normal.fromArray(normals, 3 * i));
    mesh.setMatrixAt(i, matrix.compose(position.fromArray(positions, 3 * i), q, one));
  }
}

export function threeDummy(out, { positions, normals }) {
  for (let i = 0; 3 * i < normals.length; i++) {
    dummy.position.fromArray(positions, 3 * i);
    dummy.quaternion.setFromUnitVectors(up, normal.fromArray(normals, 3 * i));
    dummy.updateMatrix();
    dummy.matrix.toArray(out, 16 * i);
  }
}

const b = { up: B.Vector3.Up(), one: B.Vector3.One(), v: new B.Vector3(), q: new B.Quaternion(), m: new B.Matrix() };

export function babylonLoop(out, { positions, normals }) {
  for (let i = 0; 3 * i < normals.length; i++) {
    B.Quaternion.FromUnitVectorsToRef(b.up, b.v.fromArray(normals, 3 * i), b.q);
    B.Matrix.ComposeToRef(b.one, b.q, b.v.fromArray(positions, 3 * i), b.m).copyToArray(out, 16 * i);
  }
}
