import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { placeOnSurface, SurfaceDragBehavior } from 'shortest-arc/babylon';
import { addPropPicker } from '../../shared/prop-picker.js';
import { UPRIGHT } from '../../shared/props.js';
import { addRoom } from '../room.js';
import type { Stage } from '../stage.js';

export function build(stage: Stage): void {
  const { pointer } = stage;
  const { room, props, addProp } = addRoom(stage);
  const chosen = addPropPicker(stage.panel);
  const drags: SurfaceDragBehavior[] = [];
  // The demo orbits the camera itself, and so must be told when to hold it still.
  pointer.press = () => drags.some(({ dragging }) => dragging);

  // #region shown
  function makeDraggable(prop: TransformNode): void {
    const drag = new SurfaceDragBehavior(room);
    prop.addBehavior(drag, true);
    drags.push(drag);
  }
  props.getChildTransformNodes(true).forEach(makeDraggable);

  pointer.tap = (x, y) => {
    const pick = stage.pick(room, x, y);
    if (!pick) return;
    makeDraggable(placeOnSurface(addProp(chosen()), pick, UPRIGHT));
  };
  pointer.cancel = () => {
    for (const drag of drags) drag.cancel();
  };
  // #endregion
}
