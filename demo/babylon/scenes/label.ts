import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { createDecal, moveDecal } from 'shortest-arc/babylon';
import { MUG, TABLE } from '../../shared/models.js';
import { type Look, labelControls } from '../../shared/scene-data.js';
import { paint } from '../models.js';
import { type Stage, toTexture } from '../stage.js';

export async function build(stage: Stage): Promise<void> {
  stage.add(TABLE);
  const model = (await stage.addDropped()) ?? stage.add(MUG);
  const material = Object.assign(paint('#ffffff', 0.6, stage.scene), { useAlphaFromAlbedoTexture: true });
  let aspect = 1;

  // #region shown
  // A pick, or a point near the surface.
  let where = stage.pick(model) ?? { point: new Vector3(0, 0, 1) };
  const label = createDecal(where, {
    meshes: model,
    material,
    size: 0.1,
  });

  stage.pointer.drag = (x, y) => {
    const pick = stage.pick(model, x, y);
    if (!pick) return false;
    where = pick;
    moveDecal(label, pick);
    return true;
  };

  function reshape({ wrap, size, angle }: Look): void {
    const box = new Vector3(size, size / aspect, 1.2);
    moveDecal(label, where, { wrap, size: box, angle });
  }
  // #endregion

  const look = stage.controls(labelControls(!stage.file), reshape);
  stage.onImage((image) => {
    material.albedoTexture?.dispose();
    material.albedoTexture = toTexture(image, stage.scene);
    aspect = image.width / image.height;
    reshape(look);
  });
}
