/** Renders and bakes one decal in Babylon, with a material that is given as data. */
import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { HemisphericLight } from '@babylonjs/core/Lights/hemisphericLight.js';
import { PBRMaterial } from '@babylonjs/core/Materials/PBR/pbrMaterial.js';
import { PBRMetallicRoughnessMaterial } from '@babylonjs/core/Materials/PBR/pbrMetallicRoughnessMaterial.js';
import { PBRSpecularGlossinessMaterial } from '@babylonjs/core/Materials/PBR/pbrSpecularGlossinessMaterial.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { RawTexture } from '@babylonjs/core/Materials/Textures/rawTexture.js';
import { Color3 } from '@babylonjs/core/Maths/math.color.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreatePlane } from '@babylonjs/core/Meshes/Builders/planeBuilder.js';
import { Scene } from '@babylonjs/core/scene.js';
import { bakeDecals, createDecal } from 'shortest-arc/babylon';
import { readBoth, SIZE, texelsOf } from './bake-slots.js';

const KINDS = { StandardMaterial, PBRMaterial, PBRMetallicRoughnessMaterial, PBRSpecularGlossinessMaterial };

const canvas = Object.assign(document.createElement('canvas'), { width: SIZE, height: SIZE });
// With the exact curve, Babylon's PBR shows an sRGB byte as itself.
const scene = new Scene(new Engine(canvas, false, { preserveDrawingBuffer: true, useExactSrgbConversions: true }));
scene.ambientColor.set(1, 0.5, 1);
const view = { orthoLeft: -0.5, orthoRight: 0.5, orthoTop: 0.5, orthoBottom: -0.5, maxZ: 10 };
Object.assign(new FreeCamera('camera', new Vector3(0, 0, -5)), view, { mode: FreeCamera.ORTHOGRAPHIC_CAMERA });
Object.assign(new HemisphericLight('light', Vector3.Up()), { groundColor: Color3.White(), specular: Color3.Black() });
const wall = CreatePlane('wall', { size: 1 });
wall.material = new StandardMaterial('wall');

/** An array is a colour, and an object a texture. */
function toValue(value) {
  if (Array.isArray(value)) return new Color3(...value);
  if (typeof value !== 'object') return value;
  const { image, srgbBuffer, ...more } = value;
  const args = [scene, false, false, RawTexture.NEAREST_SAMPLINGMODE, undefined, undefined, srgbBuffer];
  return Object.assign(RawTexture.CreateRGBATexture(texelsOf(image), 2, 2, ...args), more);
}

export async function compare({ kind, visibility = 1, ...slots }) {
  const material = new KINDS[kind](kind);
  for (const [key, value] of Object.entries(slots)) material[key] = toValue(value);
  const decal = createDecal({ point: Vector3.Zero() }, { meshes: wall, size: 1, material });
  decal.visibility = visibility;
  const draw = async (grey) => {
    wall.material.diffuseColor.setAll(grey);
    await scene.whenReadyAsync();
    scene.render();
  };
  try {
    return await readBoth(canvas, draw, (await bakeDecals(wall, { size: SIZE })).data);
  } finally {
    decal.dispose();
  }
}
