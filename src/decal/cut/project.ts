/** Clips a mesh's triangles to the box of a planar projection. */
import { NEARLY_PARALLEL } from '../../align/options.js';
import { transformPoint } from '../../math/matrix.js';
import { cross, dot, type Vec, vec3 } from '../../math/vector.js';
import type { Contact } from '../../mesh/contact.js';
import { trianglesInBox } from '../../mesh/in-box.js';
import { createCorners } from '../../mesh/triangle.js';
import type { Cut } from './aim.js';
import { areaOf, clipPolygon, STRIDE, toPolygon } from './clip.js';
import { toBoxMatrix } from './projector.js';
import { type ClippedTriangle, type CutTarget, findHitSubmesh, readTriangle, worldNormal } from './target.js';

const vertices = /* @__PURE__ */ new Uint32Array(3);
const points = createCorners();
const normal = vec3();
const axis = vec3();

export function vectorAngle(a: Vec, b: Vec): number {
  cross(axis, a, b);
  return Math.atan2(Math.sqrt(dot(axis, axis)), dot(a, b));
}

/** How much of the image the clipped triangles cover, and how near the projector they are on average. */
function measureClipped(clipped: ClippedTriangle[]): { area: number; height: number } {
  let area = 0;
  let moment = 0;
  for (const { polygon } of clipped) {
    const covered = areaOf(polygon);
    area += covered;
    for (let at = 2; at < polygon.length; at += STRIDE) moment += (covered * polygon[at] * STRIDE) / polygon.length;
  }
  return { area, height: moment / area };
}

/**
 * Chooses the side of a double-sided submesh to print on. If both cover a similar area, they are the outside
 * of a shell's near wall and the inside of its far wall, so the one nearer the projector wins.
 */
function visibleSide(front: ClippedTriangle[], back: ClippedTriangle[]): ClippedTriangle[] {
  const a = measureClipped(front);
  const b = measureClipped(back);
  if (a.area > 4 * b.area) return front;
  if (b.area > 4 * a.area) return back;
  return b.height > a.height ? back : front;
}

/** Fills `host.clipped`. The submesh that was hit is printed on the side that was hit, and others on their visible side. */
export function project(host: CutTarget, contact: Contact, { projector, maxAngle }: Cut): void {
  const { mesh } = host;
  const toBox = toBoxMatrix(projector, mesh.world);
  const corners = trianglesInBox(mesh, toBox);
  const hitSubmesh = mesh === contact.mesh ? findHitSubmesh(contact, corners) : undefined;
  const onSide = (run: Uint32Array, side: number): ClippedTriangle[] => {
    const clipped: ClippedTriangle[] = [];
    for (const corner of run) {
      readTriangle(vertices, points, mesh, corner);
      if (!worldNormal(normal, host, points, side)) continue;
      if (vectorAngle(normal, projector.normal) > maxAngle + NEARLY_PARALLEL) continue;
      for (let i = 0; i < 3; i++) transformPoint(points[i], toBox, points[i]);
      const polygon = clipPolygon(toPolygon(points));
      if (polygon) clipped.push({ corner, side, polygon });
    }
    return clipped;
  };
  let end = 0;
  for (const submesh of mesh.submeshes) {
    const start = end;
    while (end < corners.length && corners[end] < submesh.end) end++;
    const run = corners.subarray(start, end);
    let clipped = onSide(run, submesh === hitSubmesh ? contact.side : submesh.front);
    if (submesh.twoSided && submesh !== hitSubmesh) clipped = visibleSide(clipped, onSide(run, -submesh.front));
    for (const triangle of clipped) host.clipped.push(triangle);
  }
}
