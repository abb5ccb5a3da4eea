/**
 * The functions of `shortest-arc/shaders` as TSL nodes, for both back ends of `WebGPURenderer`.
 *
 * @module shortest-arc/three/tsl
 */
import { abs, cross, dot, Fn, mat3, max, normalize, select, vec3, vec4 } from 'three/tsl';
import type { Node } from 'three/webgpu';

/** A node of three components. */
export type Vec3Node = Node<'vec3'>;
/** A node of four components. */
export type Vec4Node = Node<'vec4'>;
/** A 3×3 matrix node. */
export type Mat3Node = Node<'mat3'>;

function maxAbsComponent(v: Vec3Node): Node<'float'> {
  return max(max(abs(v.x), abs(v.y)), abs(v.z));
}

/** q = normalize(a × b, 1 + a · b). At obtuse angles 1 + a · b cancels, so it is found as |a × b|² / (1 − a · b). */
function arc([from, to]: [Vec3Node, Vec3Node]): Vec4Node {
  const sizeA = maxAbsComponent(from).toVar();
  const sizeB = maxAbsComponent(to).toVar();
  const a = normalize(from.div(sizeA)).toVar();
  const b = normalize(to.div(sizeB)).toVar();
  const c = cross(a, a.add(b)).toVar();
  const cc = dot(c, c).toVar();
  const d = dot(a, b).toVar();
  const aboutZ = abs(from.x).greaterThan(abs(from.z));
  const halfTurn = select(aboutZ, vec4(a.y.negate(), a.x, 0, 0), vec4(0, a.z.negate(), a.y, 0));
  const obtuse = select(cc.greaterThan(1e-12), vec4(c, cc.div(d.oneMinus())), halfTurn);
  const q = select(d.greaterThanEqual(0), vec4(c, d.add(1)), obtuse);
  return normalize(select(sizeA.greaterThan(0).and(sizeB.greaterThan(0)), q, vec4(0, 0, 0, 1)));
}

let arcFunction: ((from: Vec3Node, to: Vec3Node) => Vec4Node) | undefined;

/**
 * The smallest rotation that turns `from` to point along `to`, as a unit quaternion. A zero direction gives the identity.
 *
 * @example
 * material.positionNode = quatRotate(quatFromTo(vec3(0, 1, 0), aim), positionLocal);
 */
export function quatFromTo(from: Vec3Node, to: Vec3Node): Vec4Node {
  arcFunction ??= Fn(arc).setLayout({
    name: 'shortestArc',
    type: 'vec4',
    inputs: [
      { name: 'source', type: 'vec3' },
      { name: 'goal', type: 'vec3' },
    ],
  });
  return arcFunction(from, to);
}

/** `v` rotated by the unit quaternion `q`. */
export function quatRotate(q: Vec4Node, v: Vec3Node): Vec3Node {
  const t = cross(q.xyz, v).mul(2);
  return t.mul(q.w).add(v).add(cross(q.xyz, t));
}

/** The rotation of {@link quatFromTo} as a matrix. */
export function mat3FromTo(from: Vec3Node, to: Vec3Node): Mat3Node {
  const q = quatFromTo(from, to);
  return mat3(quatRotate(q, vec3(1, 0, 0)), quatRotate(q, vec3(0, 1, 0)), quatRotate(q, vec3(0, 0, 1)));
}
