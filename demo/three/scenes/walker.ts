import { SurfaceFollower, scatter } from 'shortest-arc/three';
import { BoxGeometry, ConeGeometry, InstancedMesh, Mesh } from 'three';
import { COLORS, WALKER_RANGES } from '../../shared/scene-data.js';
import { planet } from '../../shared/shapes.js';
import { paint, type Stage } from '../stage.js';

export function build(stage: Stage): void {
  const ground = stage.addShape(planet(), COLORS.water);
  const trees = new InstancedMesh(new ConeGeometry(0.022, 0.08, 6).translate(0, 0.04, 0), paint(COLORS.grass), 250);
  const rover = new Mesh(new BoxGeometry(0.14, 0.07, 0.24), paint(COLORS.accent));
  rover.add(new Mesh(new BoxGeometry(0.11, 0.06, 0.1).translate(0, 0.06, 0.04), paint(COLORS.white)));
  rover.position.set(0, 1.1, 0);
  stage.scene.add(rover, scatter(trees, ground, { scale: [0.6, 1.4] }));
  const drive = stage.sliders(WALKER_RANGES);

  // #region shown
  const follower = new SurfaceFollower(rover, [ground], {
    offset: 0.04,
    smoothing: 0.08,
  });

  stage.onFrame((dt) => {
    rover.rotateY(-drive.steer * dt);
    rover.translateZ(drive.speed * dt);
    follower.update(dt);
  });
  // #endregion
}
