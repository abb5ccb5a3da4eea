import { throwFreed } from '../batch/freed.js';
import { invert, loadMatrix, type Mat, mat4, transformTransposed } from '../math/matrix.js';
import { dot, loadVector, normalize, type Vec, vec3 } from '../math/vector.js';
import type { Submesh } from './submeshes.js';

type Packed = ArrayLike<number>;
type VertexKind = 'positions' | 'normals';

/** A morph target whose weight is not 0. */
export interface Morph {
  /** Its place among all the mesh's targets. */
  index: number;
  weight: number;
  positions: Packed | null;
  normals: Packed | null;
}

/** Identifies one state of a geometry's positions and indices. It is the key for whatever is cached about them. */
export interface Revision {
  /** An object shared by the revisions that differ only in their positions, whose BVH is refitted and not rebuilt. */
  readonly topology?: object;
}

/**
 * One drawn copy of a mesh (the mesh itself, or one instance) in either engine, as packed arrays. A corner is a
 * position in `indices`, or a vertex if there are none. A triangle is identified by its first corner.
 */
export interface MeshData {
  positions: Packed;
  normals: Packed | null;
  indices: Packed | null;
  /** Every edit of the geometry gives a new revision. It is null if the engine would not report an edit. */
  revision: Revision | null;
  /** If the app has freed arrays that the shape needs, the mesh is empty and this is its bounding box. Else null. */
  freedBounds: Float32Array | null;
  /** The range of corners that the submeshes lie in. */
  start: number;
  end: number;
  /** The submeshes that are drawn, in order and without overlap. */
  readonly submeshes: Submesh[];
  /** Whether the mesh has morph targets, even if all their weights are 0. */
  morphable: boolean;
  readonly morphs: Morph[];
  /** Whether the morph targets hold offsets from the base vertices, rather than absolute values. */
  relative: boolean;
  /** Each array holds four bone indices, or four weights, per vertex. The lists are empty without a skin. */
  readonly joints: Packed[];
  readonly weights: Packed[];
  /** The packed bone matrices, which pose a vertex within the mesh's local space. */
  bones: Packed;
  /** Whether the engine skins on the CPU, and has posed `positions` and `normals` already. */
  skinApplied: boolean;
  /** The matrix from the mesh's local space to world space, including the instance's matrix. */
  readonly world: Mat;
}

const EMPTY: Packed = [];

/* @__NO_SIDE_EFFECTS__ */
export function createMeshData(): MeshData {
  return {
    positions: EMPTY,
    normals: null,
    indices: null,
    revision: null,
    freedBounds: null,
    start: 0,
    end: 0,
    submeshes: [],
    morphable: false,
    morphs: [],
    relative: false,
    joints: [],
    weights: [],
    bones: EMPTY,
    skinApplied: false,
    world: mat4(),
  };
}

/** Drops the references to the engine's arrays, so that a reused record keeps no geometry alive. */
export function releaseArrays(mesh: MeshData): void {
  mesh.positions = EMPTY;
  mesh.normals = mesh.indices = mesh.revision = null;
  for (let i = 0; i < mesh.morphs.length; i++) mesh.morphs[i].positions = mesh.morphs[i].normals = null;
  for (let set = 0; set < mesh.joints.length; set++) mesh.joints[set] = mesh.weights[set] = EMPTY;
}

/** Empties a mesh whose arrays were freed, and keeps only its bounding box. */
export function markFreed(mesh: MeshData, bounds: Float32Array): void {
  mesh.freedBounds = bounds;
  mesh.positions = EMPTY;
  mesh.normals = mesh.indices = null;
  mesh.start = mesh.end = 0;
}

/** Throws if the mesh's triangles cannot be read. `name` is the argument that the error blames. */
export function checkNotFreed(mesh: MeshData, fn: string, name: string): void {
  if (mesh.freedBounds) throwFreed(fn, name);
}

