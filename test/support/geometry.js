/** Plain-array geometry for expected values, on gl-matrix in double precision. */
import { glMatrix, mat4, quat, vec3 } from 'gl-matrix';

glMatrix.setMatrixArrayType(Array);

export const X = [1, 0, 0];
export const Y = [0, 1, 0];
export const Z = [0, 0, 1];
export const AXES = { '+x': X, '-x': [-1, 0, 0], '+y': Y, '-y': [0, -1, 0], '+z': Z, '-z': [0, 0, -1] };

export const times = (v, k) => Array.from(v, (x) => x * k);
export const plus = (a, b) => vec3.add([], a, b);
export const minus = (a, b) => vec3.subtract([], a, b);
export const cross = (a, b) => vec3.cross([], a, b);
export const dot = vec3.dot;
export const length = (v) => Math.hypot(...v);
export const unit = (v) => Array.from(v, (x) => x / length(v));
export const distance = (a, b) => length(minus(a, b));
export const angle = (a, b) => Math.atan2(length(cross(unit(a), unit(b))), dot(unit(a), unit(b)));
/** The unit part of `v` perpendicular to `n`. */
export const tangent = (v, n) => unit(cross(cross(n, v), n));
export const axisAngle = (axis, radians) => quat.setAxisAngle([], unit(axis), radians);
export const turned = (q, v) => vec3.transformQuat([], v, q);
export const largestGap = (a, b) => Math.max(...Array.from(a, (x, i) => Math.abs(x - b[i])));
export const row = (packed, index, width = 3) => Array.from(packed.slice(width * index, width * (index + 1)));
export const rows = (packed, width = 3) =>
  Array.from({ length: packed.length / width }, (_, i) => row(packed, i, width));

/** The angle of the rotation between two quaternions. */
export function quatGap(a, b) {
  const [x, y, z, w] = quat.multiply([], a, quat.conjugate([], b));
  return 2 * Math.atan2(Math.hypot(x, y, z), Math.abs(w));
}

export const compose = ({ position = [0, 0, 0], rotation = [0, 0, 0, 1], scale = [1, 1, 1] }) =>
  mat4.fromRotationTranslationScale([], rotation, position, scale);
export const product = (a, b) => mat4.multiply([], a, b);
export const inverse = (m) => mat4.invert([], m);
export const pointBy = (m, v) => vec3.transformMat4([], v, m);
export const directionBy = (m, v) => [0, 1, 2].map((i) => m[i] * v[0] + m[4 + i] * v[1] + m[8 + i] * v[2]);
export const normalBy = (m, n) => unit(directionBy(mat4.transpose([], inverse(m)), n));
export const originOf = (m) => [m[12], m[13], m[14]];
export const isMirror = (m) => mat4.determinant(m) < 0;
