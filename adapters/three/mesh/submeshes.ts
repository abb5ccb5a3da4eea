import { BackSide, DoubleSide, type Material, type Mesh } from 'three';
import type { MeshData } from '../../../src/mesh/mesh.js';
import { sortSubmeshes, submeshSlot } from '../../../src/mesh/submeshes.js';

export function isFlat(material: Material | undefined): boolean {
  return (material as { flatShading?: boolean } | undefined)?.flatShading === true;
}

function setSubmesh(data: MeshData, index: number, start: number, end: number, material: Material | undefined): void {
  const submesh = submeshSlot(data.submeshes, index);
  submesh.start = Math.max(start, data.start);
  submesh.end = Math.min(end, data.end);
  submesh.front = submesh.normalSign = material?.side === BackSide ? -1 : 1;
  submesh.twoSided = material?.side === DoubleSide;
  submesh.flat = isFlat(material);
}

/** Reads the geometry's groups as submeshes, and returns how many it read. */
function readGroups(data: MeshData, mesh: Mesh, materials: Material[], drawnOnly: boolean): number {
  let filled = 0;
  for (const { start, count, materialIndex = 0 } of mesh.geometry.groups) {
    const material = materials[materialIndex];
    if (drawnOnly && !material?.visible) continue;
    setSubmesh(data, filled++, start, start + count, material);
  }
  return filled;
}

/** Reads the groups that are drawn, or all if none is. three uses groups only with an array of materials. */
export function readSubmeshes(data: MeshData, mesh: Mesh): void {
  const { material } = mesh;
  const grouped = Array.isArray(material);
  const count = grouped ? readGroups(data, mesh, material, true) || readGroups(data, mesh, material, false) : 0;
  if (count === 0) setSubmesh(data, 0, data.start, data.end, grouped ? undefined : material);
  sortSubmeshes(data.submeshes, count || 1);
}
