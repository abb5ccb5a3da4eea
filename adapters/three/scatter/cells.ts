/** Makes the nodes for the cells of one model. */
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
import type { Cell } from '../../../src/scatter/cells.js';
import type { CelledModel } from '../../../src/scatter/layout.js';
import type { ModelPart } from '../../../src/scatter/models.js';
import type { Assembly } from './model.js';
import { createGeometry, createMesh } from './part.js';

const eye = /* @__PURE__ */ new Vector3();
const worldBox = /* @__PURE__ */ new Box3();

/** Whether WebGPURenderer is drawing a shadow map of the scene that holds `node`. The flag's name depends on the version. */
function isInShadowPass(node: Object3D): boolean {
  const material = (node as Scene).overrideMaterial;
  if (material && ('isShadowPassMaterial' in material || 'isShadowNodeMaterial' in material)) return true;
  return node.parent !== null && isInShadowPass(node.parent);
}

/** Keeps the viewer's level in shadow maps. WebGPURenderer would switch a plain LOD by its distance to the light. */
class CellLOD extends LOD {
  override update(camera: Camera): void {
    if (!isInShadowPass(this)) super.update(camera);
  }
}

/**
 * Hides a cell that is wholly beyond `maxDistance`. A plain LOD measures to its own origin and divides by the camera's
 * zoom, so it can only come near that. It has a second, empty level for where it becomes a plain one, as through JSON.
 */
class DistanceLimit extends LOD {
  maxDistance = Infinity;
  readonly bounds = new Box3();

  override update(camera: Camera): void {
    if (isInShadowPass(this)) return;
    worldBox.copy(this.bounds).applyMatrix4(this.matrixWorld);
    const distance = worldBox.distanceToPoint(eye.setFromMatrixPosition(camera.matrixWorld));
    this.levels[0].object.visible = distance <= this.maxDistance;
  }

  override copy(source: this, recursive?: boolean): this {
    this.maxDistance = source.maxDistance;
    this.bounds.copy(source.bounds);
    return super.copy(source, recursive);
  }
}

/** No Group, which would start a `renderOrder` of its own. */
function wrap(nodes: readonly Object3D[]): Object3D {
  const parent = new Object3D();
  for (const node of nodes) parent.add(node);
  return parent;
}

/** Shows only the finest level until the first frame, so that an export holds each copy once. */
function addLevel(lod: LOD, nodes: readonly Object3D[], distance: number, hysteresis = 0): void {
  const level = wrap(nodes);
  level.visible = lod.levels.length === 0;
  lod.addLevel(level, distance, hysteresis);
  // A camera updates only the LODs on its layers.
  lod.layers.enableAll();
  // Tells `findMeshes` to search the finest level, shown or not.
  lod.userData.isScatterCell = true;
}

function limitDistance(nodes: readonly Object3D[], bounds: Box3, maxDistance: number): LOD {
  const limit = new DistanceLimit();
  limit.maxDistance = maxDistance;
  limit.bounds.copy(bounds);
  const { center, radius } = bounds.getBoundingSphere(new Sphere());
  addLevel(limit, nodes, 0);
  addLevel(limit, [], maxDistance + center.length() + radius);
  return limit;
}

/** The nodes of one cell, around the origin. */
function createCell(
  { levels, maxDistance }: CelledModel<Assembly>,
  cell: Cell,
  geometryOf: (part: ModelPart<Mesh>) => BufferGeometry,
): Object3D[] {
  const matrices = new InstancedBufferAttribute(cell.matrices, 16);
  const bounds = new Box3();
  bounds.min.fromArray(cell.bounds, 0);
  bounds.max.fromArray(cell.bounds, 3);

  function assemble({ parts, switches }: Assembly): Object3D[] {
    const meshes = parts.map((part) => {
      const mesh = createMesh(part.source, geometryOf(part), matrices);
      mesh.boundingBox = bounds.clone();
      mesh.boundingSphere = bounds.getBoundingSphere(new Sphere());
      return mesh;
    });
    const lods = switches.map((choices) => {
      const lod = new CellLOD();
      for (const { assembly, distance, hysteresis } of choices) addLevel(lod, assemble(assembly), distance, hysteresis);
      return lod;
    });
    return [...meshes, ...lods];
  }

  return maxDistance < Infinity ? [limitDistance(assemble(levels), bounds, maxDistance)] : assemble(levels);
}

export function createCells(model: CelledModel<Assembly>): Object3D[] {
  const geometries = new Map<ModelPart<Mesh>, BufferGeometry>();
  function geometryOf(part: ModelPart<Mesh>): BufferGeometry {
    const geometry = geometries.get(part) ?? createGeometry(part);
    geometries.set(part, geometry);
    return geometry;
  }
  return model.cells.flatMap((cell) => {
    const nodes = createCell(model, cell, geometryOf);
    for (const node of nodes) node.position.fromArray(cell.anchor);
    return nodes;
  });
}
