/** Which meshes count, the nearest point on them, and that their trees keep up with edits. */
import { MultiMaterial } from '@babylonjs/core/Materials/multiMaterial.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { SubMesh } from '@babylonjs/core/Meshes/subMesh.js';
import { meshBounds } from '@react-three/drei/core/meshBounds.js';
import { InstancedMesh2 } from '@three.ez/instanced-mesh';
import * as THREE from 'three';
import { acceleratedRaycast, computeBatchedBoundsTree, MeshBVH } from 'three-mesh-bvh';
import { describe, expect, test } from 'vitest';
import * as g from '../support/geometry.js';
import { seeded } from '../support/random.js';
import { chain, inBabylon, inEachEngine } from '../support/rigs.js';
import { box, moved, slab, sphere } from '../support/shapes.js';
import { threeRig } from '../support/three-rig.js';

const { X, Y } = g;
const DOWN = [0, -1, 0];
const round = (x) => +x.toFixed(4) + 0;
const cube = box(2, 2, 2, 4);

function probes(rig) {
  return {
    /** The height at which a follower lands, and that of the nearest point, each often enough to build a tree. */
    heights(meshes, options) {
      const node = rig.node();
      const { follower, step } = rig.follow(node, meshes, options);
      const seen = Array.from({ length: 12 }, () => {
        rig.set(node, { position: [0.1, 50, 0.2], rotation: [0, 0, 0, 1] });
        const nearest = rig.api.nearestSurface(meshes, rig.vec([0.1, 50, 0.2]), options);
        return [step(0) ? round(follower.surface.point.y) : null, round(nearest.point.y)];
      });
      expect(seen).toEqual(Array(12).fill(seen[0]));
      return seen[0];
    },
    expectFreed(mesh, hit) {
      const { api, vec } = rig;
      const surface = { point: vec(X), normal: vec(Y) };
      expect(() => rig.follow(rig.node({ position: [0, 9, 0] }), mesh).step(0)).toThrow(
        /^SurfaceFollow.*meshes.*freed/,
      );
      expect(() => api.nearestSurface(mesh, vec(X))).toThrow(/^nearestSurface: meshes.*freed/);
      expect(() => api.surfaceFromHit(hit)).toThrow(/^surfaceFromHit: hit.*freed/);
      expect(() => api.createDecal(hit, { size: 1 })).toThrow(/^createDecal: hit.*freed/);
      expect(() => api.placeOnSurface(mesh, surface, { rest: true })).toThrow(/^placeOnSurface: the model.*freed/);
    },
    floor: (y, parent) => rig.mesh(moved(slab, [0, y, 0]), { parent }),
  };
}

