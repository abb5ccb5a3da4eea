import { createDecal, DecalPool } from 'shortest-arc/three';
import * as THREE from 'three';
import { WebGPURenderer } from 'three/webgpu';
import { BLUE, checkCases, FIELD, GREEN, RED, SIZE } from './far-cases.js';
import { canvasOfSize, pixelsOf } from './pictures.js';

function createStage(renderer, camera) {
  const scene = new THREE.Scene();
  const paints = new Map(
    [RED, GREEN, BLUE].map((colour) => [colour, new THREE.MeshBasicMaterial({ color: new THREE.Color(...colour) })]),
  );
  function box(colour, size, matrix, host) {
    const parts = [new THREE.BoxGeometry(size, size, size), paints.get(colour)];
    const mesh = host === 'instance' ? new THREE.InstancedMesh(...parts, 1) : new THREE.Mesh(...parts);
    if (host === 'instance') mesh.setMatrixAt(0, matrix);
    else (host === 'baked' ? mesh.geometry : mesh).applyMatrix4(matrix);
    scene.add(mesh);
    return mesh;
  }
  const hitOn = ({ inWorld, matrix }, at) => ({
    point: new THREE.Vector3(...inWorld(at)),
    normal: new THREE.Vector3(0, 0, 1).transformDirection(matrix),
  });
  return {
    wall(position, angles, host) {
      const matrix = new THREE.Matrix4()
        .makeRotationFromEuler(new THREE.Euler(...angles, 'YXZ'))
        .setPosition(...position);
      const inWorld = (at) => new THREE.Vector3(...at).applyMatrix4(matrix).toArray();
      return { mesh: box(BLUE, 4, matrix, host), matrix, inWorld };
    },
    cover: ({ matrix }, gap, colour) => box(colour, 4 + 2 * gap, matrix),
    print: (wall, at, colour) =>
      createDecal(hitOn(wall, at), { size: 0.2, meshes: wall.mesh, material: paints.get(colour) }),
    pool(walls, at, colour) {
      const pool = new DecalPool({ capacity: 4, material: paints.get(colour) });
      scene.add(pool.mesh);
      for (const wall of walls) pool.add(hitOn(wall, at), { size: 0.2, meshes: wall.mesh });
    },
    draw(eye, target) {
      camera.position.fromArray(eye);
      camera.lookAt(...target);
      renderer.render(scene, camera);
      return pixelsOf(renderer.domElement);
    },
    clear: () => scene.clear(),
  };
}

export async function check(kind, mode, options) {
  const settings = {
    canvas: canvasOfSize(SIZE),
    logarithmicDepthBuffer: mode === 'logarithmic',
    reversedDepthBuffer: mode === 'reversed',
  };
  const renderer = kind === 'WebGL' ? new THREE.WebGLRenderer(settings) : await new WebGPURenderer(settings).init();
  if (mode === 'large world') renderer.highPrecision = true;
  const camera =
    mode === 'orthographic'
      ? new THREE.OrthographicCamera(-FIELD, FIELD, FIELD, -FIELD, 0.1, 40)
      : new THREE.PerspectiveCamera((FIELD * 180) / Math.PI, 1, options.minZ ?? 0.1, 1000);
  return checkCases(createStage(renderer, camera), options).finally(() => renderer.dispose());
}
