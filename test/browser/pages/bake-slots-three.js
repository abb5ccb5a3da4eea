/** Renders and bakes one decal in three, with a material that is given as data. */
import { bakeDecals, createDecal } from 'shortest-arc/three';
import * as THREE from 'three';
import { readBoth, SIZE, texelsOf } from './bake-slots.js';

const { MeshBasicMaterial, MeshLambertMaterial, MeshPhongMaterial } = THREE;
const KINDS = { MeshBasicMaterial, MeshLambertMaterial, MeshPhongMaterial };

const renderer = new THREE.WebGLRenderer({ preserveDrawingBuffer: true, antialias: true });
renderer.setSize(SIZE, SIZE);
const camera = new THREE.OrthographicCamera(-0.5, 0.5, 0.5, -0.5, 1, 10).translateZ(5);

/** An array is a colour, and an object a texture. */
function toValue(value) {
  if (Array.isArray(value)) return new THREE.Color(...value);
  if (typeof value !== 'object') return value;
  const { image, ...more } = value;
  return Object.assign(new THREE.DataTexture(texelsOf(image), 2, 2), more, { needsUpdate: true });
}

export async function compare({ kind, ...slots }) {
  const material = new KINDS[kind](Object.fromEntries(Object.entries(slots).map(([key, v]) => [key, toValue(v)])));
  const wall = new THREE.Mesh(new THREE.PlaneGeometry());
  const scene = new THREE.Scene().add(wall, new THREE.AmbientLight('white', Math.PI));
  createDecal({ point: new THREE.Vector3() }, { meshes: wall, size: 1, material });
  const draw = (grey) => {
    wall.material.color.setScalar(grey);
    renderer.render(scene, camera);
  };
  return readBoth(renderer.domElement, draw, (await bakeDecals(wall, { size: SIZE })).data);
}