/** The record of morph target number `index`, for an adapter to fill. It is created on first use. */
export function morphSlot({ morphs }: MeshData, index: number): Morph {
  morphs[index] ??= { index, weight: 0, positions: null, normals: null };
  return morphs[index];
}

/** Whether any vertex may be drawn elsewhere than `positions` says. */
export function isPosed(mesh: MeshData): boolean {
  return mesh.morphs.length > 0 || (mesh.joints.length > 0 && !mesh.skinApplied);
}

export function vertexAt({ indices }: MeshData, corner: number): number {
  return indices ? indices[corner] : corner;
}

/** Writes a vertex's morphed position or normal. With `needsNormals`, targets that have no normals are left out. */
export function morphVertex(out: Vec, mesh: MeshData, kind: VertexKind, vertex: number, needsNormals = false): void {
  const base = mesh[kind] as Packed;
  loadVector(out, base, vertex);
  for (let m = 0; m < mesh.morphs.length; m++) {
    const { weight, normals, [kind]: target } = mesh.morphs[m];
    if (!target || (needsNormals && !normals)) continue;
    for (let i = 0; i < 3; i++)
      out[i] += weight * (target[3 * vertex + i] - (mesh.relative ? 0 : base[3 * vertex + i]));
  }
}

/** Writes the weighted sum of a vertex's bone matrices. */
export function blendBones(out: Mat, mesh: Pick<MeshData, 'joints' | 'weights'>, vertex: number, bones: Packed): void {
  const { joints, weights } = mesh;
  out.fill(0);
  for (let set = 0; set < joints.length; set++) {
    for (let at = 4 * vertex; at < 4 * vertex + 4; at++) {
      const weight = weights[set][at];
      const bone = 16 * joints[set][at];
      for (let i = 0; weight !== 0 && i < 16; i++) out[i] += weight * bones[bone + i];
    }
  }
}

/** Writes a vertex's position after morphing and skinning, in the mesh's local space. */
export function posePosition(out: Vec, mesh: MeshData, vertex: number): void {
  if (mesh.morphs.length > 0) morphVertex(out, mesh, 'positions', vertex);
  else loadVector(out, mesh.positions, vertex);
  if (mesh.joints.length === 0 || mesh.skinApplied) return;
  const { joints, weights, bones } = mesh;
  const x = out[0];
  const y = out[1];
  const z = out[2];
  out[0] = out[1] = out[2] = 0;
  for (let set = 0; set < joints.length; set++) {
    for (let at = 4 * vertex; at < 4 * vertex + 4; at++) {
      const weight = weights[set][at];
      if (weight === 0) continue;
      for (let i = 0, m = 16 * joints[set][at]; i < 3; i++, m++) {
        out[i] += weight * (bones[m] * x + bones[m + 4] * y + bones[m + 8] * z + bones[m + 12]);
      }
    }
  }
}

const skin = mat4();
const unposed = vec3();
const boneNormal = vec3();

/**
 * Skins `normal` in place. Blending the normal that each bone gives matches the engines' shaders for rigid bones, and
 * stays perpendicular to the surface under a stretched bone.
 */
export function skinNormal(normal: Vec, mesh: MeshData, vertex: number): void {
  if (mesh.joints.length === 0 || mesh.skinApplied) return;
  unposed.set(normal);
  normal.fill(0);
  const length = Math.sqrt(dot(unposed, unposed));
  for (let set = 0; set < mesh.joints.length; set++) {
    for (let at = 4 * vertex; at < 4 * vertex + 4; at++) {
      const weight = mesh.weights[set][at];
      if (weight === 0) continue;
      loadMatrix(skin, mesh.bones, mesh.joints[set][at]);
      if (!invert(skin, skin)) continue;
      transformTransposed(boneNormal, skin, unposed);
      if (normalize(boneNormal, boneNormal)) for (let i = 0; i < 3; i++) normal[i] += weight * length * boneNormal[i];
    }
  }
}
