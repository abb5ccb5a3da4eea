import { scatter } from 'shortest-arc/three';
import { ConeGeometry, InstancedMesh } from 'three';
import { COLORS, SCATTER_RANGES } from '../../shared/scene-data.js';
import { paint, type Stage } from '../stage.js';

export function build(stage: Stage): void {
  const surface = stage.addShape(stage.model, COLORS.clay);
  const blade = new ConeGeometry(0.014, 0.09, 4, 1, true).translate(0, 0.045, 0).scale(1, 1, 0.35);
  const grass = new InstancedMesh(blade, paint(COLORS.grass), SCATTER_RANGES.count.max);
  stage.scene.add(grass);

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
