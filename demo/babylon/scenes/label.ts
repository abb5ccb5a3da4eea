import type { PickingInfo } from '@babylonjs/core/Collisions/pickingInfo.js';
import { PBRMaterial } from '@babylonjs/core/Materials/PBR/pbrMaterial.js';
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import {
  bakeDecals,
  createDecal,
  type DecalPlace,
  decalPieces,
  decalProjector,
  decalsAt,
  moveDecal,
  nearestSurface,
  type Surface,
  surfaceFromHit,
} from 'shortest-arc/babylon';
import { openEditor } from '../../shared/editor.js';
import { TABLE } from '../../shared/models.js';
import type { Look, Tools, XY } from '../../shared/tools.js';
import { leftHanded } from '../models.js';
import { type Stage, toTexture } from '../stage.js';
import { addSubject } from '../subject.js';

export async function build(stage: Stage): Promise<void> {
  stage.add(TABLE);
  const subject = await addSubject(stage);
  const { model } = subject;
  const { scene } = stage;

  // #region shown
  // `where` is a pick, or a point near the surface.
  // `look` is { size, angle, wrap, level }.
  function add(where: DecalPlace, look: Look): Mesh {
    const material = new PBRMaterial('label', scene);
    material.useAlphaFromAlbedoTexture = true;
    return createDecal(where, { ...look, material, meshes: model });
  }

  // Sizes or turns it where it is.
  function reshape(label: Mesh, look: Look): void {
    moveDecal(label, null, look);
  }

  // A press selects decalsAt(pick)[0]. A drag slides its centre
  // until the grabbed point is back under the pointer.
  function slide(centre: Surface, by: XY, look: Look) {
    const { normal, angle, size } = decalProjector(centre, look);
    const yaw = -Math.atan2(normal.z, normal.x) - Math.PI / 2;
    const pitch = Math.asin(normal.y);
    const turn = Quaternion.FromEulerAngles(pitch, yaw, angle);
    const slip = new Vector3(by.x, by.y).multiply(size);
    slip.z = -slip.length() / 4;
    slip.applyRotationQuaternionInPlace(turn);
    return nearestSurface(model, slip.add(centre.point));
  }

  // The print is an image for each mesh that carries a label.
  function bake(labels: Mesh[], size: [number, number]) {
    const pieces = labels.flatMap((label) => decalPieces(label));
    const parts = new Set(pieces.map((piece) => piece.parent));
    return [...parts].map((part) => bakeDecals(part as Mesh, { size }));
  }
  // #endregion

  const tools: Tools<Mesh, PickingInfo, Surface> = {
    add,
    reshape,
    slide,
    bake,
    pick: subject.pick,
    labelsAt: decalsAt,
    surfaceAt: surfaceFromHit,
    move: moveDecal,
    paint(label, image) {
      const material = label.material as PBRMaterial;
      material.albedoTexture?.dispose();
      Object.assign(material, { albedoTexture: toTexture(image, scene), roughness: 0.6, metallic: 0 });
    },
    remove(label) {
      const material = label.material as PBRMaterial;
      label.dispose();
      material.albedoTexture?.dispose();
      material.dispose();
    },
  };
  openEditor(stage, tools, subject, leftHanded(subject.first.point));
}
