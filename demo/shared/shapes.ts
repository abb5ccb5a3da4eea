import bunnyData from 'bunny';

/** Right-handed triangles, counter-clockwise from outside. Without normals, the engine computes smooth ones. */
export interface Shape {
  positions: Float32Array;
  indices: Uint32Array;
  normals?: Float32Array;
}

/** Moves and scales `shape` in place to fill the cube from −1 to 1. */
export function fit(shape: Shape): Shape {
  const least = [Infinity, Infinity, Infinity];
  const most = [-Infinity, -Infinity, -Infinity];
  shape.positions.forEach((value, i) => {
    least[i % 3] = Math.min(least[i % 3], value);
    most[i % 3] = Math.max(most[i % 3], value);
  });
  const size = Math.max(...most.map((value, i) => value - least[i]));
  shape.positions.forEach((value, i, all) => {
    all[i] = (2 * value - least[i % 3] - most[i % 3]) / size;
  });
  return shape;
}

export function bunny(): Shape {
  return fit({
    positions: Float32Array.from(bunnyData.positions.flat()),
    indices: Uint32Array.from(bunnyData.cells.flat()),
  });
}

/** A hilly ball whose triangles share all their vertices, so that its normals have no seam. */
export function planet(): Shape {
  const [rings, sectors] = [48, 96];
  const positions: number[] = [];
  const indices: number[] = [];
  const vertex = (ring: number, sector: number): number =>
    ring === 0 ? 0 : 1 + (ring - 1) * sectors + (ring === rings ? 0 : sector % sectors);
  for (let ring = 0; ring <= rings; ring++) {
    for (let sector = 0; sector < sectors; sector++) {
      const [down, around] = [(Math.PI * ring) / rings, (2 * Math.PI * sector) / sectors];
      const [x, y, z] = [Math.sin(down) * Math.sin(around), Math.cos(down), Math.sin(down) * Math.cos(around)];
      const radius = 0.88 + 0.07 * Math.sin(4 * x + 1) * Math.sin(5 * y) + 0.04 * Math.sin(6 * z + 3 * x);
      const here = vertex(ring, sector);
      if (3 * here === positions.length) positions.push(radius * x, radius * y, radius * z);
      if (ring < rings - 1) indices.push(here, vertex(ring + 1, sector), vertex(ring + 1, sector + 1));
      if (ring > 0 && ring < rings) indices.push(here, vertex(ring + 1, sector + 1), vertex(ring, sector + 1));
    }
  }
  return { positions: Float32Array.from(positions), indices: Uint32Array.from(indices) };
}

/** The outline of an arrow along +Y, as (radius, y), to turn on a lathe. Doubled corners keep their edges sharp. */
export const ARROW = [
  [0, -0.08],
  [0.011, -0.08],
  [0.011, -0.08],
  [0.011, 0.01],
  [0.011, 0.01],
  [0.032, 0.01],
  [0.032, 0.01],
  [0, 0.09],
];

/** The arrows' places: a square grid facing the camera, all upright. */
export function grid(side: number): { positions: Float32Array; normals: Float32Array } {
  const cells = Array.from({ length: side * side }, (_, i) =>
    [i % side, Math.floor(i / side)].map((n) => (2 * n) / (side - 1) - 1),
  );
  return {
    positions: Float32Array.from(cells.flatMap(([x, y]) => [x, y, 0])),
    normals: Float32Array.from(cells.flatMap(() => [0, 1, 0])),
  };
}

/** A sticker that shows at a glance if it is mirrored or upside down. */
export function sticker(): HTMLCanvasElement {
  const canvas = Object.assign(document.createElement('canvas'), { width: 256, height: 256 });
  const pen = canvas.getContext('2d') as CanvasRenderingContext2D;
  pen.fillStyle = '#e8452c';
  pen.roundRect(8, 8, 240, 240, 48);
  pen.fill();
  pen.fillStyle = 'white';
  pen.fill(new Path2D('M128 28l56 60h-34v36h-44v-36h-34z'));
  pen.font = 'bold 104px sans-serif';
  pen.textAlign = 'center';
  pen.fillText('UP', 128, 220);
  return canvas;
}
