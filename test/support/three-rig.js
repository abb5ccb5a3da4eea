/** three.js behind the interface that the adapter tests share with Babylon. Plain arrays go in and come out. */
import * as api from 'shortest-arc/three';
import * as THREE from 'three';
import { DecalGeometry } from 'three/addons/geometries/DecalGeometry.js';
import { acceleratedRaycast, MeshBVH } from 'three-mesh-bvh';
import * as g from './geometry.js';
import { unindexed } from './shapes.js';

const vec = (v) => new THREE.Vector3(...v);
const matrix = (transform) => new THREE.Matrix4().fromArray(g.compose(transform));
const floats = (values, width = 3) => new THREE.Float32BufferAttribute(values, width);
const AWAY = { position: [500, 0, 0] };

function set(object, { position, rotation, scale, parent, pivot } = {}) {
  if (position) object.position.fromArray(position);
  if (rotation) object.quaternion.fromArray(rotation);
  if (scale) object.scale.fromArray(scale);
  if (pivot) object.pivot = vec(pivot);
  parent?.add(object);
  return object;
}

function update(object) {
  if (object.parent) update(object.parent);
  else object.updateMatrixWorld(true);
}

function geometry({ positions, normals, indices }) {
  const result = new THREE.BufferGeometry().setAttribute('position', floats(positions));
  if (normals) result.setAttribute('normal', floats(normals));
  return indices ? result.setIndex(indices) : result;
}

const material = (side = THREE.FrontSide) => new THREE.MeshBasicMaterial({ side });
const mesh = (shape, transform, side) => set(new THREE.Mesh(geometry(shape), material(side)), transform);

function instanced(shape, transforms) {
  const result = new THREE.InstancedMesh(geometry(shape), material(), transforms.length);
  for (const [i, transform] of transforms.entries()) result.setMatrixAt(i, matrix(transform));
  return result;
}

function batched(shape, transforms) {
  const result = new THREE.BatchedMesh(transforms.length + 2, 1e5, 3e5, material());
  // Another geometry comes first, so that ours does not start at 0.
  result.addGeometry(geometry({ ...shape, positions: g.times(shape.positions, 1.01) }));
  const id = result.addGeometry(geometry(shape));
  for (const transform of transforms) result.setMatrixAt(result.addInstance(id), matrix(transform));
  return result;
}

/** Two bones. `weightOf` gives the second one's weight at a position. */
function skinned(shape, weightOf) {
  const result = new THREE.SkinnedMesh(geometry(shape), material());
  const weights = g.rows(shape.positions).map(weightOf);
  result.geometry.setAttribute(
    'skinIndex',
    new THREE.Uint16BufferAttribute(
      weights.flatMap(() => [0, 1, 0, 0]),
      4,
    ),
  );
  result.geometry.setAttribute(
    'skinWeight',
    floats(
      weights.flatMap((w) => [1 - w, w, 0, 0]),
      4,
    ),
  );
  const bones = [new THREE.Bone(), new THREE.Bone()];
  result.add(...bones).bind(new THREE.Skeleton(bones));
  return result;
}

function morphed(shape, transform, { relative, lit }) {
  const result = geometry(shape);
  const m = g.compose(transform);
  // At half weight, the target gives the transformed shape.
  const target = (values, move) => [
    floats(g.rows(values).flatMap((v) => g.minus(g.times(move(v), 2), g.times(v, relative ? 2 : 1)))),
  ];
  result.morphTargetsRelative = relative;
  result.morphAttributes.position = target(shape.positions, (v) => g.pointBy(m, v));
  if (lit) result.morphAttributes.normal = target(shape.normals, (v) => g.normalBy(m, v));
  const morphing = new THREE.Mesh(result, material());
  morphing.morphTargetInfluences[0] = 0.5;
  return morphing;
}

function withAttributes(shape, transform, make) {
  const result = mesh(shape, transform);
  for (const [name, attribute] of Object.entries(make())) result.geometry.setAttribute(name, attribute);
  return result;
}

