import { PointerEventTypes } from '@babylonjs/core/Events/pointerEvents.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { DynamicTexture } from '@babylonjs/core/Materials/Textures/dynamicTexture.js';
import { createDecal } from 'shortest-arc/babylon';
import { COLORS, DECAL_RANGES } from '../../shared/scene-data.js';
import { sticker } from '../../shared/shapes.js';
import type { Stage } from '../stage.js';

const CLICKS = PointerEventTypes.POINTERTAP | PointerEventTypes.POINTERDOUBLETAP;

export function build(stage: Stage): void {
  const { scene } = stage;
  const surface = stage.addShape(stage.model, COLORS.clay);
  const texture = Object.assign(new DynamicTexture('sticker', sticker(), scene, true), { hasAlpha: true });
  texture.update();
  const chosen = stage.sliders(DECAL_RANGES);

  // #region shown
  const material = new StandardMaterial('sticker');
  material.diffuseTexture = texture;
  material.useAlphaFromDiffuseTexture = true;

  scene.onPointerObservable.add(() => {
    const { size, angle } = chosen;
    const pick = scene.pick(scene.pointerX, scene.pointerY);
    if (pick.hit) createDecal(pick, { size, angle, material });
  }, CLICKS);
  // #endregion

  material.specularColor.set(0, 0, 0);
  for (const pick of stage.examples(surface)) createDecal(pick, { ...chosen, material });
}
