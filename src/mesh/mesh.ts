import { refuseFreed } from '../batch/freed.js';
import { invert, loadMatrix, type Mat, mat4, transformTransposed } from '../math/matrix.js';
import { dot, load, normalize, type Vec, vec3 } from '../math/vector.js';
import type { Part } from './parts.js';

type Packed = ArrayLike<number>;

/** A morph target whose weight is not 0. */
export interface Morph {
  weight: number;
  positions: Packed | null;
  normals: Packed | null;
}

/** Stands for one state of a geometry's positions and indices, as a key for what is derived from them. */
export interface Revision {
  /** What the revisions that differ only in their positions have in common. Their tree is refitted, not built again. */
  readonly topology?: object;
}

/** One drawn copy of a mesh of either engine, as packed arrays. A triangle is known by its first corner. */
export interface MeshData {
  positions: Packed;
  normals: Packed | null;
  indices: Packed | null;
  /** An edit replaces it. Null if the engine would not tell of one. */
  revision: Revision | null;
  /** Null, unless the app has freed arrays that the shape depends on. Then the mesh is empty, and this holds it. */
  freed: Float32Array | null;
  /** The range of corners that the parts lie in: of `indices`, or else of the vertices. */
  start: number;
  end: number;
  /** What is drawn, in order and without overlap. */
  readonly parts: Part[];
  /** Whether the mesh has morph targets, even if all are idle. */
  morphable: boolean;
  readonly morphs: Morph[];
  /** Whether morph targets hold differences, rather than whole vertices. */
  relative: boolean;
  /** Sets of four bone indices and four weights per vertex. None without a skin. */
  readonly joints: Packed[];
  readonly weights: Packed[];
  /** Packed matrices that pose a vertex within the mesh's own space. */
  bones: Packed;
  /** Whether the engine skins on the CPU, and has posed `positions` and `normals` already. */
  skinApplied: boolean;
  /** From the mesh's own space to the world, with the instance's matrix in it. */
  readonly world: Mat;
}

const NOTHING: Packed = [];

/* @__NO_SIDE_EFFECTS__ */
export function createMeshData(): MeshData {
  return {
    positions: NOTHING,
    normals: null,
    indices: null,
    revision: null,
    freed: null,
    start: 0,
    end: 0,
    parts: [],
    morphable: false,
    morphs: [],
    relative: false,
    joints: [],
    weights: [],
    bones: NOTHING,
    skinApplied: false,
    world: mat4(),
  };
}

/** Lets go of the engine's arrays, so that a record that is kept for reuse keeps no geometry alive. */
export function forgetMesh(mesh: MeshData): void {
  mesh.positions = NOTHING;
  mesh.normals = mesh.indices = mesh.revision = null;
  for (let i = 0; i < mesh.morphs.length; i++) mesh.morphs[i].positions = mesh.morphs[i].normals = null;
  for (let set = 0; set < mesh.joints.length; set++) mesh.joints[set] = mesh.weights[set] = NOTHING;
}

/** Makes the mesh an empty one that is `freed`. */
export function markFreed(mesh: MeshData, bounds: Float32Array): void {
  mesh.freed = bounds;
  mesh.positions = NOTHING;
  mesh.normals = mesh.indices = null;
  mesh.start = mesh.end = 0;
}

/** Throws for a mesh whose triangles cannot be read. */
export function checkArrays(mesh: MeshData, fn: string, name: string): void {
  if (mesh.freed) refuseFreed(fn, name);
}

/** Morph number `index`, for an adapter to fill. */
export function morphSlot({ morphs }: MeshData, index: number): Morph {
  morphs[index] ??= { weight: 0, positions: null, normals: null };
  return morphs[index];
}

/** Whether any vertex may be drawn elsewhere than `positions` says. */
export function isPosed(mesh: MeshData): boolean {
  return mesh.morphs.length > 0 || (mesh.joints.length > 0 && !mesh.skinApplied);
}

export function vertexAt({ indices }: MeshData, corner: number): number {
  return indices ? indices[corner] : corner;
}

/** A vertex's position or normal after morphing. With `litOnly`, targets without normals are left out. */
export function morph(out: Vec, mesh: MeshData, kind: 'positions' | 'normals', vertex: number, litOnly = false): void {
  const base = mesh[kind] as Packed;
  load(out, base, vertex);
  for (let m = 0; m < mesh.morphs.length; m++) {
    const { weight, normals, [kind]: target } = mesh.morphs[m];
    if (!target || (litOnly && !normals)) continue;
    for (let i = 0; i < 3; i++)
      out[i] += weight * (target[3 * vertex + i] - (mesh.relative ? 0 : base[3 * vertex + i]));
  }
}

/** The weighted sum of a vertex's bone matrices. */
export function blendBones(
  out: Mat,
  { joints, weights }: Pick<MeshData, 'joints' | 'weights'>,
  vertex: number,
  bones: Packed,
): void {
  out.fill(0);
  for (let set = 0; set < joints.length; set++) {
    for (let at = 4 * vertex; at < 4 * vertex + 4; at++) {
      const weight = weights[set][at];
      const bone = 16 * joints[set][at];
      for (let i = 0; weight !== 0 && i < 16; i++) out[i] += weight * bones[bone + i];
    }
  }
}

/** A vertex's position as it is drawn, in the mesh's own space. */
export function posePosition(out: Vec, mesh: MeshData, vertex: number): void {
  if (mesh.morphs.length > 0) morph(out, mesh, 'positions', vertex);
  else load(out, mesh.positions, vertex);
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
const turned = vec3();

/**
 * Carries `normal` through the vertex's bones. Blending the normal of each bone gives what the engines' shaders give
 * for rigid bones, and stays perpendicular to the surface under a stretched one.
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
      transformTransposed(turned, skin, unposed);
      if (normalize(turned, turned)) for (let i = 0; i < 3; i++) normal[i] += weight * length * turned[i];
    }
  }
}
