import { createDecal, moveDecal } from 'shortest-arc/three';
import { MeshStandardMaterial, Vector3 } from 'three';
import { MUG, TABLE } from '../../shared/models.js';
import { type Look, labelControls } from '../../shared/scene-data.js';
import { type Stage, toTexture } from '../stage.js';

export async function build(stage: Stage): Promise<void> {
  stage.add(TABLE);
  const model = (await stage.addDropped()) ?? stage.add(MUG);
  const material = new MeshStandardMaterial({ transparent: true, roughness: 0.6 });
  let aspect = 1;

  // #region shown
  // A hit, or a point near the surface.
  let where = stage.pick(model) ?? { point: new Vector3(0, 0, 1) };
  const label = createDecal(where, {
    meshes: model,
    material,
    size: 0.1,
  });

  stage.pointer.drag = (x, y) => {
    const hit = stage.pick(model, x, y);
    if (!hit) return false;
    where = hit;
    moveDecal(label, hit);
    return true;
  };

  function reshape({ wrap, size, angle }: Look): void {
    const box = new Vector3(size, size / aspect, 1.2);
    moveDecal(label, where, { wrap, size: box, angle });
  }
  // #endregion

  const look = stage.controls(labelControls(!stage.file), reshape);
  stage.onImage((image) => {
    material.map?.dispose();
    material.map = toTexture(image);
    aspect = image.width / image.height;
    reshape(look);
  });
}
