import * as THREE from 'three';
import type { Model } from '../shared/models.js';
import type { SceneContext, SceneFactory } from '../shared/scene-context.js';
import { type Look, SHADOW_RADIUS } from '../shared/scene-data.js';
import type { Point } from '../shared/shapes.js';
import { disposeTree, toGroup } from './models.js';

/** A lit scene with a camera that orbits. */
export interface Stage extends SceneContext {
  canvas: HTMLCanvasElement;
  scene: THREE.Scene;
  add(model: Model): THREE.Group;
  /** The ray through a pixel of the canvas. The next call overwrites it. */
  ray(x: number, y: number): THREE.Ray;
  /** Raycasts `models` through a pixel of the canvas. */
  pick(models: THREE.Object3D | THREE.Object3D[], x: number, y: number): THREE.Intersection | undefined;
  /** Makes the camera and the lights follow `object`. */
  follow(object: THREE.Object3D): void;
}

export function toTexture(image: HTMLCanvasElement): THREE.Texture {
  return Object.assign(new THREE.CanvasTexture(image), { colorSpace: THREE.SRGBColorSpace, anisotropy: 8 });
}

/** three caches a skinned mesh's bounding sphere, so rays would miss it in a later pose. */
function refreshBounds(node: THREE.Object3D): void {
  if (node instanceof THREE.SkinnedMesh && !('isDecal' in node)) node.computeBoundingSphere();
}

/** The lights, in a group that can follow an object. */
function createRig(look: Look): THREE.Group {
  const sun = new THREE.DirectionalLight(look.sun.color, look.sun.intensity);
  sun.position.set(...look.sun.direction).multiplyScalar(5);
  sun.castShadow = true;
  sun.shadow.mapSize.setScalar(1024);
  Object.assign(sun.shadow, { normalBias: 0.02, radius: look.softShadows ? 4 : 2 });
  Object.assign(sun.shadow.camera, {
    left: -SHADOW_RADIUS,
    right: SHADOW_RADIUS,
    bottom: -SHADOW_RADIUS,
    top: SHADOW_RADIUS,
  });
  const sky = new THREE.HemisphereLight(look.sky.above, look.sky.below, look.sky.intensity);
  // A hemisphere light shines from its position towards the world's origin.
  sky.position.y = 1000;
  return new THREE.Group().add(sun, sun.target, sky);
}

export function startEngine(canvas: HTMLCanvasElement): SceneFactory<Stage> {
  const renderer = new THREE.WebGLRenderer({ canvas, antialias: true, alpha: true });
  renderer.shadowMap.enabled = true;
  const raycaster = new THREE.Raycaster();
  new ResizeObserver(() => {
    renderer.setPixelRatio(Math.min(devicePixelRatio, 2));
    renderer.setSize(canvas.clientWidth, canvas.clientHeight, false);
  }).observe(canvas);

  return (context, firstEye) => {
    const rig = createRig(context.look);
    const scene = new THREE.Scene().add(rig);
    const camera = new THREE.PerspectiveCamera(40, 1, 0.1, 50);
    let followed: THREE.Object3D | undefined;

    function aim(eye: Point): void {
      camera.aspect = canvas.clientWidth / canvas.clientHeight;
      camera.fov = THREE.MathUtils.radToDeg(
        2 * Math.atan(Math.tan(context.look.fieldOfView / 2) / Math.min(camera.aspect, 1)),
      );
      camera.updateProjectionMatrix();
      rig.localToWorld(camera.position.set(...eye));
      camera.up.set(0, 1, 0).applyQuaternion(rig.quaternion);
      camera.lookAt(rig.position);
      camera.updateMatrixWorld();
    }
    aim(firstEye);

    const stage: Stage = {
      ...context,
      canvas,
      scene,
      add(model) {
        const group = toGroup(model);
        scene.add(group).updateMatrixWorld();
        return group;
      },
      ray(x, y) {
        const pointer = new THREE.Vector2((2 * x) / canvas.clientWidth - 1, 1 - (2 * y) / canvas.clientHeight);
        raycaster.setFromCamera(pointer, camera);
        return raycaster.ray;
      },
      pick(models, x, y) {
        const roots = [models].flat();
        for (const root of roots) root.traverse(refreshBounds);
        stage.ray(x, y);
        return raycaster.intersectObjects(roots).find(({ face }) => face);
      },
      follow(object) {
        followed = object;
        rig.position.copy(object.position);
      },
    };

    return {
      stage,
      draw(eye, dt) {
        if (followed) {
          // The rotation lags more than the position, so that the car appears to rock, not the world.
          rig.position.lerp(followed.position, 1 - Math.exp(-8 * dt));
          rig.quaternion.slerp(followed.quaternion, 1 - Math.exp(-2 * dt));
        }
        aim(eye);
        renderer.render(scene, camera);
        return false;
      },
      dispose() {
        disposeTree(scene);
        scene.environment?.dispose();
      },
    };
  };
}