inEachEngine((rig) => {
  const { api, vec } = rig;
  const { heights, floor } = probes(rig);

  test.each(Object.keys(rig.kinds))('nearestSurface on a %s box, mirrored and stretched', (kind) => {
    const random = seeded(31);
    const transform = { ...random.transform(), scale: [2, 0.5, 1.5] };
    const parent = rig.node({ ...random.transform(), scale: [-1, 1, 1] });
    rig.set(rig.kinds[kind](cube, transform), { parent });
    const frame = g.product(rig.worldOf(parent), g.compose({ ...transform, scale: [1, 1, 1] }));
    for (let i = 0; i < 20; i++) {
      const local = g.times(random.direction(), 4);
      const expected = g.pointBy(
        frame,
        local.map((x, axis) => Math.max(-transform.scale[axis], Math.min(transform.scale[axis], x))),
      );
      const from = g.pointBy(frame, local);
      const { point, normal } = api.nearestSurface(parent, vec(from));
      expect(g.distance(rig.array(point), expected)).toBeLessThan(1e-3);
      expect(g.length(rig.array(normal))).toBeCloseTo(1, 6);
      const reach = g.distance(from, expected);
      expect(api.nearestSurface(parent, vec(from), { maxDistance: 0.99 * reach })).toBeNull();
      expect(api.nearestSurface(parent, vec(from), { maxDistance: 1.01 * reach })).not.toBeNull();
    }
    const above = api.nearestSurface(parent, vec(g.pointBy(frame, [0.1, 0.6, 0.2])));
    expect(g.angle(rig.array(above.normal), g.directionBy(frame, Y))).toBeLessThan(1e-3);
  });

  test('the normal is on the drawn side, also from within, and may be the face’s', () => {
    const ball = rig.mesh(sphere(6), { scale: [-1, 1, 1] });
    const { point, normal } = api.nearestSurface(ball, vec([0.3, 0.4, 0.2]));
    expect(g.angle(rig.array(normal), rig.array(point))).toBeLessThan(1e-5);
    const face = api.nearestSurface(ball, vec([0.3, 0.4, 0.2]), { smooth: false });
    expect(g.angle(rig.array(face.normal), g.minus(rig.array(point), [0.3, 0.4, 0.2]))).toBeLessThan(1e-5);
  });

  test('a follower agrees with the engine’s raycast on stretched and mirrored instances', () => {
    const random = seeded(32);
    const parent = chain(rig, random, 1);
    const transforms = Array.from({ length: 6 }, () => ({ ...random.transform(), scale: [1, 0.5, 2] }));
    const rocks = rig.set(rig.instanced(sphere(8), transforms), { parent });
    const node = rig.node();
    const { follower, step } = rig.follow(node, parent, { stepHeight: 0 });
    for (let i = 0; i < 40; i++) {
      const gravity = random.direction();
      const centre = g.pointBy(rig.worldOf(parent), random.pick(transforms).position);
      const position = g.minus(centre, g.times(gravity, 15));
      rig.set(node, { position });
      follower.options = { gravity, stepHeight: 0 };
      expect(step(0)).toBe(true);
      const hit = rig.cast(rocks, position, gravity);
      expect(g.distance(rig.array(follower.surface.point), rig.pointOf(hit))).toBeLessThan(0.01);
    }
  });

  test('a named mesh counts though hidden; beneath a node, decals and what the filter drops do not', () => {
    const root = rig.node();
    const [low, high] = [floor(1, root), floor(2, rig.node({ parent: root }))];
    api.createDecal(rig.cast(high, [0, 9, 0], DOWN), { size: 3, offset: 0.5 });
    expect(heights(root)).toEqual([2, 2]);
    expect(heights(root, { filter: (mesh) => mesh === low })).toEqual([1, 1]);
    rig.hide(high);
    expect(heights(root)[1]).toBe(1);
    expect(heights([root, high])).toEqual([2, 2]);
  });

  test('nearestSurface names what is wrong', () => {
    const mesh = floor(0);
    for (const meshes of [[], rig.node(), rig.lines(), undefined, [mesh, null], 'floor']) {
      expect(() => api.nearestSurface(meshes, vec(X))).toThrow(/^nearestSurface: (each of )?meshes/);
    }
    for (const bad of [{ maxDistance: -1 }, { maxDistance: NaN }, { smooth: 0 }, { filter: 'all' }]) {
      expect(() => api.nearestSurface(mesh, vec(X), bad)).toThrow(`nearestSurface: ${Object.keys(bad)[0]}`);
    }
    for (const point of [vec([NaN, 0, 0]), X]) expect(() => api.nearestSurface(mesh, point)).toThrow('point');
  });
});

