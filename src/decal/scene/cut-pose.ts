/** Which meshes' poses (see pose.ts) a cut remembers, a record keeps, and `restoreDecal` uses. */

import { type Box, createBox, transformBox } from '../../math/box.js';
import type { Mat } from '../../math/matrix.js';
import type { Contact } from '../../mesh/contact.js';
import { createMeshData } from '../../mesh/mesh.js';
import { aimCut, type Orientation } from '../cut/aim.js';
import { boundsOfCut } from '../cut/bounds.js';
import type { CutSettings } from '../cut/options.js';
import {
  applyPose,
  isAnimated,
  isDeformable,
  isSameHost,
  type MeshPose,
  matchPoses,
  poseOf,
  type ReadHost,
  reaches,
  readHost,
  readHosts,
  transformPose,
} from './pose.js';
import type { DecalReader, Host } from './reader.js';

/** What a decal remembers of the meshes around it when it was cut, in world space. */
export interface CutSnapshot {
  /** The box that the cut could reach. */
  readonly box: Box;
  /** The poses of the meshes that may have reached it, the centre's first. Null if none of them is animated. */
  readonly poses: readonly MeshPose[] | null;
}

/** The pose that a record keeps, in its model's space. */
export interface CutPose {
  /** The meshes within reach of the cut, the centre's first. */
  readonly meshes: readonly MeshPose[];
  /** The vertex counts of the model's other meshes. */
  readonly outOfReach: readonly number[];
}

/** The part of a decal's `Centre` that says where it is cut. */
interface Place<Mesh> {
  readonly contact: Contact;
  readonly host: Host<Mesh>;
  readonly orientation: Orientation;
  readonly meshes: readonly Mesh[];
}

/** Rigid instances are found through their present bounding boxes, so they cannot be posed. */
function canBePosed({ host, data }: ReadHost<unknown>): boolean {
  return !data.skinApplied && (host.instance < 0 || isDeformable(data));
}

/** Whether a mesh's copies are rigid instances. There may be very many, so they are read only within a box. */
function hasRigidInstances<Node, Mesh extends Node>({ meshes }: DecalReader<Node, Mesh>, mesh: Mesh): boolean {
  const data = createMeshData();
  const [first = -1] = meshes.isRigid(mesh) ? [] : meshes.readCopies(data, mesh);
  return first >= 0 && !isDeformable(data);
}

export function boxAround<Node, Mesh extends Node>(
  reader: DecalReader<Node, Mesh>,
  at: Place<Mesh>,
  cut: CutSettings,
): Box {
  return boundsOfCut(aimCut(at.contact, cut, at.orientation, reader.isRightHanded(at.host.mesh)));
}

export function snapshotCut<Node, Mesh extends Node>(
  reader: DecalReader<Node, Mesh>,
  at: Place<Mesh>,
  cut: CutSettings,
): CutSnapshot {
  const { contact, host, meshes } = at;
  const box = boxAround(reader, at, cut);
  if (!isDeformable(contact.mesh) && !isAnimated(reader, meshes)) return { box, poses: null };
  const near = readHosts(reader, [...meshes, ...reader.lodMeshesOf(host, meshes)], box);
  const others = near.filter((each) => canBePosed(each) && !isSameHost(each.host, host));
  return { box, poses: [contact.mesh, ...others.map(({ data }) => data)].map(poseOf) };
}

/** Leaves out the bones that move none of the mesh's vertices, since a model's parts often share one skeleton. */
function withUsedBones(pose: MeshPose, { data: { joints, weights } }: ReadHost<unknown>): MeshPose {
  if (!pose.skinned) return pose;
  const matrices: (Mat | null)[] = [];
  for (const [set, bones] of joints.entries()) {
    for (let at = 0; at < bones.length; at++)
      if (weights[set][at] !== 0) matrices[bones[at]] = pose.matrices[bones[at]];
  }
  return { ...pose, matrices: Array.from(matrices, (matrix) => matrix ?? null) };
}

