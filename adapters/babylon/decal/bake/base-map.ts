/** Reads the materials that decals lie on, and swaps them for copies with a baked base map. */
import { Constants } from '@babylonjs/core/Engines/constants.js';
import type { Material } from '@babylonjs/core/Materials/material.js';
import type { MultiMaterial } from '@babylonjs/core/Materials/multiMaterial.js';
import type { PBRMaterial } from '@babylonjs/core/Materials/PBR/pbrMaterial.js';
import type { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import type { BaseTexture } from '@babylonjs/core/Materials/Textures/baseTexture.js';
import { RawTexture } from '@babylonjs/core/Materials/Textures/rawTexture.js';
import type { Texture } from '@babylonjs/core/Materials/Textures/texture.js';
import { Color3 } from '@babylonjs/core/Maths/math.color.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import { SerializationHelper } from '@babylonjs/core/Misc/decorators.serialization.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { BakedImage } from '../../../../src/decal/bake/bake.js';
import type {
  BakedSlot,
  BaseColour,
  CornerRange,
  MaterialSlot,
  Undo,
} from '../../../../src/decal/bake/export/engine.js';
import { IDENTITY } from '../../../../src/decal/bake/material.js';
import { RAW_UVS } from '../../../../src/decal/bake/options.js';
import { unproxy } from '../../../../src/unproxy.js';
import { isPbr, type KnownMaterial, readAlbedo, readMap, readMapping, readShading } from './material.js';

/** The properties of a texture that map a UV onto it. */
const MAPPING = [
  ...['coordinatesIndex', 'wrapU', 'wrapV', 'uOffset', 'vOffset', 'uScale', 'vScale', 'uAng', 'vAng', 'wAng'],
  ...['uRotationCenter', 'vRotationCenter', 'wRotationCenter', 'homogeneousRotationInUVTransform'],
];

/** The parts of a material that are objects of their own. A StandardMaterial has only the first two. */
const PARTS = [
  'stencil',
  'detailMap',
  'brdf',
  'clearCoat',
  'iridescence',
  'anisotropy',
  'sheen',
  'subSurface',
] as const;

export function readSlots(mesh: AbstractMesh): MaterialSlot<Material>[] {
  const material = unproxy(mesh.material) ?? mesh.getScene().defaultMaterial;
  const { subMaterials } = material as MultiMaterial;
  if (!subMaterials) return [{ index: 0, material, ranges: null }];
  const isIndexed = mesh.getTotalIndices() > 0;
  return subMaterials.flatMap((each, index) => {
    const ranges = mesh.subMeshes
      .filter(({ materialIndex }) => materialIndex === index)
      .map(
        ({ indexStart, indexCount, verticesStart, verticesCount }): CornerRange =>
          isIndexed ? [indexStart, indexStart + indexCount] : [verticesStart, verticesStart + verticesCount],
      );
    return each ? { index, material: unproxy(each), ranges } : [];
  });
}

/** The texture whose UV mapping a new base map takes. gltfpack's UVs make sense only with a texture's transform. */
function templateOf(material: KnownMaterial): BaseTexture | null {
  const { bumpTexture, metallicTexture } = material as PBRMaterial;
  return readAlbedo(material)?.texture ?? bumpTexture ?? metallicTexture ?? null;
}

/** Such a material multiplies its diffuse texture by its emissive colour, and not by its diffuse colour. */
function isUnlitStandard(material: KnownMaterial): material is StandardMaterial {
  return !isPbr(material) && material.disableLighting;
}

export function readBaseColour(mesh: AbstractMesh, source: Material): BaseColour<BaseTexture> | null {
  const material = source as KnownMaterial;
  const albedo = readAlbedo(material);
  if (!albedo) return null;
  const { texture } = albedo;
  const linear = isPbr(material);
  const { colour, emission } = linear
    ? { colour: albedo.colour.asArray(), emission: null }
    : readShading(material, albedo);
  if (emission) return null;
  const template = templateOf(material);
  const isRefractive = 'subSurface' in material && material.subSurface.isRefractionEnabled;
  return {
    colour: colour.map((value) => value * (texture?.level ?? 1)),
    linear,
    map: texture && { ...readMap(texture, linear), transform: IDENTITY },
    mapping: template ? { ...readMapping(template), channel: template.coordinatesIndex } : { ...RAW_UVS, channel: 0 },
    isTransparent: material.needAlphaBlendingForMesh(mesh) || material.needAlphaTesting() || isRefractive,
    hasVertexColours: mesh.useVertexColors && mesh.isVerticesDataPresent('color'),
  };
}

function createBaseMap(scene: Scene, { data, width, height }: BakedImage, template: BaseTexture | null): Texture {
  const map = RawTexture.CreateRGBATexture(new Uint8Array(data.buffer), width, height, scene, true, false);
  map.name = 'baked';
  map.wrapU = map.wrapV = Constants.TEXTURE_WRAP_ADDRESSMODE;
  for (const key of MAPPING) if (template && key in template) Reflect.set(map, key, Reflect.get(template, key));
  return map;
}

/** Copies a material, and shares its textures. `clone` would copy them too, and leaves a DynamicTexture's copy blank. */
function copyMaterial(source: KnownMaterial): KnownMaterial {
  // The constructor of an app's subclass may take other arguments, so this finds the class that `clone` would make.
  let prototype = Object.getPrototypeOf(source);
  while (!Object.hasOwn(prototype, 'clone')) prototype = Object.getPrototypeOf(prototype);
  const Class: new (name: string, scene: Scene) => KnownMaterial = prototype.constructor;
  const copy = SerializationHelper.Instanciate(() => new Class(source.name, unproxy(source.getScene())), source);
  for (const key of PARTS) {
    if (key in source) SerializationHelper.Instanciate(() => (copy as PBRMaterial)[key], (source as PBRMaterial)[key]);
  }
  return copy;
}

/** Makes `map` the whole base colour of a copy. The copy shares its colours, so they are replaced and not changed. */
function setBaseMap(copy: KnownMaterial, map: Texture): void {
  const white = Color3.White();
  if ('albedoColor' in copy) Object.assign(copy, { albedoColor: white, albedoTexture: map });
  else if ('baseTexture' in copy) Object.assign(copy, { baseColor: white, baseTexture: map });
  else Object.assign(copy, { diffuseColor: white, diffuseTexture: map });
  if (isUnlitStandard(copy)) copy.emissiveColor = Color3.White();
}

function setMaterial(mesh: AbstractMesh, material: Material | null): void {
  // Babylon may clear the `sideOrientation` of a material that is assigned to a mesh.
  const sideOrientation = material?.sideOrientation ?? null;
  mesh.material = material;
  if (material) material.sideOrientation = sideOrientation;
}

export function swapMaterials(mesh: AbstractMesh, slots: readonly BakedSlot<Material>[]): Undo {
  const original = mesh.material;
  const multi = original && 'subMaterials' in original ? unproxy(original as MultiMaterial).clone(original.name) : null;
  const made = slots.map(({ slot, image }) => {
    const copy = copyMaterial(slot.material as KnownMaterial);
    const map = createBaseMap(unproxy(mesh.getScene()), image, templateOf(copy));
    setBaseMap(copy, map);
    if (multi) multi.subMaterials[slot.index] = copy;
    return { copy, map };
  });
  const swapped = multi ?? made[0].copy;
  setMaterial(mesh, swapped);
  return () => {
    // A material that the app has set in the meantime stays.
    if (unproxy(mesh.material) === swapped) setMaterial(mesh, original);
    multi?.dispose();
    for (const { copy, map } of made) {
      copy.dispose();
      map.dispose();
    }
  };
}
