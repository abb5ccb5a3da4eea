/** The true shortest arc, in integer arithmetic. It shares no formula for the hard cases with the product. */

const view = new DataView(new ArrayBuffer(8));

/** A double as an exact multiple of 2^-1074. */
function exact(x) {
  view.setFloat64(0, x);
  const bits = view.getBigUint64(0);
  const exponent = (bits >> 52n) & 0x7ffn;
  const fraction = bits & (2n ** 52n - 1n);
  const size = exponent === 0n ? fraction : (fraction + 2n ** 52n) << (exponent - 1n);
  return x < 0 ? -size : size;
}

const bitLength = (n) => BigInt(n.toString(16).length * 4);

/** Whole numbers in the ratio of `v`, as small as powers of two allow. */
function integers(v) {
  const whole = Array.from(v, exact);
  const all = whole.reduce((bits, n) => bits | n, 0n);
  return whole.map((n) => n / (all & -all));
}

function squareRoot(n) {
  let root = 1n << (bitLength(n) / 2n + 1n);
  for (;;) {
    const next = (root + n / root) >> 1n;
    if (next >= root) return root;
    root = next;
  }
}

const dot = (a, b) => a.reduce((sum, x, i) => sum + x * b[i], 0n);
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const ONE = 1n << 100n;
const ratio = (top, bottom) => Number((top * ONE) / bottom) / Number(ONE);

/** A multiple of the true quaternion. The only rounding is a square root, 2^-100 of the smallest cross product. */
function trueQuaternion(from, to) {
  const a = integers(from);
  const b = integers(to);
  const c = cross(a, b);
  if (dot(c, c) === 0n && dot(a, b) < 0n) {
    return Math.abs(from[0]) > Math.abs(from[2]) ? [-a[1], a[0], 0n, 0n] : [0n, -a[2], a[1], 0n];
  }
  return [...c.map((x) => x * ONE), squareRoot(dot(a, a) * dot(b, b) * ONE * ONE) + dot(a, b) * ONE];
}

/** The angle of the rotation between `q` and the true shortest arc. Good for small angles. */
export function arcError(q, from, to) {
  const truth = trueQuaternion(from, to);
  const given = integers(q);
  const sizes = dot(truth, truth) * dot(given, given);
  const sineSquared = Number(((sizes - dot(truth, given) ** 2n) * ONE * ONE) / sizes) / Number(ONE * ONE);
  return 2 * Math.asin(Math.sqrt(sineSquared));
}

/** The true rotation as a column-major 3×3 matrix, each element rounded once. */
export function trueMatrix(from, to) {
  const q = trueQuaternion(from, to);
  const u = q.slice(0, 3);
  return [0, 1, 2].flatMap((column) => {
    const v = [0, 1, 2].map((row) => (row === column ? 1n : 0n));
    const side = cross(u, v);
    return v.map((x, i) =>
      ratio((q[3] ** 2n - dot(u, u)) * x + 2n * dot(u, v) * u[i] + 2n * q[3] * side[i], dot(q, q)),
    );
  });
}

/** The true rotation of +Y to `normal` and of +Z towards `heading`, as a column-major 3×3 matrix. */
export function trueFrame(normal, heading) {
  const up = integers(normal);
  const side = cross(up, integers(heading));
  return [side, up, cross(side, up)].flatMap((v) => v.map((x) => ratio(x * ONE, squareRoot(dot(v, v) * ONE * ONE))));
}
