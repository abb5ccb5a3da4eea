/** Babylon's side of the baking tests. */
import '@babylonjs/core/Loading/loadingScreen.js';
import '@babylonjs/loaders/glTF/2.0/index.js';
import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import { Constants } from '@babylonjs/core/Engines/constants.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { WebGPUEngine } from '@babylonjs/core/Engines/webgpuEngine.js';
import { HemisphericLight } from '@babylonjs/core/Lights/hemisphericLight.js';
import { PointLight } from '@babylonjs/core/Lights/pointLight.js';
import { AppendSceneAsync } from '@babylonjs/core/Loading/sceneLoader.js';
import { PBRMaterial } from '@babylonjs/core/Materials/PBR/pbrMaterial.js';
import { PBRMetallicRoughnessMaterial } from '@babylonjs/core/Materials/PBR/pbrMetallicRoughnessMaterial.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { DynamicTexture } from '@babylonjs/core/Materials/Textures/dynamicTexture.js';
import { RawTexture } from '@babylonjs/core/Materials/Textures/rawTexture.js';
import { Texture } from '@babylonjs/core/Materials/Textures/texture.js';
import { Color3 } from '@babylonjs/core/Maths/math.color.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreatePlane } from '@babylonjs/core/Meshes/Builders/planeBuilder.js';
import { Scene } from '@babylonjs/core/scene.js';
import { GLTF2Export } from '@babylonjs/serializers/glTF/2.0/index.js';
import { USDZExportAsync } from '@babylonjs/serializers/USDZ/usdzExporter.js';
import * as api from 'shortest-arc/babylon';
import { base, label, shades } from './bake-model.js';

function drawn(more, canvas = label(), premultiplied = false) {
  const texture = new DynamicTexture('drawn', canvas, undefined, true);
  texture.update(true, premultiplied);
  return Object.assign(texture, { hasAlpha: true }, more);
}

function loaded(options) {
  return new Promise((resolve, onError) => {
    const texture = new Texture(label().toDataURL(), undefined, {
      ...options,
      onError,
      onLoad: () => resolve(texture),
    });
    Object.assign(texture, { hasAlpha: true, wrapU: Texture.CLAMP_ADDRESSMODE, wrapV: Texture.CLAMP_ADDRESSMODE });
  });
}

function standard(diffuseTexture, more) {
  const look = { diffuseTexture, useAlphaFromDiffuseTexture: true, specularColor: Color3.Black() };
  return Object.assign(new StandardMaterial('standard'), look, more);
}

function pbr(albedoTexture, more) {
  return Object.assign(new PBRMaterial('pbr'), { albedoTexture, useAlphaFromAlbedoTexture: true, unlit: true }, more);
}

const MATERIALS = {
  canvas: () => standard(drawn()),
  plain: () => standard(null, { diffuseColor: new Color3(1, 0.1, 0.25) }),
  tinted: () => standard(null, { diffuseColor: new Color3(1, 0.9, 0.1), alpha: 0.5 }),
  masked: () => pbr(drawn(), { transparencyMode: PBRMaterial.MATERIAL_ALPHATEST, alphaCutOff: 0.99, metallic: 0 }),
  blended: async () => pbr(await loaded(), { transparencyMode: PBRMaterial.MATERIAL_ALPHABLEND, metallic: 0 }),
  'texture loader': async () => standard(await loaded()),
  'not flipped': async () => standard(await loaded({ invertY: false })),
  'no colour space': async () => pbr(await loaded({ gammaSpace: false })),
  'sRGB buffer': async () => standard(await loaded({ useSRGBBuffer: true })),
  data() {
    const { data } = label(8).getContext('2d').getImageData(0, 0, 8, 8);
    const texture = RawTexture.CreateRGBATexture(data, 8, 8, null, false, false, Texture.NEAREST_SAMPLINGMODE);
    return standard(Object.assign(texture, { hasAlpha: true }));
  },
  'lit, tinted and half clear': () => standard(drawn(), { diffuseColor: new Color3(0.6, 1, 0.7), alpha: 0.7 }),
  'PBR, tinted and half clear': () => pbr(drawn(), { albedoColor: new Color3(0.4, 1, 0.5), alpha: 0.7 }),
  'metallic-roughness': () =>
    Object.assign(new PBRMetallicRoughnessMaterial('simple'), {
      baseTexture: drawn(),
      baseColor: new Color3(0.4, 1, 0.5),
      _unlit: true,
    }),
  emissive: () => standard(null, { disableLighting: true, emissiveTexture: drawn(), opacityTexture: drawn() }),
  unlit: () => standard(drawn({ level: 0.8 }), { disableLighting: true, emissiveColor: new Color3(1, 0.6, 1) }),
  'alpha test': () => standard(drawn(), { useAlphaFromDiffuseTexture: false }),
  'PBR alpha test': () => pbr(drawn(), { useAlphaFromAlbedoTexture: false }),
  'alpha test and blending': () =>
    pbr(drawn(), { transparencyMode: PBRMaterial.MATERIAL_ALPHATESTANDBLEND, alphaCutOff: 0.6, alpha: 0.8 }),
  'blending without the alpha': () => standard(drawn(), { useAlphaFromDiffuseTexture: false, alpha: 0.6 }),
  opaque: () => standard(drawn({ hasAlpha: false })),
  'opacity map': () => standard(drawn(), { opacityTexture: drawn({ getAlphaFromRGB: true }, shades()) }),
  premultiplied: () => standard(drawn({}, label(), true), { alphaMode: Constants.ALPHA_PREMULTIPLIED }),
  transformed() {
    const wraps = { wrapU: Texture.MIRROR_ADDRESSMODE, wrapV: Texture.WRAP_ADDRESSMODE };
    return standard(drawn({ ...wraps, uScale: 1.5, vScale: 1.2, uOffset: 0.2, vOffset: -0.3, wAng: 0.4 }));
  },
};

