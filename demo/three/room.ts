/** Builds the Room scene, for the calls that the page lists. */
import { nearestSurface, placeOnSurface } from 'shortest-arc/three';
import { BufferAttribute, Group, type Mesh, type Object3D, Vector3 } from 'three';
import { PropLight, type PropPose } from '../shared/prop-light.js';
import { FIRST_PROPS, PROPS, type PropName, UPRIGHT } from '../shared/props.js';
import { furnishedRoom } from '../shared/room.js';
import { toGroup } from './models.js';
import type { Stage } from './stage.js';

export interface Room {
  /** What props stand on. */
  room: Group;
  /** The parent of every prop. */
  props: Group;
  addProp(name: PropName): Group;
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

  for (const [name, point] of FIRST_PROPS) {
    const surface = nearestSurface(room, new Vector3(...point));
    if (surface) placeOnSurface(addProp(name), surface, UPRIGHT);
  }

  const light = new PropLight([...surfaces, ...rug].map(({ shape }) => shape));
  const colors = light.colors.map((array) => new BufferAttribute(array, 3));
  for (const [i, mesh] of [...room.children, ...lying.children].entries()) {
    (mesh as Mesh).geometry.setAttribute('color', colors[i]);
  }
  stage.scene.onBeforeRender = (): void => {
    if (light.update(props.children.map(poseOf))) for (const attribute of colors) attribute.needsUpdate = true;
  };
  return { room, props, addProp };
}
