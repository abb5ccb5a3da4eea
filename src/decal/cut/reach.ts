import { mat4 } from '../../math/matrix.js';
import { vec3 } from '../../math/vector.js';
import { meetsBox } from '../../mesh/in-box.js';
import { isPosed, type MeshData } from '../../mesh/mesh.js';
import { boundTriangles, countTriangles } from '../../mesh/tree.js';
import type { Cut } from './aim.js';
import { toBoxMatrix } from './projector.js';
import { spanOf } from './wrap/wrap.js';

/** By the range of corners, the box around it. */
type Bounds = Map<string, Float32Array>;

/** By revision. */
const lasting = new WeakMap<object, Bounds>();

function boundsOf(mesh: MeshData, passing: WeakMap<object, Bounds>): Float32Array {
  const store = mesh.revision ? lasting : passing;
  const geometry = mesh.revision ?? mesh.indices ?? mesh.positions;
  const bounds: Bounds = store.get(geometry) ?? new Map();
  store.set(geometry, bounds);
  const range = `${mesh.start} ${mesh.end}`;
  let box = bounds.get(range);
  if (!box) {
    box = new Float32Array(6);
    boundTriangles(box, 0, mesh, null, 0, countTriangles(mesh));
    bounds.set(range, box);
  }
  return box;
}

/**
 * A cheap test that is false only for copies which `cutDecal` would not print on.
 * It keeps nothing of the record that it is given, so one record may stand for each of many instances in turn.
 */
export function createReach({ projector, wrap }: Cut): (mesh: MeshData) => boolean {
  const box = wrap ? { ...projector, size: vec3().fill(spanOf(projector)) } : projector;
  const toBox = mat4();
  // Geometry whose edits cannot be seen is measured once for this decal. Two may share indices, but not positions too.
  const passing = new WeakMap<object, WeakMap<object, Bounds>>();
  return (mesh) => {
    if (isPosed(mesh)) return true;
    const known = passing.get(mesh.positions) ?? new WeakMap();
    passing.set(mesh.positions, known);
    return meetsBox(boundsOf(mesh, known), 0, toBoxMatrix(box, mesh.world, toBox));
  };
}
