/** Builds the Room scene, for the calls that the page lists. */
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { nearestSurface, placeOnSurface } from 'shortest-arc/babylon';
import { PropLight, type PropPose } from '../shared/prop-light.js';
import { FIRST_PROPS, PROPS, type PropName, UPRIGHT } from '../shared/props.js';
import { furnishedRoom } from '../shared/room.js';
import { leftHanded } from './models.js';
import type { Stage } from './stage.js';

export interface Room {
  /** What props stand on. */
  room: TransformNode;
  /** The parent of every prop. */
  props: TransformNode;
  addProp(name: PropName): TransformNode;
}

function poseOf(prop: TransformNode): PropPose {
  const [base, up] = [prop.position, Vector3.TransformNormal(Vector3.UpReadOnly, prop.computeWorldMatrix(true))];
  return { base: [-base.x, base.y, base.z], up: [-up.x, up.y, up.z], isLamp: prop.name === 'lamp' };
}

export function addRoom(stage: Stage): Room {
  const { surfaces, rug, sunset } = furnishedRoom();
  const [room, lying] = [surfaces, rug, sunset].map(stage.add);
  const props = new TransformNode('props', stage.scene);
  const addProp = (name: PropName): TransformNode => Object.assign(stage.add(PROPS[name]()), { name, parent: props });

  for (const [name, point] of FIRST_PROPS) {
    const surface = nearestSurface(room, leftHanded(point));
    if (surface) placeOnSurface(addProp(name), surface, UPRIGHT);
  }

  const light = new PropLight([...surfaces, ...rug].map(({ shape }) => shape));
  const meshes = [room, lying].flatMap((node) => node.getChildMeshes());
  for (const [i, mesh] of meshes.entries()) mesh.setVerticesData('color', light.colors[i], true, 3);
  stage.scene.onBeforeRenderObservable.add(() => {
    if (!light.update(props.getChildTransformNodes(true).map(poseOf))) return;
    for (const [i, mesh] of meshes.entries()) mesh.updateVerticesData('color', light.colors[i]);
  });
  return { room, props, addProp };
}
