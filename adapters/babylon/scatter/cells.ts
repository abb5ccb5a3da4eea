/** Creates the thin-instanced meshes for the grid cells of one scattered model. */
import type { Camera } from '@babylonjs/core/Cameras/camera.js';
import { BoundingInfo } from '@babylonjs/core/Culling/boundingInfo.js';
import type { BoundingSphere } from '@babylonjs/core/Culling/boundingSphere.js';
import { Constants } from '@babylonjs/core/Engines/constants.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Geometry } from '@babylonjs/core/Meshes/geometry.js';
import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { writeXYZ } from '../../../src/arguments.js';
import type { Box } from '../../../src/math/box.js';
import type { ScatterCell } from '../../../src/scatter/cells.js';
import type { ModelCells } from '../../../src/scatter/layout.js';
import type { ModelPart } from '../../../src/scatter/models.js';
import { unproxy } from '../../../src/unproxy.js';
import { setMatrices } from '../batch/instance-store.js';
import type { PartWithLods } from './model.js';
import { copyRenderSettings, ScatterMesh, setPartGeometry } from './part.js';
import { shareGeometry } from './shared-geometry.js';

const closestPoint = /* @__PURE__ */ new Vector3();

/** The instances of one mesh of a model in one cell. Its coarser LODs are its children. */
class CellMesh extends ScatterMesh {
  maxDistance = Infinity;

  /** Culls by the distance to the bounding box. A null LOD would use its centre, and ignore it in orthographic views. */
  override getLOD(camera: Camera, boundingSphere?: BoundingSphere): AbstractMesh | null {
    if (this.maxDistance < Infinity) {
      const { minimumWorld, maximumWorld } = this.getBoundingInfo().boundingBox;
      Vector3.ClampToRef(camera.globalPosition, minimumWorld, maximumWorld, closestPoint);
      if (Vector3.Distance(camera.globalPosition, closestPoint) > this.maxDistance) return null;
    }
    return super.getLOD(camera, boundingSphere);
  }

  /** Babylon does not clone LODs. It does clone them as children, so each registers itself with its cloned parent here. */
  protected override finishClone(copy: this, matrices: Float32Array): void {
    shareGeometry(copy, this);
    setThinInstances(copy, matrices, this.rawBoundingInfo as BoundingInfo, this.getBoundingInfo());
    copy.maxDistance = this.maxDistance;
    for (const { distanceOrScreenCoverage, mesh } of this.getLODLevels()) {
      if (!mesh) copy.addLODLevel(distanceOrScreenCoverage, null);
    }
    if (this.parent instanceof Mesh && copy.parent instanceof Mesh && unproxy(copy.parent) !== unproxy(this.parent)) {
      const lod = this.parent.getLODLevels().find(({ mesh }) => unproxy(mesh) === unproxy(this));
      if (lod) copy.parent.addLODLevel(lod.distanceOrScreenCoverage, copy);
    }
  }
}

type MinMax = Readonly<Record<'minimum' | 'maximum', Vector3>>;

function toMinMax(box: Box): MinMax {
  return { minimum: Vector3.FromArray(box, 0), maximum: Vector3.FromArray(box, 3) };
}

/** `model` is the bounding box of one instance, from which Babylon recomputes `bounds` whenever the mesh moves. */
function setThinInstances(mesh: Mesh, matrices: Float32Array, model: MinMax, bounds: MinMax): void {
  const world = mesh.computeWorldMatrix(true);
  mesh.rawBoundingInfo = new BoundingInfo(model.minimum, model.maximum);
  mesh.getBoundingInfo().reConstruct(model.minimum, model.maximum);
  setMatrices(mesh, matrices);
  mesh.thinInstanceCount = matrices.length / 16;
  mesh.getBoundingInfo().reConstruct(bounds.minimum, bounds.maximum, world);
}

export function createCellNodes(model: ModelCells<readonly PartWithLods[]>, group: TransformNode): void {
  const firstMeshOfPart = new Map<ModelPart<AbstractMesh>, Mesh>();

  // Every mesh and LOD gets the bounding box of the whole model, so that they all switch and are culled together.
  function createCellMesh(part: ModelPart<AbstractMesh>, cell: ScatterCell, master: Mesh | null): CellMesh {
    const mesh = new CellMesh(part.source.name, group.getScene(), master ?? group);
    const first = firstMeshOfPart.get(part);
    if (first) shareGeometry(mesh, first);
    else {
      setPartGeometry(mesh, part);
      firstMeshOfPart.set(part, mesh);
    }
    copyRenderSettings(mesh, part.source);
    if (!master) writeXYZ(mesh.position, cell.origin);
    setThinInstances(mesh, cell.matrices, toMinMax(model.modelBounds), toMinMax(cell.bounds));
    return mesh;
  }

  function addCoarserLods(mesh: Mesh, { coarser, usesScreenCoverage }: PartWithLods, cell: ScatterCell): void {
    // A cell covers this many times as much of the screen as a single instance at its centre would.
    const boxes = [toMinMax(cell.bounds), (mesh.geometry as Geometry).extend];
    const [cellDiagonal, partDiagonal] = boxes.map(({ minimum, maximum }) => Vector3.Distance(minimum, maximum));
    const coverageRatio = (cellDiagonal / partDiagonal) ** 2;
    mesh.useLODScreenCoverage = usesScreenCoverage;
    for (const { threshold, part } of coarser) {
      const lod = part && createCellMesh(part, cell, mesh);
      // Picking and `SceneSerializer` treat a LOD as an ordinary mesh, and would see each instance twice.
      if (lod) Object.assign(lod, { isPickable: false, doNotSerialize: true });
      mesh.addLODLevel(usesScreenCoverage ? coverageRatio * threshold : threshold, lod);
    }
  }

  for (const cell of model.cells) {
    for (const part of model.lods) {
      const mesh = createCellMesh(part.finest, cell, null);
      mesh.maxDistance = model.maxDistance;
      // The default strategy tests only the bounding sphere, which for a flat cell is far larger than the bounding box.
      mesh.cullingStrategy = Constants.MESHES_CULLINGSTRATEGY_STANDARD;
      addCoarserLods(mesh, part, cell);
    }
  }
}
