import { ArcRotateCamera } from '@babylonjs/core/Cameras/arcRotateCamera.js';
import type { PickingInfo } from '@babylonjs/core/Collisions/pickingInfo.js';
import { Ray } from '@babylonjs/core/Culling/ray.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { DirectionalLight } from '@babylonjs/core/Lights/directionalLight.js';
import { HemisphericLight } from '@babylonjs/core/Lights/hemisphericLight.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { Color3, Color4 } from '@babylonjs/core/Maths/math.color.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { VertexData } from '@babylonjs/core/Meshes/mesh.vertexData.js';
import { Scene } from '@babylonjs/core/scene.js';
import type { Setting, Theatre } from '../shared/playground.js';
import { AIMS, EYE, FIELD_OF_VIEW, SUN } from '../shared/scene-data.js';
import type { Shape } from '../shared/shapes.js';

/** A lit, left-handed scene with a camera that orbits. */
export interface Stage extends Setting {
  scene: Scene;
  addShape(shape: Shape, color: string): Mesh;
  onFrame(step: (dt: number) => void): void;
  /** A few picks on `mesh`, so that a scene starts with examples. */
  examples(mesh: Mesh): PickingInfo[];
}

export function leftHanded([x, y, z]: readonly number[]): Vector3 {
  return new Vector3(x, y, -z);
}

export function paint(mesh: Mesh, color: string): Mesh {
  const look = { diffuseColor: Color3.FromHexString(color), specularColor: Color3.Black() };
  mesh.material = Object.assign(new StandardMaterial(color, mesh.getScene()), look);
  return mesh;
}

function addShape(scene: Scene, shape: Shape, color: string): Mesh {
  const mirror = (values: Float32Array): Float32Array => values.map((value, i) => (i % 3 === 2 ? -value : value));
  const positions = mirror(shape.positions);
  const normals = shape.normals ? mirror(shape.normals) : new Float32Array(positions.length);
  if (!shape.normals) VertexData.ComputeNormals(positions, shape.indices, normals);
  const mesh = paint(new Mesh('surface', scene), color);
  Object.assign(new VertexData(), { positions, normals, indices: shape.indices }).applyToMesh(mesh);
  if (mesh.material) mesh.material.backFaceCulling = false;
  return mesh;
}

function examples(mesh: Mesh): PickingInfo[] {
  const rays = AIMS.map((aim) => new Ray(leftHanded(EYE), leftHanded(aim).subtract(leftHanded(EYE)).normalize()));
  return rays
    .map((ray) => mesh.getScene().pickWithRay(ray, (other) => other === mesh))
    .filter((pick): pick is PickingInfo => pick?.hit === true);
}

function createScene(engine: Engine): Scene {
  const scene = new Scene(engine);
  scene.clearColor = new Color4(0, 0, 0, 0);
  const camera = new ArcRotateCamera('camera', 0, 0, 1, Vector3.Zero(), scene);
  camera.setPosition(leftHanded(EYE));
  Object.assign(camera, { minZ: 0.05, maxZ: 50, lowerRadiusLimit: 1.8, upperRadiusLimit: 9, panningSensibility: 0 });
  Object.assign(camera, {
    fov: FIELD_OF_VIEW,
    wheelDeltaPercentage: 0.01,
    pinchDeltaPercentage: 0.002,
  }).attachControl();
  scene.onBeforeRenderObservable.add(() => {
    const wide = engine.getRenderWidth() >= engine.getRenderHeight();
    camera.fovMode = wide ? ArcRotateCamera.FOVMODE_VERTICAL_FIXED : ArcRotateCamera.FOVMODE_HORIZONTAL_FIXED;
  });
  new DirectionalLight('sun', leftHanded(SUN).negate(), scene).intensity = 0.45;
  Object.assign(new HemisphericLight('sky', Vector3.Up(), scene), {
    intensity: 0.65,
    groundColor: new Color3(0.4, 0.45, 0.55),
  });
  return scene;
}

export function openTheatre(canvas: HTMLCanvasElement): Theatre<Stage> {
  const engine = new Engine(canvas, true, { limitDeviceRatio: 2 }, true);
  let scene: Scene | undefined;
  new ResizeObserver(() => engine.resize()).observe(canvas);
  engine.runRenderLoop(() => scene?.render());

  return (build, setting) => {
    scene?.dispose();
    const next = createScene(engine);
    scene = next;
    build({
      ...setting,
      scene,
      examples,
      addShape: (shape, color) => addShape(next, shape, color),
      onFrame: (step) => next.onBeforeAnimationsObservable.add(() => step(Math.min(engine.getDeltaTime() / 1000, 0.1))),
    });
  };
}
