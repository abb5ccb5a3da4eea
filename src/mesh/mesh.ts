import { invert, loadMatrix, type Mat, mat4, transformPoint, transformTransposed } from '../math/matrix.js';
import { dot, load, normalize, type Vec, vec3 } from '../math/vector.js';

type Packed = ArrayLike<number>;

export interface Morph {
  weight: number;
  positions: Packed | null;
  normals: Packed | null;
}

/** One drawn copy of a mesh of either engine, as packed arrays. */
export interface MeshData {
  positions: Packed;
  normals: Packed | null;
  indices: Packed | null;
  /** The range of corners that is drawn: of `indices`, or else of the vertices. */
  start: number;
  end: number;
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
  /** 1 if the drawn side of a triangle (a, b, c) is that of (b − a) × (c − a), else −1. */
  front: number;
  /** −1 if the drawn side is the one opposite the vertex normals, else 1. */
  normalSign: number;
}

const records = new WeakMap<object, MeshData>();

/** The record that an adapter refills for `mesh`. It lives no longer than the mesh. */
export function recordOf(mesh: object): MeshData {
  let record = records.get(mesh);
  if (!record) {
    record = {
      positions: [],
      normals: null,
      indices: null,
      start: 0,
      end: 0,
      morphs: [],
      relative: false,
      joints: [],
      weights: [],
      bones: [],
      skinApplied: false,
      world: mat4(),
      front: 1,
      normalSign: 1,
    };
    records.set(mesh, record);
  }
  return record;
}

/** Gives the record `count` morph targets, for the adapter to fill. */
export function resizeMorphs({ morphs }: MeshData, count: number): void {
  while (morphs.length < count) morphs.push({ weight: 0, positions: null, normals: null });
  morphs.length = count;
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
    if (weight === 0 || !target || (litOnly && !normals)) continue;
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

const skin = mat4();

/** A vertex's position as it is drawn, in the mesh's own space. */
export function posePosition(out: Vec, mesh: MeshData, vertex: number): void {
  if (mesh.morphs.length > 0) morph(out, mesh, 'positions', vertex);
  else load(out, mesh.positions, vertex);
  if (mesh.joints.length === 0 || mesh.skinApplied) return;
  blendBones(skin, mesh, vertex, mesh.bones);
  transformPoint(out, skin, out);
}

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
