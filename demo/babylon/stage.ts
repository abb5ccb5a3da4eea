import '@babylonjs/core/Culling/ray.js';
import { TargetCamera } from '@babylonjs/core/Cameras/targetCamera.js';
import type { PickingInfo } from '@babylonjs/core/Collisions/pickingInfo.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { DirectionalLight } from '@babylonjs/core/Lights/directionalLight.js';
import { HemisphericLight } from '@babylonjs/core/Lights/hemisphericLight.js';
import { ShadowGenerator } from '@babylonjs/core/Lights/Shadows/shadowGenerator.js';
import '@babylonjs/core/Lights/Shadows/shadowGeneratorSceneComponent.js';
import { DynamicTexture } from '@babylonjs/core/Materials/Textures/dynamicTexture.js';
import { Color4 } from '@babylonjs/core/Maths/math.color.js';
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { Scene } from '@babylonjs/core/scene.js';
import type { Model } from '../shared/models.js';
import type { SceneContext, SceneFactory } from '../shared/scene-context.js';
import { type Look, SHADOW_RADIUS } from '../shared/scene-data.js';
import type { Point } from '../shared/shapes.js';
import { leftHanded, refreshPose, toLinear, toNode } from './models.js';

/** A lit, left-handed scene with a camera that orbits. */
export interface Stage extends SceneContext {
  canvas: HTMLCanvasElement;
  scene: Scene;
  add(model: Model): TransformNode;
  /** Raycasts `model` through a pixel of the canvas. */
  pick(model: TransformNode, x: number, y: number): PickingInfo | undefined;
  /** Makes the camera and the lights follow `node`. */
  follow(node: TransformNode): void;
}

export function toTexture(image: HTMLCanvasElement, scene: Scene): DynamicTexture {
  // A DynamicTexture takes its canvas with it when it is disposed, so it gets one of its own.
  const texture = new DynamicTexture('image', { width: image.width, height: image.height }, scene, true);
  texture.getContext().drawImage(image, 0, 0);
  texture.update();
  return Object.assign(texture, { hasAlpha: true, anisotropicFilteringLevel: 8 });
}

/** The lights, under a node that can follow another. */
function createRig(look: Look, scene: Scene): TransformNode {
  const rig = new TransformNode('rig', scene);
  const sun = new DirectionalLight('sun', leftHanded(look.sun.direction).negate(), scene);
  Object.assign(sun, { parent: rig, position: leftHanded(look.sun.direction).scale(5), intensity: look.sun.intensity });
  sun.diffuse = toLinear(look.sun.color);
  Object.assign(sun, { shadowFrustumSize: 2 * SHADOW_RADIUS, shadowMinZ: 1, shadowMaxZ: 9 });
  const soft = {
    usePercentageCloserFiltering: true,
    filteringQuality: look.softShadows ? ShadowGenerator.QUALITY_HIGH : ShadowGenerator.QUALITY_MEDIUM,
  };
  const shadows = Object.assign(new ShadowGenerator(1024, sun), soft, { bias: 0.003, normalBias: 0.01 }).getShadowMap();
  if (shadows) shadows.renderListPredicate = (mesh) => mesh.receiveShadows && !mesh.name.startsWith('decal');
  // At equal intensity, Babylon's hemispheric light is π times as bright as three's.
  const sky = Object.assign(new HemisphericLight('sky', rig.up, scene), { intensity: look.sky.intensity / Math.PI });
  Object.assign(sky, { diffuse: toLinear(look.sky.above), groundColor: toLinear(look.sky.below) });
  scene.onBeforeRenderObservable.add(() => sky.direction.copyFrom(rig.up));
  return rig;
}

export function startEngine(canvas: HTMLCanvasElement): SceneFactory<Stage> {
  const engine = new Engine(canvas, true, { limitDeviceRatio: 2 }, true);
  new ResizeObserver(() => engine.resize()).observe(canvas);

  return (context, firstEye) => {
    const scene = Object.assign(new Scene(engine), { clearColor: new Color4(0, 0, 0, 0), doNotHandleCursors: true });
    const rigRotation = Quaternion.Identity();
    const rig = Object.assign(createRig(context.look, scene), { rotationQuaternion: rigRotation });
    const camera = new TargetCamera('camera', Vector3.Zero(), scene);
    Object.assign(camera, { parent: rig, minZ: 0.1, maxZ: 50, fov: context.look.fieldOfView });
    let followed: TransformNode | undefined;

    function aim(eye: Point): void {
      const wide = canvas.clientWidth >= canvas.clientHeight;
      camera.fovMode = wide ? TargetCamera.FOVMODE_VERTICAL_FIXED : TargetCamera.FOVMODE_HORIZONTAL_FIXED;
      camera.position = leftHanded(eye);
      camera.setTarget(Vector3.Zero());
    }
    aim(firstEye);

    const stage: Stage = {
      ...context,
      canvas,
      scene,
      add: (model) => toNode(model, scene),
      pick(model, x, y) {
        refreshPose(model);
        const pick = scene.pick(x, y, (mesh) => mesh.isPickable && mesh.isDescendantOf(model));
        return pick.hit ? pick : undefined;
      },
      follow(node) {
        followed = node;
        rig.position.copyFrom(node.position);
      },
    };

    return {
      stage,
      draw(eye, dt) {
        if (followed) {
          // The rotation lags more than the position, so that the car appears to rock, not the world.
          Vector3.LerpToRef(rig.position, followed.position, 1 - Math.exp(-8 * dt), rig.position);
          Quaternion.SlerpToRef(rigRotation, followed.absoluteRotationQuaternion, 1 - Math.exp(-2 * dt), rigRotation);
        }
        aim(eye);
        // Babylon skips a mesh whose shader or texture is not ready, so such a frame is not the last.
        const isComplete = scene.isReady();
        engine.beginFrame();
        scene.render();
        engine.endFrame();
        return !isComplete || scene.animationGroups.some(({ isPlaying }) => isPlaying);
      },
      dispose: () => scene.dispose(),
    };
  };
}
