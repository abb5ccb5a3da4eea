/** Ground as games build it: of many tiles or instances, or edited while it is walked on. */
import '@babylonjs/core/Meshes/instancedMesh.js';
import { Ray } from '@babylonjs/core/Culling/ray.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import * as babylon from 'shortest-arc/babylon';
import * as three from 'shortest-arc/three';
import * as T from 'three';
import { seeded } from '../test/support/random.js';
import { makeScene } from './data.js';
import { figure, heading, scaled, time, timeRatio } from './measure.js';

const FOLLOWERS = 200;
/** Calls that are slow or linear are timed this many to a turn, and scaled to a frame of followers. */
const FEW = 10;
const SIDE = 100;
const gravity = [0, -1, 0];
const random = seeded(5);
const places = Array.from({ length: FOLLOWERS }, () => [random.between(1, 95), 4, random.between(1, 95)]);
const few = (call) => () => places.slice(0, FEW).forEach(call);
const asFrame = (times) => scaled(times, FOLLOWERS / FEW);

/** A wavy square from the origin to `size`. */
function sheet(size, segments) {
  const geometry = new T.PlaneGeometry(size, size, segments, segments).rotateX(-Math.PI / 2);
  const { position } = geometry.translate(size / 2, 0, size / 2).attributes;
  for (let i = 0; i < position.count; i++) position.setY(i, 0.3 * Math.sin(position.getX(i) + position.getZ(i)));
  return geometry;
}

/** The matrices of `rows` × `rows` tiles that cover the ground. */
const grid = (rows) =>
  Array.from({ length: rows * rows }, (_, i) =>
    new T.Matrix4().makeTranslation(((i % rows) * SIDE) / rows, 0, (Math.floor(i / rows) * SIDE) / rows),
  );

const inThree = {
  name: 'three',
  api: three,
  peer: 'Raycaster',
  vector: (place) => new T.Vector3(...place),
  remove: (decal) => decal.removeFromParent().geometry.dispose(),
  tiles(rows) {
    const root = new T.Group();
    const material = new T.MeshBasicMaterial();
    for (const matrix of grid(rows)) {
      const tile = new T.Mesh(sheet(SIDE / rows, 8), material);
      tile.position.setFromMatrixPosition(matrix);
      root.add(tile);
    }
    root.updateMatrixWorld();
    return root;
  },
  instances(rows, isStatic = true) {
    const mesh = new T.InstancedMesh(sheet(SIDE / rows, 8), undefined, rows * rows);
    if (!isStatic) mesh.instanceMatrix.setUsage(T.DynamicDrawUsage);
    for (const [id, matrix] of grid(rows).entries()) mesh.setMatrixAt(id, matrix);
    return mesh;
  },
  /** Also returns a function that sets the height of one vertex. */
  terrain(geometry) {
    const { position } = geometry.attributes;
    return [new T.Mesh(geometry), (vertex, y) => Object.assign(position.setY(vertex, y), { needsUpdate: true })];
  },
  follow(ground) {
    const follower = new three.SurfaceFollower(new T.Object3D(), ground, { gravity });
    return [follower.object, follower];
  },
  caster(ground) {
    const raycaster = new T.Raycaster(new T.Vector3(), new T.Vector3(...gravity));
    return (place) => {
      raycaster.ray.origin.fromArray(place);
      return raycaster.intersectObject(ground)[0];
    };
  },
};

function babylonMesh({ attributes, index }, scene, updatable = false) {
  const mesh = new Mesh('ground', scene);
  mesh.setVerticesData('position', attributes.position.array, updatable).setIndices(index.array);
  return mesh;
}

/** Each ground has a scene of its own, since a pick goes through all of its meshes. */
const inBabylon = {
  name: 'Babylon',
  api: babylon,
  peer: 'pickWithRay',
  vector: (place) => Vector3.FromArray(place),
  remove: (decal) => decal.dispose(),
  tiles(rows) {
    const root = new TransformNode('tiles', makeScene());
    for (const { elements } of grid(rows)) {
      const tile = babylonMesh(sheet(SIDE / rows, 8), root.getScene());
      tile.position.fromArray(elements, 12);
      tile.parent = root;
      tile.computeWorldMatrix(true);
    }
    return root;
  },
  instances(rows, isStatic = true) {
    const mesh = babylonMesh(sheet(SIDE / rows, 8), makeScene());
    const matrices = Float32Array.from(grid(rows).flatMap(({ elements }) => elements));
    mesh.thinInstanceSetBuffer('matrix', matrices, 16, isStatic);
    return Object.assign(mesh, { thinInstanceEnablePicking: true });
  },
  terrain(geometry) {
    const mesh = babylonMesh(geometry, makeScene(), true);
    const { position } = geometry.attributes;
    return [mesh, (vertex, y) => mesh.updateVerticesData('position', position.setY(vertex, y).array)];
  },
  follow(ground) {
    const behavior = new babylon.SurfaceFollowBehavior(ground, { gravity });
    return [new TransformNode('walker', ground.getScene()).addBehavior(behavior, true), behavior];
  },
  caster: (ground) => (place) => ground.getScene().pickWithRay(new Ray(Vector3.FromArray(place), Vector3.Down())),
};

/** One frame of `count` followers. */
function crowd(engine, ground, count = FOLLOWERS) {
  const walkers = places.slice(0, count).map((place) => [place, ...engine.follow(ground)]);
  return () => {
    for (const [place, node, follower] of walkers) {
      node.position.fromArray(place);
      if (!follower.update(1 / 60)) throw new Error(`no ground at ${place}`);
    }
  };
}

