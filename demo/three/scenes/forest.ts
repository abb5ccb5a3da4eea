import { createScatter, placeOnSurface } from 'shortest-arc/three';
import { type Group, InstancedMesh } from 'three';
import { MAPLE, PINE, RING } from '../../shared/models.js';
import { FOREST_CONTROLS } from '../../shared/scene-data.js';
import { distanceToPath, earth, hills } from '../../shared/terrain.js';
import { toGroup } from '../models.js';
import type { Stage } from '../stage.js';

function disposeForest(forest: Group | undefined): void {
  forest?.removeFromParent().traverse((part) => part instanceof InstancedMesh && part.dispose());
}

export function build(stage: Stage): void {
  const { scene } = stage;
  stage.add(earth());
  const ground = stage.add(hills());
  const [pine, maple] = [toGroup(PINE), toGroup(MAPLE)];
  const ring = Object.assign(stage.add(RING), { visible: false });
  let forest: Group | undefined;

  // #region shown
  const species = [
    { model: pine, weight: 3 },
    { model: maple, weight: 1 },
  ];

  stage.controls(FOREST_CONTROLS, (chosen) => {
    disposeForest(forest);
    forest = createScatter(species, ground, {
      spacing: chosen.spacing,
      maxSlope: chosen.maxSlope,
      mask: (p) => Number(distanceToPath(p) > chosen.clearing),
      blend: 0.15, // Trees grow almost straight up.
      randomTilt: 0.06,
      randomTwist: true,
      scale: [0.75, 1.3],
    });
    scene.add(forest);
  });

  stage.pointer.tap = (x, y) => {
    const hit = stage.pick(ground, x, y);
    if (hit) scene.add(placeOnSurface(maple.clone(), hit));
  };
  // #endregion

  stage.pointer.hover = (x, y) => {
    const hit = stage.pick(ground, x, y);
    ring.visible = hit !== undefined;
    if (hit) placeOnSurface(ring, hit, { offset: 0.01 });
  };
}
