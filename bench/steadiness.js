/** How often a decal jumps as it is moved in small steps over a detailed model, and what `normalRadius` costs there. */
import { createDecal, DecalDrag, decalPieces, moveDecal } from 'shortest-arc/three';
import * as T from 'three';
import { acceleratedRaycast, MeshBVH } from 'three-mesh-bvh';
import * as g from '../test/support/geometry.js';
import { panelledBody } from '../test/support/products.js';
import { seeded } from '../test/support/random.js';
import { hasModel, loadGeometries } from '../test/support/sample-models.js';
import { pointsAt, probes, trianglesOf } from '../test/support/stickers.js';
import { threeRig } from '../test/support/three-rig.js';
import { figure, heading, time, timeRatio } from './measure.js';

const [PATHS, STEPS] = [40, 25];
const PROBES = probes(40);
const { vec } = threeRig;

function toMesh(geometry) {
  geometry.boundsTree = new MeshBVH(geometry);
  return Object.assign(new T.Mesh(geometry), { raycast: acceleratedRaycast });
}

/** Straight runs of parallel rays, 1 % of `width` apart, from random sides. A run that steps off a ledge is left out. */
function findPaths(model, width) {
  const random = seeded(6);
  const box = new T.Box3().setFromObject(model);
  const paths = [];
  while (paths.length < PATHS) {
    const [x, y, z] = random.direction();
    const direction = [x, -Math.abs(y), z];
    const target = ['x', 'y', 'z'].map((axis) => random.between(box.min[axis], box.max[axis]));
    const origin = g.minus(target, g.times(direction, box.min.distanceTo(box.max)));
    const step = g.times(g.unit(g.tangent(random.direction(), direction)), width / 100);
    const path = Array.from({ length: STEPS + 1 }, (_, i) => {
      const raycaster = new T.Raycaster(vec(g.plus(origin, g.times(step, i))), vec(direction));
      return { ray: raycaster.ray, hit: raycaster.intersectObject(model)[0] };
    });
    const isSmallStep = ({ hit }, i) => hit && (i === 0 || hit.point.distanceTo(path[i - 1].hit.point) < 0.04 * width);
    if (path.every(isSmallStep)) paths.push(path);
  }
  return paths;
}

function printOf(decal) {
  const triangles = trianglesOf(decalPieces(decal).map(threeRig.drawn));
  return PROBES.map((uv) => pointsAt(triangles, uv));
}

/** The furthest that a point of the image has gone, of those that both prints show. */
function shiftBetween(a, b) {
  const gaps = a.map((points, i) => Math.min(...points.flatMap((from) => b[i].map((to) => g.distance(from, to)))));
  return Math.max(...gaps.filter(Number.isFinite));
}

/** The percentage of steps that shift the image by over 5 % of its width. */
function countJumps(paths, options, startMove) {
  let jumps = 0;
  for (const [first, ...steps] of paths) {
    const decal = createDecal(first.hit, options);
    const move = startMove(decal, first.hit);
    let last = printOf(decal);
    for (const step of steps) {
      move(step);
      const print = printOf(decal);
      if (shiftBetween(last, print) > 0.05 * options.size[0]) jumps++;
      last = print;
    }
    decal.removeFromParent();
  }
  return (100 * jumps) / (PATHS * STEPS);
}

function measure(name, geometries) {
  const meshes = new T.Group().add(...geometries.map(toMesh));
  const width = Math.max(...new T.Box3().setFromObject(meshes).getSize(new T.Vector3())) / 8;
  const paths = findPaths(meshes, width);
  const plain = { size: [width, width / 2], meshes };
  const steady = { ...plain, normalRadius: width / 2 };
  const moving = (decal) => (step) => moveDecal(decal, step.hit);
  const dragging = (decal, { point }) => {
    const drag = new DecalDrag(decal, meshes, point);
    return (step) => drag.update(step.ray);
  };
  const printing = (options) => () => {
    for (const [{ hit }] of paths) createDecal(hit, options).removeFromParent().geometry.dispose();
  };
  const ms = time({ plain: printing(plain), steady: printing(steady) });

  heading(`${name}: a decal an eighth as wide, in steps of 1 % of its width. Steps that shift it by over 5 %`);
  figure('moveDecal', countJumps(paths, plain, moving), '%');
  figure('  with normalRadius', countJumps(paths, steady, moving), '%', { most: 3 });
  figure('  with wrap', countJumps(paths, { ...plain, wrap: true }, moving), '%');
  figure('DecalDrag', countJumps(paths, plain, dragging), '%');
  figure('  with normalRadius', countJumps(paths, steady, dragging), '%', { most: 3 });
  figure('  with wrap', countJumps(paths, { ...plain, wrap: true }, dragging), '%');
  timeRatio('createDecal with normalRadius, against one without', ms.steady, ms.plain, 1.5);
}

measure("A car's side of loose panels", panelledBody());
for (const name of ['datsun.glb', 'pegasus.glb'].filter(hasModel)) measure(name, await loadGeometries(name));