/** A DDS file of one block of DXT1. */
function ddsUrl() {
  const words = new Uint32Array(36);
  words.set([0x20534444, 124, 0x81007, 4, 4, 8]);
  words.set([32, 4, 0x31545844], 19);
  return URL.createObjectURL(new Blob([words]));
}

const UNREADABLE = {
  'not loaded': () => standard(new Texture(label(16).toDataURL())),
  compressed: () =>
    new Promise((resolve, onError) => {
      const options = { forcedExtension: '.dds', onError, onLoad: () => resolve(standard(texture)) };
      const texture = new Texture(ddsUrl(), undefined, options);
    }),
  disposed() {
    const texture = drawn();
    texture.dispose();
    return standard(texture);
  },
};

const tiling = { hasAlpha: false, wrapU: Texture.WRAP_ADDRESSMODE, wrapV: Texture.WRAP_ADDRESSMODE };
const baseMap = () => drawn({ ...tiling, level: 0.9 }, base(128));
const tint = () => new Color3(0.6, 1, 0.7);

/** Materials for the model itself. */
const HOSTS = {
  standard: () => standard(baseMap(), { diffuseColor: tint() }),
  unlit: () => standard(baseMap(), { disableLighting: true, emissiveColor: tint() }),
  pbr: () => pbr(baseMap(), { albedoColor: tint() }),
};

export function createStage(canvas, halfView, rightHanded) {
  // With the exact curve, Babylon's PBR shows an sRGB byte as itself.
  const engine = new Engine(canvas, false, { preserveDrawingBuffer: true, useExactSrgbConversions: true });
  let scene;
  return {
    api,
    materials: { ...MATERIALS, ...UNREADABLE, gltf: () => scene.getMeshByName('swatch').material },
    /** What the guide's samples import, or take for granted. */
    given: () => ({ ...api, GLTF2Export, USDZExportAsync, scene, model: scene.getMeshByName('__root__') }),
    hosts: HOSTS,
    opaque: (material) => Object.assign(material, { transparencyMode: PBRMaterial.MATERIAL_OPAQUE }),
    countResources: () =>
      [scene.meshes, scene.rootNodes, scene.materials, scene.textures, engine.getLoadedTexturesCache()].flat().length,
    /** Shows a glTF file alone, and returns the parts of its wall. */
    async load(file, gltf) {
      scene?.dispose();
      scene = Object.assign(new Scene(engine), { useRightHandedSystem: rightHanded });
      scene.clearColor.set(0, 0, 0, 1);
      const view = { orthoLeft: -halfView, orthoRight: halfView, orthoTop: halfView, orthoBottom: -halfView, maxZ: 10 };
      const camera = new FreeCamera('camera', new Vector3(0, 0, 5));
      Object.assign(camera, view, { mode: FreeCamera.ORTHOGRAPHIC_CAMERA }).setTarget(Vector3.Zero());
      await AppendSceneAsync(file, scene, { pluginOptions: { gltf: { animationStartMode: 0, ...gltf } } });
      new HemisphericLight('light', Vector3.Up()).groundColor = Color3.White();
      new PointLight('lamp', Vector3.Zero()).intensity = 0;
      const isInWall = (node) => !!node && (node.name.startsWith('wall') || isInWall(node.parent));
      return scene.meshes.filter((mesh) => isInWall(mesh) && mesh.getTotalVertices() > 0);
    },
    /** Gives a part a second LOD, which is too far away to show. */
    addLevel: (part) => part.addLODLevel(100, part.clone('coarse')),
    point: (x, y) => ({ point: new Vector3(rightHanded ? x : -x, y, 1) }),
    hide: (decal) => decal.setEnabled(false),
    /** Makes a part show these pixels alone. */
    cover(part, { data, width, height }) {
      const texture = RawTexture.CreateRGBATexture(
        data,
        width,
        height,
        scene,
        false,
        false,
        Texture.BILINEAR_SAMPLINGMODE,
      );
      texture.wrapU = texture.wrapV = Texture.WRAP_ADDRESSMODE;
      part.material = standard(texture);
    },
    async draw() {
      await scene.whenReadyAsync();
      scene.render();
    },
  };
}

/** The label, and its bake at the same size from a texture on WebGPU. Its rows are no multiple of 256 bytes. */
export async function bakeOnWebGpu() {
  const engine = new WebGPUEngine(document.createElement('canvas'));
  await engine.initAsync();
  const plane = CreatePlane('plane', { size: 1 }, new Scene(engine));
  const image = label(40);
  api.createDecal({ point: Vector3.Zero() }, { meshes: plane, size: 1, material: standard(drawn({}, image)) });
  const { data } = await api.bakeDecals(plane, { size: 40 });
  return { image: [...image.getContext('2d').getImageData(0, 0, 40, 40).data], baked: [...data] };
}
