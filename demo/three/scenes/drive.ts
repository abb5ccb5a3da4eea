import { createScatter, DecalPool, SurfaceFollower } from 'shortest-arc/three';
import { MeshStandardMaterial, Vector3 } from 'three';
import { tread } from '../../shared/images.js';
import { CAR, RIB, SHRUB, TRACK, WHEELBASE } from '../../shared/models.js';
import { DRIVE_CONTROLS } from '../../shared/scene-data.js';
import { PLANET_RADIUS, planet } from '../../shared/terrain.js';
import { toGroup } from '../models.js';
import { type Stage, toTexture } from '../stage.js';

export function build(stage: Stage): void {
  const { scene } = stage;
  const ground = stage.add(planet());
  scene.add(createScatter(toGroup(SHRUB), ground, { count: 250, scale: [0.6, 1.5], randomTwist: true }));
  const car = stage.add(CAR);
  car.position.y = PLANET_RADIUS;
  stage.follow(car);
  const material = new MeshStandardMaterial({ map: toTexture(tread()), transparent: true });
  const size = new Vector3(0.075, RIB, 0.1);
  let sinceMark = 0;

  // #region shown
  const follower = new SurfaceFollower(car, ground);
  const marks = new DecalPool({ material, capacity: 1500 });
  scene.add(marks.mesh);

  const drive = stage.controls(DRIVE_CONTROLS, (chosen) => {
    follower.options = chosen.footprint ? { footprint: [TRACK, WHEELBASE], smoothing: 0.06 } : { smoothing: 0.06 };
  });

  stage.onFrame((dt) => {
    car.rotateY(-drive.steer * drive.speed * dt);
    car.translateZ(drive.speed * dt);
    follower.update(dt);

    const up = car.getWorldDirection(new Vector3());
    sinceMark += drive.speed * dt;
    for (; sinceMark > RIB; sinceMark -= RIB) {
      for (const x of [-TRACK / 2, TRACK / 2]) {
        const z = RIB - sinceMark - WHEELBASE / 2;
        const point = car.localToWorld(new Vector3(x, 0, z));
        marks.add({ point }, { meshes: ground, size, up });
      }
    }
  });
  // #endregion
}
