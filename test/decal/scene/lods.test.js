/** A decal shows on its model at every LOD, cut from that level, wherever the camera was. */
import { LOD, Triangle, Vector3 } from 'three';
import { describe, expect, test } from 'vitest';
import { decalRig } from '../../support/decal-rig.js';
import * as g from '../../support/geometry.js';
import { DISTANCES, levelRig, onEach, slabs, TOPS } from '../../support/lod-rig.js';
import { inBabylon, inEachEngine } from '../../support/rigs.js';
import { box, moved, sphere } from '../../support/shapes.js';
import { threeRig } from '../../support/three-rig.js';

inEachEngine((rig) => {
  const { api } = rig;
  const { extent, dispose, pieces, points, copy } = decalRig(rig);
  const { top, model, drawnFrom, corners } = levelRig(rig);
  /** The level to hit on a model that was moved. Babylon picks a coarser one where it was made, not where it is drawn. */
  const MOVED = rig.scene ? 0 : 1;

  test.each([false, true])('one piece is drawn at each level, from any hit and camera; wrap: %s', (wrap) => {
    const { root, levels } = model();
    const places = [...levels.map((level) => top(level)), { point: rig.vec([0.25, 1, 0.125]) }];
    for (const [i, where] of places.entries()) {
      for (const meshes of i < 3 ? [undefined, root, [root, ...levels]] : [root]) {
        drawnFrom(root, DISTANCES[(i + 1) % 4]);
        const decal = api.createDecal(where, { size: 1, wrap, meshes });
        expect([corners(root), api.decalPieces(decal).length]).toEqual([onEach(), 3]);
        for (const level of levels) {
          const found = api.decalsAt(top(level, 0.5));
          expect(found.map(({ decal: each }) => each === decal)).toEqual([true]);
          expect(found[0].uv.x).toBeCloseTo(0.75, 5);
        }
        dispose(decal);
        expect(pieces(root).length).toBe(0);
      }
    }
  });

  test('all levels follow the model, a move, a grab and a restored record', () => {
    const { root, levels } = model();
    const decal = api.createDecal(top(levels[1], -1), { size: 1, meshes: root });
    api.moveDecal(decal, top(levels[2]));
    rig.set(root, { position: [1, 0, 0] });
    expect(corners(root)).toEqual(onEach(1.75));
    api.moveDecal(decal, null, { size: 0.5 });
    expect(corners(root)).toEqual(onEach(1.5, 0.375));
    api.moveDecal(decal, top(levels[MOVED], 1), { grab: { x: 0.75, y: 0.5 } });
    expect(corners(root)).toEqual(onEach(1.125, 0.375));
    const saved = api.saveDecal(decal, root);
    dispose(decal);
    api.restoreDecal(saved, root);
    expect(corners(root)).toEqual(onEach(1.125, 0.375));
  });

  test('a level that meshes names gets the only piece, whichever was hit', () => {
    const { root, levels } = model();
    for (const level of levels) {
      const decal = api.createDecal(top(level), { size: 1, meshes: levels[2] });
      expect(pieces(root).map((piece) => extent(piece)[1])).toEqual([[0.75, TOPS[2], 0.625]]);
      dispose(decal);
    }
  });

  test('decalsAt looks on the level that is shown, whichever was hit', () => {
    const { root, levels } = model();
    api.createDecal(top(levels[2]), { size: 1, meshes: levels[2] });
    const found = DISTANCES.slice(0, 3).map((distance) => {
      drawnFrom(root, distance);
      return levels.map((level) => api.decalsAt(top(level)).length).join('');
    });
    expect(found).toEqual(['000', '000', '111']);
  });

  test('on a ball, each piece lies on the faces of its own level', () => {
    const balls = [sphere(24), sphere(6), sphere(3)];
    const { root, levels } = model(balls);
    api.createDecal(top(levels[0]), { size: 0.5, wrap: true, meshes: root });
    for (const [i, { positions, indices }] of balls.entries()) {
      const vertices = g.rows(positions, 3);
      const faces = g.rows(indices, 3).map((face) => new Triangle(...face.map((at) => new Vector3(...vertices[at]))));
      const drawn = drawnFrom(root, DISTANCES[i]);
      expect([drawn.length, points(...drawn).length > 2]).toEqual([1, true]);
      for (const point of points(...drawn).map((each) => new Vector3(...each))) {
        expect(faces.some((face) => face.closestPointToPoint(point, new Vector3()).distanceTo(point) < 1e-6)).toBe(
          true,
        );
      }
    }
  });

  test('a thin wall that lies further out at another level is printed on its front', () => {
    const { root, levels } = model([box(4, 0.02, 4), moved(box(4, 0.02, 4), [0, 0.1, 0])]);
    api.createDecal(top(levels[0]), { size: 1 });
    expect(corners(root, [10, 30])).toEqual([[[0.75, 0.01, 0.625]], [[0.75, 0.11, 0.625]]]);
  });

  test('a plain neighbour gets one piece, and a neighbour with levels one for each', () => {
    const parent = rig.node();
    const plain = rig.mesh(box(4, 2, 4), { parent, position: [-2, 0, 0] });
    const { levels } = model(slabs(), { parent, position: [2, 0, 0] });
    for (const hit of [top(plain, -0.25), top(levels[MOVED], 0.25)]) {
      const decal = api.createDecal(hit, { size: [1, 1, 2], meshes: parent });
      const heights = corners(parent).map((each) => each.map(([, y]) => y));
      expect(heights).toEqual([...TOPS.map((y) => [1, y]), [1]]);
      dispose(decal);
    }
  });

  test('a copy of the model draws one piece, and moves by itself', () => {
    const { root, levels } = model();
    api.createDecal(top(levels[0]), { size: 1 });
    const twin = copy(root);
    // Babylon's copy of a master has no levels.
    const expected = (...at) => (rig.scene ? Array(4).fill(onEach(...at)[0]) : onEach(...at));
    expect(corners(twin)).toEqual(expected());
    api.moveDecal(drawnFrom(twin, 10)[0], null, { size: 0.5 });
    expect([corners(twin), corners(root)]).toEqual([expected(0.5, 0.375), onEach()]);
  });

  test('each level bakes the decal, and a pool prints on the finest', async () => {
    const { root, levels } = model();
    for (const [i, level] of levels.entries()) {
      const uvs = slabs()[i].positions.flatMap((value, at) => (at % 3 === 1 ? [] : value / 4 + 0.5));
      if (rig.scene) level.setVerticesData('uv', uvs);
      else level.geometry.setAttribute('uv', new level.geometry.attributes.position.constructor(uvs, 2));
    }
    const pool = rig.scene ? new api.DecalPool(rig.scene(), { capacity: 9 }) : new api.DecalPool({ capacity: 9 });
    api.createDecal(top(levels[1]), { size: 1 });
    for (const [i, level] of levels.entries()) {
      const { data } = await api.bakeDecals(level, { size: 32, padding: 0 });
      expect(data.filter((value, at) => at % 4 === 3 && value > 127).length).toBe(64);
      drawnFrom(root, DISTANCES[i]);
      pool.clear();
      pool.add(top(level), { size: 1, meshes: i === 2 ? root : undefined });
      expect(extent(pool.mesh)[1][1]).toBe(TOPS[0]);
    }
  });
});

