import * as THREE from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import type { Setting, Theatre } from '../shared/playground.js';
import { AIMS, EYE, FIELD_OF_VIEW, SUN } from '../shared/scene-data.js';
import type { Shape } from '../shared/shapes.js';

/** A lit scene with a camera that orbits. */
export interface Stage extends Setting {
  scene: THREE.Scene;
  addShape(shape: Shape, color: string): THREE.Mesh;
  onFrame(step: (dt: number) => void): void;
  /** Calls back with what is under the pointer, if anything. */
  onHover(mesh: THREE.Mesh, callback: (hit?: THREE.Intersection) => void): void;
  /** Calls back for each click or tap on `mesh`, and at once for a few examples. */
  onClick(mesh: THREE.Mesh, callback: (hit: THREE.Intersection) => void): void;
}

export function paint(color: string): THREE.MeshLambertMaterial {
  return new THREE.MeshLambertMaterial({ color });
}

function addShape(scene: THREE.Scene, { positions, indices, normals }: Shape, color: string): THREE.Mesh {
  const geometry = new THREE.BufferGeometry().setAttribute('position', new THREE.BufferAttribute(positions, 3));
  geometry.setIndex(new THREE.BufferAttribute(indices, 1));
  if (normals) geometry.setAttribute('normal', new THREE.BufferAttribute(normals, 3));
  else geometry.computeVertexNormals();
  const mesh = new THREE.Mesh(geometry, paint(color));
  mesh.material.side = THREE.DoubleSide;
  scene.add(mesh);
  return mesh;
}

function release(node: THREE.Object3D): void {
  if (node instanceof THREE.InstancedMesh) node.dispose();
  if (!(node instanceof THREE.Mesh)) return;
  node.geometry.dispose();
  node.material.map?.dispose();
  node.material.dispose();
}

export function openTheatre(canvas: HTMLCanvasElement): Theatre<Stage> {
  const renderer = new THREE.WebGLRenderer({ canvas, antialias: true, alpha: true });
  const camera = new THREE.PerspectiveCamera(40, 1, 0.05, 50);
  const orbit = Object.assign(new OrbitControls(camera, canvas), {
    minDistance: 1.8,
    maxDistance: 9,
    enablePan: false,
  });
  const raycaster = new THREE.Raycaster();
  let scene = new THREE.Scene();
  let steps: ((dt: number) => void)[] = [];
  let listeners = new AbortController();

  new ResizeObserver(() => {
    renderer.setPixelRatio(Math.min(devicePixelRatio, 2));
    renderer.setSize(canvas.clientWidth, canvas.clientHeight, false);
    camera.aspect = canvas.clientWidth / canvas.clientHeight;
    camera.fov = THREE.MathUtils.radToDeg(2 * Math.atan(Math.tan(FIELD_OF_VIEW / 2) / Math.min(camera.aspect, 1)));
    camera.updateProjectionMatrix();
  }).observe(canvas);

  let before = 0;
  renderer.setAnimationLoop((now) => {
    for (const step of steps) step(THREE.MathUtils.clamp((now - before) / 1000, 0, 0.1));
    before = now;
    renderer.render(scene, camera);
  });

  const listen = (type: `pointer${'down' | 'up' | 'move' | 'leave'}`, listener: (event: PointerEvent) => void): void =>
    canvas.addEventListener(type, listener, { signal: listeners.signal });

  function under({ offsetX, offsetY }: PointerEvent, mesh: THREE.Mesh): THREE.Intersection | undefined {
    const pointer = new THREE.Vector2((2 * offsetX) / canvas.clientWidth - 1, 1 - (2 * offsetY) / canvas.clientHeight);
    raycaster.setFromCamera(pointer, camera);
    return raycaster.intersectObject(mesh)[0];
  }

  const onHover: Stage['onHover'] = (mesh, callback) => {
    listen('pointermove', (event) => callback(under(event, mesh)));
    listen('pointerleave', () => callback());
    callback();
  };

  const onClick: Stage['onClick'] = (mesh, callback) => {
    let down: PointerEvent | undefined;
    listen('pointerdown', (event) => {
      down = event.isPrimary && event.button === 0 ? event : undefined;
    });
    listen('pointerup', (event) => {
      const hit = down && Math.hypot(event.x - down.x, event.y - down.y) < 8 && under(event, mesh);
      if (hit) callback(hit);
    });
    for (const aim of AIMS) {
      raycaster.set(camera.position, new THREE.Vector3(...aim).sub(camera.position).normalize());
      const [hit] = raycaster.intersectObject(mesh);
      if (hit) callback(hit);
    }
  };

  return (build, setting) => {
    scene.traverse(release);
    listeners.abort();
    [scene, steps, listeners] = [new THREE.Scene(), [], new AbortController()];
    const sun = new THREE.DirectionalLight('white', 2);
    sun.position.set(...SUN);
    scene.add(sun, new THREE.HemisphereLight('white', '#4a5570', 1.2));
    camera.position.set(...EYE);
    orbit.update();
    build({
      ...setting,
      scene,
      onHover,
      onClick,
      onFrame: (step) => steps.push(step),
      addShape: (shape, color) => addShape(scene, shape, color),
    });
  };
}
