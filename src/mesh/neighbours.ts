/**
 * Which triangles of some meshes share an edge in the world, around a centre. Vertices are joined by position, so UV
 * seams, hard normals and the gaps between meshes are no border. Space is read cube by cube, as edges are asked about.
 */
import { mat4, transformPoint } from '../math/matrix.js';
import { subtract, type Vec, vec3 } from '../math/vector.js';
import { type Face, splitFace, WHOLE } from './face.js';
import { trianglesInBox } from './in-box.js';
import { type Edge, findJunctions } from './junctions.js';
import { type MeshData, posePosition, vertexAt } from './mesh.js';
import { Weld } from './weld.js';

/** Cubes overlap, so that no rounding or welding loses a triangle at their walls. */
const OVERLAP = 1.01;

const point = vec3();

export class Neighbours {
  /** Packed, in the world, and measured from the centre. */
  readonly points: readonly number[];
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
  private readonly waiting: Face[] = [];
  /** Whether an edge that was asked about had only one face. */
  private metBorder = false;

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

  /** All that have been read. At first, those in the cube around the centre. */
  faces(): Face[] {
    const all: Face[] = [];
    for (const [id, faces] of this.facesAt.entries())
      for (const face of faces) if (face.points[0] === id) all.push(face);
    return all;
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
    const faces = this.knownAround(a, b);
    this.metBorder ||= faces.length === 1;
    return faces;
  }

  /** If a border has been met, splits faces at T-junctions, so that they share whole edges. Returns whether it did. */
  mend(): boolean {
    if (!this.metBorder) return false;
    const edges = this.faces().flatMap(({ points }) => points.map((a, i): Edge => [a, points[(i + 1) % 3]]));
    const open = edges.filter(([a, b]) => this.knownAround(a, b).length === 1);
    let mended = false;
    for (const [i, junctions] of findJunctions(this.points, open, this.weld.tolerance).entries()) {
      let [a, b] = open[i];
      for (const junction of junctions) {
        const [face] = this.knownAround(a, b);
        if (!face) break;
        const { points } = face;
        for (const id of points) this.facesAt[id] = this.facesAt[id].filter((other) => other !== face);
        const along = this.distance(a, junction) / this.distance(a, b);
        for (const part of splitFace(face, points.indexOf(a), points.indexOf(b), junction, along)) this.keep(part);
        a = junction;
        mended = true;
      }
    }
    return mended;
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
    const faces = this.faces();
    if (faces.every((face) => this.edgeToHalve(face) < 0)) return;
    this.facesAt = [];
    this.cubes.clear();
    for (const face of faces) this.add(face, [0, 0, 0]);
  }

  private knownAround(a: number, b: number): Face[] {
    return this.facesAt[a].filter((face) => face.points.includes(b));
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

  private keep(face: Face): void {
    const { points } = face;
    if (points[0] === points[1] || points[1] === points[2] || points[2] === points[0]) return;
    for (const id of points) {
      while (this.facesAt.length <= id) this.facesAt.push([]);
      this.facesAt[id].push(face);
    }
  }

  private add(face: Face, cube: number[]): void {
    const { points } = face;
    const a = this.edgeToHalve(face);
    if (a < 0) this.keep(face);
    else if (this.misses(face, cube)) this.waiting.push(face);
    else {
      const b = (a + 1) % 3;
      for (let i = 0; i < 3; i++) point[i] = (this.points[3 * points[a] + i] + this.points[3 * points[b] + i]) / 2;
      const middle = this.weld.add(point);
      for (const half of splitFace(face, a, b, middle, 0.5)) this.add(half, cube);
    }
  }
}
