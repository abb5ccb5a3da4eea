/** Creates the instanced mesh that draws one mesh of a model. */
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { SubMesh } from '@babylonjs/core/Meshes/subMesh.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { writeXYZ } from '../../../src/arguments.js';
import type { InstancedPart } from '../../../src/scatter/layout.js';
import type { ModelPart } from '../../../src/scatter/models.js';
import type { StaticGeometry } from '../../../src/scatter/static-geometry.js';
import { drawnMatrices, unshareGeometry } from '../batch/instance-store.js';
import { alignInstances } from '../batch/instances.js';
import { readAttribute } from '../mesh/attributes.js';
import { isStrip, JOINTS, sourceOf, WEIGHTS } from '../mesh/mesh-data.js';
import { SharedVertexBuffer } from './shared-geometry.js';

/** A mesh that keeps its thin instances when it is cloned, and includes them when its bounding box is refreshed. */
export class ScatterMesh extends Mesh {
  /** True during `thinInstanceRefreshBoundingInfo`, which calls `refreshBoundingInfo` to get the box of one instance. */
  private isBoundingInstances = false;

  override refreshBoundingInfo(...args: Parameters<Mesh['refreshBoundingInfo']>): Mesh {
    super.refreshBoundingInfo(...args);
    if (!this.isBoundingInstances && !this.getBoundingInfo().isLocked) this.thinInstanceRefreshBoundingInfo(false);
    return this;
  }

  /**
   * Babylon calls this whenever it computes the world matrix. On a coarser LOD (`isBlocked`) it would rebuild the master's
   * bounding box without the master's world matrix, and the master would then be culled while in view.
   */
  override thinInstanceRefreshBoundingInfo(...args: Parameters<Mesh['thinInstanceRefreshBoundingInfo']>): void {
    if (this.isBlocked) return;
    this.isBoundingInstances = true;
    super.thinInstanceRefreshBoundingInfo(...args);
    this.isBoundingInstances = false;
  }

  override clone(...args: Parameters<Mesh['clone']>): Mesh {
    const copy: this = Object.setPrototypeOf(super.clone(...args), Object.getPrototypeOf(this));
    this.finishClone(copy, new Float32Array(drawnMatrices(this) ?? []).slice(0, 16 * this.thinInstanceCount));
    copy.thinInstanceEnablePicking = this.thinInstanceEnablePicking;
    return copy;
  }

  /** Gives a clone its thin instances. Babylon stores them on the geometry, so it needs a geometry of its own. */
  protected finishClone(copy: this, matrices: Float32Array): void {
    unshareGeometry(copy);
    copy.thinInstanceSetBuffer('matrix', matrices, 16, false);
  }

  override instantiateHierarchy(
    ...[parent, options, onNewNode]: Parameters<Mesh['instantiateHierarchy']>
  ): TransformNode | null {
    return super.instantiateHierarchy(parent, { ...options, doNotInstantiate: true }, onNewNode);
  }
}

/** Converts a triangle list to a triangle strip, with degenerate triangles in between. */
function listToStrip(list: ArrayLike<number>): number[] {
  const strip: number[] = [];
  for (let i = 0; i < list.length; i += 3) {
    if (i > 0) strip.push(list[i - 1], list[i], list[i]);
    strip.push(list[i], list[i + 1], list[i + 2]);
  }
  return strip;
}

export function setPartGeometry(mesh: Mesh, part: ModelPart<AbstractMesh>): void {
  const source = sourceOf(part.source);
  const set = (kind: string, values: Float32Array, stride: number): Mesh =>
    mesh.setVerticesBuffer(new SharedVertexBuffer(mesh.getEngine(), values, kind, { stride }));
  set('position', part.geometry.positions, 3);
  if (part.geometry.normals) set('normal', part.geometry.normals, 3);
  if (part.geometry.tangents) set('tangent', part.geometry.tangents, 4);
  const replacedKinds = ['position', 'normal', 'tangent', ...JOINTS, ...WEIGHTS];
  for (const kind of source.getVerticesDataKinds()) {
    const buffer = source.getVertexBuffer(kind);
    if (!buffer || buffer.getIsInstanced() || replacedKinds.includes(kind)) continue;
    const values = readAttribute(source, kind);
    if (!values) continue;
    const size = buffer.getSize();
    const copied = new Float32Array(size * part.geometry.sourceVertices.length);
    for (const [to, vertex] of part.geometry.sourceVertices.entries()) {
      for (let i = 0; i < size; i++) copied[size * to + i] = values[size * vertex + i];
    }
    set(kind, copied, size);
  }
  setPartIndices(mesh, source, part.geometry);
}

function setPartIndices(mesh: Mesh, source: Mesh, { indices, indexRanges, sourceVertices }: StaticGeometry): void {
  mesh.setIndices(isStrip(source) ? listToStrip(indices) : indices);
  if (isStrip(source) || !source.subMeshes?.length) return;
  const indexed = source.getTotalIndices() > 0;
  const ranges: { material: number; start: number; end: number }[] = [];
  for (const { shift, end: limit } of indexRanges) {
    for (const { materialIndex: material, indexStart, indexCount, verticesStart, verticesCount } of source.subMeshes) {
      const start = shift + (indexed ? indexStart : verticesStart);
      const end = Math.min(start + (indexed ? indexCount : verticesCount), shift + limit);
      const last = ranges[ranges.length - 1];
      // Adjacent ranges with one material are merged, since each submesh costs a draw call.
      if (last?.material === material && last.end === start) last.end = end;
      else if (end > start) ranges.push({ material, start, end });
    }
  }
  mesh.releaseSubMeshes();
  for (const { material, start, end } of ranges)
    SubMesh.AddToMesh(material, 0, sourceVertices.length, start, end - start, mesh);
}

export function copyRenderSettings(mesh: Mesh, part: AbstractMesh): void {
  const source = sourceOf(part);
  mesh.material = source.material;
  mesh.sideOrientation = source.sideOrientation;
  mesh.receiveShadows = source.receiveShadows;
  mesh.visibility = source.visibility;
  mesh.hasVertexAlpha = source.hasVertexAlpha;
  mesh.useVertexColors = source.useVertexColors;
  mesh.applyFog = source.applyFog;
  mesh.alphaIndex = source.alphaIndex;
  mesh.renderingGroupId = source.renderingGroupId;
  mesh.layerMask = part.layerMask;
  mesh.thinInstanceEnablePicking = true;
}

export function createInstancedPart(part: InstancedPart<AbstractMesh>, parent: TransformNode): void {
  const mesh = new ScatterMesh(part.source.name, parent.getScene(), parent);
  setPartGeometry(mesh, part);
  copyRenderSettings(mesh, part.source);
  writeXYZ(mesh.position, part.origin);
  mesh.computeWorldMatrix(true);
  alignInstances(mesh, part.batch);
}
