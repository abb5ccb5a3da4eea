/** OutlinePass hides and shows each mesh in turn. A decal of two pieces must come out of that as it went in. */
import { createDecal, decalPieces } from 'shortest-arc/three';
import * as THREE from 'three';
import { EffectComposer } from 'three/addons/postprocessing/EffectComposer.js';
import { OutlinePass } from 'three/addons/postprocessing/OutlinePass.js';
import { RenderPass } from 'three/addons/postprocessing/RenderPass.js';

const SIDE = 8;
const scene = new THREE.Scene();
const camera = new THREE.PerspectiveCamera().translateZ(9);
const outline = new OutlinePass(new THREE.Vector2(SIDE, SIDE), scene, camera);
const renderer = new THREE.WebGLRenderer();
renderer.setSize(SIDE, SIDE);
const composer = new EffectComposer(renderer);
composer.addPass(new RenderPass(scene, camera));
composer.addPass(outline);

/**
 * Outlines the `selected` of two slabs. Each of `steps` is a list of writes, `[piece, visible]`, after which frames are
 * drawn. Returns whether each piece is visible after each step.
 */
export function visibleAfter(reversed, selected, steps) {
  const slabs = [-1, 1].map((x) => new THREE.Mesh(new THREE.BoxGeometry(2, 2, 2)).translateX(x));
  // The pass does nothing without a selection.
  const bystander = new THREE.Mesh(slabs[0].geometry).translateY(3);
  scene.clear().add(...(reversed ? slabs.toReversed() : slabs), bystander);
  const pieces = decalPieces(createDecal({ point: new THREE.Vector3(-0.25, 0.1, 1) }, { size: 1, meshes: slabs }));
  outline.selectedObjects = [bystander, ...selected.map((i) => slabs[i])];
  return steps.map((writes) => {
    for (const [piece, visible] of writes) pieces[piece].visible = visible;
    for (let frame = 0; frame < 3; frame++) composer.render();
    return pieces.map(({ visible }) => visible);
  });
}