/**
 * The pose to save with a decal on `host`, in world space, or null if it needs none. `sinceCut` is how that host has
 * moved. `meshes` are the model's, and `offered` those that the decal was allowed to spread to.
 */
export function poseToSave<Node, Mesh extends Node>(
  reader: DecalReader<Node, Mesh>,
  host: Host<Mesh>,
  snapshot: CutSnapshot,
  sinceCut: Mat,
  meshes: readonly Mesh[],
  offered: ReadonlySet<Mesh>,
): CutPose | null {
  const own = readHost(reader, host);
  if (!canBePosed(own) || !isAnimated(reader, [host.mesh, ...meshes])) return null;
  const posable = meshes.filter((mesh) => !hasRigidInstances(reader, mesh));
  const others = readHosts(reader, posable).filter((each) => canBePosed(each) && !isSameHost(each.host, host));
  const [ownPose, ...poses] = (snapshot.poses ?? []).map((pose) => transformPose(sinceCut, pose));
  const matched = matchPoses(ownPose ? [ownPose] : [], [own]);
  // A host that has been given another geometry has nothing left of the pose that it was cut in.
  const isRemembered = matched.size > 0;
  if (isRemembered) for (const [each, pose] of matchPoses(poses, others)) matched.set(each, pose);
  const box = transformBox(createBox(), snapshot.box, sinceCut);
  const kept: MeshPose[] = [];
  const outOfReach = new Set<number>();
  for (const each of [own, ...others]) {
    const [now, then] = [poseOf(each.data), matched.get(each)];
    if (then) applyPose(reader, each.data, each.host.mesh, then);
    const wasFar = isRemembered && !then && offered.has(each.host.master ?? each.host.mesh);
    if (each !== own && (wasFar || !reaches(each.data, box))) outOfReach.add(now.vertexCount);
    else kept.push(withUsedBones({ ...(then ?? now), position: now.position }, each));
  }
  return { meshes: kept, outOfReach: [...outOfReach] };
}

/** A record's pose, matched to a model's meshes. */
export interface MatchedPose<Mesh> {
  readonly poses: Map<ReadHost<Mesh>, MeshPose>;
  /** The hosts that the record does not know, and so cannot pose. */
  readonly unknown: readonly ReadHost<Mesh>[];
  /** The meshes of rigid instances, which no record knows. They have not been read. */
  readonly instanced: readonly Mesh[];
}

/** Returns null if the mesh at the decal's centre is not among `meshes`. `world` is the model's matrix. */
export function matchCutPose<Node, Mesh extends Node>(
  reader: DecalReader<Node, Mesh>,
  saved: CutPose,
  world: Mat,
  meshes: readonly Mesh[],
): MatchedPose<Mesh> | null {
  const inWorld = saved.meshes.map((pose) => transformPose(world, pose));
  const instanced = new Set(meshes.filter((mesh) => hasRigidInstances(reader, mesh)));
  const posable = meshes.filter((mesh) => !instanced.has(mesh));
  const hosts = readHosts(reader, posable);
  const poses = matchPoses(inWorld, hosts.filter(canBePosed));
  if (poses.size === 0 || poses.values().next().value !== inWorld[0]) return null;
  const outOfReach = new Set(saved.outOfReach);
  const isKnown = (each: ReadHost<Mesh>): boolean =>
    poses.has(each) || (canBePosed(each) && outOfReach.has(each.data.positions.length / 3));
  return { poses, unknown: hosts.filter((each) => !isKnown(each)), instanced: [...instanced] };
}

/** The skinned and morphed ones among `meshes`, as they are before any pose. */
export function restPoses<Node, Mesh extends Node>(
  reader: DecalReader<Node, Mesh>,
  meshes: readonly Mesh[],
): Map<ReadHost<Mesh>, MeshPose> {
  const animated = meshes.filter((mesh) => isAnimated(reader, [mesh]));
  return new Map(
    readHosts(reader, animated).map((each) => {
      const pose = poseOf(each.data);
      return [each, { ...pose, morphs: [], matrices: pose.matrices.map(() => each.data.world) }];
    }),
  );
}
