import { createDecal, DecalDrag, decalsAt, moveDecal, restoreDecal, saveDecal } from 'shortest-arc/babylon';
import { openEditor } from '../../shared/editor.js';
import type { Edits } from '../../shared/editor-types.js';
import { TABLE } from '../../shared/models.js';
import { createTools, labelMaterial, type Types } from '../editor-tools.js';
import type { Stage } from '../stage.js';
import { addSubject } from '../subject.js';

export async function build(stage: Stage): Promise<void> {
  const { scene } = stage;
  stage.add(TABLE);
  const subject = await addSubject(stage);
  const meshes = subject.body;

  // #region shown
  const edits: Edits<Types> = {
    // `options` is { size, angle, wrap, level, normalRadius }.
    add(point, options) {
      const material = labelMaterial(scene);
      return createDecal({ point }, { ...options, material, meshes });
    },
    reshape: (label, options) => moveDecal(label, null, options),

    // A move calls `drag.update(ray)`, and Escape `drag.cancel()`.
    labelAt: (pick) => decalsAt(pick)[0]?.decal,
    grab: (label, point) => new DecalDrag(label, meshes, point),

    // The record is plain JSON, in the model's space.
    save: (label, model) => saveDecal(label, model),
    restore(saved, model) {
      const material = labelMaterial(scene);
      return restoreDecal(saved, model, { material, meshes });
    },
  };
  // #endregion

  await openEditor(stage, subject, edits, createTools(scene, subject));
}
