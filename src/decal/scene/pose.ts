/**
 * The pose in which a decal was cut. A cut depends on it, since a skin stretches and a limb passes through the projector.
 * So each cut on an animated model takes a snapshot of the meshes around it, and `restoreDecal` cuts again through a
 * reader that shows them as they were. Nothing in the scene is posed.
 *
 * A snapshot names a mesh by its vertices, so it serves for a clone, a fresh load and the other engine.
 */
import { type Box, boxesOverlap, createBox, emptyBox, expandBox, transformBox } from '../../math/box.js';
import { invert, loadMatrix, type Mat, mat4, multiply, transformPoint } from '../../math/matrix.js';
import { distance, type Vec, vec3 } from '../../math/vector.js';
import { instancesIn, meshesIn } from '../../mesh/copies.js';
import { boundsOf } from '../../mesh/geometry-cache.js';
import { createMeshData, isPosed, type MeshData, morphSlot, posePosition } from '../../mesh/mesh.js';
import type { Region } from '../../mesh/region.js';
import type { DecalReader, Host } from './reader.js';

/** One drawn copy of a mesh, in some pose. */
export interface MeshPose {
  readonly vertexCount: number;
  /** The coordinates of three of its unposed vertices. With `vertexCount` they identify the geometry. */
  readonly sample: readonly number[];
  /** Where its first vertex is, which tells copies of one geometry apart. */
  readonly position: Vec;
  readonly skinned: boolean;
  /** What poses a morphed vertex: a matrix for each bone, or null for an unused one. Without a skin there is one. */
  readonly matrices: readonly (Mat | null)[];
  /** The weight of each morph target, up to the last that is not 0. */
  readonly morphs: readonly number[];
}

/** A host, and its geometry and pose as they are now. */
export interface ReadHost<Mesh> {
  readonly host: Host<Mesh>;
  readonly data: MeshData;
}

/** The engines may decode a quantised vertex differently, by up to this fraction of its coordinates. */
const SAMPLE_TOLERANCE = 1e-4;

export function isDeformable(mesh: MeshData): boolean {
  return mesh.morphable || mesh.joints.length > 0;
}

/** Whether any of the meshes has a skin or morph targets. */
export function isAnimated<Node, Mesh extends Node>(
  { meshes: reader }: DecalReader<Node, Mesh>,
  meshes: readonly Mesh[],
): boolean {
  const data = createMeshData();
  return meshes.some((mesh) => {
    if (reader.isRigid(mesh)) return false;
    const [first] = reader.readCopies(data, mesh);
    return first !== undefined && isDeformable(data);
  });
}

export function readHost<Node, Mesh extends Node>(reader: DecalReader<Node, Mesh>, host: Host<Mesh>): ReadHost<Mesh> {
  return { host, data: reader.readHost(createMeshData(), host) };
}

export function isSameHost<Mesh>(a: Host<Mesh>, b: Host<Mesh>): boolean {
  return a.mesh === b.mesh && a.instance === b.instance;
}

/** Reads the copies of `meshes` that may reach a world box, at every LOD. Without a box it reads them all. */
export function readHosts<Node, Mesh extends Node>(
  reader: DecalReader<Node, Mesh>,
  meshes: readonly Mesh[],
  box?: Box,
): ReadHost<Mesh>[] {
  const region: Region = { intersects: (numbers, at) => !box || boxesOverlap(numbers, at, box) };
  const scratch = createMeshData();
  return meshesIn(reader.meshes, scratch, [...new Set(meshes)], region)
    .flatMap((mesh) => instancesIn(reader.meshes, scratch, mesh, region).map((instance) => ({ mesh, instance })))
    .flatMap((copy) => reader.lodsOf(copy).map((host) => readHost(reader, host)))
    .filter(({ data }) => data.positions.length > 0);
}

function worldVertex(out: Vec, data: MeshData, vertex: number): Vec {
  posePosition(out, data, vertex);
  transformPoint(out, data.world, out);
  return out;
}

/** Whether the bounding box of the posed vertices overlaps a world box. */
export function reaches(data: MeshData, box: Box): boolean {
  const [bounds, point] = [createBox(), vec3()];
  // The cached bounding box rules out most rigid meshes, without a pass over their vertices.
  if (!isPosed(data) && !boxesOverlap(transformBox(bounds, boundsOf(data), data.world), 0, box)) return false;
  emptyBox(bounds);
  for (let vertex = 0; 3 * vertex < data.positions.length; vertex++)
    expandBox(bounds, worldVertex(point, data, vertex));
  return boxesOverlap(bounds, 0, box);
}

function sampleOf({ positions }: MeshData): number[] {
  const count = positions.length / 3;
  return Array.from({ length: 9 }, (_, i) => positions[3 * Math.floor((Math.floor(i / 3) * count) / 3) + (i % 3)]);
}

