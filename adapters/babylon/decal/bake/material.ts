/** Reads what a decal's material draws, before lighting and image processing. */
import { CompatibilityOptions } from '@babylonjs/core/Compat/compatibilityOptions.js';
import { Constants } from '@babylonjs/core/Engines/constants.js';
import type { PBRMaterial } from '@babylonjs/core/Materials/PBR/pbrMaterial.js';
import type { PBRMetallicRoughnessMaterial } from '@babylonjs/core/Materials/PBR/pbrMetallicRoughnessMaterial.js';
import type { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import type { BaseTexture } from '@babylonjs/core/Materials/Textures/baseTexture.js';
import type { Texture } from '@babylonjs/core/Materials/Textures/texture.js';
import { Color3 } from '@babylonjs/core/Maths/math.color.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import { wrongKind } from '../../../../src/arguments.js';
import {
  type BakeMaterial,
  concatAffine,
  FLIP_V,
  type MaterialMap,
  type UvMapping,
} from '../../../../src/decal/bake/material.js';
import type { TextureSpace } from '../../../../src/decal/bake/options.js';
import { clamp } from '../../../../src/decal/bake/texture-sampler.js';

/** These are told apart by their properties, since `instanceof` would pull each class into the user's bundle. */
export type KnownMaterial = StandardMaterial | PBRMaterial | PBRMetallicRoughnessMaterial;

/** A material's albedo, base or diffuse colour and texture. */
interface Albedo {
  readonly colour: Color3;
  readonly texture: BaseTexture | null;
  /** Whether the material blends with the texture's alpha, if the texture has any. */
  readonly blendsAlpha: boolean;
}

/** What multiplies a material's base texture, and what it emits. */
type Shading = Pick<BakeMaterial<BaseTexture>, 'colour' | 'emission'>;

/** The weights of red, green and blue in `getAlphaFromRGB`, which differ between the two shaders. */
const STANDARD_LUMINANCE = [0.3, 0.59, 0.11];
const PBR_LUMINANCE = [0.2126, 0.7152, 0.0722];

const NEAREST_MODES = [
  Constants.TEXTURE_NEAREST_NEAREST,
  Constants.TEXTURE_NEAREST_NEAREST_MIPNEAREST,
  Constants.TEXTURE_NEAREST_NEAREST_MIPLINEAR,
  Constants.TEXTURE_NEAREST_LINEAR,
  Constants.TEXTURE_NEAREST_LINEAR_MIPNEAREST,
  Constants.TEXTURE_NEAREST_LINEAR_MIPLINEAR,
] as number[];

/** Whether the GPU decodes the texture from sRGB, as for glTF. The only public sign is that `gammaSpace` cannot be set. */
function isSrgbBuffer(texture: BaseTexture): boolean {
  if (texture.gammaSpace) return false;
  texture.gammaSpace = true;
  if (!texture.gammaSpace) return true;
  texture.gammaSpace = false;
  return false;
}

function wrapModeOf(mode: number): UvMapping['wrapU'] {
  if (mode === Constants.TEXTURE_WRAP_ADDRESSMODE) return 'repeat';
  return mode === Constants.TEXTURE_MIRROR_ADDRESSMODE ? 'mirror' : 'clamp';
}

export function readMapping(texture: BaseTexture): UvMapping {
  const { m } = texture.getTextureMatrix();
  const transform = [m[0], m[4], m[8], m[1], m[5], m[9]] as const;
  return { transform, wrapU: wrapModeOf(texture.wrapU), wrapV: wrapModeOf(texture.wrapV) };
}

export function readTextureSpace(texture: BaseTexture): TextureSpace | null {
  if (!texture.getTextureMatrix || texture.isCube) return null;
  // A DynamicTexture is flipped as its last `update` said, whatever its own `invertY`.
  const { invertY } = (texture.isReady() && texture.getInternalTexture()) || (texture as Texture);
  const space = { ...readMapping(texture), ...texture.getBaseSize(), channel: texture.coordinatesIndex };
  return invertY ? { ...space, transform: concatAffine(space.transform, FLIP_V) } : space;
}

/** `decoded` says whether the material decodes a texture that is in gamma space. */
export function readMap(texture: BaseTexture, decoded: boolean): MaterialMap<BaseTexture> {
  const { transform, ...wraps } = readMapping(texture);
  return {
    texture,
    transform: CompatibilityOptions.UseOpenGLOrientationForUV ? concatAffine(FLIP_V, transform) : transform,
    ...wraps,
    srgb: (decoded && texture.gammaSpace) || isSrgbBuffer(texture),
    nearest: NEAREST_MODES.includes(texture.samplingMode),
  };
}

export function readAlbedo(material: KnownMaterial): Albedo | null {
  if ('albedoColor' in material) {
    const { albedoColor, albedoTexture, useAlphaFromAlbedoTexture } = material;
    return { colour: albedoColor, texture: albedoTexture, blendsAlpha: useAlphaFromAlbedoTexture };
  }
  if ('baseTexture' in material) {
    return { colour: material.baseColor, texture: material.baseTexture, blendsAlpha: true };
  }
  if (!('diffuseColor' in material)) return null;
  const { diffuseColor, diffuseTexture, useAlphaFromDiffuseTexture = true } = material;
  return { colour: diffuseColor, texture: diffuseTexture, blendsAlpha: useAlphaFromDiffuseTexture };
}

export function isPbr(material: object): boolean {
  return 'subSurface' in material;
}

function saturate(colour: Color3): number[] {
  return colour.asArray().map((value) => clamp(value, 0, 1));
}

function ambientOf(material: StandardMaterial | PBRMaterial): Color3 {
  return material.ambientColor.multiply(material.getScene().ambientColor);
}

/** Follows Babylon's `default.fragment` shader, where no light reaches the surface. */
function shadeUnlitStandard(material: StandardMaterial): Shading {
  const { diffuseColor, emissiveColor, emissiveTexture, useEmissiveAsIllumination: isAdded } = material;
  const ambient = ambientOf(material);
  const map = emissiveTexture && readMap(emissiveTexture, false);
  const factor = material.linkEmissiveWithDiffuse && !isAdded ? diffuseColor : Color3.White();
  const scale = factor.scale(emissiveTexture?.level ?? 0).asArray();
  if (isAdded) return { colour: saturate(ambient), emission: { colour: emissiveColor.asArray(), scale, map, isAdded } };
  const constant = emissiveColor.multiply(factor).add(ambient);
  if (!map) return { colour: saturate(constant), emission: null };
  return { colour: [1, 1, 1], emission: { colour: constant.asArray(), scale, map, isAdded } };
}

/** Follows Babylon's `pbrBlockFinalUnlitComponents` shader. */
function shadeUnlitPbr(material: PBRMaterial): Shading {
  const { albedoColor, directIntensity, emissiveColor, emissiveIntensity, emissiveTexture } = material;
  const colour = albedoColor.scale(directIntensity).add(albedoColor.multiply(ambientOf(material)));
  const emissive = emissiveColor.scale(emissiveIntensity * (emissiveTexture?.level ?? 1)).asArray();
  const map = emissiveTexture && readMap(emissiveTexture, true);
  const emission = { colour: map ? [0, 0, 0] : emissive, scale: emissive, map, isAdded: true };
  return { colour: colour.asArray(), emission: emissive.some(Boolean) ? emission : null };
}

/** An unlit material gives all that it shows. A lit one gives its base colour alone. */
export function readShading(material: KnownMaterial, { colour }: Albedo): Shading {
  if ('unlit' in material && material.unlit) return shadeUnlitPbr(material);
  if (isPbr(material)) return { colour: colour.asArray(), emission: null };
  if (material.disableLighting) return shadeUnlitStandard(material as StandardMaterial);
  return { colour: saturate(colour), emission: null };
}

export function readBakeMaterial(fn: string, decal: AbstractMesh): BakeMaterial<BaseTexture> {
  const material = (decal.material ?? decal.getScene().defaultMaterial) as KnownMaterial;
  const base = readAlbedo(material);
  if (!base) wrongKind(fn, "a decal's material", `standard or PBR, but is a ${material.getClassName()}`);
  const { texture, blendsAlpha } = base;
  const { colour, emission } = readShading(material, base);
  const opacityTexture = 'opacityTexture' in material ? material.opacityTexture : null;
  const linear = isPbr(material);
  const blended = material.needAlphaBlendingForMesh(decal);
  // Without a `transparencyMode`, a material that blends has no alpha test.
  const hasNoMode = material.transparencyMode === null;
  const alphaTested = material.needAlphaTesting() && !(hasNoMode && blended);
  const hasAlpha = (blendsAlpha && !!texture?.hasAlpha) || (alphaTested && (linear || hasNoMode));
  const weights = opacityTexture?.getAlphaFromRGB ? (linear ? PBR_LUMINANCE : STANDARD_LUMINANCE) : null;
  // In PBR the opacity texture's luminance replaces the material's alpha and that of the albedo texture.
  const isAlphaReplaced = linear && weights !== null;
  const visibility = blended ? decal.visibility : 1;
  return {
    colour: colour.map((value) => value * (texture?.level ?? 1)),
    linear,
    map: texture ? { ...readMap(texture, linear), hasAlpha: hasAlpha && !isAlphaReplaced } : null,
    emission,
    opacityMap: opacityTexture ? { ...readMap(opacityTexture, false), weights } : null,
    opacity: (isAlphaReplaced ? 1 : material.alpha) * (opacityTexture?.level ?? 1) * visibility,
    // Babylon tests alpha before it multiplies by `visibility`, so the cutoff is scaled to match.
    cutoff: alphaTested ? material.alphaCutOff * visibility : 0,
    blended,
  };
}
