import { Axis } from '@babylonjs/core/Maths/math.axis.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { CreateCylinder } from '@babylonjs/core/Meshes/Builders/cylinderBuilder.js';
import { SurfaceFollowBehavior, scatter } from 'shortest-arc/babylon';
import { COLORS, WALKER_RANGES } from '../../shared/scene-data.js';
import { planet } from '../../shared/shapes.js';
import { paint, type Stage } from '../stage.js';

export function build(stage: Stage): void {
  const ground = stage.addShape(planet(), COLORS.water);
  const trees = paint(
    CreateCylinder('trees', { height: 0.08, diameterTop: 0, diameterBottom: 0.044, tessellation: 6 }),
    COLORS.grass,
  );
  scatter(trees, ground, { count: 250, scale: [0.6, 1.4], offset: 0.025 });
  const rover = paint(CreateBox('rover', { width: 0.14, height: 0.07, depth: 0.24 }), COLORS.accent);
  const cab = paint(CreateBox('cab', { width: 0.11, height: 0.06, depth: 0.1 }), COLORS.white);
  cab.parent = rover;
  cab.position.set(0, 0.06, 0.04);
  rover.position.set(0, 1.1, 0);
  rover.rotation.y = Math.PI;
  const drive = stage.sliders(WALKER_RANGES);

  // #region shown
  const follow = new SurfaceFollowBehavior([ground], {
    offset: 0.04,
    smoothing: 0.08,
  });
  rover.addBehavior(follow);

  stage.onFrame((dt) => {
    rover.rotate(Axis.Y, drive.steer * dt);
    rover.translate(Axis.Z, drive.speed * dt);
  });
  // #endregion
}
