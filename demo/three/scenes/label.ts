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
} from 'shortest-arc/three';
import { type Intersection, type Mesh, MeshStandardMaterial, Vector3 } from 'three';
import { openEditor } from '../../shared/editor.js';
import { TABLE } from '../../shared/models.js';
import type { Look, Tools, XY } from '../../shared/tools.js';
import { type Stage, toTexture } from '../stage.js';
import { addSubject } from '../subject.js';

const materialOf = (label: Mesh): MeshStandardMaterial => label.material as MeshStandardMaterial;

export async function build(stage: Stage): Promise<void> {
  stage.add(TABLE);
  const subject = await addSubject(stage);
  const { model } = subject;

  // #region shown
  // `where` is a hit, or a point near the surface.
  // `look` is { size, angle, wrap, level }.
  function add(where: DecalPlace, look: Look): Mesh {
    const material = new MeshStandardMaterial();
    material.transparent = true;
    return createDecal(where, { ...look, material, meshes: model });
  }

  // Sizes or turns it where it is.
  function reshape(label: Mesh, look: Look): void {
    moveDecal(label, null, look);
  }

  // A press selects decalsAt(hit)[0]. A drag slides its centre
  // until the grabbed point is back under the pointer.
  function slide(centre: Surface, by: XY, look: Look) {
    const { orientation, size } = decalProjector(centre, look);
    const slip = new Vector3(by.x, by.y).multiply(size);
    slip.setZ(slip.length() / 4).applyEuler(orientation);
    return nearestSurface(model, slip.add(centre.point));
  }

  // The print is an image for each mesh that carries a label.
  function bake(labels: Mesh[], size: [number, number]) {
    const pieces = labels.flatMap((label) => decalPieces(label));
    const parts = new Set(pieces.map((piece) => piece.parent));
    return [...parts].map((part) => bakeDecals(part as Mesh, { size }));
  }
  // #endregion

  const tools: Tools<Mesh, Intersection, Surface> = {
    add,
    reshape,
    slide,
    bake,
    pick: subject.pick,
    labelsAt: decalsAt,
    surfaceAt: surfaceFromHit,
    move: moveDecal,
    paint(label, image) {
      materialOf(label).map?.dispose();
      Object.assign(materialOf(label), { map: toTexture(image), roughness: 0.6 });
    },
    remove(label) {
      label.removeFromParent().geometry.dispose();
      materialOf(label).map?.dispose();
      materialOf(label).dispose();
    },
  };
  openEditor(stage, tools, subject, new Vector3(...subject.first.point));
}
