import { Axis } from '@babylonjs/core/Maths/math.axis.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { createScatter, DecalPool, SurfaceFollowBehavior } from 'shortest-arc/babylon';
import { tread } from '../../shared/images.js';
import { CAR, RIB, SHRUB, TRACK, WHEELBASE } from '../../shared/models.js';
import { DRIVE_CONTROLS } from '../../shared/scene-data.js';
import { PLANET_RADIUS, planet } from '../../shared/terrain.js';
import { createMaterial } from '../models.js';
import { type Stage, toTexture } from '../stage.js';

export function build(stage: Stage): void {
  const { scene } = stage;
  const [ground, shrub, car] = [planet(), SHRUB, CAR].map(stage.add);
  createScatter(shrub, ground, { count: 250, scale: [0.6, 1.5], randomTwist: true });
  shrub.setEnabled(false);
  car.position.y = PLANET_RADIUS;
  stage.follow(car);
  const material = createMaterial('#ffffff', 1, scene);
  Object.assign(material, { albedoTexture: toTexture(tread(), scene), useAlphaFromAlbedoTexture: true });
  const size = new Vector3(0.075, RIB, 0.1);
  let sinceMark = 0;

  // #region shown
  const follower = new SurfaceFollowBehavior(ground);
  car.addBehavior(follower, true);
  const marks = new DecalPool(scene, { material, capacity: 1500 });

  const drive = stage.controls(DRIVE_CONTROLS, (chosen) => {
    follower.options = chosen.footprint ? { footprint: [TRACK, WHEELBASE], smoothing: 0.06 } : { smoothing: 0.06 };
  });

  stage.onFrame((dt) => {
    car.rotate(Axis.Y, drive.steer * drive.speed * dt);
    car.translate(Axis.Z, drive.speed * dt);

    const [world, up] = [car.computeWorldMatrix(), car.forward];
    sinceMark += drive.speed * dt;
    for (; sinceMark > RIB; sinceMark -= RIB) {
      for (const x of [-TRACK / 2, TRACK / 2]) {
        const z = RIB - sinceMark - WHEELBASE / 2;
        const wheel = new Vector3(x, 0, z);
        const point = Vector3.TransformCoordinates(wheel, world);
        marks.add({ point }, { meshes: ground, size, up });
      }
    }
  });
  // #endregion
}