/** A snapshot of the mesh's pose, in world space. */
export function poseOf(data: MeshData): MeshPose {
  const skinned = data.joints.length > 0 && !data.skinApplied;
  const matrices = Array.from({ length: skinned ? data.bones.length / 16 : 1 }, (_, bone) => {
    const matrix = mat4();
    if (skinned) loadMatrix(matrix, data.bones, bone);
    multiply(matrix, data.world, matrix);
    return matrix;
  });
  const morphs: number[] = [];
  for (const { index, weight } of data.morphs) morphs[index] = weight;
  return {
    vertexCount: data.positions.length / 3,
    sample: sampleOf(data),
    position: worldVertex(vec3(), data, 0),
    skinned,
    matrices,
    morphs: Array.from(morphs, (weight) => weight ?? 0),
  };
}

/** Takes a pose into another space. */
export function transformPose(m: Mat, pose: MeshPose): MeshPose {
  const position = vec3();
  transformPoint(position, m, pose.position);
  const matrices = pose.matrices.map((matrix) => {
    const product = mat4();
    if (matrix) multiply(product, m, matrix);
    return matrix && product;
  });
  return { ...pose, position, matrices };
}

function hasGeometry(data: MeshData, { vertexCount, sample, skinned }: MeshPose): boolean {
  if (data.positions.length !== 3 * vertexCount || skinned !== (data.joints.length > 0 && !data.skinApplied))
    return false;
  const tolerance = SAMPLE_TOLERANCE * Math.max(...sample.map(Math.abs));
  return sampleOf(data).every((value, i) => Math.abs(value - sample[i]) <= tolerance);
}

/** Gives each world pose in turn to the nearest host that has its geometry and no pose yet. */
export function matchPoses<Mesh>(
  poses: readonly MeshPose[],
  hosts: readonly ReadHost<Mesh>[],
): Map<ReadHost<Mesh>, MeshPose> {
  const matched = new Map<ReadHost<Mesh>, MeshPose>();
  const point = vec3();
  for (const pose of poses) {
    let best: ReadHost<Mesh> | null = null;
    let least = Infinity;
    for (const each of hosts) {
      if (matched.has(each) || !hasGeometry(each.data, pose)) continue;
      const gap = distance(worldVertex(point, each.data, 0), pose.position);
      if (gap < least) [best, least] = [each, gap];
    }
    if (best) matched.set(best, pose);
  }
  return matched;
}

/** Changes `data`, which was read from `mesh`, to a world pose. */
export function applyPose<Node, Mesh extends Node>(
  reader: DecalReader<Node, Mesh>,
  data: MeshData,
  mesh: Mesh,
  { skinned, matrices, morphs }: Pick<MeshPose, 'skinned' | 'matrices' | 'morphs'>,
): MeshData {
  data.morphs.length = 0;
  for (const [index, weight] of morphs.entries()) {
    if (weight === 0 || !data.morphable) continue;
    const morph = morphSlot(data, data.morphs.length);
    reader.readMorphTarget(morph, mesh, index);
    morph.weight = weight;
  }
  const [inverse, local] = [mat4(), mat4()];
  if (!skinned) data.world.set(matrices[0] ?? data.world);
  // The engines give a skinned mesh different transforms of its own, so it keeps that, and the bones make up for it.
  else if (invert(inverse, data.world)) {
    const bones = Float64Array.from(data.bones);
    for (const [bone, matrix] of matrices.slice(0, bones.length / 16).entries()) {
      if (!matrix) continue;
      multiply(local, inverse, matrix);
      bones.set(local, 16 * bone);
    }
    data.bones = bones;
  }
  return data;
}

/** A reader that shows some hosts in the given world poses, and all others as they are. */
export function posedReader<Node, Mesh extends Node, Hit>(
  reader: DecalReader<Node, Mesh, Hit>,
  matched: ReadonlyMap<ReadHost<Mesh>, MeshPose>,
): DecalReader<Node, Mesh, Hit> {
  const poses = new Map<Mesh, Map<number, MeshPose>>();
  for (const [{ host }, pose] of matched)
    poses.set(host.mesh, (poses.get(host.mesh) ?? new Map()).set(host.instance, pose));
  const posed = (data: MeshData, mesh: Mesh, instance: number): MeshData => {
    const pose = poses.get(mesh)?.get(instance);
    return pose ? applyPose(reader, data, mesh, pose) : data;
  };
  const { meshes } = reader;
  return {
    ...reader,
    readHost: (data, host) => posed(reader.readHost(data, host), host.mesh, host.instance),
    meshes: {
      ...meshes,
      readMesh: (data, mesh, instance) => posed(meshes.readMesh(data, mesh, instance), mesh, instance),
      // A rigid mesh's bounding box is cached, and is not that of its pose here.
      isRigid: (mesh) => !poses.has(mesh) && meshes.isRigid(mesh),
    },
  };
}