/** Each builds a mesh that draws `shape` under `transform`, by its own means. */
const kinds = {
  plain: mesh,
  unindexed: (shape, transform) => mesh(unindexed(shape), transform),
  'double-sided': (shape, transform) => mesh(shape, transform, THREE.DoubleSide),
  instanced: (shape, transform) => instanced(shape, [AWAY, transform]),
  batched: (shape, transform) => batched(shape, [AWAY, transform]),
  skinned(shape, transform) {
    const result = skinned(shape, () => 1);
    set(result.skeleton.bones[1], transform);
    return result;
  },
  morphed: (shape, transform) => morphed(shape, transform, { relative: false, lit: true }),
  'morphed, relative': (shape, transform) => morphed(shape, transform, { relative: true, lit: true }),
  'morphed, without morph normals': (shape, transform) => morphed(shape, transform, { relative: true, lit: false }),
  interleaved: (shape, transform) =>
    withAttributes(shape, transform, () => {
      const both = g.rows(shape.positions).flatMap((p, i) => [...g.row(shape.normals, i), ...p]);
      const buffer = new THREE.InterleavedBuffer(Float32Array.from(both), 6);
      return {
        normal: new THREE.InterleavedBufferAttribute(buffer, 3, 0),
        position: new THREE.InterleavedBufferAttribute(buffer, 3, 3),
      };
    }),
  quantised: (shape, transform) =>
    withAttributes(shape, transform, () => ({
      position: new THREE.Int16BufferAttribute(
        shape.positions.map((x) => Math.round(x * 32767)),
        3,
        true,
      ),
      normal: new THREE.Float16BufferAttribute(shape.normals.map(THREE.DataUtils.toHalfFloat), 3),
    })),
  'three-mesh-bvh'(shape, transform) {
    const result = mesh(shape, transform);
    result.geometry.boundsTree = new MeshBVH(result.geometry);
    result.raycast = acceleratedRaycast;
    return result;
  },
};

function worldOf(object) {
  update(object);
  return [...object.matrixWorld.elements];
}

/** What is drawn: world-space vertices and shading normals, and each triangle's visible side. */
function drawn(object) {
  const world = worldOf(object);
  const { position, normal, uv } = object.geometry.attributes;
  const at = (i) => object.getVertexPosition(i, new THREE.Vector3()).toArray();
  const shaded = (i) => {
    const v = new THREE.Vector4(normal.getX(i), normal.getY(i), normal.getZ(i), 0);
    return (object.isSkinnedMesh ? object.applyBoneTransform(i, v) : v).toArray().slice(0, 3);
  };
  const vertices = Array.from({ length: position.count }, (_, i) => ({
    point: g.pointBy(world, at(i)),
    normal: g.normalBy(world, shaded(i)),
    uv: [uv.getX(i), uv.getY(i)],
  }));
  return { vertices, indices: object.geometry.index?.array, front: g.isMirror(world) ? -1 : 1 };
}

export const threeRig = {
  name: 'three',
  api,
  rightHanded: true,
  tolerance: 1e-9,
  kinds,
  vec,
  set,
  mesh,
  instanced,
  batched,
  skinned,
  worldOf,
  drawn,
  reset() {},
  frame() {},
  array: (v) => v.toArray(),
  node: (transform) => set(new THREE.Object3D(), transform),
  bend: (object, transform) => set(object.skeleton.bones[1], transform),
  setMorph: (object, weight) => object.morphTargetInfluences.fill(weight),
  state: (object) => [...object.position, ...object.quaternion, ...object.scale],
  freeze(object) {
    object.updateMatrix();
    object.matrixAutoUpdate = false;
  },
  isFrozen: (object) => !object.matrixAutoUpdate,
  hide: (object) => Object.assign(object, { visible: false }),
  count: (object) => object.children.length,
  cast(object, origin, direction) {
    update(object);
    if (object.isSkinnedMesh) object.computeBoundingSphere();
    return new THREE.Raycaster(vec(origin), vec(g.unit(direction))).intersectObject(object)[0];
  },
  ray: (origin, direction) => new THREE.Ray(vec(origin), vec(direction)),
  isHit: (hit) => hit !== undefined,
  pointOf: (hit) => hit.point.toArray(),
  instanceOf: (hit) => hit?.instanceId ?? -1,
  lines: () => new THREE.Line(geometry({ positions: [-1, 0, 0, 1, 0, 0] })),
  points: () => new THREE.Points(geometry({ positions: [0, 0, 0] })),
  engineDecal(object, { position, orientation, size }) {
    return new THREE.Mesh(new DecalGeometry(object, position, orientation, size));
  },
  holder: (shape, capacity, transform) =>
    set(new THREE.InstancedMesh(geometry(shape), material(), capacity), transform),
  matrices: (object) => g.rows(object.instanceMatrix.array, 16).slice(0, object.count),
  bounds: ({ boundingBox }) => [boundingBox.min.toArray(), boundingBox.max.toArray()],
  follow(object, meshes, options) {
    const follower = new api.SurfaceFollower(object, meshes, options);
    return { follower, step: (dt) => follower.update(dt) };
  },
};
