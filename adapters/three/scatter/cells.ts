/** Creates the instanced meshes and `LOD` nodes for the grid cells of one scattered model. */
import {
  Box3,
  type BufferGeometry,
  type Camera,
  InstancedBufferAttribute,
  LOD,
  type Mesh,
  Object3D,
  type Scene,
  Sphere,
  Vector3,
} from 'three';
import type { ModelCells } from '../../../src/scatter/layout.js';
import type { ModelPart } from '../../../src/scatter/models.js';
import type { LodTree } from './model.js';
import { createMeshLike, createPartGeometry } from './part.js';

const cameraPosition = /* @__PURE__ */ new Vector3();
const worldBox = /* @__PURE__ */ new Box3();

/** Whether WebGPURenderer is drawing a shadow map of the scene that holds `node`. three r170 has the second flag's name. */
function isInShadowPass(node: Object3D): boolean {
  const material = (node as Scene).overrideMaterial;
  if (material && ('isShadowPassMaterial' in material || 'isShadowNodeMaterial' in material)) return true;
  return node.parent !== null && isInShadowPass(node.parent);
}

/** Keeps the viewer's LOD in shadow maps. WebGPURenderer would switch a plain `LOD` by its distance to the light. */
class CellLOD extends LOD {
  override update(camera: Camera): void {
    if (!isInShadowPass(this)) super.update(camera);
  }
}

/**
 * Hides a cell whose bounding box is wholly beyond `maxDistance`. A plain `LOD` can only approximate that, since it
 * measures to its own origin and divides by the camera's zoom.
 */
class DistanceCullingLOD extends LOD {
  maxDistance = Infinity;
  readonly bounds = new Box3();

  override update(camera: Camera): void {
    if (isInShadowPass(this)) return;
    worldBox.copy(this.bounds).applyMatrix4(this.matrixWorld);
    const distance = worldBox.distanceToPoint(cameraPosition.setFromMatrixPosition(camera.matrixWorld));
    this.levels[0].object.visible = distance <= this.maxDistance;
  }

  override copy(source: this, recursive?: boolean): this {
    this.maxDistance = source.maxDistance;
    this.bounds.copy(source.bounds);
    return super.copy(source, recursive);
  }
}

function addCellLod(lod: LOD, nodes: readonly Object3D[], distance: number, hysteresis = 0): void {
  // A Group would override the `renderOrder` of the groups above it.
  const content = new Object3D();
  for (const node of nodes) content.add(node);
  // Only the finest LOD is visible until the first frame, so that an export holds each instance once.
  content.visible = lod.levels.length === 0;
  lod.addLevel(content, distance, hysteresis);
  // A camera updates only the LODs on its layers.
  lod.layers.enableAll();
  // This tells `findMeshes` to search the finest LOD, whether it is visible or not.
  lod.userData.isScatterCell = true;
}

function cullByDistance(nodes: readonly Object3D[], bounds: Box3, maxDistance: number): LOD {
  const lod = new DistanceCullingLOD();
  lod.maxDistance = maxDistance;
  lod.bounds.copy(bounds);
  addCellLod(lod, nodes, 0);
  // After `toJSON` and `ObjectLoader` this is a plain `LOD`, which needs an empty level to hide the cell.
  const { center, radius } = bounds.getBoundingSphere(new Sphere());
  addCellLod(lod, [], maxDistance + center.length() + radius);
  return lod;
}

export function createCellNodes({ lods, cells, maxDistance }: ModelCells<LodTree>): Object3D[] {
  const sharedGeometries = new Map<ModelPart<Mesh>, BufferGeometry>();

  function instantiate({ parts, lodNodes }: LodTree, matrices: InstancedBufferAttribute, bounds: Box3): Object3D[] {
    const meshes = parts.map((part) => {
      const geometry = sharedGeometries.get(part) ?? createPartGeometry(part);
      sharedGeometries.set(part, geometry);
      const mesh = createMeshLike(part.source, geometry, matrices);
      mesh.boundingBox = bounds.clone();
      mesh.boundingSphere = bounds.getBoundingSphere(new Sphere());
      return mesh;
    });
    const cellLods = lodNodes.map((levels) => {
      const lod = new CellLOD();
      for (const { content, distance, hysteresis } of levels) {
        addCellLod(lod, instantiate(content, matrices, bounds), distance, hysteresis);
      }
      return lod;
    });
    return [...meshes, ...cellLods];
  }

  return cells.flatMap((cell) => {
    const bounds = new Box3().setFromArray(cell.bounds);
    const content = instantiate(lods, new InstancedBufferAttribute(cell.matrices, 16), bounds);
    const nodes = maxDistance < Infinity ? [cullByDistance(content, bounds, maxDistance)] : content;
    for (const node of nodes) node.position.fromArray(cell.origin);
    return nodes;
  });
}
