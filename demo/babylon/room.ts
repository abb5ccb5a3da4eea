/** Builds the Room scene, for the calls that the page lists. */

import { Axis } from '@babylonjs/core/Maths/math.axis.js';
import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { nearestSurface, placeOnSurface } from 'shortest-arc/babylon';
import { BUG_STARTS, ladybird, Wanderer } from '../shared/bugs.js';
import { PropLight, type PropPose } from '../shared/prop-light.js';
import { FIRST_PROPS, PROPS, type PropName, UPRIGHT } from '../shared/props.js';
import { furnishedRoom } from '../shared/room.js';
import type { Point } from '../shared/shapes.js';
import { leftHanded } from './models.js';
import type { Stage } from './stage.js';

export interface Room {
  /** What props stand on. */
  room: TransformNode;
  /** The parent of every prop. */
  props: TransformNode;
  addProp(name: PropName): TransformNode;
  bugs: TransformNode[];
  /** Turns a bug and moves it forward by `step`. Keeping it on the ground is left to its follower. */
  walk(bug: TransformNode, step: number): void;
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

  function standNear(point: Point, model: TransformNode): TransformNode {
    const surface = nearestSurface(room, leftHanded(point));
    return surface ? placeOnSurface(model, surface, UPRIGHT) : model;
  }
  for (const [name, point] of FIRST_PROPS) standNear(point, addProp(name));

  const light = new PropLight([...surfaces, ...rug].map(({ shape }) => shape));
  const meshes = [room, lying].flatMap((node) => node.getChildMeshes());
  for (const [i, mesh] of meshes.entries()) mesh.setVerticesData('color', light.colors[i], true, 3);
  stage.scene.onBeforeRenderObservable.add(() => {
    if (!light.update(props.getChildTransformNodes(true).map(poseOf))) return;
    for (const [i, mesh] of meshes.entries()) mesh.updateVerticesData('color', light.colors[i]);
  });

  const wanderers = new Map(BUG_STARTS.map((point, i) => [standNear(point, stage.add(ladybird())), new Wanderer(i)]));
  // A press goes through a bug, to the prop that it is on.
  for (const bug of wanderers.keys()) for (const part of bug.getChildMeshes()) part.isPickable = false;
  function walk(bug: TransformNode, step: number): void {
    const wanderer = wanderers.get(bug) as Wanderer;
    const goal = wanderer.goalFrom(poseOf(bug).base, props.getChildTransformNodes(true).map(poseOf));
    const toBug = Matrix.Invert(bug.computeWorldMatrix(true));
    const seen = goal && Vector3.TransformCoordinates(leftHanded(goal), toBug);
    // The wanderer's space is right-handed.
    bug.rotate(Axis.Y, -wanderer.turn(seen && leftHanded(seen.asArray()), step)).translate(Axis.Z, step);
    const [legs, otherLegs] = bug.getChildMeshes();
    legs.rotation.y = wanderer.stride;
    otherLegs.rotation.y = -wanderer.stride;
  }
  return { room, props, addProp, bugs: [...wanderers.keys()], walk };
}
