/**
 * Drags a decal over surfaces, in either engine. Each move casts the pointer's ray, and searches for the centre that
 * puts the grabbed point of the image on the hit. The search begins from the start and the hit alone, never from the
 * last move, so the result does not depend on the path.
 */
import { checkOptions, outOfRange, readFlag } from '../../arguments.js';
import { invertOrThrow, mat4, transformPoint } from '../../math/matrix.js';
import { addScaled, distance, dot, subtract, type Vec, vec3 } from '../../math/vector.js';
import { createContact } from '../../mesh/contact.js';
import type { MeshFilter, Nodes } from '../../mesh/model.js';
import { type EngineRay, readGrabbed, readRay } from '../../place/drag/arguments.js';
import { castThroughCutaway } from '../../place/drag/cutaway.js';
import { createGroundRay } from '../../place/ground-ray.js';
import { SceneQuery, type SceneReader } from '../../place/scene-query.js';
import type { XYZ } from '../../types.js';
import { type Centre, findOthers, findOwnCentre, withoutDecals } from '../scene/centre.js';
import { type DecalEngine, show } from '../scene/decal.js';
import { shownPieces } from '../scene/grab.js';
import { GrabSearch } from '../scene/grab-search.js';
import { moveToLod } from '../scene/hit.js';
import { createImageMap, lookUp } from '../scene/image-map.js';
import { readMainPiece } from '../scene/lookup.js';
import type { DecalPiece } from '../scene/piece.js';
import type { Print } from '../scene/print.js';
import type { DecalCall, DecalSettings } from '../scene/settings.js';
import { setToNearest } from '../scene/triangle-point.js';
import { DragFrame } from './frame.js';
import { KeptPrint } from './kept-print.js';

/** How a decal is dragged. */
export interface DecalDragOptions {
  /**
   * Keep the image's top towards the decal's `up`, as `moveDecal` does: for cups and bottles. Otherwise the image turns
   * with the surface. Default: the decal's `level`.
   */
  upright?: boolean;
}

const fn = 'DecalDrag';

// These two are fractions of the decal's longer side.
/** The furthest that a grabbed point may be from the print. */
const MAX_GAP = 0.25;
/** If the ray passes this near to the grabbed point, the pointer is at the start, whose print is shown again. */
const UNMOVED = 1e-4;
/** How many times the first guess of the centre is corrected by the normal that it finds. */
const GUESSES = 3;

export class DecalDragger<Node extends object, Model extends Node, Mesh extends Node, Hit, Material> {
  private readonly engine: DecalEngine<Node, Mesh, Hit, Material>;
  private readonly scene: SceneQuery<Node, Model, Mesh>;
  private readonly decal: Mesh;
  private readonly meshes: Nodes<Node>;
  private readonly filter: MeshFilter<Mesh>;
  private readonly upright: boolean;
  private readonly kept: KeptPrint<Node, Mesh>;
  /** The grabbed point: in the image, from 0 to 1, and in the space of the start's host, which may move meanwhile. */
  private readonly grab: Vec;
  private readonly grabbedOnHost = vec3();
  private readonly pointer = createGroundRay();

  constructor(
    engine: DecalEngine<Node, Mesh, Hit, Material>,
    sceneReader: SceneReader<Node, Model, Mesh>,
    decal: Mesh,
    meshes: Nodes<Node>,
    grabbed: XYZ,
    options: DecalDragOptions & MeshFilter<Mesh>,
  ) {
    this.engine = engine;
    this.scene = new SceneQuery(sceneReader);
    this.decal = decal && (engine.decalBehind?.(decal) ?? decal);
    const main = this.mainPiece();
    checkOptions(options, fn);
    sceneReader.meshes.checkMeshes(fn, meshes, options);
    const point = readGrabbed(grabbed, fn);
    if (!main.presentHost()) outOfRange(fn, 'decal', 'on a mesh or an instance, but its host is gone');
    const call = this.callFor(main);
    const { size, offset, level } = call.settings.cut;
    this.meshes = meshes;
    this.filter = { filter: options.filter };
    this.upright = readFlag(options.upright, level, fn, 'upright');
    this.kept = new KeptPrint(main);

    const { contact } = findOwnCentre(call, main);
    const under = lookUp(createImageMap(shownPieces(engine.reader, main, null), size, contact.point), 'world', point);
    if (!under || under.gap > MAX_GAP * Math.max(size[0], size[1]) + Math.abs(offset)) {
      outOfRange(fn, 'grabbed', `on or near the decal, but is ${point}`);
    }
    this.grab = Float64Array.of(under.point[0] / size[0] + 0.5, under.point[1] / size[1] + 0.5, 0);
    const toHost = mat4();
    invertOrThrow(toHost, contact.mesh.world, fn, "the transform of the decal's host");
    transformPoint(this.grabbedOnHost, toHost, point);
  }

