/** What the tests of a decal's life need of an engine, beyond its rig. */
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { MeshBasicMaterial } from 'three';
import { clone as cloneWithSkeletons } from 'three/addons/utils/SkeletonUtils.js';
import * as g from './geometry.js';

function inThree() {
  const descendants = (node) => [node, ...node.children.flatMap(descendants)];
  return {
    descendants,
    copy: cloneWithSkeletons,
    material: () => new MeshBasicMaterial(),
    isShown: (mesh) => mesh.visible,
    show: (mesh) => Object.assign(mesh, { visible: true }),
    dispose: (mesh) => mesh.removeFromParent().geometry.dispose(),
    alphas: (mesh) => g.rows(mesh.geometry.attributes.color.array, 4).map((colour) => colour[3]),
    sortKey: (mesh) => mesh.renderOrder,
    positions: (mesh) => mesh.geometry.attributes.position.array,
  };
}

function inBabylon(rig) {
  return {
    descendants: (node) => [node, ...node.getDescendants()],
    copy(node) {
      const copy = node.clone('copy', null);
      // As users must, for a copy with a pose of its own.
      if (node.skeleton) copy.skeleton = node.skeleton.clone('copy');
      if (node.morphTargetManager) copy.morphTargetManager = node.morphTargetManager.clone();
      if (node.hasThinInstances) {
        const matrices = Float32Array.from(node.thinInstanceGetWorldMatrices().flatMap(({ m }) => [...m]));
        copy.makeGeometryUnique().thinInstanceSetBuffer('matrix', matrices, 16, false);
      }
      return copy;
    },
    material: () => new StandardMaterial('material', rig.scene()),
    isShown: (mesh) => mesh.isVisible && mesh.isEnabled(),
    show: (mesh) => Object.assign(mesh, { isVisible: true }),
    dispose: (mesh) => mesh.dispose(),
    alphas: (mesh) => g.rows(mesh.getVerticesData('color'), 4).map((colour) => colour[3]),
    sortKey: (mesh) => mesh.alphaIndex,
    positions: (mesh) => mesh.getVerticesData('position'),
  };
}

export function decalRig(rig) {
  const engine = rig.scene ? inBabylon(rig) : inThree();
  const pieces = (node) => engine.descendants(node).filter(({ isDecal }) => isDecal);
  /** The world positions of the vertices, in the next frame. */
  function points(...meshes) {
    rig.frame();
    return meshes.flatMap((mesh) => rig.drawn(mesh).vertices.map(({ point }) => point));
  }
  /** The least and the greatest x, y and z, to four places. */
  function extent(...meshes) {
    const all = points(...meshes);
    const along = (pick) => [0, 1, 2].map((i) => Math.round(1e4 * pick(...all.map((point) => point[i]))) / 1e4 + 0);
    return [along(Math.min), along(Math.max)];
  }
  return { ...engine, pieces, points, extent };
}
