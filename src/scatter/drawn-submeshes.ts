/** Flattens a surface into a list of triangle ranges: one for each submesh of each drawn copy of each mesh. */
import { outOfRange } from '../arguments.js';
import { checkLength, checkNumbers } from '../batch/rows.js';
import { invert, type Mat, mat4 } from '../math/matrix.js';
import type { MeshData } from '../mesh/mesh.js';
import type { Submesh } from '../mesh/submeshes.js';

/** A mesh to sample. `copies` gives each of its instances, or the mesh itself if it has none, and may reuse one record. */
export interface SampledMesh {
  readonly copies: Iterable<MeshData>;
  readonly uvs: ArrayLike<number> | null;
}

/** One submesh (a geometry group in three) of a mesh or of one of its instances. */
export interface DrawnSubmesh {
  /** Shared between instances, so use the `world` below and not `mesh.world`. */
  readonly mesh: MeshData;
  /** The submesh's index range, and which side of it is drawn. */
  readonly range: Submesh;
  readonly triangleCount: number;
  readonly world: Mat;
  readonly worldInverse: Mat;
  readonly worldDeterminant: number;
  /** Whether samples get interpolated vertex normals instead of the face normal. */
  readonly smooth: boolean;
  readonly uvs: ArrayLike<number> | null;
  /** The sampling density at each vertex, or null if it is 1 everywhere. */
  weights: ArrayLike<number> | null;
}

/** Copies what a reader overwrites when it reuses the record. The vertex arrays stay shared. */
function cloneMeshData(mesh: MeshData): MeshData {
  return {
    ...mesh,
    submeshes: mesh.submeshes.map((part) => ({ ...part })),
    morphs: mesh.morphs.map((morph) => ({ ...morph })),
    joints: [...mesh.joints],
    weights: [...mesh.weights],
    bones: Array.from(mesh.bones),
  };
}

/** Whether two instances of one mesh differ only in their matrices. */
function isSameShape(a: MeshData, b: MeshData): boolean {
  return (
    a.start === b.start &&
    a.end === b.end &&
    a.morphs.length === b.morphs.length &&
    a.morphs.every(({ weight, positions }, i) => weight === b.morphs[i].weight && positions === b.morphs[i].positions)
  );
}

function determinant(m: Mat): number {
  return m[0] * (m[5] * m[10] - m[6] * m[9]) + m[1] * (m[6] * m[8] - m[4] * m[10]) + m[2] * (m[4] * m[9] - m[5] * m[8]);
}

/** If `smooth` is undefined, a submesh is smooth unless its material has flat shading. */
export function listDrawnSubmeshes(meshes: Iterable<SampledMesh>, smooth: boolean | undefined): DrawnSubmesh[] {
  const submeshes: DrawnSubmesh[] = [];
  for (const { copies, uvs } of meshes) {
    let mesh: MeshData | undefined;
    for (const copy of copies) {
      const worldInverse = mat4();
      // Apps hide an instance by giving it a scale of zero.
      if (!invert(worldInverse, copy.world)) continue;
      if (!mesh || !isSameShape(mesh, copy)) mesh = cloneMeshData(copy);
      const world = copy.world.slice();
      for (const range of mesh.submeshes) {
        const triangleCount = Math.floor((range.end - range.start) / 3);
        if (!(triangleCount > 0)) continue;
        submeshes.push({
          mesh,
          range,
          triangleCount,
          world,
          worldInverse,
          worldDeterminant: determinant(world),
          smooth: mesh.normals !== null && (smooth ?? !range.flat),
          uvs,
          weights: null,
        });
      }
    }
  }
  return submeshes;
}

/** Checks `weights`, and gives it to each submesh whose mesh has that many vertices. Returns the largest weight in use. */
export function assignWeights(submeshes: DrawnSubmesh[], weights: ArrayLike<number> | undefined, fn: string): number {
  if (weights === undefined) return 1;
  checkNumbers(weights, fn, 'weights');
  const vertexCounts = new Set(submeshes.map(({ mesh }) => mesh.positions.length / 3));
  if (vertexCounts.size === 1) checkLength(weights, [...vertexCounts][0], fn, 'weights');
  if (vertexCounts.size > 1 && !vertexCounts.has(weights.length)) {
    const examples = [...vertexCounts].slice(0, 8).join(', ');
    outOfRange(fn, 'weights', `one per vertex of a mesh of the surface (${examples}), but is ${weights.length} long`);
  }
  let largest = vertexCounts.size > 1 ? 1 : 0;
  for (let i = 0; i < weights.length; i++) {
    const weight = weights[i];
    if (!(weight >= 0 && weight < Infinity)) outOfRange(fn, `weights[${i}]`, `finite and 0 or more, but is ${weight}`);
    if (weight > largest) largest = weight;
  }
  for (const submesh of submeshes) if (submesh.mesh.positions.length === 3 * weights.length) submesh.weights = weights;
  return largest;
}
