/** A half-transparent green print on a blue wall, which is seen through a pane of clear glass. */
import { createDecal } from 'shortest-arc/three';
import * as THREE from 'three';
import { WebGPURenderer } from 'three/webgpu';
import { canvasOfSize, middlePixel } from './pictures.js';

const PRINTS = {
  blended: { transparent: true, opacity: 0.5 },
  'alpha-tested': { alphaTest: 0.25, opacity: 0.5 },
  'custom blending': { blending: THREE.CustomBlending, blendSrcAlpha: THREE.OneFactor, opacity: 0.5 },
};

/** The colour in the middle for each kind of print: in the open, and behind the pane. */
export async function colours(kind) {
  const canvas = canvasOfSize();
  const renderer = kind === 'WebGL' ? new THREE.WebGLRenderer({ canvas }) : await new WebGPURenderer({ canvas }).init();
  const camera = new THREE.PerspectiveCamera(30).translateZ(5);
  const plane = new THREE.PlaneGeometry(4, 4);
  const wall = new THREE.Mesh(plane, new THREE.MeshBasicMaterial({ color: 'blue' }));
  const pane = new THREE.Mesh(plane, new THREE.MeshPhysicalMaterial({ transmission: 1, roughness: 0 })).translateZ(1);
  const scene = new THREE.Scene().add(wall, pane, new THREE.AmbientLight());
  const found = {};
  for (const [name, options] of Object.entries(PRINTS)) {
    const material = new THREE.MeshBasicMaterial({ color: 'lime', ...options });
    const decal = createDecal({ point: new THREE.Vector3() }, { size: 2, meshes: wall, material });
    found[name] = [];
    for (const visible of [false, true]) {
      pane.visible = visible;
      // The first frames after a new material may be black.
      for (let frame = 0; frame < 3; frame++) {
        await new Promise(requestAnimationFrame);
        renderer.render(scene, camera);
      }
      found[name].push(middlePixel(canvas).slice(0, 3));
    }
    decal.dispose();
  }
  return found;
}