describe('three', () => {
  const rig = threeRig;
  const { top, model, drawnFrom, corners } = levelRig(rig);

  test.each([
    ['one slanting ray', () => [-49, 50, 0.125], [1, -1, 0]],
    ['a ray from the distance of each', (i) => [0.25, DISTANCES[i], 0.125], [0, -1, 0]],
  ])('a decal for each level, from %s, leaves one on each, also after a move', (_, origin, direction) => {
    const { root, levels } = model();
    const decals = levels.map((level, i) =>
      rig.api.createDecal(rig.cast(level, origin(i), direction), {
        size: 0.25,
        material: decalRig(rig).material(),
      }),
    );
    const drawn = () => DISTANCES.map((distance) => drawnFrom(root, distance).map((piece) => decals.indexOf(piece)));
    expect(drawn()).toEqual([[0], [1], [2], []]);
    for (const [i, level] of levels.entries()) rig.api.moveDecal(decals[i], top(level));
    expect(drawn()).toEqual([[0], [1], [2], []]);
  });

  test('decals from different levels that differ in place or size all show at every level', () => {
    const { root, levels } = model();
    rig.api.createDecal(top(levels[0]), { size: 1 });
    rig.api.createDecal(top(levels[0]), { size: 1 });
    rig.api.createDecal(top(levels[1], 0.3), { size: 1 });
    rig.api.createDecal(top(levels[1]), { size: 0.5 });
    expect(corners(root).map(({ length }) => length)).toEqual([4, 4, 4, 0]);
  });

  test('nested LODs get a piece on each of their meshes', () => {
    const inner = model(slabs([1, 1.25]));
    const far = rig.mesh(box(4, 1.5, 4));
    const root = new LOD().addLevel(inner.root, 0).addLevel(far, 40).addLevel(rig.node(), 60);
    for (const mesh of [...inner.levels, far]) {
      for (const meshes of [undefined, root]) {
        const decal = rig.api.createDecal(top(mesh), { size: 1, wrap: true, meshes });
        expect([corners(root), decal.parent === mesh]).toEqual([onEach(), true]);
        decal.dispose();
      }
    }
  });

  test('instanced levels are printed on the instance at the point, in whatever order', () => {
    const at = [{ position: [0, 0, 0] }, { position: [6, 0, 0] }];
    const [near, far] = [at, at.toReversed()].map((transforms, i) => rig.instanced(slabs()[i], transforms));
    const root = new LOD().addLevel(near, 0).addLevel(far, 20);
    rig.api.createDecal(top(near), { size: 1 });
    expect(corners(root, [10, 30])).toEqual(onEach().slice(0, 2));
  });
});

