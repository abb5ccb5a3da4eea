import { glsl } from 'shortest-arc/shaders';
import { createDecal } from 'shortest-arc/three';
import * as THREE from 'three';
import { canvasOfSize, letterF, middlePixel } from './pictures.js';

/** Looks from `eye` at a box with an F printed on it, and leaves the picture on the page. */
export function drawDecal({ eye, top, scale, angle }) {
  const renderer = new THREE.WebGLRenderer({ canvas: canvasOfSize(), preserveDrawingBuffer: true });
  const camera = new THREE.PerspectiveCamera(30, 1, 0.1, 100);
  camera.position.fromArray(eye);
  camera.up.fromArray(top);
  camera.lookAt(0, 0, 0);
  const wall = new THREE.Mesh(new THREE.BoxGeometry(2, 2, 2, 5, 5, 5), new THREE.MeshBasicMaterial({ color: 'blue' }));
  wall.scale.fromArray(scale);
  // Drawn after its decal, the wall wins every tie in depth.
  wall.renderOrder = 1;
  const scene = new THREE.Scene().add(wall);
  const light = new THREE.DirectionalLight('white', 4);
  light.position.fromArray(eye);
  scene.add(light).updateMatrixWorld();
  const [hit] = new THREE.Raycaster(camera.position, camera.position.clone().negate().normalize()).intersectObject(
    wall,
  );
  const material = new THREE.MeshLambertMaterial({ map: new THREE.CanvasTexture(letterF()) });
  createDecal(hit, { size: 1, angle, material });
  renderer.render(scene, camera);
  if (material.polygonOffset) throw new Error('the material was changed');
}

/** A plane that faces away, turned to the camera by the shader. Returns the colour in the middle. */
export function drawTurned(kind) {
  const turn = 'mat3FromTo(vec3(0.0, 0.0, -1.0), vec3(0.0, 0.0, 1.0))';
  const materials = {
    ShaderMaterial: new THREE.ShaderMaterial({
      vertexShader: `${glsl} void main() { gl_Position = vec4(${turn} * position, 1.0); }`,
      fragmentShader: 'void main() { gl_FragColor = vec4(0.0, 1.0, 0.0, 1.0); }',
    }),
    onBeforeCompile: Object.assign(new THREE.MeshStandardMaterial({ color: 'lime' }), {
      onBeforeCompile(shader) {
        shader.vertexShader = (glsl + shader.vertexShader)
          .replace('#include <beginnormal_vertex>', `vec3 objectNormal = ${turn} * normal;`)
          .replace('#include <begin_vertex>', `vec3 transformed = ${turn} * position;`);
      },
    }),
  };
  const renderer = new THREE.WebGLRenderer({ canvas: canvasOfSize() });
  const light = new THREE.DirectionalLight('white', 3);
  light.position.set(0, 0, 1);
  const plane = new THREE.Mesh(new THREE.PlaneGeometry().rotateY(Math.PI), materials[kind]);
  renderer.render(new THREE.Scene().add(plane, light), new THREE.OrthographicCamera(-1, 1, 1, -1, -1, 1));
  return middlePixel(renderer.domElement);
}
