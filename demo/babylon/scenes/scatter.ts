import { CreateCylinder } from '@babylonjs/core/Meshes/Builders/cylinderBuilder.js';
import { scatter } from 'shortest-arc/babylon';
import { COLORS, SCATTER_RANGES } from '../../shared/scene-data.js';
import { paint, type Stage } from '../stage.js';

export function build(stage: Stage): void {
  const surface = stage.addShape(stage.model, COLORS.clay);
  const grass = CreateCylinder('grass', {
    height: 0.09,
    diameterTop: 0,
    diameterBottom: 0.028,
    tessellation: 4,
    cap: 0,
  });
  grass.position.y = 0.045;
  grass.scaling.z = 0.35;
  paint(grass, COLORS.grass).bakeCurrentTransformIntoVertices();

  // #region shown
  stage.sliders(SCATTER_RANGES, (values) => {
    scatter(grass, surface, {
      count: values.count,
      blend: values.blend,
      maxTilt: values.maxTilt,
      randomTwist: values.twist,
      scale: [0.6, 1.4],
    });
  });
  // #endregion
}
