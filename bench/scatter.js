/** Scattering, set-up included, against three's MeshSurfaceSampler and the tightest loop around it. */
import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import '@babylonjs/core/Materials/standardMaterial.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { Mesh as BabylonMesh } from '@babylonjs/core/Meshes/mesh.js';
import { sampleSurface } from 'shortest-arc';
import * as babylon from 'shortest-arc/babylon';
import { createScatter, scatter } from 'shortest-arc/three';
import * as THREE from 'three';
import { MeshSurfaceSampler } from 'three/addons/math/MeshSurfaceSampler.js';
import { makeScene } from './data.js';
import { figure, heading, ratio, scaled, time, timeRatio } from './measure.js';

const BRIEF = { turns: 9, budget: 1000, warmUp: 300 };
const UP = new THREE.Vector3(0, 1, 0);
const ONE = new THREE.Vector3(1, 1, 1);
const material = new THREE.MeshBasicMaterial();

function hills(across, along) {
  const geometry = new THREE.PlaneGeometry(100, 100, across, along).rotateX(-Math.PI / 2);
  const { position } = geometry.attributes;
  for (let i = 0; i < position.count; i++) {
    position.setY(i, 3 * Math.sin(position.getX(i) / 5) * Math.cos(position.getZ(i) / 7));
  }
  geometry.computeVertexNormals();
  return geometry;
}

const arraysOf = ({ attributes, index }) => ({
  positions: attributes.position.array,
  normals: attributes.normal.array,
  indices: index.array,
});

const scene = makeScene();
function inBabylon(geometry) {
  const { positions, normals, indices } = arraysOf(geometry);
  const mesh = new BabylonMesh('mesh', scene).setVerticesData('position', positions);
  return mesh.setVerticesData('normal', normals).setIndices(indices);
}

const terrain = new THREE.Mesh(hills(361, 360), material);
const cone = new THREE.Mesh(new THREE.ConeGeometry(0.1, 1, 16), material);
const [babylonTerrain, babylonCone, babylonModel] = [terrain, cone, cone].map(({ geometry }) => inBabylon(geometry));

function samplerOnly(count) {
  const sampler = new MeshSurfaceSampler(terrain).build();
  const [point, normal] = [new THREE.Vector3(), new THREE.Vector3()];
  const [positions, normals] = [new Float32Array(3 * count), new Float32Array(3 * count)];
  for (let i = 0; i < count; i++) {
    sampler.sample(point, normal);
    point.toArray(positions, 3 * i);
    normal.toArray(normals, 3 * i);
  }
}

/** It leaves out the world matrices and the bounds, which `scatter` sees to. */
function samplerAndLoop(mesh, keeps) {
  const sampler = new MeshSurfaceSampler(terrain).build();
  const [point, normal] = [new THREE.Vector3(), new THREE.Vector3()];
  const [rotation, matrix] = [new THREE.Quaternion(), new THREE.Matrix4()];
  for (let i = 0; i < mesh.count; ) {
    sampler.sample(point, normal);
    if (keeps && !keeps(point, normal)) continue;
    mesh.setMatrixAt(i++, matrix.compose(point, rotation.setFromUnitVectors(UP, normal), ONE));
  }
}

const holder = (count) => new THREE.InstancedMesh(cone.geometry, material, count);

for (const [count, target] of [
  [1000, 1],
  [100_000, 0.6],
]) {
  heading(`${count.toLocaleString('en')} instances on 260,000 triangles, against MeshSurfaceSampler`);
  const mesh = holder(count);
  const times = time(
    {
      sampler: () => samplerOnly(count),
      loop: () => samplerAndLoop(mesh),
      sampleSurface: () => sampleSurface(arraysOf(terrain.geometry), count),
      scatter: () => scatter(mesh, terrain),
      createScatter: () => createScatter(cone, terrain, { count }),
      babylonScatter: () => babylon.scatter(babylonCone, babylonTerrain, { count }),
      babylonCreate: () => babylon.createScatter(babylonModel, babylonTerrain, { count }).dispose(),
    },
    BRIEF,
  );
  figure('MeshSurfaceSampler and a loop', times.loop, 'ms');
  timeRatio('sampleSurface, against the sampler alone', times.sampleSurface, times.sampler);
  timeRatio('three: scatter', times.scatter, times.loop, target);
  timeRatio('three: createScatter', times.createScatter, times.loop, target);
  timeRatio('Babylon: scatter', times.babylonScatter, times.loop, target);
  timeRatio('Babylon: createScatter', times.babylonCreate, times.loop, target);
}

{
  heading('Options, for 20,000 instances');
  const mesh = holder(20_000);
  const mask = (point) => +(point.x > 0);
  const times = time(
    {
      loop: () => samplerAndLoop(mesh),
      slopeLoop: () => samplerAndLoop(mesh, (_, normal) => normal.y > Math.cos(0.4)),
      maskLoop: () => samplerAndLoop(mesh, mask),
      slope: () => scatter(mesh, terrain, { maxSlope: 0.4 }),
      mask: () => scatter(mesh, terrain, { mask }),
      rest: () => scatter(mesh, terrain, { rest: true, randomTilt: 0.3, randomTwist: true }),
    },
    BRIEF,
  );
  timeRatio('maxSlope, against a loop that draws again', times.slope, times.slopeLoop);
  timeRatio('mask, against a loop that draws again', times.mask, times.maskLoop);
  timeRatio('rest with randomTilt, against a loop that does neither', times.rest, times.loop);
}

