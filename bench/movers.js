/** Things that are dragged or walk over hills of 260,000 triangles. Each maker returns a function that takes one step. */
import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import { PickingInfo } from '@babylonjs/core/Collisions/pickingInfo.js';
import { Ray } from '@babylonjs/core/Culling/ray.js';
import { PointerEventTypes, PointerInfo } from '@babylonjs/core/Events/pointerEvents.js';
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import * as babylon from 'shortest-arc/babylon';
import * as three from 'shortest-arc/three';
import * as T from 'three';
import { seeded } from '../test/support/random.js';
import { heightAt, hills, makeScene, toBabylon } from './data.js';

/** The crawler's radius is about the side of a triangle. Every walker steps a quarter of it, round a circle of radius 4. */
export const RADIUS = 0.25;
const STEP = RADIUS / 4;
const TURN = STEP / 4;

const ground = hills(361);
const random = seeded(5);
function anyStart() {
  const [x, z] = [random.between(-30, 30), random.between(-30, 30)];
  return [x, heightAt(x, z), z];
}

/** The pointer's rays, round a loop of radius 10. The model is held a unit above its base. */
const EYE = [0, 25, 30];
const DIRECTIONS = Array.from({ length: 628 }, (_, i) =>
  new T.Vector3(10 * Math.cos(i / 100), 0, 10 * Math.sin(i / 100)).sub(new T.Vector3(...EYE)).normalize(),
);

function inTurn(rays, move) {
  let step = 0;
  return () => move(rays[step++ % rays.length]);
}

function inThree() {
  const rays = DIRECTIONS.map((direction) => new T.Ray(new T.Vector3(...EYE), direction));
  const raycaster = new T.Raycaster();
  function place(model, ray) {
    raycaster.ray.copy(ray);
    return three.placeOnSurface(model, raycaster.intersectObject(ground)[0]);
  }
  const newModel = () => place(new T.Mesh(new T.BoxGeometry()), rays[0]);
  return {
    name: 'three',
    place(model = newModel()) {
      return inTurn(rays, (ray) => place(model, ray));
    },
    drag(model = newModel()) {
      const drag = new three.SurfaceDrag(model, ground, model.localToWorld(new T.Vector3(0, 1, 0)));
      return inTurn(rays, (ray) => drag.update(ray));
    },
    walker(options) {
      const node = new T.Object3D();
      node.position.fromArray(anyStart());
      const follower = new three.SurfaceFollower(node, ground, options);
      return () => {
        node.rotateY(TURN).translateZ(STEP);
        follower.update(1 / 60);
      };
    },
  };
}

function inBabylon() {
  const scene = makeScene();
  new FreeCamera('camera', Vector3.FromArray(EYE), scene);
  const mesh = toBabylon(ground.geometry, scene);
  const rays = DIRECTIONS.map(({ x, y, z }) => new Ray(Vector3.FromArray(EYE), new Vector3(x, y, z)));
  const pick = (ray) => scene.pickWithRay(ray, (other) => other === mesh);
  const newModel = () => babylon.placeOnSurface(CreateBox('model', {}, scene), pick(rays[0]));
  const topOf = (model) => Vector3.TransformCoordinates(Vector3.Up(), model.computeWorldMatrix(true));
  const turn = Quaternion.RotationAxis(Vector3.Up(), TURN);
  const [forward, move] = [new Vector3(0, 0, STEP), new Vector3()];
  return {
    name: 'Babylon',
    place(model = newModel()) {
      return inTurn(rays, (ray) => babylon.placeOnSurface(model, pick(ray)));
    },
    drag(model = newModel()) {
      const drag = new babylon.SurfaceDrag(model, mesh, topOf(model));
      return inTurn(rays, (ray) => drag.update(ray));
    },
    behaviour(model = newModel()) {
      const send = (type, found) => {
        const info = new PointerInfo(type, { pointerId: 1, button: 0 }, Object.assign(new PickingInfo(), found));
        scene.onPointerObservable.notifyObservers(info, type);
      };
      const behavior = new babylon.SurfaceDragBehavior(mesh);
      model.addBehavior(behavior, true);
      send(PointerEventTypes.POINTERDOWN, { pickedMesh: model, pickedPoint: topOf(model) });
      if (!behavior.dragging) throw new Error('The press began no drag');
      return inTurn(rays, (ray) => send(PointerEventTypes.POINTERMOVE, { ray }));
    },
    walker(options) {
      const node = new TransformNode('walker', scene);
      Object.assign(node, { position: Vector3.FromArray(anyStart()), rotationQuaternion: Quaternion.Identity() });
      const behavior = new babylon.SurfaceFollowBehavior(mesh, options);
      node.addBehavior(behavior, true);
      return () => {
        node.position.addInPlace(
          forward.applyRotationQuaternionToRef(node.rotationQuaternion.multiplyInPlace(turn), move),
        );
        behavior.update(1 / 60);
      };
    },
  };
}

export const ENGINES = [inThree(), inBabylon()];
