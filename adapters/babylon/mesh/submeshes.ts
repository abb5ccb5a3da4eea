import { Constants } from '@babylonjs/core/Engines/constants.js';
import type { Material } from '@babylonjs/core/Materials/material.js';
import type { MultiMaterial } from '@babylonjs/core/Materials/multiMaterial.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { MeshData } from '../../../src/mesh/mesh.js';
import { type Submesh, sortSubmeshes, submeshSlot } from '../../../src/mesh/submeshes.js';

/** 1 if `material` draws the side (b − a) × (c − a) of the mesh's triangles (a, b, c), or −1 if the other. */
export function frontOf(mesh: Mesh, material: Material | null): number {
  const clockwise = (material?.sideOrientation ?? mesh.sideOrientation) === Constants.MATERIAL_ClockWiseSideOrientation;
  return clockwise === mesh.getScene().useRightHandedSystem ? -1 : 1;
}

function setSubmesh(submesh: Submesh, start: number, end: number, mesh: Mesh, material: Material | null): void {
  submesh.start = start;
  submesh.end = end;
  submesh.front = frontOf(mesh, material);
  submesh.normalSign = 1;
  submesh.twoSided = material?.backFaceCulling === false;
  submesh.flat = false;
}

/** Returns how many it read. A MultiMaterial's null slot draws nothing; one past its end draws the default material. */
function readDrawnRanges(data: MeshData, mesh: Mesh): number {
  const slots = (mesh.material as MultiMaterial | null)?.subMaterials;
  let filled = 0;
  for (const subMesh of mesh.subMeshes ?? []) {
    const material = slots ? slots[subMesh.materialIndex] : mesh.material;
    const start = data.indices ? subMesh.indexStart : subMesh.verticesStart;
    const count = data.indices ? subMesh.indexCount : subMesh.verticesCount;
    if (count === 0 || (slots && material === null)) continue;
    const end = Math.min(start + count, data.end);
    setSubmesh(submeshSlot(data.submeshes, filled++), start, end, mesh, material ?? null);
  }
  return filled;
}

/** Reads the submeshes that are drawn. If there are none, or it is a triangle strip, the whole mesh is one submesh. */
export function readSubmeshes(data: MeshData, mesh: Mesh, strip: boolean): void {
  const count = strip ? 0 : readDrawnRanges(data, mesh);
  if (count === 0) setSubmesh(submeshSlot(data.submeshes, 0), 0, data.end, mesh, mesh.material);
  sortSubmeshes(data.submeshes, count || 1);
}
