import {
  invert,
  invertOrThrow,
  type Mat,
  mat4,
  multiply,
  transformPoint,
  transformTransposed,
} from '../../math/matrix.js';
import { loadVector, normalize, vec3 } from '../../math/vector.js';
import type { MeshData } from '../../mesh/mesh.js';
import type { DecalVertices } from '../build/vertices.js';
import { POOL_LIFT } from '../scene/bias.js';
import { createVertices, type Vertices } from './ring.js';

/** The part of a decal that lies on one mesh. */
export interface PoolPiece {
  readonly decal: DecalVertices;
  readonly mesh: MeshData;
}

/** How the engine is to draw a pool's vertices. */
export interface PoolSpace {
  /** From the space of the pool's mesh to the world. */
  readonly world: Mat;
  /** Whether v runs from the top of the image. */
  readonly flipV: boolean;
}

/** Writes the piece's triangles from vertex `at`. */
function writePiece(out: Vertices, at: number, { decal, mesh }: PoolPiece, toPool: Mat, space: PoolSpace): void {
  const forward = mat4();
  const backward = mat4();
  multiply(forward, toPool, mesh.world);
  const reversed = invert(backward, forward) < 0;
  const point = vec3();
  const normal = vec3();
  for (let corner = 0; corner < decal.indices.length; corner++) {
    const from = decal.indices[reversed ? corner + 2 - 2 * (corner % 3) : corner];
    const to = at + corner;
    loadVector(point, decal.positions, from);
    transformPoint(point, forward, point);
    loadVector(normal, decal.normals, from);
    transformTransposed(normal, backward, normal);
    normalize(normal, normal);
    // These vertices round to float32 in another space than their host's, which could bury them.
    const lift = POOL_LIFT * Math.max(Math.abs(point[0]), Math.abs(point[1]), Math.abs(point[2]));
    for (let i = 0; i < 3; i++) {
      out.position[3 * to + i] = point[i] + lift * normal[i];
      out.normal[3 * to + i] = normal[i];
    }
    out.uv[2 * to] = decal.uvs[2 * from];
    out.uv[2 * to + 1] = space.flipV ? 1 - decal.uvs[2 * from + 1] : decal.uvs[2 * from + 1];
    out.color[4 * to + 3] = out.fade[to] = decal.alphas?.[from] ?? 1;
  }
}

/** The pieces of one decal, as vertices in the pool's space. Triangles (a, b, c) face along (b − a) × (c − a). */
export function toPoolVertices(fn: string, pieces: readonly PoolPiece[], space: PoolSpace): Vertices {
  if (pieces.some(({ mesh }) => mesh.morphable || mesh.joints.length > 0)) {
    throw new TypeError(`${fn}: a pool cannot follow a skinned or morphed mesh; use createDecal for it`);
  }
  const toPool = mat4();
  invertOrThrow(toPool, space.world, fn, "the world matrix of the pool's mesh");
  const vertices = createVertices(pieces.reduce((sum, { decal }) => sum + decal.indices.length, 0));
  vertices.color.fill(1);
  let at = 0;
  for (const piece of pieces) {
    writePiece(vertices, at, piece, toPool, space);
    at += piece.decal.indices.length;
  }
  return vertices;
}
