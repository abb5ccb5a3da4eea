/** A program that knows only the mesh that `createDecal` returned does not notice the pieces on other LODs. */
import { Ray } from '@babylonjs/core/Culling/ray.js';
import { RenderTargetTexture } from '@babylonjs/core/Materials/Textures/renderTargetTexture.js';
import { GLTF2Export } from '@babylonjs/serializers/glTF/2.0/index.js';
import { Mesh, Raycaster } from 'three';
import { describe, expect, test } from 'vitest';
import { decalRig } from '../../support/decal-rig.js';
import { DISTANCES, levelRig, onEach, TOPS } from '../../support/lod-rig.js';
import { inBabylon, inEachEngine } from '../../support/rigs.js';
import { box, sphere } from '../../support/shapes.js';
import { threeRig } from '../../support/three-rig.js';

const counts = (lists) => lists.map(({ length }) => length);

inEachEngine((rig) => {
  const { api } = rig;
  const { top, model, drawnFrom, corners } = levelRig(rig);

  function free({ geometry }) {
    if (rig.scene) return geometry.clearCachedData();
    geometry.computeBoundingSphere();
    for (const attribute of [geometry.index, ...Object.values(geometry.attributes)]) attribute.array = null;
  }

  test('a level whose arrays were freed gets no piece', () => {
    const { root, levels } = model([sphere(12), box(2, 2, 2)]);
    free(levels[1]);
    const hit = top(levels[0]);
    drawnFrom(root, 10);
    for (const [where, meshes] of [[hit], [hit, root], [{ point: rig.vec([0.25, 1, 0]) }, root]]) {
      const decal = api.createDecal(where, { size: 0.5, meshes });
      api.moveDecal(decal, null, { size: 0.25 });
      expect(decalRig(rig).pieces(root)).toEqual([decal]);
      decalRig(rig).dispose(decal);
    }
  });

  test('the other levels still get theirs, while the freed one is shown', () => {
    const { root, levels } = model();
    const hit = top(levels[0]);
    free(levels[1]);
    drawnFrom(root, 30);
    api.createDecal(hit, { size: 1 });
    expect(corners(root, [10, 50])).toEqual([onEach()[0], onEach()[2]]);
  });
});

describe('three', () => {
  const rig = threeRig;
  const { api } = rig;
  const { top, model, drawnFrom, corners } = levelRig(rig);
  const hits = (root) => new Raycaster(rig.vec([0.25, 50, 0.125]), rig.vec([0, -1, 0])).intersectObject(root);

  test.each([0, 2])('the returned mesh is drawn at level %i, although the ray met a hidden one', (shown) => {
    const { root, levels } = model();
    drawnFrom(root, DISTANCES[shown]);
    const [hit] = hits(root);
    expect(hit.object === levels[1]).toBe(true);
    for (const [where, meshes] of [[hit], [hit, root], [{ point: hit.point }, root]]) {
      const decal = api.createDecal(where, { size: 1, meshes });
      expect(decal.parent === levels[shown]).toBe(true);
      api.moveDecal(decal, where);
      expect(drawnFrom(root, DISTANCES[shown]).map((piece) => piece === decal)).toEqual([true]);
      decal.dispose();
    }
  });

  test('which level was shown does not change the pieces', () => {
    const { root, levels } = model([sphere(24), sphere(6), sphere(3)]);
    const [first, ...others] = DISTANCES.map((distance) => {
      drawnFrom(root, distance);
      const decal = api.createDecal(top(levels[0]), { size: 0.5 });
      const found = corners(root);
      decal.dispose();
      return found;
    });
    expect([counts(first), ...others]).toEqual([[1, 1, 1, 0], first, first, first]);
  });

  test.each([0, 1, 2])('a decal for each level stays on its own, when level %i is shown', (shown) => {
    const { root, levels } = model();
    drawnFrom(root, DISTANCES[shown]);
    const decals = levels.map((level) => api.createDecal(top(level), { size: 1 }));
    const drawn = DISTANCES.map((distance) => drawnFrom(root, distance).map((piece) => decals.indexOf(piece)));
    expect(drawn).toEqual([[0], [1], [2], []]);
  });

  test('a ray finds a pickable decal, and no piece on a hidden level', () => {
    const { root, levels } = model();
    const decal = Object.assign(api.createDecal(top(levels[0]), { size: 1 }), { raycast: Mesh.prototype.raycast });
    const picked = () => [...new Set(hits(root).flatMap(({ object }) => (object.isDecal ? object === decal : [])))];
    expect(picked()).toEqual([true]);
    drawnFrom(root, 10);
    expect(picked()).toEqual([true]);
  });

  test('moveDecal takes what a ray finds of a pickable decal at another level', () => {
    const { root, levels } = model();
    const decal = Object.assign(api.createDecal(top(levels[0]), { size: 1 }), { raycast: Mesh.prototype.raycast });
    drawnFrom(root, 30);
    api.moveDecal(hits(root).find(({ object }) => object.isDecal).object, null, { size: 0.5 });
    expect(decalRig(rig).extent(decal)[1]).toEqual([0.5, 1, 0.375]);
  });

  test('a ray finds the piece that is drawn in place of a pickable decal', () => {
    const { root, levels } = model();
    api.createDecal(top(levels[0]), { size: 1 }).raycast = Mesh.prototype.raycast;
    const [drawn] = drawnFrom(root, 50);
    expect(hits(root).some(({ object }) => object === drawn)).toBe(true);
  });
});

