import { Constants } from '@babylonjs/core/Engines/constants.js';
import type { Material } from '@babylonjs/core/Materials/material.js';
import type { MultiMaterial } from '@babylonjs/core/Materials/multiMaterial.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { MeshData } from '../../../src/mesh/mesh.js';
import { type Part, partSlot, settleParts } from '../../../src/mesh/parts.js';

/** `Part.front` for a mesh that is drawn with `material`. */
export function frontOf(mesh: Mesh, material: Material | null): number {
  const clockwise = (material?.sideOrientation ?? mesh.sideOrientation) === Constants.MATERIAL_ClockWiseSideOrientation;
  return clockwise === mesh.getScene().useRightHandedSystem ? -1 : 1;
}

function describe(part: Part, start: number, end: number, mesh: Mesh, material: Material | null): void {
  part.start = start;
  part.end = end;
  part.front = frontOf(mesh, material);
  part.normalSign = 1;
  part.twoSided = material?.backFaceCulling === false;
  part.flat = false;
}

/** Returns how many parts it filled. A MultiMaterial's empty slot draws nothing; one past its end, the default. */
function readSubMeshes(data: MeshData, mesh: Mesh): number {
  const slots = (mesh.material as MultiMaterial | null)?.subMaterials;
  let filled = 0;
  for (const subMesh of mesh.subMeshes ?? []) {
    const material = slots ? slots[subMesh.materialIndex] : mesh.material;
    const start = data.indices ? subMesh.indexStart : subMesh.verticesStart;
    const count = data.indices ? subMesh.indexCount : subMesh.verticesCount;
    if (count === 0 || (slots && material === null)) continue;
    describe(partSlot(data.parts, filled++), start, Math.min(start + count, data.end), mesh, material ?? null);
  }
  return filled;
}

/** Fills `data.parts` with the submeshes that are drawn, or with the whole if none is. A strip is always whole. */
export function readParts(data: MeshData, mesh: Mesh, strip: boolean): void {
  const count = strip ? 0 : readSubMeshes(data, mesh);
  if (count === 0) describe(partSlot(data.parts, 0), 0, data.end, mesh, mesh.material);
  settleParts(data.parts, count || 1);
}
