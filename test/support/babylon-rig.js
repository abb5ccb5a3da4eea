/** Babylon, on its NullEngine, behind the interface that the adapter tests share with three. */
import '@babylonjs/core/Meshes/instancedMesh.js';
import { Bone } from '@babylonjs/core/Bones/bone.js';
import { Skeleton } from '@babylonjs/core/Bones/skeleton.js';
import { Buffer, VertexBuffer } from '@babylonjs/core/Buffers/buffer.js';
import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import { Ray } from '@babylonjs/core/Culling/ray.js';
import { NullEngine } from '@babylonjs/core/Engines/nullEngine.js';
import { Material } from '@babylonjs/core/Materials/material.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { Matrix, Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateDecal } from '@babylonjs/core/Meshes/Builders/decalBuilder.js';
import { CreateLines } from '@babylonjs/core/Meshes/Builders/linesBuilder.js';
import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { Logger } from '@babylonjs/core/Misc/logger.js';
import { MorphTarget } from '@babylonjs/core/Morph/morphTarget.js';
import { MorphTargetManager } from '@babylonjs/core/Morph/morphTargetManager.js';
import { Scene } from '@babylonjs/core/scene.js';
import * as api from 'shortest-arc/babylon';
import * as g from './geometry.js';
import { unindexed } from './shapes.js';

Logger.LogLevels = Logger.ErrorLogLevel;

const vec = (v) => new Vector3(...v);
const AWAY = { position: [500, 0, 0] };

function set(node, { position, rotation, scale, parent, pivot } = {}) {
  if (position) node.position = vec(position);
  if (rotation) node.rotationQuaternion = Quaternion.FromArray(rotation);
  if (scale) node.scaling = vec(scale);
  if (pivot) node.setPivotPoint(vec(pivot));
  if (parent) node.parent = parent;
  return node;
}

const worldOf = (node) => Array.from(node.computeWorldMatrix(true).m);

/** Skinning moves normals as it does directions, on the CPU as in the shader. */
function drawn(mesh) {
  const world = worldOf(mesh);
  mesh.skeleton?.prepare(true);
  const normals = mesh.getNormalsData(true, true);
  const vertices = g.rows(mesh.getPositionData(true, true)).map((point, i) => ({
    point: g.pointBy(world, point),
    normal: g.normalBy(world, g.row(normals, i)),
    uv: g.row(mesh.getVerticesData('uv'), i, 2),
  }));
  // Meshes from Babylon's builders, which keep the default side orientation, face along (c − a) × (b − a).
  return { vertices, indices: mesh.getIndices(), front: g.isMirror(world) ? 1 : -1 };
}