inBabylon((rig) => {
  const { api } = rig;
  const { top, model, corners } = levelRig(rig);
  const { pieces, material } = decalRig(rig);

  function printed(options) {
    const { root, levels } = model();
    return { root, levels, decal: api.createDecal(top(root), { size: 1, ...options }) };
  }

  /** The materials of the pieces that a render target draws from each distance. */
  function drawnInto(target, root) {
    const scene = rig.scene();
    scene.customRenderTargets.push(target);
    let drawn;
    for (const piece of pieces(root)) {
      piece.onBeforeRenderObservable.add(() => {
        if (scene.getEngine().currentRenderPassId === target.renderPassId) drawn.push(piece.subMeshes[0].getMaterial());
      });
    }
    return DISTANCES.slice(0, 3).map((distance) => {
      drawn = [];
      scene.activeCamera.position.y = distance;
      // The first frame moves the camera.
      rig.frame();
      drawn = [];
      rig.frame();
      return drawn;
    });
  }

  test('a pick returns the decal, from any distance and with any predicate', () => {
    const { root, levels, decal } = printed({ offset: 0.01 });
    for (const level of levels.slice(1)) level.isPickable = false;
    decal.isPickable = true;
    const ray = new Ray(rig.vec([0.25, 50, 0.125]), rig.vec([0, -1, 0]));
    for (const distance of [10, 30]) {
      corners(root, [distance]);
      for (const predicate of [undefined, ({ name }) => name === 'decal']) {
        const { pickedMesh } = rig.scene().pickWithRay(ray, predicate);
        expect(pickedMesh === decal).toBe(true);
        api.moveDecal(pickedMesh, top(root));
      }
      expect(rig.scene().multiPickWithRay(ray).length).toBe(2);
    }
  });

  test('a render list of the mesh and the decal draws it at each level', () => {
    const { root, decal } = printed();
    const target = new RenderTargetTexture('mirror', 16, rig.scene());
    target.renderList = [root, decal];
    expect(counts(drawnInto(target, root))).toEqual([1, 1, 1]);
  });

  test('a render list of every mesh draws it once', () => {
    const { root } = printed();
    const target = new RenderTargetTexture('mirror', 16, rig.scene());
    target.renderList = [...rig.scene().meshes];
    expect(counts(drawnInto(target, root))).toEqual([1, 1, 1]);
  });

  test("a render target's material for the decal holds at each level", () => {
    const { root, decal } = printed();
    const [target, mask] = [new RenderTargetTexture('mask', 16, rig.scene()), material()];
    target.renderList = [decal];
    target.setMaterialForRendering(decal, mask);
    expect(drawnInto(target, root).map(([drawn]) => drawn === mask)).toEqual([true, true, true]);
  });

  test('an export without blocked meshes has one decal, also of a clone and an instance', async () => {
    const { root } = printed();
    const exported = async () => {
      const { files } = await GLTF2Export.GLTFAsync(rig.scene(), 'a', { shouldExportNode: (node) => !node.isBlocked });
      return JSON.parse(files['a.gltf']).nodes.filter(({ name }) => name.endsWith('decal')).length;
    };
    expect(await exported()).toBe(1);
    root.clone('clone');
    root.instantiateHierarchy();
    expect(await exported()).toBe(3);
  });

  test("the host's onLODLevelSelection fires once a frame, with ten decals", () => {
    const { root } = model();
    for (let i = 0; i < 10; i++) api.createDecal(top(root), { size: 1 });
    let calls = 0;
    root.onLODLevelSelection = () => calls++;
    for (const distance of [10, 30]) {
      rig.scene().activeCamera.position.y = distance;
      rig.frame();
    }
    expect(calls).toBe(2);
  });

  test.each([
    ['the finest', (mesh) => mesh],
    ['a level by its distance', (mesh) => (mesh.hasLODLevels ? mesh.getLODLevelAtDistance(20) : mesh)],
    ['the finest of the host only', (mesh, camera) => (mesh.hasLODLevels ? mesh : mesh.getLOD(camera))],
  ])('a customLODSelector that is set later, and takes %s, draws one piece', (_, selector) => {
    const { root } = printed();
    rig.scene().customLODSelector = selector;
    expect(corners(root)).toEqual(Array(4).fill(onEach()[0]));
  });

  test("a customLODSelector that asks each mesh draws each level's piece", () => {
    rig.scene().customLODSelector = (mesh, camera) => mesh.getLOD(camera);
    expect(corners(printed().root)).toEqual(onEach());
  });

  test('an empty level that the app adds to the decal culls it', () => {
    const { root, decal } = printed();
    decal.addLODLevel(45, null);
    expect(counts(corners(root))).toEqual([1, 1, 0, 0]);
  });

  test('a decal that the app moves is moved at each level', () => {
    const { root, decal } = printed();
    decal.position.x = 1;
    const { drawnFrom } = levelRig(rig);
    const drawnAt = (distance) => drawnFrom(root, distance).map((piece) => piece.getWorldMatrix().getTranslation().x);
    expect([10, 30, 50].map(drawnAt)).toEqual([[1], [1], [1]]);
  });

  test('a piece that is hidden by itself is left out at its level', () => {
    const { root, decal } = printed();
    api.decalPieces(decal).find((piece) => decalRig(rig).extent(piece)[1][1] === TOPS[1]).isVisible = false;
    expect(counts(corners(root))).toEqual([1, 0, 1, 0]);
  });

  test("a level's piece is drawn when the master's is out of view", () => {
    const { root } = model();
    api.createDecal(top(root), { size: 0.0625 });
    rig.scene().activeCamera.maxZ = 30 - (TOPS[0] + TOPS[1]) / 2;
    expect(counts(corners(root, [30]))).toEqual([1]);
  });

  test("a neighbour's level is printed on where its master is out of reach", () => {
    const parent = rig.node();
    const plain = rig.mesh(box(4, 2, 4), { parent, position: [-2, 0, 0] });
    const { root } = model([sphere(12), box(2, 2, 4), box(2, 2, 4)], { parent, position: [1, 0, 0] });
    api.createDecal(top(plain, -0.25), { size: [1, 1, 0.1], meshes: parent });
    expect(counts(corners(root))).toEqual([0, 1, 1, 0]);
  });
});
