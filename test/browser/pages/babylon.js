import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import { Ray } from '@babylonjs/core/Culling/ray.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { WebGPUEngine } from '@babylonjs/core/Engines/webgpuEngine.js';
import { DirectionalLight } from '@babylonjs/core/Lights/directionalLight.js';
import { ShaderMaterial } from '@babylonjs/core/Materials/shaderMaterial.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { DynamicTexture } from '@babylonjs/core/Materials/Textures/dynamicTexture.js';
import { RenderTargetTexture } from '@babylonjs/core/Materials/Textures/renderTargetTexture.js';
import { Color3 } from '@babylonjs/core/Maths/math.color.js';
import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { CreatePlane } from '@babylonjs/core/Meshes/Builders/planeBuilder.js';
import { Scene } from '@babylonjs/core/scene.js';
import { createDecal, registerShaderIncludes } from 'shortest-arc/babylon';
import { canvasOfSize, letterF } from './pictures.js';

/** As in three.js. */
export async function drawDecal({ eye, top, scale, angle, rightHanded }) {
  const scene = new Scene(new Engine(canvasOfSize(), false, { preserveDrawingBuffer: true }));
  scene.useRightHandedSystem = rightHanded;
  const camera = Object.assign(new FreeCamera('camera', new Vector3(...eye), scene), {
    fov: Math.PI / 6,
    minZ: 0.1,
    maxZ: 100,
  });
  camera.getViewMatrix = () =>
    Matrix[rightHanded ? 'LookAtRH' : 'LookAtLH'](camera.position, Vector3.Zero(), new Vector3(...top));
  const direction = camera.position.negate().normalize();
  new DirectionalLight('light', direction, scene).specular = Color3.Black();
  const wall = CreateBox('wall', { size: 2 }, scene);
  wall.material = Object.assign(new StandardMaterial('wall'), { disableLighting: true, emissiveColor: Color3.Blue() });
  wall.scaling.fromArray(scale);
  wall.computeWorldMatrix(true);
  const material = new StandardMaterial('F');
  material.diffuseTexture = new DynamicTexture('F', letterF(), scene);
  material.diffuseTexture.update();
  const decal = createDecal(scene.pickWithRay(new Ray(camera.position, direction)), { size: 1, angle, material });
  scene.setRenderingOrder(0, (a) => (a.getMesh() === decal ? -1 : 1));
  await scene.whenReadyAsync();
  scene.render();
}

const SOURCES = {
  GLSL: {
    vertexSource: `
      attribute vec3 position;
      #include<shortestArc>
      void main() {
        gl_Position = vec4(mat3FromTo(vec3(0.0, 1.0, 0.0), vec3(0.0, -1.0, 0.0)) * position, 1.0);
      }`,
    fragmentSource: 'void main() { gl_FragColor = vec4(0.0, 1.0, 0.0, 1.0); }',
  },
  WGSL: {
    vertexSource: `
      attribute position: vec3f;
      #include<shortestArc>
      @vertex
      fn main(input: VertexInputs) -> FragmentInputs {
        vertexOutputs.position = vec4f(mat3FromTo(vec3f(0.0, 1.0, 0.0), vec3f(0.0, -1.0, 0.0)) * vertexInputs.position, 1.0);
      }`,
    fragmentSource: `
      @fragment
      fn main(input: FragmentInputs) -> FragmentOutputs {
        fragmentOutputs.color = vec4f(0.0, 1.0, 0.0, 1.0);
      }`,
  },
};

/** A plane at the top, which the shader's half turn brings to the bottom. Returns the colour there. */
export async function drawTurned(language) {
  registerShaderIncludes();
  const engine = language === 'WGSL' ? new WebGPUEngine(canvasOfSize()) : new Engine(canvasOfSize());
  await engine.initAsync?.();
  const scene = new Scene(engine);
  new FreeCamera('camera', new Vector3(0, 0, -5), scene);
  const plane = CreatePlane('plane', {}, scene);
  plane.position.set(0, 1.1, 0.5);
  plane.bakeCurrentTransformIntoVertices();
  const options = { attributes: ['position'], shaderLanguage: language === 'WGSL' ? 1 : 0 };
  plane.material = Object.assign(new ShaderMaterial('turn', scene, SOURCES[language], options), {
    backFaceCulling: false,
  });
  const target = Object.assign(new RenderTargetTexture('target', 16, scene), { renderList: [plane] });
  await scene.whenReadyAsync();
  scene.customRenderTargets.push(target);
  do {
    await new Promise(requestAnimationFrame);
  } while (!target.isReadyForRendering());
  engine.beginFrame();
  scene.render();
  engine.endFrame();
  const pixels = await target.readPixels();
  // Rows run from the bottom.
  return [...pixels.slice(4 * (16 + 8), 4 * (16 + 9))];
}