function manyTiles(engine) {
  const { api, peer, vector } = engine;
  const ground = engine.tiles(32);
  const cast = engine.caster(ground);
  const hits = places.slice(0, FEW).map(cast);
  const print = (options) => few((_, i) => engine.remove(api.createDecal(hits[i], { size: 0.5, ...options })));
  const ms = time({
    followers: crowd(engine, ground),
    peer: few(cast),
    nearest: few((place) => api.nearestSurface(ground, vector(place))),
    decal: print({ meshes: ground }),
    decalOnOne: print({}),
  });
  figure('200 followers on 1,024 separate tiles', ms.followers, 'ms');
  timeRatio(`against ${peer}`, ms.followers, asFrame(ms.peer), 1);
  timeRatio(`nearestSurface there, against ${peer}`, ms.nearest, ms.peer);
  timeRatio('a decal with all of them as meshes, against one without', ms.decal, ms.decalOnOne);
}

function manyInstances(engine) {
  const { api, peer, vector } = engine;
  const [small, large] = [engine.instances(32), engine.instances(100)];
  const cast = engine.caster(large);
  const hits = places.slice(0, FEW).map(cast);
  const [model] = engine.follow(large);
  const print = (options) => few((_, i) => engine.remove(api.createDecal(hits[i], { size: 0.5, ...options })));
  const nearest = (ground) => few((place) => api.nearestSurface(ground, vector(place)));
  const ms = time({
    small: crowd(engine, small),
    large: crowd(engine, large),
    peer: few(cast),
    nearSmall: nearest(small),
    nearLarge: nearest(large),
    dynamic: crowd(engine, engine.instances(100, false), FEW),
    decal: print({ meshes: large }),
    decalOnOne: print({}),
    footprint: few((_, i) => api.placeOnSurface(model, hits[i], { footprint: [0.5, 0.5] })),
  });
  figure('200 followers on 10,000 instances of a tile', ms.large, 'ms');
  timeRatio(`against ${peer}`, ms.large, asFrame(ms.peer), 1);
  timeRatio('against 1,024 instances', ms.large, ms.small, 2);
  timeRatio(`followers on a dynamic buffer of them, against ${peer}`, ms.dynamic, ms.peer, 1);
  timeRatio('against a static buffer', asFrame(ms.dynamic), ms.large);
  // A one-off call compares every matrix, so that its time grows with their number.
  figure('one nearestSurface on the 10,000', scaled(ms.nearLarge, 1 / FEW), 'ms');
  timeRatio(`against ${peer}`, ms.nearLarge, ms.peer, 1);
  timeRatio('against 1,024 instances', ms.nearLarge, ms.nearSmall, 2);
  timeRatio("against a follower's update", asFrame(ms.nearLarge), ms.large);
  timeRatio(`placeOnSurface with a footprint there, against ${peer}`, ms.footprint, ms.peer);
  timeRatio('a decal with all of them as meshes, against one without', ms.decal, ms.decalOnOne);
}

function editedTerrain(engine) {
  const [still, edited, waving] = [0, 1, 2].map(() => engine.terrain(sheet(SIDE, 316)));
  const vertices = 317 * 317;
  const frame = ([ground, setHeight], edit) => {
    const follow = crowd(engine, ground);
    return () => {
      edit(setHeight);
      follow();
    };
  };
  const ms = time({
    still: frame(still, () => {}),
    edited: frame(edited, (setHeight) => setHeight(Math.floor(vertices * random.next()), random.next())),
    // The whole BVH is refitted, since the box around these two holds all of it.
    waving: frame(waving, (setHeight) => {
      setHeight(0, 1 + random.next());
      setHeight(vertices - 1, -1 - random.next());
    }),
  });
  figure('200 followers on 200,000 triangles', ms.still, 'ms');
  timeRatio('with one vertex moved in each frame, against a still frame', ms.edited, ms.still, 8);
  timeRatio('with the whole BVH refitted in each frame', ms.waving, ms.still);
}

function growingBatch() {
  const ROOM = 5000;
  const batch = new T.BatchedMesh(200 + ROOM, 200 * 33 * 33 + 4 * ROOM, 200 * 6 * 32 * 32 + 6 * ROOM);
  const add = (geometry, matrix) => {
    const instance = batch.addInstance(batch.addGeometry(geometry));
    batch.setMatrixAt(instance, matrix);
    return instance;
  };
  const chunk = sheet(SIDE / 14, 32);
  const matrices = grid(14);
  for (let i = 0; i < 200; i++) add(chunk, matrices[i % matrices.length]);
  const patch = sheet(1, 1);
  const update = crowd(inThree, batch, 1);
  const cast = inThree.caster(batch);
  let added;
  const ms = time(
    {
      // The last patch goes, so that there are always 200 chunks and one more.
      add() {
        if (added !== undefined) batch.deleteInstance(added);
        added = add(patch, matrices[0]);
      },
      next: update,
      still: update,
      peer: () => cast(places[0]),
    },
    { turns: 1000, budget: 0, warmUp: 100 },
  );
  timeRatio('one follower on a BatchedMesh of 200 chunks, against Raycaster', ms.still, ms.peer, 1);
  timeRatio('its update after two triangles are added, against a still one', ms.next, ms.still, 10);
}

for (const engine of [inThree, inBabylon]) {
  heading(`Large worlds in ${engine.name}`);
  manyTiles(engine);
  manyInstances(engine);
  editedTerrain(engine);
  if (engine === inThree) growingBatch();
}
