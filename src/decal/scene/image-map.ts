/** Looks up points between the world and a decal's image, on the triangles that it is printed on and a little beyond. */
import { invert, mat4, transformPoint } from '../../math/matrix.js';
import { cross, dot, loadVector, normalize, subtract, type Vec, vec3 } from '../../math/vector.js';
import { createClosestHit } from '../../mesh/closest-hit.js';
import { createMeshData, type MeshData } from '../../mesh/mesh.js';
import { findNearest } from '../../mesh/nearest.js';
import { submeshSlot } from '../../mesh/submeshes.js';
import { createCorners, faceNormal, interpolate, posePoints } from '../../mesh/triangle.js';
import type { Coverage } from '../build/coverage.js';
import { restingCorners } from './attachment.js';

/** The same unindexed triangles twice, wound about their printed side. The image is in world units, with its middle at 0. */
export interface ImageMap {
  readonly world: MeshData;
  readonly image: MeshData;
}

/** `gap` is the distance from the given point to the nearest triangle, and `normal` is that triangle's in the world. */
type MappedPoint = { point: Vec; gap: number; normal: Vec };

/** A triangle with less UV area than this is too thin to say which way the image runs. */
const SLIVER = 1e-8;
/** In the image, z is this fraction of the distance from the centre, so the nearest of overlapping surfaces wins. */
const DEPTH_SLOPE = 0.01;

function toMesh(positions: number[]): MeshData {
  const mesh = { ...createMeshData(), positions, end: positions.length / 3 };
  submeshSlot(mesh.submeshes, 0).end = mesh.end;
  return mesh;
}

export function createImageMap(
  pieces: readonly { mesh: MeshData; coverage: Coverage }[],
  size: Vec,
  centre: Vec,
): ImageMap {
  const world: number[] = [];
  const image: number[] = [];
  const corners = createCorners();
  const [weights, point] = [vec3(), vec3()];
  for (const { mesh, coverage } of pieces) {
    const { vertices, barycentrics, sides, image: uv } = coverage;
    const parity = coverage.hostLength === mesh.positions.length ? invert(mat4(), mesh.world) : 0;
    for (let row = 0, at = 0; parity !== 0 && row < sides.length; row++, at += 6) {
      const area =
        (uv[at + 2] - uv[at]) * (uv[at + 5] - uv[at + 1]) - (uv[at + 3] - uv[at + 1]) * (uv[at + 4] - uv[at]);
      if (Math.abs(area) < SLIVER) continue;
      posePoints(corners, mesh, [vertices[3 * row], vertices[3 * row + 1], vertices[3 * row + 2]]);
      for (let i = 0; i < 3; i++) {
        const corner = 3 * row + (parity > 0 ? i : 2 - i);
        loadVector(weights, barycentrics, corner);
        interpolate(point, corners, weights);
        transformPoint(point, mesh.world, point);
        world.push(point[0], point[1], point[2]);
        subtract(point, point, centre);
        image.push(
          (uv[2 * corner] - 0.5) * size[0],
          (uv[2 * corner + 1] - 0.5) * size[1],
          DEPTH_SLOPE * Math.sqrt(dot(point, point)),
        );
      }
    }
  }
  return { world: toMesh(world), image: toMesh(image) };
}

/**
 * Maps a point from one `side` of the map to the other through the nearest triangle, and extrapolates in that triangle's
 * plane beyond its edges. Returns null if the map is empty.
 */
export function lookUp(map: ImageMap, side: keyof ImageMap, point: Vec): MappedPoint | null {
  const [from, to] = side === 'world' ? [map.world, map.image] : [map.image, map.world];
  const closest = createClosestHit();
  if (!findNearest(closest, from, point)) return null;
  const vertices = [closest.corner, closest.corner + 1, closest.corner + 2];
  const [source, target] = [restingCorners(from, vertices), restingCorners(to, vertices)];
  const [beyond, normal, edge, rates, onward, found] = [vec3(), vec3(), vec3(), vec3(), vec3(), vec3()];
  interpolate(beyond, source, closest.barycentric);
  subtract(beyond, point, beyond);
  faceNormal(normal, source);
  normalize(normal, normal);
  cross(beyond, beyond, normal);
  // Up to a common factor, these are the rates at which the barycentric coordinates change on the way to the point.
  for (let i = 0; i < 3; i++) {
    subtract(edge, source[(i + 2) % 3], source[(i + 1) % 3]);
    rates[i] = dot(edge, beyond);
  }
  interpolate(onward, target, rates);
  interpolate(found, target, closest.barycentric);
  if (normalize(onward, onward)) for (let i = 0; i < 3; i++) found[i] += Math.hypot(...beyond) * onward[i];
  faceNormal(normal, side === 'world' ? source : target);
  normalize(normal, normal);
  return { point: found, gap: closest.distance, normal };
}