{
  heading('Filling a plane with spacing');
  const plane = arraysOf(new THREE.PlaneGeometry(100, 100));
  const counts = {};
  const fill = (spacing) => () => {
    counts[spacing] = sampleSurface(plane, undefined, { spacing }).positions.length / 3;
  };
  const times = time({ few: fill(2), many: fill(0.5) }, { ...BRIEF, turns: 5 });
  const [few, many] = [scaled(times.few, 1000 / counts[2]), scaled(times.many, 1000 / counts[0.5])];
  figure('covered by discs of that diameter', (counts[0.5] * Math.PI * 0.25 ** 2) / 100, '%', { least: 45 });
  figure(`time per point, of ${counts[0.5].toLocaleString('en')}`, many, 'µs');
  figure('time per point, against 16 times fewer points', ratio(many, few), '× the time');
}

{
  heading('100,000 instances on 13,000 instances of a tile of 1,000 triangles');
  const tiles = new THREE.InstancedMesh(hills(25, 20), material, 13_000);
  for (let i = 0; i < tiles.count; i++) {
    tiles.setMatrixAt(i, new THREE.Matrix4().makeTranslation(100 * (i % 130), 0, 100 * Math.floor(i / 130)));
  }
  const mesh = holder(100_000);
  figure('scatter', time({ ours: () => scatter(mesh, tiles) }, { turns: 3, budget: 0, warmUp: 0 }).ours, 'ms');
}

{
  // The terrain is 100 wide, and the camera's wedge covers 1 % of it.
  const [count, reach, fov] = [100_000, 12, 0.75];
  const camera = new THREE.PerspectiveCamera(THREE.MathUtils.radToDeg(fov), 2, 0.1, reach);
  const babylonCamera = Object.assign(new FreeCamera('camera', Vector3.Zero(), scene), { fov, minZ: 0.1, maxZ: reach });
  const land = new THREE.Mesh(hills(100, 100).scale(1, 0.1, 1), material);
  const tree = new THREE.Mesh(new THREE.ConeGeometry(0.05, 0.3, 16), material);
  const [babylonLand, babylonTree] = [land, tree].map(({ geometry }) => inBabylon(geometry));
  for (const mesh of scene.meshes) mesh.setEnabled(false);
  scene.useRightHandedSystem = true;

  const views = Array.from({ length: 16 }, (_, i) => {
    const eye = new THREE.Vector3(2 * i * Math.cos(i), 1, 2 * i * Math.sin(i));
    const target = new THREE.Vector3(Math.cos(2.4 * i), 0, Math.sin(2.4 * i)).add(eye);
    camera.position.copy(eye);
    camera.lookAt(target);
    camera.updateMatrixWorld();
    const matrix = new THREE.Matrix4().multiplyMatrices(camera.projectionMatrix, camera.matrixWorldInverse);
    return { eye, target, frustum: new THREE.Frustum().setFromProjectionMatrix(matrix) };
  });

  /** The instances of each draw call of a frame. There is no GPU here, so this is each engine's culling alone. */
  const frames = {
    three(forest, { frustum }) {
      forest.updateMatrixWorld();
      return forest.children.filter((mesh) => frustum.intersectsObject(mesh)).map((mesh) => mesh.count);
    },
    Babylon(_, { eye, target }) {
      babylonCamera.position.copyFromFloats(...eye);
      babylonCamera.setTarget(new Vector3(...target));
      scene.render();
      const { data, length } = scene.getActiveMeshes();
      return data.slice(0, length).map((mesh) => mesh.thinInstanceCount);
    },
  };
  const makers = {
    three: (cell) => createScatter(tree, land, { count, cell }),
    Babylon: (cell) => babylon.createScatter(babylonTree, babylonLand, { count, cell }),
  };

  const { array } = makers.three().children[0].instanceMatrix;
  const origins = Array.from({ length: count }, (_, i) => new THREE.Vector3().fromArray(array, 16 * i + 12));
  const seen = views.flatMap(({ frustum }) => origins.filter((origin) => frustum.containsPoint(origin))).length;

  for (const [engine, make] of Object.entries(makers)) {
    heading(
      `${engine}: cells, for 100,000 instances of which ${((100 * seen) / views.length / count).toFixed(1)} % are in view`,
    );
    for (const parts of [0, 1, 2, 4, 8]) {
      const cell = parts ? reach / parts : undefined;
      const name = parts ? `cell of 1/${parts} of the view distance` : 'no cells';
      const forest = make(cell);
      const draws = views.flatMap((view) => frames[engine](forest, view));
      let turn = 0;
      const { frame } = time({ frame: () => frames[engine](forest, views[turn++ % views.length]) }, BRIEF);
      forest.dispose?.();
      figure(`${name}: triangles`, draws.reduce((a, b) => a + b) / seen, '× those in view');
      figure('  draw calls', draws.length / views.length, '');
      figure('  time to cull them', frame, 'ms');
    }
    const made = [];
    const times = time(
      { whole: () => made.push(make()), celled: () => made.push(make(reach / 4)) },
      { turns: 5, budget: 0, warmUp: 0 },
    );
    for (const forest of made.reverse()) forest.dispose?.();
    timeRatio('making 1,156 cells, against no cells', times.celled, times.whole);
  }
}
