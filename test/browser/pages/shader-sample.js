import { glsl } from 'shortest-arc/shaders';
import * as THREE from 'three';
import { canvasOfSize } from './pictures.js';

const aim = new THREE.Vector3(1, -0.5, 0.7);

/** A box, with or without tangents, before a wall that takes its shadow. */
function draw(renderer, material, tangents, turn) {
  const geometry = new THREE.BoxGeometry(0.6, 1.2, 0.8);
  if (tangents) geometry.computeTangents();
  // Leans far along the tangent, so that a tangent left behind changes the light.
  material.normalMap = new THREE.DataTexture(Uint8Array.of(230, 128, 200, 255), 1, 1);
  material.normalMap.needsUpdate = true;
  const box = Object.assign(new THREE.InstancedMesh(geometry, material, 1), { castShadow: true });
  turn(box);
  const wall = new THREE.Mesh(new THREE.PlaneGeometry(2, 2).translate(0, 0, -1), new THREE.MeshLambertMaterial());
  wall.receiveShadow = true;
  const light = Object.assign(new THREE.DirectionalLight('white', 3), { castShadow: true });
  light.position.set(1, 1, 3);
  renderer.render(new THREE.Scene().add(box, wall, light), new THREE.OrthographicCamera(-1, 1, 1, -1, -2, 2));
  const pen = new OffscreenCanvas(200, 200).getContext('2d');
  pen.drawImage(renderer.domElement, 0, 0);
  return pen.getImageData(0, 0, 200, 200).data.filter((_, i) => i % 4 === 0);
}

/** With and without tangents: the pixels that are lit, and those that differ from a box that three has turned. */
export function drawSample(sample) {
  const renderer = new THREE.WebGLRenderer({ canvas: canvasOfSize() });
  renderer.shadowMap.enabled = true;
  return [true, false].map((tangents) => {
    const { material } = new Function('glsl', 'MeshStandardMaterial', sample)(glsl, THREE.MeshStandardMaterial);
    const ours = draw(renderer, material, tangents, (box) => {
      box.geometry.setAttribute('aim', new THREE.InstancedBufferAttribute(Float32Array.from(aim), 3));
      box.customDepthMaterial = Object.assign(new THREE.MeshDepthMaterial(), {
        onBeforeCompile: material.onBeforeCompile,
      });
    });
    const theirs = draw(renderer, new THREE.MeshStandardMaterial(), tangents, (box) =>
      box.quaternion.setFromUnitVectors(THREE.Object3D.DEFAULT_UP, aim.clone().normalize()),
    );
    return {
      lit: ours.filter((red) => red > 50).length,
      differing: ours.filter((red, i) => Math.abs(red - theirs[i]) > 3).length,
    };
  });
}
