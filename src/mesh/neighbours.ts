/**
 * Which triangles of some meshes share an edge in the world, around a centre. Vertices are joined by position, so UV
 * seams, hard normals and the gaps between meshes are no border. Space is read cube by cube, as edges are asked about.
 */
import { mat4, transformPoint } from '../math/matrix.js';
import { subtract, type Vec, vec3 } from '../math/vector.js';
import { trianglesInBox } from './in-box.js';
import { type MeshData, posePosition, vertexAt } from './mesh.js';
import { Weld } from './weld.js';

/** A triangle of a mesh, or a part of one. */
export interface Face {
  /** The number of its mesh, and its triangle there. */
  readonly copy: number;
  readonly corner: number;
  /** Its corners, as numbers of `Neighbours.points`. */
  readonly points: readonly number[];
  /** Its corners, as barycentric shares of the triangle. */
  readonly shares: readonly (readonly number[])[];
}

const WHOLE = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
/** Cubes overlap, so that no rounding or welding loses a triangle at their walls. */
const OVERLAP = 1.01;

const point = vec3();

export class Neighbours {
  /** Packed, in the world, and measured from the centre. */
  readonly points: readonly number[];
  /** All that have been read. At first, those in the cube around the centre. */
  faces: Face[] = [];
  private readonly meshes: readonly MeshData[];
  private readonly centre: Vec;
  private readonly side: number;
  private readonly weld: Weld;
  private facesAt: Face[][] = [];
  private readonly cubes = new Set<string>();
  /** By mesh, the triangles that have been read, and the point of each of their vertices. */
  private readonly read: { corners: Set<number>; points: Map<number, number> }[];
  private longest = Infinity;
  /** Faces that are too long, but lie in no cube that has been read. */
  private waiting: Face[] = [];

  /** Cubes are `side` wide, and vertices within `tolerance` are one. */
  constructor(meshes: readonly MeshData[], centre: Vec, side: number, tolerance: number) {
    this.meshes = meshes;
    this.centre = centre;
    this.side = side;
    this.weld = new Weld(tolerance);
    this.points = this.weld.points;
    this.read = meshes.map(() => ({ corners: new Set(), points: new Map() }));
    this.readCube([0, 0, 0]);
  }

  /** The faces that have both these points. */
  around(a: number, b: number): Face[] {
    const { points, side } = this;
    // Any point of the edge finds them all. The nearest is the likeliest to be in a cube that has been read.
    let along = 0;
    for (let i = 0; i < 3; i++) along += points[3 * a + i] * (points[3 * a + i] - points[3 * b + i]);
    along = Math.min(1, Math.max(0, along / this.distance(a, b) ** 2));
    for (let i = 0; i < 3; i++) {
      point[i] = Math.round((points[3 * a + i] + along * (points[3 * b + i] - points[3 * a + i])) / side);
    }
    if (point[0] || point[1] || point[2]) this.readCube([...point]);
    return this.facesAt[a].filter((face) => face.points.includes(b));
  }

  distance(a: number, b: number): number {
    let squared = 0;
    for (let i = 0; i < 3; i++) squared += (this.points[3 * a + i] - this.points[3 * b + i]) ** 2;
    return Math.sqrt(squared);
  }

  /** How far from the centre, along any axis, the furthest point that has been read is. */
  extent(): number {
    return this.points.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  }

  /** Replaces long faces by parts with no edge above `longest`. Both faces at an edge halve it alike, so they still meet. */
  refine(longest: number): void {
    this.longest = longest;
    const { faces } = this;
    if (faces.every((face) => this.edgeToHalve(face) < 0)) return;
    this.faces = [];
    this.facesAt = [];
    this.cubes.clear();
    for (const face of faces) this.add(face, [0, 0, 0]);
  }

  private readCube(cube: number[]): void {
    if (this.cubes.has(String(cube))) return;
    this.cubes.add(String(cube));
    for (const face of this.waiting.splice(0)) this.add(face, cube);
    const toBox = mat4();
    for (const [copy, mesh] of this.meshes.entries()) {
      for (let at = 0; at < 16; at++) {
        const shift = at < 12 ? 0 : this.centre[at - 12] + cube[at - 12] * this.side;
        if (at % 4 < 3) toBox[at] = (mesh.world[at] - shift) / (OVERLAP * this.side);
      }
      const { corners } = this.read[copy];
      for (const corner of trianglesInBox(mesh, toBox)) {
        if (corners.has(corner)) continue;
        corners.add(corner);
        const points = [this.pointOf(copy, corner), this.pointOf(copy, corner + 1), this.pointOf(copy, corner + 2)];
        this.add({ copy, corner, points, shares: WHOLE }, cube);
      }
    }
  }

  private pointOf(copy: number, corner: number): number {
    const mesh = this.meshes[copy];
    const vertex = vertexAt(mesh, corner);
    let id = this.read[copy].points.get(vertex);
    if (id === undefined) {
      posePosition(point, mesh, vertex);
      transformPoint(point, mesh.world, point);
      subtract(point, point, this.centre);
      id = this.weld.add(point);
      this.read[copy].points.set(vertex, id);
    }
    return id;
  }

  /** The first corner of the face's longest edge, or −1 if that is short enough. */
  private edgeToHalve({ points }: Face): number {
    let edge = -1;
    let most = this.longest;
    for (let i = 0; i < 3 && most < Infinity; i++) {
      const length = this.distance(points[i], points[(i + 1) % 3]);
      if (length > most) [edge, most] = [i, length];
    }
    return edge;
  }

  private misses({ points }: Face, cube: number[]): boolean {
    return cube.some((middle, axis) => {
      const places = points.map((id) => (this.points[3 * id + axis] / this.side - middle) / OVERLAP);
      return Math.min(...places) > 0.5 || Math.max(...places) < -0.5;
    });
  }

  private add(face: Face, cube: number[]): void {
    const { points, shares } = face;
    if (points[0] === points[1] || points[1] === points[2] || points[2] === points[0]) return;
    const a = this.edgeToHalve(face);
    if (a < 0) {
      this.faces.push(face);
      for (const id of points) {
        while (this.facesAt.length <= id) this.facesAt.push([]);
        this.facesAt[id].push(face);
      }
    } else if (this.misses(face, cube)) this.waiting.push(face);
    else {
      const b = (a + 1) % 3;
      for (let i = 0; i < 3; i++) point[i] = (this.points[3 * points[a] + i] + this.points[3 * points[b] + i]) / 2;
      const middle = this.weld.add(point);
      const between = shares[a].map((share, i) => (share + shares[b][i]) / 2);
      for (const end of [a, b]) {
        const half = points.map((id, i) => (i === end ? middle : id));
        this.add({ ...face, points: half, shares: shares.map((old, i) => (i === end ? between : old)) }, cube);
      }
    }
  }
}
