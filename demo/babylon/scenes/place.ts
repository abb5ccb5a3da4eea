import { CreateCylinder } from '@babylonjs/core/Meshes/Builders/cylinderBuilder.js';
import { CreateTorus } from '@babylonjs/core/Meshes/Builders/torusBuilder.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { PlaceOnPointerBehavior, placeOnSurface } from 'shortest-arc/babylon';
import { COLORS } from '../../shared/scene-data.js';
import { paint, type Stage } from '../stage.js';

function createTree(): TransformNode {
  const tree = new TransformNode('tree');
  const crown = paint(CreateCylinder('crown', { height: 0.22, diameterTop: 0, diameterBottom: 0.16 }), COLORS.grass);
  const trunk = paint(CreateCylinder('trunk', { height: 0.1, diameter: 0.036 }), '#8a5a3b');
  crown.position.y = 0.19;
  trunk.position.y = 0.04;
  crown.parent = trunk.parent = tree;
  return tree;
}

export function build(stage: Stage): void {
  const surface = stage.addShape(stage.model, COLORS.clay);
  const ring = paint(CreateTorus('ring', { diameter: 0.16, thickness: 0.024, tessellation: 32 }), COLORS.accent);
  for (const pick of stage.examples(surface)) placeOnSurface(createTree(), pick);

  // #region shown
  const pointer = new PlaceOnPointerBehavior({
    meshes: [surface],
    offset: 0.02,
  });
  ring.addBehavior(pointer);

  pointer.onPlaceObservable.add((placement) => {
    placeOnSurface(createTree(), placement);
  });
  // #endregion
}
