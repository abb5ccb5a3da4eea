import { outOfRange } from '../../arguments.js';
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
import { POOL_LIFT } from '../scene/bias.js';
import type { PieceGeometry } from '../scene/reader.js';
import { createPoolVertices, type PoolVertices } from './ring.js';

/** The space that a pool's positions and UVs are stored in. */
export interface PoolSpace {
  /** The world matrix of the pool's mesh. */
  readonly world: Mat;
  /** Whether v runs from the top of the image. */
  readonly flipV: boolean;
}

/** Writes the part of a decal that lies on one mesh into `out`, from vertex `at`. `toPool` maps from world space. */
function writePiece(out: PoolVertices, at: number, piece: PieceGeometry<object>, toPool: Mat, flipV: boolean): void {
  const { decal, mesh } = piece;
  const hostToPool = mat4();
  const poolToHost = mat4();
  multiply(hostToPool, toPool, mesh.world);
  const isMirrored = invert(poolToHost, hostToPool) < 0;
  const point = vec3();
  const normal = vec3();
  for (let corner = 0; corner < decal.indices.length; corner++) {
    const from = decal.indices[isMirrored ? corner + 2 - 2 * (corner % 3) : corner];
    const to = at + corner;
    loadVector(point, decal.positions, from);
    transformPoint(point, hostToPool, point);
    loadVector(normal, decal.normals, from);
    transformTransposed(normal, poolToHost, normal);
    normalize(normal, normal);
    // These vertices round to float32 in another space than their host's, which could bury them.
    const lift = POOL_LIFT * Math.max(Math.abs(point[0]), Math.abs(point[1]), Math.abs(point[2]));
    for (let i = 0; i < 3; i++) {
      out.position[3 * to + i] = point[i] + lift * normal[i];
      out.normal[3 * to + i] = normal[i];
    }
    out.uv[2 * to] = decal.uvs[2 * from];
    out.uv[2 * to + 1] = flipV ? 1 - decal.uvs[2 * from + 1] : decal.uvs[2 * from + 1];
    out.color[4 * to + 3] = out.fade[to] = decal.alphas?.[from] ?? 1;
  }
}

/** Converts the pieces of one decal to vertices in the pool's space. Front faces are wound counter-clockwise. */
export function toPoolVertices(fn: string, pieces: readonly PieceGeometry<object>[], space: PoolSpace): PoolVertices {
  if (pieces.some(({ mesh }) => mesh.morphable || mesh.joints.length > 0)) {
    throw new TypeError(`${fn}: a pool cannot follow a skinned or morphed mesh; use createDecal for it`);
  }
  const toPool = mat4();
  invertOrThrow(toPool, space.world, fn, "the world matrix of the pool's mesh");
  const vertices = createPoolVertices(pieces.reduce((sum, { decal }) => sum + decal.indices.length, 0));
  vertices.color.fill(1);
  let at = 0;
  for (const piece of pieces) {
    writePiece(vertices, at, piece, toPool, space.flipV);
    at += piece.decal.indices.length;
  }
  if (!vertices.position.every(Number.isFinite)) {
    outOfRange(fn, 'where and offset', "near enough to the pool's mesh, at its scale, for float32 vertices");
  }
  return vertices;
}
