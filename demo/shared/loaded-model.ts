/** Checks and positions a user's model after either engine has loaded it. */
import type { XYZ } from 'shortest-arc';
import { TABLE_TOP } from './models.js';
import type { Point } from './shapes.js';

/** One mesh's triangles, as its engine holds them. */
export interface Triangles {
  positions: ArrayLike<number>;
  indices: ArrayLike<number>;
}

/** Rethrows a loader's failure with a message for the user. Draco's worker rejects with a plain object. */
export function throwDamaged(failure: { message?: string; error?: string }): never {
  throw new Error(`its data is damaged (${failure.message ?? failure.error})`);
}

function hasArea({ positions, indices }: Triangles): boolean {
  for (let i = 0; i + 2 < indices.length; i += 3) {
    const [u, v] = [1, 2].map((corner) =>
      [0, 1, 2].map((axis) => positions[3 * indices[i + corner] + axis] - positions[3 * indices[i] + axis]),
    );
    if (u[0] * v[1] !== u[1] * v[0] || u[1] * v[2] !== u[2] * v[1] || u[2] * v[0] !== u[0] * v[2]) return true;
  }
  return false;
}

/** Throws for faults in the geometry that the loaders do not report. */
export function checkTriangles(meshes: Triangles[]): void {
  if (meshes.length === 0) throw new Error('it has no triangles');
  for (const { positions, indices } of meshes) {
    if (!Array.from(positions).every(Number.isFinite)) throw new Error('some of its vertices are not numbers');
    if (Array.from(indices).some((index) => 3 * index >= positions.length)) {
      throw new Error('a triangle names a vertex that does not exist');
    }
  }
  if (!meshes.some(hasArea)) throw new Error('its triangles have no area');
}

/** The scale and position that stand a model with these bounds on the table, about as large as the mug. */
export function fitOnTable(min: XYZ, max: XYZ): { scale: number; position: Point } {
  const scale = 1.65 / Math.max(max.y - min.y, 0.75 * Math.hypot(max.x - min.x, max.z - min.z));
  if (!(scale > 0 && scale < Infinity)) throw new Error('it has no size');
  // The model stands slightly above the table, so that a flat one does not z-fight with it.
  const y = TABLE_TOP + 0.005 - scale * min.y;
  return { scale, position: [(-scale * (min.x + max.x)) / 2, y, (-scale * (min.z + max.z)) / 2] };
}

/** The animation to play: the one named "idle", or else the first. */
export function chooseClip<Clip extends { name: string }>(clips: Clip[]): Clip | undefined {
  return clips.find(({ name }) => /^idle$/i.test(name)) ?? clips[0];
}
