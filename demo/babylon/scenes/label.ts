import type { PickingInfo } from '@babylonjs/core/Collisions/pickingInfo.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { createDecal, decalsAt, moveDecal, restoreDecal, saveDecal } from 'shortest-arc/babylon';
import { openEditor } from '../../shared/editor.js';
import { TABLE } from '../../shared/models.js';
import type { Edits } from '../../shared/tools.js';
import type { Stage } from '../stage.js';
import { addSubject } from '../subject.js';
import { createTools, paper } from '../tools.js';

type LabelEdits = Edits<Mesh, PickingInfo, ReturnType<typeof saveDecal>>;

export async function build(stage: Stage): Promise<void> {
  const { scene } = stage;
  stage.add(TABLE);
  const subject = await addSubject(stage);
  const { root: model, body: meshes } = subject;

  // #region shown
  const edits: LabelEdits = {
    // `look` is { size, angle, wrap, level }.
    add(point, look) {
      const material = paper(scene);
      return createDecal({ point }, { ...look, material, meshes });
    },
    reshape: (label, look) => moveDecal(label, null, look),

    // A press gives { decal, uv }. That uv is the point to grab.
    labelAt: (pick) => decalsAt(pick)[0],
    drag: (label, pick, grab) => moveDecal(label, pick, { grab }),

    // The record is plain JSON, in the model's space.
    save: (label) => saveDecal(label, model),
    restore(saved) {
      const material = paper(scene);
      return restoreDecal(saved, model, { material, meshes });
    },
  };
  // #endregion

  await openEditor(stage, subject, edits, createTools(scene, subject));
}