describe('three', () => {
  const rig = threeRig;
  const { api, vec } = rig;
  const { heights, floor, expectFreed } = probes(rig);
  const raised = (y) => Float32Array.from(moved(cube, [0, y, 0]).positions);

  test('every kind of edit is seen', () => {
    const mesh = rig.mesh(cube);
    const { geometry } = mesh;
    expect(heights(mesh)).toEqual([1, 1]);
    geometry.translate(0, 1, 0);
    expect(heights(mesh)).toEqual([2, 2]);
    geometry.setAttribute('position', new THREE.BufferAttribute(raised(2), 3));
    expect(heights(mesh)).toEqual([3, 3]);
    const buffer = new THREE.InterleavedBuffer(raised(3), 3);
    geometry.setAttribute('position', new THREE.InterleavedBufferAttribute(buffer, 3, 0));
    expect(heights(mesh)).toEqual([4, 4]);
    buffer.set(raised(4)).needsUpdate = true;
    expect(heights(mesh)).toEqual([5, 5]);
    // The faces are in the order +x, −x, +y, −y, and have 96 corners each.
    geometry.setDrawRange(288, 96);
    expect(heights(mesh)).toEqual([null, 3]);
    geometry.index.array.copyWithin(288, 192, 288);
    geometry.index.needsUpdate = true;
    expect(heights(mesh)).toEqual([5, 5]);
    mesh.geometry = rig.mesh(cube).geometry;
    expect(heights(mesh)).toEqual([1, 1]);
  });

  test('a BatchedMesh’s geometry may be replaced', () => {
    const mesh = rig.batched(cube, [{}]);
    expect(heights(mesh)).toEqual([1, 1]);
    mesh.setGeometryAt(1, rig.mesh(moved(cube, [0, 5, 0])).geometry);
    expect(heights(mesh)).toEqual([6, 6]);
  });

  test('the visible instances of an InstancedMesh2 are ground, whatever its last frame drew', () => {
    const { geometry, material } = floor(0);
    const tiles = new InstancedMesh2(geometry, material).addInstances(3, ({ position }, id) => position.setY(2 + id));
    tiles.removeInstances(0);
    tiles.setVisibilityAt(2, false);
    // Its own raycast waits for a renderer.
    expect(api.nearestSurface(tiles, vec([0, 9, 0])).point.y).toBe(3);
    const hit = { ...rig.cast(floor(3), [1, 9, 2], DOWN), object: tiles, instanceId: 1 };
    expect(api.surfaceFromHit(hit).point.y).toBe(3);
    expect(rig.worldOf(api.createDecal(hit, { size: 1 }))[13]).toBe(3);
    expect(() => api.surfaceFromHit({ ...hit, instanceId: 2 })).toThrow(/drawn/);
    const [part] = api.createScatter(rig.mesh(cube), tiles, { count: 9, maxSlope: 0.1 }).children;
    expect(rig.matrices(part).map((m) => m[13])).toEqual(Array(9).fill(3));
  });

  test('rays heed layers and not visibility; the nearest point the reverse', () => {
    const terrain = floor(0);
    floor(2, terrain).layers.set(1);
    rig.hide(floor(1, terrain));
    expect(heights(terrain)).toEqual([1, 2]);
  });

  test('only the level that a LOD shows counts', () => {
    const lod = new THREE.LOD().addLevel(floor(1), 0).addLevel(floor(3), 10).addLevel(floor(2), 20);
    expect(heights(lod)).toEqual([1, 1]);
    const camera = rig.set(new THREE.PerspectiveCamera(), { position: [0, 30, 0] });
    camera.updateMatrixWorld();
    lod.update(camera);
    expect(heights(lod)).toEqual([2, 2]);
  });

  test('the groups that are drawn count, each with its side, or all if none is', () => {
    const materials = Array.from({ length: 6 }, () => new THREE.MeshBasicMaterial({ visible: false }));
    const mesh = new THREE.Mesh(new THREE.BoxGeometry(2, 2, 2, 4, 4, 4), materials);
    expect(heights(mesh)).toEqual([1, 1]);
    materials[3].visible = true;
    expect(heights(mesh)).toEqual([null, -1]);
    for (const [side, from, y] of [
      [THREE.FrontSide, 5, -1],
      [THREE.BackSide, -5, 1],
      [THREE.DoubleSide, 5, 1],
      [THREE.DoubleSide, -5, -1],
    ]) {
      materials[3].side = side;
      expect(api.nearestSurface(mesh, vec([0, from, 0])).normal.y).toBe(y);
    }
    expect(heights(mesh)).toEqual([-1, -1]);
  });

  test('a raycast that the user replaced is asked: on the mesh, its class or the prototype', () => {
    class Ghost extends THREE.Mesh {
      raycast() {}
    }
    const { geometry, material } = floor(0);
    expect(heights(new Ghost(geometry, material))[0]).toBeNull();
    expect(heights(Object.assign(floor(0), { raycast() {} }))[0]).toBeNull();
    const { raycast } = THREE.Mesh.prototype;
    try {
      THREE.Mesh.prototype.raycast = acceleratedRaycast;
      const mesh = floor(0);
      mesh.geometry.boundsTree = new MeshBVH(mesh.geometry);
      expect(heights(mesh, { footprint: [1, 1] })[0]).toBe(0);
      THREE.Mesh.prototype.raycast = () => {};
      expect(heights(mesh)[0]).toBeNull();
    } finally {
      THREE.Mesh.prototype.raycast = raycast;
    }
  });

  test('a raycast that tests only the bounds gives way to the triangles', () => {
    const prop = Object.assign(floor(1), { raycast: meshBounds });
    expect(heights([floor(0), prop], { footprint: [1, 1] })[0]).toBe(1);
    expect(() => api.surfaceFromHit(rig.cast(prop, [0, 9, 0], DOWN))).toThrow(/no face.*meshBounds/);
  });

  test.each([
    ['on the geometry', (mesh) => Object.assign(mesh.geometry, { boundsTree: new MeshBVH(mesh.geometry) })],
    ['elsewhere', (mesh) => new MeshBVH(mesh.geometry)],
    ['for one geometry of a batch', (mesh) => computeBatchedBoundsTree.call(mesh, 1)],
  ])('three-mesh-bvh may sort the index after our tree is built, and keep its own %s', (where, sort) => {
    const sheet = box(20, 2, 20, 12);
    const mesh = where.includes('batch') ? rig.batched(sheet, [{}]) : rig.mesh(sheet);
    expect(heights(mesh)).toEqual([1, 1]);
    sort(mesh);
    const random = seeded(33);
    for (let i = 0; i < 12; i++) {
      const [x, z] = [random.between(-9, 9), random.between(-9, 9)];
      expect(api.nearestSurface(mesh, vec([x, 3, z])).point.distanceTo(vec([x, 1, z]))).toBeLessThan(1e-6);
      const { geometry } = api.createDecal(rig.cast(mesh, [x, 3, z], DOWN), { size: 1 });
      expect(geometry.attributes.position.count).toBeGreaterThan(3);
    }
  });

  test.each([
    ['plain', ({ geometry }) => geometry.attributes.position],
    ['plain', ({ geometry }) => geometry.index],
    ['interleaved', ({ geometry }) => geometry.attributes.position.data],
    ['quantised', ({ geometry }) => geometry.attributes.position],
    ['batched', ({ geometry }) => geometry.attributes.position],
    ['instanced', (mesh) => mesh.instanceMatrix],
    ['skinned', ({ geometry }) => geometry.attributes.skinWeight],
    ['morphed', ({ geometry }) => geometry.morphAttributes.position[0]],
  ])('a freed array of a %s mesh is named as the cause', (kind, attributeOf) => {
    const mesh = rig.kinds[kind](cube, {});
    const hit = rig.cast(mesh, [0.1, 9, 0.2], DOWN);
    heights(mesh);
    attributeOf(mesh).array = null;
    expectFreed(mesh, hit);
  });

  test('freed normals give way to the face’s, and a freed prop matters only where it is', () => {
    const ground = rig.kinds.quantised(cube, {});
    ground.geometry.attributes.normal.array = null;
    const prop = rig.mesh(cube, { position: [9, -2, 0], parent: ground });
    prop.geometry.computeBoundingSphere();
    prop.geometry.attributes.position.array = null;
    expect(heights(ground)).toEqual([1, 1]);
    expect(api.nearestSurface(ground, vec([0, 5, 0])).normal.y).toBe(1);
    expect(() => api.nearestSurface(ground, vec([9, 2, 0]))).toThrow(/freed/);
  });

  test('with matrixAutoUpdate off by default, a model is placed and walks by its matrix', () => {
    THREE.Object3D.DEFAULT_MATRIX_AUTO_UPDATE = false;
    try {
      const tiles = [0, 300].map((x) => rig.mesh(cube, { position: [x, x / 100, 0] }));
      for (const tile of tiles) tile.updateMatrix();
      const model = rig.mesh(box(1, 1, 1));
      api.placeOnSurface(model, rig.cast(tiles[1], [300, 9, 0], DOWN), { rest: true, footprint: true });
      expect(g.originOf(rig.worldOf(model)).map(round)).toEqual([300, 4.5, 0]);
      model.translateX(-300).updateMatrix();
      expect(rig.follow(model, tiles).step(0)).toBe(true);
      expect(g.originOf(rig.worldOf(model)).map(round)).toEqual([0, 1, 0]);
    } finally {
      THREE.Object3D.DEFAULT_MATRIX_AUTO_UPDATE = true;
    }
  });

  test('flatShading makes the face’s normal the default', () => {
    const ball = rig.mesh(sphere(4));
    ball.material = new THREE.MeshStandardMaterial({ flatShading: true });
    const hit = rig.cast(ball, [0.1, 5, 0.05], DOWN);
    const { follower, step } = rig.follow(rig.node({ position: [0.1, 5, 0.05] }), ball);
    step(0);
    for (const { normal } of [api.surfaceFromHit(hit), api.nearestSurface(ball, hit.point), follower.surface]) {
      expect(normal.angleTo(hit.face.normal)).toBeLessThan(1e-6);
    }
    expect(api.surfaceFromHit(hit, { smooth: true }).normal.angleTo(hit.point)).toBeLessThan(1e-6);
  });

  test('a result of raycastFirst is told what it lacks, and the advice works', () => {
    const mesh = rig.mesh(cube, { position: [0, 3, 0] });
    mesh.updateMatrixWorld();
    const hit = new MeshBVH(mesh.geometry).raycastFirst(new THREE.Ray(vec([0.1, 9, 0.2]), vec(DOWN)));
    expect(() => api.placeOnSurface(rig.node(), hit)).toThrow(/raycastFirst.*object: mesh/);
    const { point } = api.surfaceFromHit({ ...hit, object: mesh, point: mesh.localToWorld(hit.point.clone()) });
    expect(g.distance(point.toArray(), [0.1, 4, 0.2])).toBeLessThan(1e-6);
  });
});

