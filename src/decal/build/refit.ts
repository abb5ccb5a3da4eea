/**
 * Keeps a decal on an animated mesh. The engine's skinning moves it, but a vertex within a triangle would bow off that
 * triangle as its corners' bones part: on a coarse mesh, by a third of the decal's size.
 */
import { mat4, transformPoint } from '../../math/matrix.js';
import { vec3 } from '../../math/vector.js';
import type { MeshData, Morph } from '../../mesh/mesh.js';
import { createCorners, interpolate, posePoints } from '../../mesh/triangle.js';
import { addLift } from './lift.js';
import { unskin } from './skin.js';
import type { Anchor, DecalVertices } from './vertices.js';

/** The bones that influence the triangles which a decal is anchored to. */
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

/** Smaller changes of a bone matrix are ignored. They are the rounding error of moving the whole character. */
const BONE_TOLERANCE = 1e-10;

/** Refits one piece of a decal, when the part of the pose that it depends on has changed. */
export class Refitter {
  private readonly decal: DecalVertices;
  private readonly bones: readonly number[];
  /** The anchors inside triangles. Those at corners need refitting only when the mesh morphs. */
  private readonly inner: readonly Anchor[];
  // These three fields are a snapshot of the pose that was last fitted.
  private readonly matrices: Float64Array;
  private readonly morphs: Morph[] = [];
  private shape: object | null = null;

  private constructor(decal: DecalVertices, bones: readonly number[]) {
    this.decal = decal;
    this.bones = bones;
    this.inner = decal.anchors.filter(({ barycentric }) => !barycentric.includes(1));
    this.matrices = new Float64Array(16 * bones.length);
  }

  /** Creates the refitter of a decal that was just cut from `mesh`. Returns null if it will never need one. */
  static of(decal: DecalVertices, mesh: MeshData): Refitter | null {
    if (decal.anchors.length === 0) return null;
    const fit = new Refitter(decal, bonesOf(decal, mesh));
    fit.updateSnapshot(mesh);
    return fit;
  }

  /** Creates the refitter of a clone of the piece, which has a pose of its own. */
  fork(): Refitter {
    return new Refitter(this.decal, this.bones);
  }

  /** Moves the piece's `positions` to fit the mesh's present pose. Returns whether any changed. */
  update(positions: Float32Array | number[], mesh: MeshData): boolean {
    const { coverage, joints } = this.decal;
    // A clone may have been put on another geometry, where the anchors mean nothing.
    if (mesh.positions.length !== coverage.hostLength || mesh.joints.length !== joints.length) return false;
    const sameShape = this.isSameShape(mesh);
    if (sameShape && this.isSamePose(mesh)) return false;
    this.updateSnapshot(mesh);
    let changed = false;
    for (const { vertex, vertices, barycentric, lift } of sameShape ? this.inner : this.decal.anchors) {
      posePoints(points, mesh, vertices);
      interpolate(point, points, barycentric);
      if (lift) addLift(point, mesh, lift);
      if (unskin(toRest, this.decal, vertex, mesh.bones)) transformPoint(point, toRest, point);
      for (let i = 0; i < 3; i++) {
        changed ||= positions[3 * vertex + i] !== Math.fround(point[i]);
        positions[3 * vertex + i] = point[i];
      }
    }
    return changed;
  }

  private isSameShape(mesh: MeshData): boolean {
    const { morphs } = this;
    if (this.shape !== (mesh.revision ?? mesh.positions) || morphs.length !== mesh.morphs.length) return false;
    for (let i = 0; i < morphs.length; i++) {
      if (morphs[i].weight !== mesh.morphs[i].weight || morphs[i].positions !== mesh.morphs[i].positions) return false;
    }
    return true;
  }

  private isSamePose(mesh: MeshData): boolean {
    const { bones, matrices } = this;
    for (let at = 0; at < matrices.length; at++) {
      if (!(Math.abs(matrices[at] - mesh.bones[16 * bones[at >> 4] + (at & 15)]) <= BONE_TOLERANCE)) return false;
    }
    return true;
  }

  private updateSnapshot(mesh: MeshData): void {
    const { bones, matrices, morphs } = this;
    this.shape = mesh.revision ?? mesh.positions;
    for (let at = 0; at < matrices.length; at++) matrices[at] = mesh.bones[16 * bones[at >> 4] + (at & 15)];
    for (let i = 0; i < mesh.morphs.length; i++) morphs[i] = Object.assign(morphs[i] ?? {}, mesh.morphs[i]);
    morphs.length = mesh.morphs.length;
  }
}