export function babylonRig(rightHanded) {
  let scene;

  /** As the glTF loader makes it. */
  function mesh({ positions, normals, indices }, transform) {
    const result = new Mesh('mesh', scene);
    result.isUnIndexed = !indices;
    result.setVerticesData('position', positions);
    if (normals) result.setVerticesData('normal', normals);
    if (indices) result.setIndices(indices);
    result.sideOrientation = rightHanded ? Material.CounterClockWiseSideOrientation : Material.ClockWiseSideOrientation;
    return set(result, transform);
  }

  function instanced(shape, transforms) {
    const result = mesh(shape);
    result.thinInstanceSetBuffer('matrix', Float32Array.from(transforms.flatMap(g.compose)), 16, false);
    result.thinInstanceEnablePicking = true;
    return result;
  }

  function skinned(shape, weightOf, extra = '') {
    const result = mesh(shape);
    const weights = g.rows(shape.positions).map(weightOf);
    for (const set of new Set(['', extra])) {
      result.setVerticesData(
        `matricesIndices${set}`,
        weights.flatMap(() => [0, 1, 0, 0]),
      );
      result.setVerticesData(
        `matricesWeights${set}`,
        weights.flatMap((w) => (set === extra ? [1 - w, w, 0, 0] : [0, 0, 0, 0])),
      );
    }
    result.numBoneInfluencers = extra ? 8 : 4;
    result.skeleton = new Skeleton('skeleton', 'skeleton', scene);
    for (const name of 'ab') new Bone(name, result.skeleton, null, Matrix.Identity());
    return result;
  }

  function bend(skin, transform) {
    skin.skeleton.bones[1].updateMatrix(Matrix.Identity());
    skin.skeleton.bones[1].getLocalMatrix().fromArray(g.compose(transform));
    skin.skeleton.bones[1].markAsDirty();
    return skin;
  }

  function morphed(shape, transform, lit) {
    const result = mesh(shape);
    const m = g.compose(transform);
    const doubled = (values, move) => g.rows(values).flatMap((v) => g.minus(g.times(move(v), 2), v));
    const target = new MorphTarget('target', 0.5, scene);
    target.setPositions(doubled(shape.positions, (v) => g.pointBy(m, v)));
    if (lit) target.setNormals(doubled(shape.normals, (v) => g.normalBy(m, v)));
    result.morphTargetManager = new MorphTargetManager(scene);
    result.morphTargetManager.addTarget(target);
    return result;
  }

  /** Each builds a mesh that draws `shape` under `transform`, by its own means. */
  const kinds = {
    plain: mesh,
    unindexed: (shape, transform) => mesh(unindexed(shape), transform),
    instance: (shape, transform) =>
      set(mesh(shape, AWAY).createInstance('instance'), { position: [0, 0, 0], ...transform }),
    instanced: (shape, transform) => instanced(shape, [AWAY, transform]),
    'thin instance, updated in place'(shape, transform) {
      const result = instanced(shape, [AWAY, AWAY]);
      const matrices = result.getVertexBuffer('world0').getData();
      result.thinInstanceGetWorldMatrices();
      matrices.set(g.compose(transform), 16);
      result.thinInstanceBufferUpdated('matrix');
      result.thinInstanceRefreshBoundingInfo();
      return result;
    },
    skinned: (shape, transform) =>
      bend(
        skinned(shape, () => 1),
        transform,
      ),
    'skinned, 8 bones a vertex': (shape, transform) =>
      bend(
        skinned(shape, () => 1, 'Extra'),
        transform,
      ),
    morphed: (shape, transform) => morphed(shape, transform, true),
    'morphed, without morph normals': (shape, transform) => morphed(shape, transform, false),
    pivoted(shape, transform) {
      const pivot = [0.3, -1, 0.5];
      return mesh(shape, { ...transform, pivot, position: g.minus(g.pointBy(g.compose(transform), pivot), pivot) });
    },
    'interleaved and quantised'(shape, transform) {
      const result = mesh(shape, transform);
      const both = g.rows(shape.positions).flatMap((p, i) => [...g.row(shape.normals, i), 0, ...p, 0]);
      const buffer = new Buffer(
        scene.getEngine(),
        Int16Array.from(both, (x) => Math.round(x * 32767)),
        false,
        16,
        false,
        false,
        true,
      );
      for (const [kind, offset] of [
        ['normal', 0],
        ['position', 8],
      ]) {
        const layout = { offset, stride: 16, size: 3, type: VertexBuffer.SHORT, normalized: true, useBytes: true };
        result.setVerticesBuffer(
          new VertexBuffer(scene.getEngine(), buffer, kind, layout),
          true,
          shape.positions.length / 3,
        );
      }
      return result;
    },
  };

  return {
    name: `Babylon, ${rightHanded ? 'right' : 'left'}-handed`,
    api,
    rightHanded,
    tolerance: 5e-5,
    kinds,
    vec,
    set,
    mesh,
    instanced,
    skinned,
    bend,
    worldOf,
    drawn,
    scene: () => scene,
    reset() {
      scene?.getEngine().dispose();
      const engine = new NullEngine();
      engine.getCaps().instancedArrays = true;
      scene = new Scene(engine);
      scene.useRightHandedSystem = rightHanded;
      new FreeCamera('camera', new Vector3(0, 10, -0.01), scene).setTarget(Vector3.Zero());
    },
    frame: () => scene.render(),
    array: (v) => v.asArray(),
    node: (transform) => set(new TransformNode('node', scene), transform),
    setMorph: (target, influence) => Object.assign(target.morphTargetManager.getTarget(0), { influence }),
    state: (node) =>
      [node.position, node.rotationQuaternion ?? node.rotation, node.scaling].flatMap((v) => v.asArray()),
    freeze: (node) => node.freezeWorldMatrix(),
    isFrozen: (node) => node.isWorldMatrixFrozen,
    hide: (target) => Object.assign(target, { isVisible: false }),
    count: () => scene.meshes.length + scene.materials.filter((material) => material !== scene.defaultMaterial).length,
    cast(target, origin, direction) {
      target.computeWorldMatrix(true);
      target.skeleton?.prepare(true);
      if (target.skeleton || target.morphTargetManager) target.refreshBoundingInfo(true, true);
      return scene.pickWithRay(new Ray(vec(origin), vec(g.unit(direction))), (candidate) => candidate === target);
    },
    ray: (origin, direction) => new Ray(vec(origin), vec(direction)),
    isHit: (hit) => hit.hit,
    pointOf: (hit) => hit.pickedPoint.asArray(),
    instanceOf: (hit) => hit.thinInstanceIndex,
    lines: () => CreateLines('lines', { points: [vec([-1, 0, 0]), vec([1, 0, 0])] }, scene),
    points() {
      const result = mesh({ positions: [-1, 0, -1, 1, 0, -1, 0, 0, 1], indices: [0, 1, 2] });
      result.material = Object.assign(new StandardMaterial('points', scene), { pointsCloud: true });
      return result;
    },
    engineDecal: (target, projector) => CreateDecal('decal', target, { ...projector, cullBackFaces: true }),
    holder: (shape, _, transform) => Object.assign(mesh(shape, transform), { thinInstanceEnablePicking: true }),
    matrices: (holder) => holder.thinInstanceGetWorldMatrices().map(({ m }) => Array.from(m)),
    bounds: (holder) => [holder.getBoundingInfo().minimum.asArray(), holder.getBoundingInfo().maximum.asArray()],
    follow(node, meshes, options) {
      const follower = new api.SurfaceFollowBehavior(meshes, options);
      node.addBehavior(follower, true);
      return { follower, step: (dt) => follower.update(dt) };
    },
  };
}
