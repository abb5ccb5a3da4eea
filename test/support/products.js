/** Models that are built as products are: of panels that share no edge. All are three's geometries, and face +z. */
import { BoxGeometry, CapsuleGeometry, LatheGeometry, PlaneGeometry, SphereGeometry, Vector2 } from 'three';
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';

/** The part of the surface `pointAt(s, t)` between the two ends of each range, in squares of about `step`. */
function panel(pointAt, [s0, s1], [t0, t1], step) {
  const geometry = new PlaneGeometry(1, 1, Math.ceil((s1 - s0) / step), Math.ceil((t1 - t0) / step));
  const { position, uv } = geometry.attributes;
  for (let i = 0; i < position.count; i++) {
    position.setXYZ(i, ...pointAt(s0 + uv.getX(i) * (s1 - s0), t0 + uv.getY(i) * (t1 - t0)));
  }
  geometry.computeVertexNormals();
  return geometry;
}

/** Where the doors of `panelledBody` meet, along x. */
export const DOOR_GAPS = [-1, 0, 0.9];

/** The side of a car, 4 long and 1.2 high: four panels with gaps, a raised trim, a handle, and an inner skin. */
export function panelledBody(step = 0.04) {
  const skin = (lift) => (x, y) => [x, y, 0.8 - 0.03 * x * x - 0.5 * y * y + lift];
  const ends = [-2, ...DOOR_GAPS, 2];
  return [
    ...ends.slice(1).map((end, i) => panel(skin(0.002 * (i % 2)), [ends[i] + 0.003, end - 0.003], [-0.6, 0.6], step)),
    panel(skin(0.008), [-1.8, 1.8], [-0.22, -0.17], step),
    new BoxGeometry(0.16, 0.03, 0.04).translate(...skin(0)(0.25, 0.15)),
    panel(skin(-0.04), [-2, 2], [-0.6, 0.6], 2 * step),
  ];
}

/** A shoe, 2 long, with its heel towards +z. It is one geometry: an upper, its lining, and panels that overlap on it. */
export function shoe() {
  const upper = (lift) => (angle, y) => {
    const girth = Math.sqrt(1 - (y / 0.8) ** 2);
    return [(0.35 * girth + lift) * Math.sin(angle), y, (girth + lift) * Math.cos(angle)];
  };
  const round = [-Math.PI, Math.PI];
  return mergeGeometries([
    panel(upper(0), round, [-0.3, 0.6], 0.06),
    panel(upper(-0.02), round, [-0.3, 0.6], 0.1),
    panel(upper(0.012), round, [-0.32, -0.15], 0.06),
    panel(upper(0.005), [-0.9, 0.9], [-0.2, 0.25], 0.05),
    ...[0.7, 1.3, 1.9].map((from) => panel(upper(0.009), [from, from + 0.25], [-0.2, 0.5], 0.05)),
  ]);
}

/** A unit sphere with a nose 0.3 high, which has fallen to a third of that at `width` from its tip. */
export function head(width) {
  const geometry = new SphereGeometry(1, 96, 64);
  const { position } = geometry.attributes;
  for (let i = 0; i < position.count; i++) {
    const [x, y, z] = [position.getX(i), position.getY(i), position.getZ(i)];
    const radius = 1 + 0.3 * Math.exp(-((Math.acos(Math.min(1, z)) / width) ** 2));
    position.setXYZ(i, radius * x, radius * y, radius * z);
  }
  geometry.computeVertexNormals();
  return geometry;
}

/** Turned about y, from the radius at each height between −0.5 and 0.5. */
export function turned(radiusAt, rows = 24) {
  const heights = Array.from({ length: rows + 1 }, (_, i) => i / rows - 0.5);
  return new LatheGeometry(
    heights.map((y) => new Vector2(radiusAt(y), y)),
    48,
  );
}

/** An upright arm of radius 0.15 at the origin, and a torso 0.1 behind it. */
export const armAndTorso = () => [
  new CapsuleGeometry(0.15, 0.3, 6, 20),
  new SphereGeometry(1, 24, 16).scale(1, 1.5, 0.4).translate(0, 0, -0.65),
];
