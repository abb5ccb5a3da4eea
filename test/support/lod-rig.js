/** Models with LODs, and the pieces of a decal that each engine draws on them. */
import { LOD, PerspectiveCamera } from 'three';
import { decalRig } from './decal-rig.js';
import { box } from './shapes.js';

/** Camera distances that show the first, second and third level, and then nothing. */
export const DISTANCES = [10, 30, 50, 70];
/** The heights of three levels' tops. The middle one stands out, so every ray meets it first. */
export const TOPS = [1, 1.25, 0.75];
export const slabs = (tops = TOPS) => tops.map((top, i) => box(4, 2 * top, 4, 3 - i));

export function levelRig(rig) {
  const { descendants, extent } = decalRig(rig);
  const top = (mesh, x = 0.25) => rig.cast(mesh, [x, 50, 0.125], [0, -1, 0]);

  /** A model of these levels and an empty one. In three each level is a node above its mesh. */
  function model(shapes = slabs(), transform = {}) {
    const levels = shapes.map((shape) => rig.mesh(shape));
    const root = rig.set(rig.scene ? levels[0] : new LOD(), transform);
    for (const [i, level] of [...levels, null].entries()) {
      if (!rig.scene) root.addLevel(level ? rig.set(level, { parent: rig.node() }).parent : rig.node(), 20 * i);
      else if (i > 0) root.addLODLevel(20 * i, level);
    }
    return { root, levels };
  }

  /** The pieces beneath `root` that the engine draws from this distance. */
  function drawnFrom(root, distance) {
    const drawn = [];
    if (rig.scene) {
      rig.scene().activeCamera.position.y = distance;
      const pieces = descendants(root).filter(({ isDecal }) => isDecal);
      const spies = pieces.map((piece) => piece.onBeforeRenderObservable.add(() => drawn.push(piece)));
      rig.frame();
      for (const spy of spies) spy.remove();
      drawn.sort((a, b) => pieces.indexOf(a) - pieces.indexOf(b));
    } else {
      const camera = rig.set(new PerspectiveCamera(), { position: [0, distance, 0] });
      for (const node of [camera, root]) node.updateMatrixWorld();
      root.traverseVisible((node) => (node.isLOD ? node.update(camera) : drawn.push(node)));
    }
    return drawn.filter(({ isDecal }) => isDecal);
  }

  /** For each distance, the greatest corner of each piece that is drawn. */
  const corners = (root, distances = DISTANCES) =>
    distances.map((distance) => drawnFrom(root, distance).map((piece) => extent(piece)[1]));
  return { top, model, drawnFrom, corners };
}

export const onEach = (x = 0.75, z = 0.625, tops = TOPS) => [...tops.map((y) => [[x, y, z]]), []];
