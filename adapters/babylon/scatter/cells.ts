/** Makes the meshes for the cells of one model. */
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
import type { Cell } from '../../../src/scatter/cells.js';
import type { CelledModel } from '../../../src/scatter/layout.js';
import type { ModelPart } from '../../../src/scatter/models.js';
import { setMatrices } from '../batch/instance-store.js';
import type { DetailedPart } from './model.js';
import { copyLook, ScatterMesh, setShape } from './part.js';
import { shareGeometry } from './shared-geometry.js';

const nearest = /* @__PURE__ */ new Vector3();

/** One part of a model in one cell. Its coarser levels of detail are its children. */
class CellMesh extends ScatterMesh {
  maxDistance = Infinity;

  /** A level of `null` could only come near this: Babylon measures to the centre, and not at all if orthographic. */
  override getLOD(camera: Camera, boundingSphere?: BoundingSphere): AbstractMesh | null {
    if (this.maxDistance < Infinity) {
      const { minimumWorld, maximumWorld } = this.getBoundingInfo().boundingBox;
      Vector3.ClampToRef(camera.globalPosition, minimumWorld, maximumWorld, nearest);
      if (Vector3.Distance(camera.globalPosition, nearest) > this.maxDistance) return null;
    }
    return super.getLOD(camera, boundingSphere);
  }

  /** Babylon's copies have no levels. Those that are meshes are copied as children, and then join their new parent. */
  protected override finishCopy(copy: this, matrices: Float32Array): void {
    shareGeometry(copy, this);
    setInstances(copy, matrices, this.rawBoundingInfo as BoundingInfo, this.getBoundingInfo());
    copy.maxDistance = this.maxDistance;
    for (const { distanceOrScreenCoverage, mesh } of this.getLODLevels()) {
      if (!mesh) copy.addLODLevel(distanceOrScreenCoverage, null);
    }
    if (this.parent instanceof Mesh && copy.parent instanceof Mesh && copy.parent !== this.parent) {
      const level = this.parent.getLODLevels().find(({ mesh }) => mesh === this);
      if (level) copy.parent.addLODLevel(level.distanceOrScreenCoverage, copy);
    }
  }
}

interface Corners {
  readonly minimum: Vector3;
  readonly maximum: Vector3;
}

function cornersOf(box: Box): Corners {
  return { minimum: Vector3.FromArray(box, 0), maximum: Vector3.FromArray(box, 3) };
}

function diagonalOf({ minimum, maximum }: Corners): number {
  return Vector3.Distance(minimum, maximum);
}

/** `model` is the box of one copy, from which Babylon finds `bounds` again whenever the mesh moves. */
function setInstances(mesh: Mesh, matrices: Float32Array, model: Corners, bounds: Corners): void {
  const world = mesh.computeWorldMatrix(true);
  mesh.rawBoundingInfo = new BoundingInfo(model.minimum, model.maximum);
  mesh.getBoundingInfo().reConstruct(model.minimum, model.maximum);
  setMatrices(mesh, matrices);
  mesh.thinInstanceCount = matrices.length / 16;
  mesh.getBoundingInfo().reConstruct(bounds.minimum, bounds.maximum, world);
}

export function createCells(model: CelledModel<readonly DetailedPart[]>, group: TransformNode): void {
  const firstMeshes = new Map<ModelPart<AbstractMesh>, Mesh>();

  // Parts and levels all get the bounds of the whole model, so that they switch and vanish together.
  function createMesh(part: ModelPart<AbstractMesh>, cell: Cell, master: Mesh | null): CellMesh {
    const mesh = new CellMesh(part.source.name, group.getScene(), master ?? group);
    const first = firstMeshes.get(part);
    if (first) shareGeometry(mesh, first);
    else {
      setShape(mesh, part);
      firstMeshes.set(part, mesh);
    }
    copyLook(mesh, part.source);
    if (!master) writeXYZ(mesh.position, cell.anchor);
    setInstances(mesh, cell.matrices, cornersOf(model.box), cornersOf(cell.bounds));
    return mesh;
  }

  function addLevels(mesh: Mesh, { coarser, byCoverage }: DetailedPart, cell: Cell): void {
    // A cell covers this much more of the screen than one copy does at its centre.
    const growth = (diagonalOf(cornersOf(cell.bounds)) / diagonalOf((mesh.geometry as Geometry).extend)) ** 2;
    mesh.useLODScreenCoverage = byCoverage;
    for (const { threshold, part } of coarser) {
      const level = part && createMesh(part, cell, mesh);
      // Neither a pick nor a saved scene knows that it is a level, and would have each copy twice.
      if (level) Object.assign(level, { isPickable: false, doNotSerialize: true });
      mesh.addLODLevel(byCoverage ? growth * threshold : threshold, level);
    }
  }

  for (const cell of model.cells) {
    for (const detailed of model.levels) {
      const mesh = createMesh(detailed.finest, cell, null);
      mesh.maxDistance = model.maxDistance;
      // The default tests the sphere alone, which for a flat cell is far larger than its box.
      mesh.cullingStrategy = Constants.MESHES_CULLINGSTRATEGY_STANDARD;
      addLevels(mesh, detailed, cell);
    }
  }
}
