import { Ray } from '@babylonjs/core/Culling/ray.js';
import * as B from '@babylonjs/core/Maths/math.vector.js';
import { CreateDecal } from '@babylonjs/core/Meshes/Builders/decalBuilder.js';
import { CreateSphere } from '@babylonjs/core/Meshes/Builders/sphereBuilder.js';
import * as babylon from 'shortest-arc/babylon';
import * as three from 'shortest-arc/three';
import * as T from 'three';
import { DecalGeometry } from 'three/addons/geometries/DecalGeometry.js';
import { seeded } from '../test/support/random.js';
import { makeScene } from './data.js';
import { figure, heading, scaled, time, timeRatio } from './measure.js';

const capacity = 1000;
const options = { size: 0.05 };
const directions = Array.from({ length: 100 }, seeded(1).direction);

const ball = new T.Mesh(new T.SphereGeometry(1, 64, 32));
const scene = makeScene();
const globe = CreateSphere('globe', { diameter: 2, segments: 30 }, scene);
const inwards = (Vector, direction) => [Vector(...direction.map((x) => 3 * x)), Vector(...direction.map((x) => -x))];

const engines = {
  three: {
    pool: new three.DecalPool({ capacity }),
    hits: directions.map((d) => new T.Raycaster(...inwards((...v) => new T.Vector3(...v), d)).intersectObject(ball)[0]),
    create: (hit) => three.createDecal(hit, { ...options, material: ball.material }),
    createTheirs(hit) {
      const { position, orientation, size } = three.decalProjector(hit, options);
      return new T.Mesh(new DecalGeometry(ball, position, orientation, size), ball.material);
    },
    drop: (decal) => decal.removeFromParent().geometry.dispose(),
  },
  Babylon: {
    pool: new babylon.DecalPool(scene, { capacity }),
    hits: directions.map((d) => scene.pickWithRay(new Ray(...inwards((...v) => new B.Vector3(...v), d)))),
    create: (hit) => babylon.createDecal(hit, options),
    createTheirs: (hit) => CreateDecal('decal', globe, babylon.decalProjector(hit, options)),
    drop: (decal) => decal.dispose(),
  },
};

for (const [name, { pool, hits, create, createTheirs, drop }] of Object.entries(engines)) {
  heading(`${name}: a full pool of 1,000 on a sphere of 4,000 triangles`);
  let turn = 0;
  const next = () => hits[turn++ % hits.length];
  const ids = Array.from({ length: capacity }, () => pool.add(next(), options));
  const fading = time(
    {
      all() {
        for (const id of ids) pool.setOpacity(id, 0.5);
      },
    },
    { budget: 300 },
  );
  const ms = time({
    add: () => pool.add(next(), options),
    createDecal: () => drop(create(next())),
    theirs: () => drop(createTheirs(next())),
  });
  figure('add, which drops the oldest', scaled(ms.add, 1000), 'µs');
  timeRatio("add, against making and disposing the engine's own decal", ms.add, ms.theirs);
  timeRatio('add, against the same with createDecal', ms.add, ms.createDecal);
  figure('setOpacity on all 1,000', fading.all, 'ms');

  // Only `node --expose-gc` can tell what is kept from what is garbage.
  const kept = (adds) => {
    for (let i = 0; i < adds; i++) pool.add(next(), options);
    // The memory of typed arrays is given back only by the collection after the one that finds them.
    gc();
    gc();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return (heapUsed + arrayBuffers) / 1000;
  };
  if (!globalThis.gc) continue;
  const before = kept(capacity);
  figure('memory gained over 100,000 more', kept(100_000) - before, 'kB');
}
