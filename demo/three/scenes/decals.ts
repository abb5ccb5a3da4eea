import { createDecal } from 'shortest-arc/three';
import { CanvasTexture, MeshLambertMaterial, SRGBColorSpace } from 'three';
import { COLORS, DECAL_RANGES } from '../../shared/scene-data.js';
import { sticker } from '../../shared/shapes.js';
import type { Stage } from '../stage.js';

export function build(stage: Stage): void {
  const surface = stage.addShape(stage.model, COLORS.clay);
  const map = Object.assign(new CanvasTexture(sticker()), { colorSpace: SRGBColorSpace });
  const chosen = stage.sliders(DECAL_RANGES);

  // #region shown
  const material = new MeshLambertMaterial({
    map,
    transparent: true,
    depthWrite: false,
  });

  stage.onClick(surface, (hit) => {
    const { size, angle } = chosen;
    createDecal(hit, { size, angle, material });
  });
  // #endregion
}
