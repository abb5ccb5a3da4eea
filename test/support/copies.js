/** Reads what scattering made, in either engine. */
import * as g from './geometry.js';

/** The least distance between any two points. */
export function leastGap(points) {
  const sorted = points.toSorted((a, b) => a[0] - b[0]);
  let least = Infinity;
  for (const [i, a] of sorted.entries()) {
    for (let j = i + 1; j < sorted.length && sorted[j][0] - a[0] < least; j++) {
      least = Math.min(least, g.distance(a, sorted[j]));
    }
  }
  return least;
}

export const partsOf = (group) => group.children ?? group.getChildren();

/** The world matrix of each instance of a mesh. */
export function worldsOf(rig, mesh) {
  const world = rig.worldOf(mesh);
  return rig.matrices(mesh).map((m) => g.product(world, m));
}

export const originsOf = (rig, mesh) => worldsOf(rig, mesh).map(g.originOf);

/** The vertex data of a mesh whose attributes are plain. */
export function shapeOf(mesh) {
  const read = (kind) => (mesh.isMesh ? mesh.geometry.attributes[kind]?.array : mesh.getVerticesData(kind));
  const indices = mesh.isMesh ? mesh.geometry.index.array : mesh.getIndices();
  return { positions: read('position'), normals: read('normal'), indices, read };
}

export function setAttribute(mesh, kind, values, width) {
  if (!mesh.isMesh) return mesh.setVerticesData(kind, values, false, width);
  const Attribute = mesh.geometry.attributes.position.constructor;
  mesh.geometry.setAttribute(kind, new Attribute(values, width));
  return mesh;
}

/** A level square around the origin that faces up. */
export const floor = (size) => ({
  positions: g.times([-1, 0, -1, -1, 0, 1, 1, 0, 1, 1, 0, -1], size / 2),
  normals: [g.Y, g.Y, g.Y, g.Y].flat(),
  indices: [0, 1, 2, 0, 2, 3],
});