inBabylon((rig) => {
  const { api, vec } = rig;
  const { heights, floor, expectFreed } = probes(rig);
  const raised = (y) => Float32Array.from(moved(cube, [0, y, 0]).positions);

  test('every kind of edit is seen', () => {
    const mesh = rig.mesh(cube);
    expect(heights(mesh)).toEqual([1, 1]);
    const positions = raised(1);
    mesh.setVerticesData('position', positions);
    expect(heights(mesh)).toEqual([2, 2]);
    positions.set(raised(2));
    mesh.setVerticesData('position', positions);
    expect(heights(mesh)).toEqual([3, 3]);
    // The faces are in the order +x, −x, +y, −y, and have 96 corners each.
    const indices = Uint16Array.from(cube.indices.slice(288, 384));
    mesh.setIndices(indices);
    expect(heights(mesh)).toEqual([1, 1]);
    indices.set(cube.indices.slice(192, 288));
    mesh.setIndices(indices, null, true);
    expect(heights(mesh)).toEqual([3, 3]);
    mesh.updateIndices(cube.indices.slice(288, 384));
    expect(heights(mesh)).toEqual([1, 1]);
    mesh.setVerticesData('position', positions, true);
    expect(heights(mesh)).toEqual([1, 1]);
    positions.set(raised(7));
    mesh.updateVerticesData('position', positions);
    expect(heights(mesh)).toEqual([6, 6]);
  });

  test('updatable ground is seen to change: at once if the geometry tells, and else by the next frame', () => {
    const mesh = rig.mesh(cube);
    const positions = raised(0);
    mesh.setVerticesData('position', positions, true);
    const buffer = mesh.getVertexBuffer('position');
    const raise = (y) => {
      positions.set(raised(y));
      return positions;
    };
    expect(heights(mesh)).toEqual([1, 1]);
    mesh.updateVerticesData('position', raise(1));
    expect(heights(mesh)).toEqual([2, 2]);
    mesh.geometry.updateVerticesDataDirectly('position', raise(2), 0);
    expect(heights(mesh)).toEqual([3, 3]);
    buffer.updateDirectly(raise(3), 0);
    rig.frame();
    expect(heights(mesh)).toEqual([4, 4]);
    buffer.update(raised(4));
    expect(heights(mesh)).toEqual([5, 5]);
    // The callback is the app's to take, and stays so.
    let calls = 0;
    mesh.geometry.onGeometryUpdated = () => calls++;
    for (const y of [5, 6]) {
      mesh.updateVerticesData('position', raise(y));
      expect(heights(mesh)).toEqual([y + 1, y + 1]);
    }
    expect(calls).toBe(2);
  });

  test('cleared vertex data is named as the cause, where it is reached', () => {
    const mesh = rig.mesh(cube);
    const hit = rig.cast(mesh, [0.1, 9, 0.2], DOWN);
    heights(mesh);
    mesh.geometry.clearCachedData();
    expectFreed(mesh, hit);
    expect(heights([floor(0), rig.set(mesh, { position: [30, 0, 0] })])).toEqual([0, 0]);
  });

  test('an intersects that tests only the bounds gives way to the triangles', () => {
    const mesh = floor(1);
    const { intersects } = mesh;
    mesh.intersects = (ray, fast, predicate, _, world) => intersects.call(mesh, ray, fast, predicate, true, world);
    expect(heights(mesh)[0]).toBe(1);
  });

  test('rays skip what is invisible, unpickable or disabled beneath a node, and leave its flags alone', () => {
    const terrain = floor(0);
    rig.hide(floor(5, terrain));
    floor(4, rig.node({ parent: terrain })).parent.setEnabled(false);
    floor(2, terrain).isPickable = false;
    const grass = rig.set(rig.instanced(slab, [{ position: [0, 1, 0] }]), { parent: terrain });
    grass.thinInstanceEnablePicking = false;
    expect([...heights(terrain), grass.thinInstanceEnablePicking]).toEqual([0, 2, false]);
    expect(heights([terrain, grass])[0]).toBe(1);
    terrain.setEnabled(false);
    expect(heights(terrain)[0]).toBeNull();
  });

  test('a level of detail does not count beside its master', () => {
    const root = rig.node();
    floor(0, root).addLODLevel(10, floor(1, root));
    expect(heights(root)).toEqual([0, 0]);
  });

  test('the submeshes that are drawn count, each with its side', () => {
    const mesh = rig.mesh(cube);
    const inward = Object.assign(new StandardMaterial('inward'), { sideOrientation: 1 - mesh.sideOrientation });
    mesh.material = Object.assign(new MultiMaterial('faces'), { subMaterials: [null, inward] });
    mesh.releaseSubMeshes();
    SubMesh.CreateFromIndices(0, 192, 96, mesh);
    SubMesh.CreateFromIndices(1, 288, 96, mesh);
    expect(heights(mesh)).toEqual([-1, -1]);
    expect(api.nearestSurface(mesh, vec([0, -5, 0])).normal.y).toBe(1);
  });

  test('an intersects that the user replaced is asked', () => {
    const mesh = floor(1);
    const { intersects } = mesh;
    let solid = true;
    mesh.intersects = (...args) => (solid ? intersects.apply(mesh, args) : { hit: false });
    expect(heights(mesh, { footprint: [1, 1] })[0]).toBe(1);
    solid = false;
    expect(heights(mesh)[0]).toBeNull();
  });

  test('a result of the GPUPicker is told how to pass its point and normal, which work', () => {
    const result = { mesh: floor(0), pickedPoint: rig.vec([0.5, 0, 0.25]), normal: rig.vec(g.Y) };
    expect(() => api.surfaceFromHit(result)).toThrow(/GPUPicker.*scene\.pick/);
    expect(() => api.placeOnSurface(rig.node(), result)).toThrow(/enableDepthPicking.*point: result.pickedPoint/);
    const surface = { point: result.pickedPoint, normal: result.normal };
    expect(rig.array(api.placeOnSurface(rig.node(), surface).position)).toEqual([0.5, 0, 0.25]);
    expect(api.createDecal(surface, { size: 0.1, meshes: result.mesh }).parent).toBe(result.mesh);
  });
});
