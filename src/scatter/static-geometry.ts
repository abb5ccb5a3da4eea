/**
 * Fixes a mesh's pose and transform into its vertices. An instance's matrix is then a rotation and an even scale,
 * which both engines light and cull rightly. They do neither for a mirror or a shear.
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
import { blendBones, createMeshData, type MeshData, morph, posePosition, skinNormal, vertexAt } from '../mesh/mesh.js';

/** All drawn copies of a mesh, as one rigid geometry. */
export interface RigidGeometry {
  readonly positions: Float32Array;
  readonly normals: Float32Array | null;
  /** Four numbers per vertex. */
  readonly tangents: Float32Array | null;
  readonly indices: Uint16Array | Uint32Array;
  /** The vertex that each one came from, for the other attributes. */
  readonly sources: readonly number[];
  /** For each copy, its range of corners in the source, and what to add to one of them to find it here. */
  readonly spans: readonly { start: number; end: number; shift: number }[];
  /** The same, for searching. */
  readonly mesh: MeshData;
}

/** The first vertex that a copy draws, and the one after its last. A batch's other geometries lie outside those. */
function vertexRange(mesh: MeshData): [number, number] {
  if (mesh.start === 0 && mesh.end === mesh.indices?.length) return [0, mesh.positions.length / 3];
  let first = Infinity;
  let last = -1;
  for (let corner = mesh.start; corner < mesh.end; corner++) {
    first = Math.min(first, vertexAt(mesh, corner));
    last = Math.max(last, vertexAt(mesh, corner));
  }
  return [first, last + 1];
}

/** Joins `copies` under `fromWorld`, or each in its own space if that is null. Returns null if they draw nothing. */
export function makeRigid(
  copies: Iterable<MeshData>,
  fromWorld: Mat | null,
  tangents: ArrayLike<number> | null,
): RigidGeometry | null {
  const out = { positions: [] as number[], normals: [] as number[], tangents: [] as number[], indices: [] as number[] };
  const sources: number[] = [];
  const spans: RigidGeometry['spans'][number][] = [];
  const whole = createMeshData();
  const [matrix, inverse, skin] = [mat4(), mat4(), mat4()];
  const v = vec3();
  for (const mesh of copies) {
    if (fromWorld) multiply(matrix, fromWorld, mesh.world);
    const handedness = invert(inverse, matrix);
    const { start, end } = mesh;
    if (handedness === 0 || !(end - start >= 3)) continue;

    const [first, after] = vertexRange(mesh);
    const base = sources.length - first;
    const shift = out.indices.length - start;
    spans.push({ start, end, shift });
    for (const part of mesh.parts) whole.parts.push({ ...part, start: part.start + shift, end: part.end + shift });
    // The engines turn the faces of a mirrored mesh round. Here the winding has to.
    const order = handedness > 0 ? [0, 1, 2] : [0, 2, 1];
    for (let corner = start; corner + 2 < end; corner += 3) {
      for (const i of order) out.indices.push(base + vertexAt(mesh, corner + i));
    }

    for (let vertex = first; vertex < after; vertex++) {
      sources.push(vertex);
      posePosition(v, mesh, vertex);
      transformPoint(v, matrix, v);
      out.positions.push(v[0], v[1], v[2]);
      if (mesh.normals) {
        morph(v, mesh, 'normals', vertex);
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
  if (spans.length === 0) return null;

  const positions = new Float32Array(out.positions);
  // The largest 16-bit index means "restart" to WebGL 2.
  const indices = sources.length < 2 ** 16 ? new Uint16Array(out.indices) : new Uint32Array(out.indices);
  return {
    positions,
    normals: out.normals.length > 0 ? new Float32Array(out.normals) : null,
    tangents: tangents && new Float32Array(out.tangents),
    indices,
    sources,
    spans,
    mesh: { ...whole, positions, indices, end: indices.length, revision: {} },
  };
}

/** A mesh's own shape as it is posed now, for `rest`. */
export function rigidShape(mesh: MeshData): MeshData[] {
  const rigid = makeRigid([mesh], null, null);
  return rigid ? [rigid.mesh] : [];
}