  /** Returns whether there was a surface to go to. */
  move(ray: EngineRay): boolean {
    const { engine, kept } = this;
    readRay(this.pointer.ray, ray, fn);
    const main = this.mainPiece();
    const call = this.callFor(main);
    const frame = new DragFrame(call, kept, this.upright);
    const target = this.findTarget(call, frame.start);
    if (!target) return false;
    if (!engine.inSameScene(main.mesh, target.host.mesh)) outOfRange(fn, 'meshes', "in the decal's scene");
    const grabbed = vec3();
    transformPoint(grabbed, frame.start.contact.mesh.world, this.grabbedOnHost);
    if (call.settings.cut === kept.settings().cut && this.isAtStart(call, target, grabbed)) {
      kept.restore(engine, fn, main);
    } else {
      const print = this.search(call, frame, target, grabbed);
      show(engine, main, engine.chooseLods?.(call, print, main.mesh, true) ?? print, call.settings, undefined);
    }
    return true;
  }

  rewind(): void {
    this.kept.restore(this.engine, fn, this.mainPiece());
  }

  private mainPiece(): DecalPiece<Node, Mesh> {
    const main = readMainPiece<Node, Mesh>(fn, this.decal);
    if (!this.engine.reader.meshes.parentOf(main.mesh)) outOfRange(fn, 'decal', 'in use, but has been removed');
    return main;
  }

  /** The decal's options are read for each move, since the app may resize or turn it meanwhile. */
  private callFor(main: DecalPiece<Node, Mesh>): DecalCall<Node, Mesh, Hit> {
    return { reader: this.engine.reader, fn, settings: main.settings() as DecalSettings<Node, Mesh> };
  }

  /** The point under the pointer. */
  private findTarget(
    call: DecalCall<Node, Mesh, Hit>,
    { orientation, contact: start }: Centre<Mesh>,
  ): Centre<Mesh> | null {
    const { scene, pointer } = this;
    const { reader, settings } = call;
    const nodes = withoutDecals(reader, [this.meshes].flat() as Node[]);
    scene.open(fn, null, scene.reader.meshes.findMeshes(nodes, 'rays', this.filter), settings.cut.smooth);
    const found = castThroughCutaway(scene, [pointer], start.side === start.front ? start.point : null);
    const { mesh, instance } = scene.picked;
    scene.close();
    if (!found || !mesh) return null;
    const contact = createContact();
    reader.meshes.readMesh(contact.mesh, mesh, instance);
    const outward = pointer.normal.map((value) => 1e-9 * pointer.hit.distance * value);
    if (!setToNearest(contact, fn, pointer.point, pointer.normal, settings.cut, outward)) return null;
    const meshes = findOthers(call);
    const host = moveToLod(reader, contact, fn, { mesh, instance }, settings.cut, meshes);
    return { contact, host, orientation, givenNormal: null, meshes };
  }

  private isAtStart({ settings: { cut } }: DecalCall<Node, Mesh>, target: Centre<Mesh>, grabbed: Vec): boolean {
    const { origin, direction } = this.pointer.ray;
    const length = Math.max(cut.size[0], cut.size[1]);
    const nearest = vec3();
    subtract(nearest, grabbed, origin);
    addScaled(nearest, origin, direction, dot(nearest, direction));
    const isOnRay = distance(nearest, grabbed) <= UNMOVED * length;
    return isOnRay && distance(target.contact.point, grabbed) <= MAX_GAP * length + Math.abs(cut.offset);
  }

  /** Guesses that the centre lies from the target as it lay from the grabbed point, in the image's axes, and goes on from there. */
  private search(
    call: DecalCall<Node, Mesh>,
    frame: DragFrame<Node, Mesh>,
    target: Centre<Mesh>,
    grabbed: Vec,
  ): Print<Mesh> {
    const search = new GrabSearch(call, target, this.grab);
    const axesAt = (centre: Centre<Mesh>): Vec[] => {
      const { right, top, normal } = frame.projectorAt(centre);
      return [right, top, normal];
    };
    const arm = vec3();
    subtract(arm, frame.start.contact.point, grabbed);
    let axes = axesAt(frame.start);
    const lengths = axes.map((axis) => dot(axis, arm));
    let guess: Centre<Mesh> | null = null;
    for (let round = 0; round < GUESSES; round++) {
      const point = target.contact.point.slice();
      for (const [i, axis] of axes.entries()) addScaled(point, point, axis, lengths[i]);
      const near = search.centreNear(point, (guess ?? target).contact.normal);
      if (!near) break;
      const isSettled: boolean =
        !!guess && distance(guess.contact.point, near.contact.point) < 1e-3 * Math.hypot(...lengths);
      if (isSettled) break;
      guess = frame.aim(near);
      axes = axesAt(guess);
    }
    search.run(guess && search.cutAt(guess), (centre) => frame.aim(centre));
    return search.best as Print<Mesh>;
  }
}
