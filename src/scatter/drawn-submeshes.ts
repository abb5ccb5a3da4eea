import { outOfRange } from '../arguments.js';
import { checkLength, checkNumbers } from '../batch/rows.js';
import { invert, type Mat, mat4 } from '../math/matrix.js';
import { isPosed, type MeshData } from '../mesh/mesh.js';
import type { Part } from '../mesh/parts.js';

/** A mesh as a source of points. Each step of `copies` may refill the same record. */
export interface Source {
  readonly copies: Iterable<MeshData>;
  readonly uvs: ArrayLike<number> | null;
}

/** One part of one drawn copy of a mesh. It refers to the geometry, and holds none. */
export interface PartCopy {
  /** Shared between copies, so its own `world` means nothing. */
  readonly mesh: MeshData;
  readonly part: Part;
  readonly triangles: number;
  readonly world: Mat;
  readonly inverse: Mat;
  /** The determinant of `world`. */
  readonly volume: number;
  readonly posed: boolean;
  /** Whether points get the vertex normals, rather than the face's. */
  readonly smooth: boolean;
  readonly uvs: ArrayLike<number> | null;
  weights: ArrayLike<number> | null;
}

/** A copy of the record that outlasts its refilling. */
function keep(mesh: MeshData): MeshData {
  return {
    ...mesh,
    parts: mesh.parts.map((part) => ({ ...part })),
    morphs: mesh.morphs.map((morph) => ({ ...morph })),
    joints: [...mesh.joints],
    weights: [...mesh.weights],
    bones: Array.from(mesh.bones),
  };
}

/** Whether two copies of one mesh differ in their matrices alone. */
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

/** The drawn triangles of `sources`, in order. Without `smooth`, each part's material decides. */
export function readPartCopies(sources: Iterable<Source>, smooth: boolean | undefined): PartCopy[] {
  const partCopies: PartCopy[] = [];
  for (const { copies, uvs } of sources) {
    let mesh: MeshData | undefined;
    for (const copy of copies) {
      const inverse = mat4();
      // A scale of zero is how instances are hidden.
      if (!invert(inverse, copy.world)) continue;
      if (!mesh || !isSameShape(mesh, copy)) mesh = keep(copy);
      const world = copy.world.slice();
      for (const part of mesh.parts) {
        const triangles = Math.floor((part.end - part.start) / 3);
        if (!(triangles > 0)) continue;
        partCopies.push({
          mesh,
          part,
          triangles,
          world,
          inverse,
          volume: determinant(world),
          posed: isPosed(mesh),
          smooth: mesh.normals !== null && (smooth ?? !part.flat),
          uvs,
          weights: null,
        });
      }
    }
  }
  return partCopies;
}

/** Gives `weights` to the part copies whose meshes have that many vertices. Returns the largest weight of any part copy. */
export function applyWeights(
  partCopies: readonly PartCopy[],
  weights: ArrayLike<number> | undefined,
  fn: string,
): number {
  if (weights === undefined) return 1;
  checkNumbers(weights, fn, 'weights');
  const sizes = new Set(partCopies.map(({ mesh }) => mesh.positions.length / 3));
  if (sizes.size === 1) checkLength(weights, [...sizes][0], fn, 'weights');
  if (sizes.size > 1 && !sizes.has(weights.length)) {
    const some = [...sizes].slice(0, 8).join(', ');
    outOfRange(fn, 'weights', `one per vertex of a mesh of the surface (${some}), but is ${weights.length} long`);
  }
  let largest = sizes.size > 1 ? 1 : 0;
  for (let i = 0; i < weights.length; i++) {
    const weight = weights[i];
    if (!(weight >= 0 && weight < Infinity)) outOfRange(fn, `weights[${i}]`, `finite and 0 or more, but is ${weight}`);
    if (weight > largest) largest = weight;
  }
  for (const partCopy of partCopies)
    if (partCopy.mesh.positions.length === 3 * weights.length) partCopy.weights = weights;
  return largest;
}
