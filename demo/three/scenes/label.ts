import { createDecal, decalsAt, moveDecal, restoreDecal, saveDecal } from 'shortest-arc/three';
import type { Intersection, Mesh } from 'three';
import { openEditor } from '../../shared/editor.js';
import { TABLE } from '../../shared/models.js';
import type { Edits } from '../../shared/tools.js';
import type { Stage } from '../stage.js';
import { addSubject } from '../subject.js';
import { createTools, paper } from '../tools.js';

type LabelEdits = Edits<Mesh, Intersection, ReturnType<typeof saveDecal>>;

export async function build(stage: Stage): Promise<void> {
  stage.add(TABLE);
  const subject = await addSubject(stage);
  const { root: model, body: meshes } = subject;

  // #region shown
  const edits: LabelEdits = {
    // `look` is { size, angle, wrap, level }.
    add(point, look) {
      const material = paper();
      return createDecal({ point }, { ...look, material, meshes });
    },
    reshape: (label, look) => moveDecal(label, null, look),

    // A press gives { decal, uv }. That uv is the point to grab.
    labelAt: (hit) => decalsAt(hit)[0],
    drag: (label, hit, grab) => moveDecal(label, hit, { grab }),

    // The record is plain JSON, in the model's space.
    save: (label) => saveDecal(label, model),
    restore(saved) {
      const material = paper();
      return restoreDecal(saved, model, { material, meshes });
    },
  };
  // #endregion

  await openEditor(stage, subject, edits, createTools(subject));
}
