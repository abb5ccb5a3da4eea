/** A decal pool of either engine, behind one interface. */
import * as g from './geometry.js';

const KINDS = ['position', 'normal', 'uv', 'color'];

export function poolRig(rig) {
  const three = rig.name === 'three';
  const arrayOf = (mesh, kind) => (three ? mesh.geometry.attributes[kind].array : mesh.getVertexBuffer(kind).getData());
  const indicesOf = (mesh) => (three ? mesh.geometry.index.array : mesh.getIndices());
  const rangeOf = ({ geometry, subMeshes }) =>
    three ? geometry.drawRange : { start: subMeshes[0].indexStart, count: subMeshes[0].indexCount };

  return {
    create: (options) => (three ? new rig.api.DecalPool(options) : new rig.api.DecalPool(rig.scene(), options)),

    /** The triangles that are drawn, in order and in the world, each with the direction that it can be seen from. */
    triangles({ mesh }) {
      const world = rig.worldOf(mesh);
      const [positions, normals, uvs, colors] = KINDS.map((kind) => arrayOf(mesh, kind));
      const { start, count } = rangeOf(mesh);
      // Babylon's own meshes face along (c − a) × (b − a), and both engines allow for a mirror.
      const front = (three ? 1 : -1) * (g.isMirror(world) ? -1 : 1);
      return g.rows(indicesOf(mesh).slice(start, start + count)).flatMap((corners) => {
        const points = corners.map((i) => g.pointBy(world, g.row(positions, i)));
        const facing = g.times(g.cross(g.minus(points[1], points[0]), g.minus(points[2], points[0])), front);
        const area = Math.hypot(...facing) / 2;
        const vertices = corners.map((i, corner) => ({
          point: points[corner],
          normal: g.normalBy(world, g.row(normals, i)),
          uv: g.row(uvs, i, 2),
          alpha: colors[4 * i + 3],
        }));
        return area > 0 ? [{ vertices, facing, area }] : [];
      });
    },

    bytes: ({ mesh }) => KINDS.reduce((sum, kind) => sum + arrayOf(mesh, kind).byteLength, indicesOf(mesh).byteLength),
    bounds: ({ mesh }) => rig.bounds(three ? mesh.geometry : mesh),
  };
}
