/**
 * Applies a mesh's skinning, morph targets and transform to its vertices. Instance matrices then need only a rotation
 * and a uniform scale. Both engines light and cull an instance wrongly if its matrix mirrors or shears.
 */
import {
  invert,
  type Mat,
  mat4,
  multiply,
  transformDirection,
  transformPoint,
  transformTransposed,
} from '../math/matrix.js';
import { normalize, vec3 } from '../math/vector.js';
import {
  blendBones,
  createMeshData,
  type MeshData,
  morphVertex,
  posePosition,
  skinNormal,
  vertexAt,
} from '../mesh/mesh.js';

/** A mesh in its current pose, with any instances of its own merged into one geometry. */
export interface StaticGeometry {
  readonly positions: Float32Array;
  readonly normals: Float32Array | null;
  /** Four numbers per vertex. */
  readonly tangents: Float32Array | null;
  readonly indices: Uint16Array | Uint32Array;
  /** For each vertex, its index in the source mesh, from which to copy the other attributes. */
  readonly sourceVertices: readonly number[];
  /** For each merged instance, its range in the source's index buffer, and the `shift` from there to `indices`. */
  readonly indexRanges: readonly { start: number; end: number; shift: number }[];
  /** The same geometry, in the form that the option `rest` measures. */
  readonly meshData: MeshData;
}

/** The half-open range of the vertices that an instance draws. It leaves out the other geometries of a BatchedMesh. */
function drawnVertexRange(mesh: MeshData): [number, number] {
  if (mesh.start === 0 && mesh.end === mesh.indices?.length) return [0, mesh.positions.length / 3];
  let first = Infinity;
  let last = -1;
  for (let corner = mesh.start; corner < mesh.end; corner++) {
    first = Math.min(first, vertexAt(mesh, corner));
    last = Math.max(last, vertexAt(mesh, corner));
  }
  return [first, last + 1];
}

/** Merges a mesh's drawn copies, transformed by `fromWorld`, or in local space if that is null. Null if they are empty. */
export function buildStaticGeometry(
  copies: Iterable<MeshData>,
  fromWorld: Mat | null,
  tangents: ArrayLike<number> | null,
): StaticGeometry | null {
  const out = { positions: [] as number[], normals: [] as number[], tangents: [] as number[], indices: [] as number[] };
  const sourceVertices: number[] = [];
  const indexRanges: StaticGeometry['indexRanges'][number][] = [];
  const merged = createMeshData();
  const [matrix, inverse, skin] = [mat4(), mat4(), mat4()];
  const v = vec3();
  for (const mesh of copies) {
    if (fromWorld) multiply(matrix, fromWorld, mesh.world);
    const handedness = invert(inverse, matrix);
    const { start, end } = mesh;
    if (handedness === 0 || !(end - start >= 3)) continue;

    const [first, afterLast] = drawnVertexRange(mesh);
    const base = sourceVertices.length - first;
    const shift = out.indices.length - start;
    indexRanges.push({ start, end, shift });
    for (const part of mesh.submeshes)
      merged.submeshes.push({ ...part, start: part.start + shift, end: part.end + shift });
    // The engines flip the faces of a mirrored mesh. Once the mirroring is in the vertices, the winding order must do that.
    const order = handedness > 0 ? [0, 1, 2] : [0, 2, 1];
    for (let corner = start; corner + 2 < end; corner += 3) {
      for (const i of order) out.indices.push(base + vertexAt(mesh, corner + i));
    }

    for (let vertex = first; vertex < afterLast; vertex++) {
      sourceVertices.push(vertex);
      posePosition(v, mesh, vertex);
      transformPoint(v, matrix, v);
      out.positions.push(v[0], v[1], v[2]);
      if (mesh.normals) {
        morphVertex(v, mesh, 'normals', vertex);
        skinNormal(v, mesh, vertex);
        transformTransposed(v, inverse, v);
        normalize(v, v);
        out.normals.push(v[0], v[1], v[2]);
      }
      if (!tangents) continue;
      for (let i = 0; i < 3; i++) v[i] = tangents[4 * vertex + i];
      if (mesh.joints.length > 0) {
        blendBones(skin, mesh, vertex, mesh.bones);
        transformDirection(v, skin, v);
      }
      transformDirection(v, matrix, v);
      normalize(v, v);
      out.tangents.push(v[0], v[1], v[2], handedness * tangents[4 * vertex + 3]);
    }
  }
  if (indexRanges.length === 0) return null;

  const positions = new Float32Array(out.positions);
  // WebGL 2 reserves the index 65,535 for primitive restart.
  const indices = sourceVertices.length < 2 ** 16 ? new Uint16Array(out.indices) : new Uint32Array(out.indices);
  return {
    positions,
    normals: out.normals.length > 0 ? new Float32Array(out.normals) : null,
    tangents: tangents && new Float32Array(out.tangents),
    indices,
    sourceVertices,
    indexRanges,
    meshData: { ...merged, positions, indices, end: indices.length, revision: {} },
  };
}

/** A mesh in its current pose and its local space, for the option `rest`. */
export function snapshotShape(mesh: MeshData): MeshData[] {
  const geometry = buildStaticGeometry([mesh], null, null);
  return geometry ? [geometry.meshData] : [];
}
