import '@babylonjs/core/Meshes/thinInstanceMesh.js';
import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import { GlowLayer } from '@babylonjs/core/Layers/glowLayer.js';
import { Effect } from '@babylonjs/core/Materials/effect.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { Color3 } from '@babylonjs/core/Maths/math.color.js';
import { Matrix, Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { Scene } from '@babylonjs/core/scene.js';
import { createDecal, DecalPool } from 'shortest-arc/babylon';
import { createEngine, drawScene } from './babylon-engines.js';
import { BLUE, checkCases, FIELD, GREEN, RED, SIZE } from './far-cases.js';
import { canvasOfSize } from './pictures.js';

// Otherwise each view would compile its shaders again.
Effect.PersistentMode = true;

function createStage(scene, camera, mode) {
  const paints = new Map(
    [RED, GREEN, BLUE].map((colour) => [
      colour,
      Object.assign(new StandardMaterial('paint'), {
        emissiveColor: new Color3(...colour),
        disableLighting: true,
        useLogarithmicDepth: mode === 'logarithmic',
      }),
    ]),
  );
  const box = (colour, size, matrix) => {
    const mesh = Object.assign(CreateBox('box', { size }), { material: paints.get(colour) });
    matrix.decomposeToTransformNode(mesh);
    return mesh;
  };
  const hitOn = ({ inWorld, matrix }, at) => ({
    point: Vector3.FromArray(inWorld(at)),
    normal: Vector3.TransformNormal(Vector3.Forward(), matrix),
  });
  return {
    wall(position, angles, host) {
      const matrix = Matrix.Compose(Vector3.One(), Quaternion.FromEulerAngles(...angles), new Vector3(...position));
      const mesh = box(BLUE, 4, host ? Matrix.Identity() : matrix);
      if (host === 'baked') mesh.bakeTransformIntoVertices(matrix);
      if (host === 'instance') mesh.thinInstanceAdd(matrix);
      return { mesh, matrix, inWorld: (at) => Vector3.TransformCoordinates(new Vector3(...at), matrix).asArray() };
    },
    cover: ({ matrix }, gap, colour) => box(colour, 4 + 2 * gap, matrix),
    print: (wall, at, colour) =>
      createDecal(hitOn(wall, at), { size: 0.2, meshes: wall.mesh, material: paints.get(colour) }),
    pool(walls, at, colour) {
      const pool = new DecalPool(scene, { capacity: 4, material: paints.get(colour) });
      for (const wall of walls) pool.add(hitOn(wall, at), { size: 0.2, meshes: wall.mesh });
    },
    async draw(eye, target) {
      if (mode === 'frozen') {
        // Nothing may be kept from a first frame that is drawn from elsewhere.
        for (const paint of paints.values()) paint.freeze();
        camera.position.fromArray(target.map((value, i) => value + 20 * (value - eye[i])));
        camera.setTarget(Vector3.FromArray(target));
        await drawScene(scene);
      }
      camera.position.fromArray(eye);
      camera.setTarget(Vector3.FromArray(target));
      // A glow layer is blank in the frame in which it gets ready.
      if (mode === 'glow') await drawScene(scene);
      return drawScene(scene);
    },
    clear() {
      for (const mesh of [...scene.meshes]) mesh.dispose();
    },
  };
}

/** Shows the glow pass alone: the colour pass is black, and the glow is not blurred. */
function showGlow(scene) {
  const glow = new GlowLayer('glow', scene, { mainTextureFixedSize: SIZE, blurKernelSize: 1 });
  scene.onBeforeDrawPhaseObservable.add(() => scene.getEngine().setColorWrite(false));
  glow.onBeforeComposeObservable.add(() => {
    scene.getEngine().setColorWrite(true);
    scene.getEngine().clear({ r: 0, g: 0, b: 0, a: 1 }, true, false);
  });
}

export async function check(kind, mode, options) {
  const engine = await createEngine(kind, canvasOfSize(SIZE), { useLargeWorldRendering: mode === 'large world' });
  engine.useReverseDepthBuffer = mode === 'reversed';
  const scene = Object.assign(new Scene(engine), { useRightHandedSystem: mode === 'right-handed' });
  const camera = Object.assign(new FreeCamera('camera', Vector3.Zero()), {
    fov: FIELD,
    minZ: options.minZ ?? 0.1,
    maxZ: 1000,
  });
  if (mode === 'orthographic') {
    const sides = { orthoLeft: -FIELD, orthoRight: FIELD, orthoBottom: -FIELD, orthoTop: FIELD };
    Object.assign(camera, sides, { mode: FreeCamera.ORTHOGRAPHIC_CAMERA, maxZ: 40 });
  }
  if (mode === 'glow') showGlow(scene);
  if (mode === 'peeled') scene.useOrderIndependentTransparency = true;
  return checkCases(createStage(scene, camera, mode), options).finally(() => engine.dispose());
}
