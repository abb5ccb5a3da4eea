/**
 * Keeps a decal on an animated mesh. The engine's skinning moves it, but a vertex within a triangle would bow off that
 * triangle as its corners' bones part: on a coarse mesh, by a third of the decal's size.
 */
import { mat4, transformPoint } from '../../math/matrix.js';
import { vec3 } from '../../math/vector.js';
import type { MeshData, Morph } from '../../mesh/mesh.js';
import { createCorners, interpolate, posePoints } from '../../mesh/triangle.js';
import type { Anchor } from './anchor.js';
import { addLift } from './lift.js';
import { unskin } from './skin.js';
import type { DecalVertices } from './vertices.js';

/** The bones that `refit` reads. */
function bonesOf({ anchors }: DecalVertices, { joints, weights }: MeshData): number[] {
  const bones = new Set<number>();
  for (const { vertices, lift } of anchors) {
    for (const triangle of lift ? [vertices, lift.triangle] : [vertices]) {
      for (let slot = 0; slot < 12 * joints.length; slot++) {
        const set = Math.floor(slot / 12);
        const at = 4 * triangle[(slot % 12) >> 2] + (slot & 3);
        if (weights[set][at] !== 0) bones.add(joints[set][at]);
      }
    }
  }
  return [...bones];
}

const points = createCorners();
const point = vec3();
const toRest = mat4();

/** Moves the `positions` of some of a decal's anchors to fit the mesh's present pose. Returns whether any changed. */
function refit(positions: Float32Array, decal: DecalVertices, anchors: readonly Anchor[], mesh: MeshData): boolean {
  let changed = false;
  for (const { vertex, vertices, shares, lift } of anchors) {
    posePoints(points, mesh, vertices);
    interpolate(point, points, shares);
    if (lift) addLift(point, mesh, lift);
    if (unskin(toRest, decal, vertex, mesh.bones)) transformPoint(point, toRest, point);
    for (let i = 0; i < 3; i++) {
      changed ||= positions[3 * vertex + i] !== Math.fround(point[i]);
      positions[3 * vertex + i] = point[i];
    }
  }
  return changed;
}

/** Carrying a whole character about changes its bones, in its own space, by rounding that is far less than this. */
const STILL = 1e-10;

/** Refits one piece of a decal, when the part of the pose that it depends on has changed. */
export class Fit {
  private readonly decal: DecalVertices;
  /** Of the host's `positions`. A copy may be put on a mesh that the anchors mean nothing on. */
  private readonly length: number;
  private readonly bones: readonly number[];
  /** The anchors within triangles. Those at corners drift only when the mesh morphs. */
  private readonly inner: readonly Anchor[];
  // The pose that was last fitted.
  private readonly matrices: Float64Array;
  private readonly morphs: Morph[] = [];
  private shape: object | null = null;

  private constructor(decal: DecalVertices, length: number, bones: readonly number[]) {
    this.decal = decal;
    this.length = length;
    this.bones = bones;
    this.inner = decal.anchors.filter(({ shares }) => !shares.includes(1));
    this.matrices = new Float64Array(16 * bones.length);
  }

  /** For a decal that was just cut from `mesh`. Null if it will never need refitting. */
  static of(decal: DecalVertices, mesh: MeshData): Fit | null {
    if (decal.anchors.length === 0) return null;
    const fit = new Fit(decal, mesh.positions.length, bonesOf(decal, mesh));
    fit.note(mesh);
    return fit;
  }

  /** For a copy of the piece, which has a pose of its own. */
  fork(): Fit {
    return new Fit(this.decal, this.length, this.bones);
  }

  /** Moves the piece's `positions` to fit the mesh's present pose. Returns whether any changed. */
  update(positions: Float32Array, mesh: MeshData): boolean {
    if (mesh.positions.length !== this.length || mesh.joints.length !== this.decal.joints.length) return false;
    const sameShape = this.hasShape(mesh);
    if (sameShape && this.hasBones(mesh)) return false;
    this.note(mesh);
    return refit(positions, this.decal, sameShape ? this.inner : this.decal.anchors, mesh);
  }

  private hasShape(mesh: MeshData): boolean {
    const { morphs } = this;
    if (this.shape !== (mesh.revision ?? mesh.positions) || morphs.length !== mesh.morphs.length) return false;
    for (let i = 0; i < morphs.length; i++) {
      if (morphs[i].weight !== mesh.morphs[i].weight || morphs[i].positions !== mesh.morphs[i].positions) return false;
    }
    return true;
  }

  private hasBones(mesh: MeshData): boolean {
    const { bones, matrices } = this;
    for (let at = 0; at < matrices.length; at++) {
      if (!(Math.abs(matrices[at] - mesh.bones[16 * bones[at >> 4] + (at & 15)]) <= STILL)) return false;
    }
    return true;
  }

  private note(mesh: MeshData): void {
    const { bones, matrices, morphs } = this;
    this.shape = mesh.revision ?? mesh.positions;
    for (let at = 0; at < matrices.length; at++) matrices[at] = mesh.bones[16 * bones[at >> 4] + (at & 15)];
    for (let i = 0; i < mesh.morphs.length; i++) morphs[i] = Object.assign(morphs[i] ?? {}, mesh.morphs[i]);
    morphs.length = mesh.morphs.length;
  }
}
