import { placeOnSurface, SurfaceDrag } from 'shortest-arc/three';
import { addPropPicker } from '../../shared/prop-picker.js';
import { UPRIGHT } from '../../shared/props.js';
import { addRoom } from '../room.js';
import type { Stage } from '../stage.js';

export function build(stage: Stage): void {
  const { pointer } = stage;
  const { room, props, addProp } = addRoom(stage);
  const chosen = addPropPicker(stage.panel);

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
  // #endregion
}
