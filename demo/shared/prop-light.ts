/** The contact shadow beneath each prop and the glow round each lamp, in the room's vertex colours. */
import { vertexNormals } from './occlusion.js';
import type { Point, Shape } from './shapes.js';

/** Where a prop stands, in right-handed coordinates. */
export interface PropPose {
  base: Point;
  up: Point;
  isLamp: boolean;
}

/** A prop's shadow and a lamp's glow: how far above its base each starts, how far it reaches, and the light that it adds. */
const SHADOW = { height: 0.07, reach: 0.3, gain: [-0.62, -0.7, -0.68] };
const GLOW = { height: 0.36, reach: 1.05, gain: [1.05, 0.85, 0.42] };

export class PropLight {
  /** Red, green and blue for each point of each shape. */
  readonly colors: Float32Array[];
  private readonly unlit: Float32Array[];
  private readonly points: Float32Array[];
  private readonly normals: Float32Array[];
  private lastPoses = '';

  constructor(shapes: Shape[]) {
    this.unlit = shapes.map(({ colors = [] }) => Float32Array.from(colors.flat()));
    this.colors = this.unlit.map((colors) => colors.slice());
    this.points = shapes.map(({ points }) => Float32Array.from(points.flat()));
    this.normals = shapes.map((shape) => Float32Array.from(vertexNormals(shape).flat()));
  }

  /** Brings `colors` up to date, and returns whether they have changed. */
  update(poses: PropPose[]): boolean {
    const text = JSON.stringify(poses);
    if (text === this.lastPoses) return false;
    this.lastPoses = text;
    for (const [i, colors] of this.colors.entries()) {
      colors.set(this.unlit[i]);
      for (const pose of poses) this.shine(i, pose, SHADOW);
      for (const pose of poses) if (pose.isLamp) this.shine(i, pose, GLOW);
    }
    return true;
  }

  private shine(shape: number, { base, up }: PropPose, { height, reach, gain }: typeof GLOW): void {
    const [points, normals, colors, unlit] = [this.points, this.normals, this.colors, this.unlit].map(
      (of) => of[shape],
    );
    const [x, y, z] = base.map((value, axis) => value + height * up[axis]);
    for (let i = 0; 3 * i < points.length; i++) {
      const dx = x - points[3 * i];
      const dy = y - points[3 * i + 1];
      const dz = z - points[3 * i + 2];
      const squared = dx * dx + dy * dy + dz * dz;
      if (squared >= reach * reach) continue;
      const facing = (dx * normals[3 * i] + dy * normals[3 * i + 1] + dz * normals[3 * i + 2]) / Math.sqrt(squared);
      if (!(facing > 0)) continue;
      const strength = Math.sqrt(facing) * (1 - squared / (reach * reach)) ** 3;
      // Shadows multiply, so that several never pass black. Glows add up.
      const from = gain[0] < 0 ? colors : unlit;
      for (let channel = 0; channel < 3; channel++)
        colors[3 * i + channel] += strength * gain[channel] * from[3 * i + channel];
    }
  }
}