inBabylon((rig) => {
  const { top, model, corners } = levelRig(rig);
  const { pieces } = decalRig(rig);

  test("an instance gets a piece for each of its source's levels, as does a copy that is an instance", () => {
    const { root } = model(slabs(), { position: [-5, 0, 0] });
    const instance = rig.set(root.createInstance('rock'), { position: [1, 0, 0] });
    const decal = rig.api.createDecal(top(instance), { size: 1 });
    expect([corners(instance), corners(root).flat()]).toEqual([onEach(), []]);
    rig.api.moveDecal(decal, top(root, -5));
    expect(corners(rig.set(root.instantiateHierarchy(), { position: [0.25, 0, 0] }))).toEqual(onEach());
  });

  test('thin instances are printed on the same instance of each level', () => {
    const at = [{ position: [-5, 0, 0] }, { position: [1, 0, 0] }];
    const [master, level] = [0, 1].map((i) => rig.instanced(slabs()[i], at));
    master.addLODLevel(20, level);
    rig.api.createDecal(top(master), { size: 1 });
    expect(corners(master, [10, 30])).toEqual(onEach().slice(0, 2));
  });

  test("a filter that passes the master passes its levels, and only the master's piece is saved", () => {
    const { root } = model();
    const decal = rig.api.createDecal(top(root), { size: 1, meshes: root, filter: (mesh) => mesh === root });
    expect(corners(root)).toEqual(onEach());
    expect(pieces(root).map((piece) => piece.doNotSerialize === (piece !== decal))).toEqual([true, true, true]);
  });

  test('a clone of the main piece alone is drawn at every level, until it is cut again for each', () => {
    const { root } = model();
    const decal = rig.api.createDecal(top(root), { size: 1 });
    const clone = decal.clone('clone');
    decal.dispose();
    expect(corners(root)).toEqual(onEach(0.75, 0.625, [1, 1, 1]));
    rig.api.moveDecal(clone, null);
    expect(corners(root)).toEqual(onEach());
  });

  test("a level that is added later shows the master's piece until the decal is cut again", () => {
    const [master, level] = slabs().map((shape) => rig.mesh(shape));
    const decal = rig.api.createDecal(top(master), { size: 1 });
    master.addLODLevel(20, level);
    expect(corners(master, [30])).toEqual([onEach()[0]]);
    rig.api.moveDecal(decal, null);
    expect(corners(master, [30])).toEqual([onEach()[1]]);
  });
});
