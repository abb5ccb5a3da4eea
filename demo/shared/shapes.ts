/** Builds triangles as plain numbers, for either engine. */

export type Point = readonly [x: number, y: number, z: number];
export type UV = readonly [u: number, v: number];

/** Right-handed triangles, counter-clockwise from outside. They are shaded smoothly where they share vertices. */
export interface Shape {
  points: Point[];
  indices: number[];
  /** Linear red, green and blue for each point. */
  colors?: Point[];
  /** One UV for each index, not for each point, so that a UV seam does not split the normals. */
  uvs?: UV[];
}

/** A grid of quads over (u, v), both from 0 to 1. It faces the side from which u runs right and v runs up. */
export function parametricSurface(
  columns: number,
  rows: number,
  at: (u: number, v: number) => Point,
  closed = false,
): Shape {
  const stride = closed ? columns : columns + 1;
  const points = Array.from({ length: stride * (rows + 1) }, (_, i) =>
    at((i % stride) / columns, Math.floor(i / stride) / rows),
  );
  const indices: number[] = [];
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const [left, right] = [row * stride + column, row * stride + ((column + 1) % stride)];
      indices.push(left, right, right + stride, left, right + stride, left + stride);
    }
  }
  return { points, indices };
}

/** Gives a {@link parametricSurface} its UVs. `columns` and `rows` must be those that it was made with. */
export function withUvs(shape: Shape, columns: number, rows: number, at: (u: number, v: number) => UV): Shape {
  const uvs = shape.indices.map((_, corner) => {
    const quad = Math.floor(corner / 6);
    const [right, up] = [[0, 1, 1, 0, 1, 0][corner % 6], [0, 0, 1, 0, 1, 1][corner % 6]];
    return at(((quad % columns) + right) / columns, (Math.floor(quad / columns) + up) / rows);
  });
  return { ...shape, uvs };
}

/** Revolves an outline about +Y. The outline lists radius, y, radius, y… from the bottom. Repeat a point for a hard edge. */
export function lathe(sides: number, outline: number[]): Shape {
  const rows = outline.length / 2 - 1;
  const at = (u: number, v: number): Point => {
    const [radius, y] = outline.slice(2 * Math.round(v * rows));
    return [radius * Math.sin(2 * Math.PI * u), y, radius * Math.cos(2 * Math.PI * u)];
  };
  return parametricSurface(sides, rows, at, true);
}

export function mapPoints(shape: Shape, move: (point: Point) => Point): Shape {
  return { ...shape, points: shape.points.map(move) };
}

export function merge(shapes: Shape[]): Shape {
  let count = 0;
  const indices = shapes.flatMap((shape) => {
    const first = count;
    count += shape.points.length;
    return shape.indices.map((index) => first + index);
  });
  return {
    points: shapes.flatMap(({ points }) => points),
    indices,
    colors: shapes[0].colors && shapes.flatMap(({ colors = [] }) => colors),
    uvs: shapes[0].uvs && shapes.flatMap(({ uvs = [] }) => uvs),
  };
}

/** Gives each triangle vertices of its own, so that it is shaded flat. */
export function flatShaded({ points, indices }: Shape): Shape {
  return { points: indices.map((index) => points[index]), indices: indices.map((_, i) => i) };
}

/** The cube from −1 to 1, each face `cells` quads across. */
export function cube(cells: number): Shape {
  const faces = [1, -1].flatMap((side) =>
    [0, 1, 2].map((axis) =>
      parametricSurface(cells, cells, (u, v) => {
        const point = [side * (2 * u - 1), 2 * v - 1, side];
        return [point[axis], point[(axis + 1) % 3], point[(axis + 2) % 3]];
      }),
    ),
  );
  return merge(faces);
}

/** A box about the origin, whose top is `taper` times as long and wide as its bottom. */
export function box([width, height, length]: Point, taper = 1): Shape {
  return mapPoints(cube(1), ([x, y, z]) => {
    const half = y > 0 ? taper / 2 : 1 / 2;
    return [half * width * x, (height * y) / 2, half * length * z];
  });
}
