/**
 * The same rotation for the GPU. Each string defines `quatFromTo(from, to)`, `mat3FromTo(from, to)` and
 * `quatRotate(q, v)`.
 *
 * `from` lands within 4e-6 rad of `to`. Directions within 1e-6 rad of antiparallel take the half turn about the
 * core's default axis, and a zero direction gives the identity.
 *
 * @module shortest-arc/shaders
 */

// Shaders have no exact products, so the core's slow path cannot be used. For unit a and b, c = a × (a + b) equals a × b,
// but stays perpendicular to a near antiparallel, where a + b is exact. There 1 + d is taken as |c|² / (1 − d).
// Babylon's preprocessor reads shaders by line, so the strings hold one statement a line, and no comment.

/**
 * GLSL ES 3.00. Put it before `main`. It needs `highp` floats, and may be included twice.
 *
 * @example
 * const vertexShader = `${glsl} void main() { vec3 p = quatRotate(quatFromTo(vec3(0, 1, 0), aim), position); … }`;
 */
export const glsl: string = `
#ifndef SHORTEST_ARC
#define SHORTEST_ARC
vec4 quatFromTo(vec3 from, vec3 to) {
  float sizeA = max(max(abs(from.x), abs(from.y)), abs(from.z));
  float sizeB = max(max(abs(to.x), abs(to.y)), abs(to.z));
  vec4 q = vec4(0.0, 0.0, 0.0, 1.0);
  if (sizeA > 0.0 && sizeB > 0.0) {
    vec3 a = normalize(from / sizeA);
    vec3 b = normalize(to / sizeB);
    vec3 c = cross(a, a + b);
    float cc = dot(c, c);
    float d = dot(a, b);
    if (d >= 0.0) {
      q = vec4(c, 1.0 + d);
    } else if (cc > 1e-12) {
      q = vec4(c, cc / (1.0 - d));
    } else if (abs(from.x) > abs(from.z)) {
      q = vec4(-a.y, a.x, 0.0, 0.0);
    } else {
      q = vec4(0.0, -a.z, a.y, 0.0);
    }
  }
  return normalize(q);
}
vec3 quatRotate(vec4 q, vec3 v) {
  vec3 t = 2.0 * cross(q.xyz, v);
  return v + q.w * t + cross(q.xyz, t);
}
mat3 mat3FromTo(vec3 from, vec3 to) {
  vec4 q = quatFromTo(from, to);
  return mat3(quatRotate(q, vec3(1.0, 0.0, 0.0)), quatRotate(q, vec3(0.0, 1.0, 0.0)), quatRotate(q, vec3(0.0, 0.0, 1.0)));
}
#endif
`;

/** WGSL. Put it once, anywhere at the top level of a module. */
export const wgsl: string = `
fn quatFromTo(source: vec3f, goal: vec3f) -> vec4f {
  let sizeA = max(max(abs(source.x), abs(source.y)), abs(source.z));
  let sizeB = max(max(abs(goal.x), abs(goal.y)), abs(goal.z));
  var q = vec4f(0.0, 0.0, 0.0, 1.0);
  if (sizeA > 0.0 && sizeB > 0.0) {
    let a = normalize(source / sizeA);
    let b = normalize(goal / sizeB);
    let c = cross(a, a + b);
    let cc = dot(c, c);
    let d = dot(a, b);
    if (d >= 0.0) {
      q = vec4f(c, 1.0 + d);
    } else if (cc > 1e-12) {
      q = vec4f(c, cc / (1.0 - d));
    } else if (abs(source.x) > abs(source.z)) {
      q = vec4f(-a.y, a.x, 0.0, 0.0);
    } else {
      q = vec4f(0.0, -a.z, a.y, 0.0);
    }
  }
  return normalize(q);
}
fn quatRotate(q: vec4f, v: vec3f) -> vec3f {
  let t = 2.0 * cross(q.xyz, v);
  return v + q.w * t + cross(q.xyz, t);
}
fn mat3FromTo(source: vec3f, goal: vec3f) -> mat3x3f {
  let q = quatFromTo(source, goal);
  return mat3x3f(quatRotate(q, vec3f(1.0, 0.0, 0.0)), quatRotate(q, vec3f(0.0, 1.0, 0.0)), quatRotate(q, vec3f(0.0, 0.0, 1.0)));
}
`;
