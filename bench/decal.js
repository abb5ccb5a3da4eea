import { Ray } from '@babylonjs/core/Culling/ray.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateDecal } from '@babylonjs/core/Meshes/Builders/decalBuilder.js';
import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import * as babylon from 'shortest-arc/babylon';
import * as three from 'shortest-arc/three';
import * as T from 'three';
import { DecalGeometry } from 'three/addons/geometries/DecalGeometry.js';
import { makeScene } from './data.js';
import { heading, speedup, time } from './measure.js';

const options = { size: 0.2 };
const sphere = new T.Mesh(new T.SphereGeometry(1, 510, 256));
const { attributes, index } = sphere.geometry;
const hit = new T.Raycaster(new T.Vector3(0.3, 0.2, 5), new T.Vector3(0, 0, -1)).intersectObject(sphere)[0];
const { position, orientation, size } = three.decalProjector(hit, options);

const scene = makeScene();
const mesh = new Mesh('sphere', scene);
mesh.setVerticesData('position', attributes.position.array).setVerticesData('normal', attributes.normal.array);
mesh.setIndices(index.array);
const pick = scene.pickWithRay(new Ray(new Vector3(0.3, 0.2, 5), new Vector3(0, 0, -1)));
const projector = babylon.decalProjector(pick, options);

const ms = time(
  {
    DecalGeometry: () => new DecalGeometry(sphere, position, orientation, size),
    three: () => three.createDecal(hit, options).removeFromParent(),
    CreateDecal: () => CreateDecal('decal', mesh, projector).dispose(),
    babylon: () => babylon.createDecal(pick, options).dispose(),
  },
  { rounds: 3 },
);

heading(`A decal of size 0.2 on a unit sphere of ${(index.count / 3).toLocaleString('en')} triangles`);
speedup(`against DecalGeometry (${ms.three.toFixed(1)} ms)`, ms.DecalGeometry, ms.three, 25);
speedup(`against CreateDecal (${ms.babylon.toFixed(1)} ms)`, ms.CreateDecal, ms.babylon, 10);
