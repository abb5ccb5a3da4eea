import { placeOnSurface } from 'shortest-arc/three';
import { ConeGeometry, CylinderGeometry, Mesh, TorusGeometry } from 'three';
import { COLORS } from '../../shared/scene-data.js';
import { paint, type Stage } from '../stage.js';

export function build(stage: Stage): void {
  const { scene } = stage;
  const surface = stage.addShape(stage.model, COLORS.clay);
  const tree = new Mesh(new ConeGeometry(0.08, 0.22).translate(0, 0.19, 0), paint(COLORS.grass));
  tree.add(new Mesh(new CylinderGeometry(0.018, 0.018, 0.1).translate(0, 0.04, 0), paint('#8a5a3b')));
  const ring = new Mesh(new TorusGeometry(0.08, 0.012), paint(COLORS.accent));
  scene.add(ring);

  // #region shown
  stage.onClick(surface, (hit) => {
    scene.add(placeOnSurface(tree.clone(), hit));
  });

  // A torus lies across its z axis.
  const flat = { axis: '+z', offset: 0.02 } as const;
  stage.onHover(surface, (hit) => {
    ring.visible = hit !== undefined;
    if (hit) placeOnSurface(ring, hit, flat);
  });
  // #endregion
}
