import { BackSide, DoubleSide, type Material, type Mesh } from 'three';
import type { MeshData } from '../../../src/mesh/mesh.js';
import { type Part, partSlot, settleParts } from '../../../src/mesh/parts.js';

export function isFlat(material: Material | undefined): boolean {
  return (material as { flatShading?: boolean } | undefined)?.flatShading === true;
}

function describe(part: Part, start: number, end: number, material: Material | undefined): void {
  part.start = start;
  part.end = end;
  part.front = part.normalSign = material?.side === BackSide ? -1 : 1;
  part.twoSided = material?.side === DoubleSide;
  part.flat = isFlat(material);
}

/** Returns how many parts it filled. */
function readGroups(data: MeshData, mesh: Mesh, materials: Material[], drawnOnly: boolean): number {
  let filled = 0;
  for (const { start, count, materialIndex = 0 } of mesh.geometry.groups) {
    const material = materials[materialIndex];
    if (drawnOnly && !material?.visible) continue;
    describe(partSlot(data.parts, filled++), Math.max(start, data.start), Math.min(start + count, data.end), material);
  }
  return filled;
}

/** Fills `data.parts` with the groups that are drawn, or with all if none is. three heeds groups only with an array. */
export function readParts(data: MeshData, mesh: Mesh): void {
  const { material } = mesh;
  const grouped = Array.isArray(material);
  const count = grouped ? readGroups(data, mesh, material, true) || readGroups(data, mesh, material, false) : 0;
  if (count === 0) describe(partSlot(data.parts, 0), data.start, data.end, grouped ? undefined : material);
  settleParts(data.parts, count || 1);
}
