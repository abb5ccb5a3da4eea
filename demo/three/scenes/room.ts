import { placeOnSurface, SurfaceDrag, SurfaceFollower } from 'shortest-arc/three';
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

  // #region shown
  pointer.tap = (x, y) => {
    const hit = stage.pick(room, x, y);
    if (hit) placeOnSurface(addProp(chosen()), hit, UPRIGHT);
  };

  let drag: SurfaceDrag;
  pointer.press = (x, y) => {
    const hit = stage.pick([room, props], x, y);
    const prop = hit?.object.parent;
    if (!hit || prop?.parent !== props) return false;
    drag = new SurfaceDrag(prop, room, hit.point);
    return true;
  };
  pointer.drag = (x, y) => drag.update(stage.ray(x, y));
  pointer.cancel = () => drag.cancel();

  for (const bug of bugs) {
    const crawling = { crawl: 0.04, smoothing: 0.08 };
    const follower = new SurfaceFollower(bug, [room, props], crawling);
    stage.onFrame((dt) => {
      walk(bug, speeds.bugs * dt);
      follower.update(dt);
      return speeds.bugs > 0;
    });
  }
  // #endregion
}
