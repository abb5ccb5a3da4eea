import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { placeOnSurface, SurfaceDragBehavior, SurfaceFollowBehavior } from 'shortest-arc/babylon';
import { bugControls } from '../../shared/bugs.js';
import { addPropPicker } from '../../shared/prop-picker.js';
import { UPRIGHT } from '../../shared/props.js';
import { addRoom } from '../room.js';
import type { Stage } from '../stage.js';

export function build(stage: Stage): void {
  const { pointer } = stage;
  const { room, props, addProp, bugs, walk } = addRoom(stage);
  const chosen = addPropPicker(stage.panel);
  const speeds = stage.controls(bugControls());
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

  for (const bug of bugs) {
    const crawling = { crawl: 0.04, smoothing: 0.08 };
    bug.addBehavior(new SurfaceFollowBehavior([room, props], crawling), true);
    stage.onFrame((dt) => {
      walk(bug, speeds.bugs * dt);
      return speeds.bugs > 0;
    });
  }
  // #endregion
}
