/** Builds the Room scene, for the calls that the page lists. */
import { nearestSurface, placeOnSurface } from 'shortest-arc/three';
import { BufferAttribute, Group, type Mesh, type Object3D, Vector3 } from 'three';
import { BUG_STARTS, ladybird, Wanderer } from '../shared/bugs.js';
import { PropLight, type PropPose } from '../shared/prop-light.js';
import { FIRST_PROPS, PROPS, type PropName, UPRIGHT } from '../shared/props.js';
import { furnishedRoom } from '../shared/room.js';
import type { Point } from '../shared/shapes.js';
import { toGroup } from './models.js';
import type { Stage } from './stage.js';

export interface Room {
  /** What props stand on. */
  room: Group;
  /** The parent of every prop. */
  props: Group;
  addProp(name: PropName): Group;
  bugs: Group[];
  /** Turns a bug and moves it forward by `step`. Keeping it on the ground is left to its follower. */
  walk(bug: Group, step: number): void;
}

function poseOf({ position, quaternion, name }: Object3D): PropPose {
  const up = new Vector3(0, 1, 0).applyQuaternion(quaternion);
  return { base: position.toArray(), up: up.toArray(), isLamp: name === 'lamp' };
}

export function addRoom(stage: Stage): Room {
  const { surfaces, rug, sunset } = furnishedRoom();
  const [room, lying] = [surfaces, rug, sunset].map(stage.add);
  const props = new Group();
  stage.scene.add(props);

  function addProp(name: PropName): Group {
    const prop = Object.assign(toGroup(PROPS[name]()), { name });
    props.add(prop);
    return prop;
  }

  function standNear(point: Point, model: Group): Group {
    const surface = nearestSurface(room, new Vector3(...point));
    return surface ? placeOnSurface(model, surface, UPRIGHT) : model;
  }
  for (const [name, point] of FIRST_PROPS) standNear(point, addProp(name));

  const light = new PropLight([...surfaces, ...rug].map(({ shape }) => shape));
  const colors = light.colors.map((array) => new BufferAttribute(array, 3));
  for (const [i, mesh] of [...room.children, ...lying.children].entries()) {
    (mesh as Mesh).geometry.setAttribute('color', colors[i]);
  }
  stage.scene.onBeforeRender = (): void => {
    if (light.update(props.children.map(poseOf))) for (const attribute of colors) attribute.needsUpdate = true;
  };

  const wanderers = new Map(BUG_STARTS.map((point, i) => [standNear(point, stage.add(ladybird())), new Wanderer(i)]));
  function walk(bug: Group, step: number): void {
    const wanderer = wanderers.get(bug) as Wanderer;
    const goal = wanderer.goalFrom(bug.position.toArray(), props.children.map(poseOf));
    bug.rotateY(wanderer.turn(goal && bug.worldToLocal(new Vector3(...goal)), step)).translateZ(step);
    bug.children[0].rotation.y = wanderer.stride;
    bug.children[1].rotation.y = -wanderer.stride;
  }
  return { room, props, addProp, bugs: [...wanderers.keys()], walk };
}
