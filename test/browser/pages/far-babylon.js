import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { Color3 } from '@babylonjs/core/Maths/math.color.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { Scene } from '@babylonjs/core/scene.js';
import { createDecal } from 'shortest-arc/babylon';
import { createEngine, drawScene } from './babylon-engines.js';
import { canvasOfSize } from './pictures.js';

/** How many pixels of six boxes at `x` show through their decals, from 2 away and `angle` off the normal. */
export async function countFighting(x, angle) {
  const scene = new Scene(await createEngine('WebGL', canvasOfSize(48)));
  // The middle of a picture of 900 rows.
  const camera = Object.assign(new FreeCamera('camera', Vector3.Zero()), { fov: 0.048, minZ: 0.1, maxZ: 1000 });
  const [blue, green] = [Color3.Blue(), Color3.Green()].map((emissiveColor) =>
    Object.assign(new StandardMaterial('paint'), { emissiveColor, disableLighting: true }),
  );
  let count = 0;
  for (let i = 0; i < 6; i++) {
    const box = Object.assign(CreateBox('box', { size: 4 }), { material: blue });
    box.position.set(x + 0.37 * i, 3, 0.7 * x);
    box.rotation.set(0.1 * i, 0.4 + i, 0.2);
    const inWorld = (...point) => Vector3.TransformCoordinates(new Vector3(...point), box.computeWorldMatrix(true));
    const point = inWorld(0.3, 0.2, 2);
    createDecal({ point }, { size: 0.5, meshes: box, material: green });
    camera.position = inWorld(0.3 + 2 * Math.sin(angle), 0.2, 2 + 2 * Math.cos(angle));
    camera.setTarget(point);
    count += (await drawScene(scene)).filter((value, at) => at % 4 === 1 && value < 200).length;
    box.dispose();
  }
  return count;
}
