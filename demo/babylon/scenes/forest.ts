import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { createScatter, PlaceOnPointerBehavior, placeOnSurface } from 'shortest-arc/babylon';
import { MAPLE, PINE, RING } from '../../shared/models.js';
import { FOREST_CONTROLS } from '../../shared/scene-data.js';
import { distanceToPath, earth, hills } from '../../shared/terrain.js';
import type { Stage } from '../stage.js';

export function build(stage: Stage): void {
  stage.add(earth());
  const ground = stage.add(hills());
  const [pine, maple, ring] = [PINE, MAPLE, RING].map(stage.add);
  pine.setEnabled(false);
  maple.setEnabled(false);
  let forest: TransformNode | undefined;

  // #region shown
  const species = [
    { model: pine, weight: 3 },
    { model: maple, weight: 1 },
  ];

  stage.controls(FOREST_CONTROLS, (chosen) => {
    forest?.dispose();
    forest = createScatter(species, ground, {
      spacing: chosen.spacing,
      maxSlope: chosen.maxSlope,
      mask: (p) => Number(distanceToPath(p) > chosen.clearing),
      blend: 0.15, // Trees grow almost straight up.
      randomTilt: 0.06,
      randomTwist: true,
      scale: [0.75, 1.3],
    });
  });

  const pointer = new PlaceOnPointerBehavior({
    meshes: ground,
    offset: 0.01,
  });
  ring.addBehavior(pointer);
  pointer.onPlaceObservable.add((placement) => {
    placeOnSurface(stage.add(MAPLE), placement);
  });
  // #endregion
}
