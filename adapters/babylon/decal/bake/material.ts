/** Reads what a decal's material draws, before lighting and image processing. */
import { CompatibilityOptions } from '@babylonjs/core/Compat/compatibilityOptions.js';
import { Constants } from '@babylonjs/core/Engines/constants.js';
import type { PBRMaterial } from '@babylonjs/core/Materials/PBR/pbrMaterial.js';
import type { PBRMetallicRoughnessMaterial } from '@babylonjs/core/Materials/PBR/pbrMetallicRoughnessMaterial.js';
import type { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import type { BaseTexture } from '@babylonjs/core/Materials/Textures/baseTexture.js';
import type { Texture } from '@babylonjs/core/Materials/Textures/texture.js';
import type { Color3 } from '@babylonjs/core/Maths/math.color.js';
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

/** These are told apart by their properties, since `instanceof` would pull each class into the user's bundle. */
type KnownMaterial = StandardMaterial | PBRMaterial | PBRMetallicRoughnessMaterial;

/** A material's albedo, base or diffuse colour and texture. */
interface BaseColour {
  readonly colour: Color3;
  readonly texture: BaseTexture | null;
  /** Whether the material blends with the texture's alpha, if the texture has any. */
  readonly blendsAlpha: boolean;
}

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

function readMapping(texture: BaseTexture): UvMapping {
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
function readMap(texture: BaseTexture, decoded: boolean): MaterialMap<BaseTexture> {
  const { transform, ...wraps } = readMapping(texture);
  return {
    texture,
    transform: CompatibilityOptions.UseOpenGLOrientationForUV ? concatAffine(FLIP_V, transform) : transform,
    ...wraps,
    srgb: (decoded && texture.gammaSpace) || isSrgbBuffer(texture),
    nearest: NEAREST_MODES.includes(texture.samplingMode),
  };
}

function readBaseColour(material: KnownMaterial): BaseColour | null {
  if ('albedoColor' in material) {
    const { albedoColor, albedoTexture, useAlphaFromAlbedoTexture } = material;
    return { colour: albedoColor, texture: albedoTexture, blendsAlpha: useAlphaFromAlbedoTexture };
  }
  if ('baseTexture' in material) {
    return { colour: material.baseColor, texture: material.baseTexture, blendsAlpha: true };
  }
  if (!('diffuseColor' in material)) return null;
  const { diffuseColor, diffuseTexture, emissiveColor, emissiveTexture } = material;
  const blendsAlpha = material.useAlphaFromDiffuseTexture ?? true;
  if (!material.disableLighting || isPbr(material))
    return { colour: diffuseColor, texture: diffuseTexture, blendsAlpha };
  // With lighting disabled, a StandardMaterial shows its emissive colour or texture.
  const colour = emissiveTexture ? emissiveColor.clone().set(1, 1, 1) : emissiveColor;
  return { colour, texture: diffuseTexture ?? emissiveTexture, blendsAlpha: blendsAlpha && !!diffuseTexture };
}

function isPbr(material: object): boolean {
  return 'subSurface' in material;
}

export function readBakeMaterial(fn: string, decal: AbstractMesh): BakeMaterial<BaseTexture> {
  const material = (decal.material ?? decal.getScene().defaultMaterial) as KnownMaterial;
  const base = readBaseColour(material);
  if (!base) wrongKind(fn, "a decal's material", `standard or PBR, but is a ${material.getClassName()}`);
  const { colour, texture, blendsAlpha } = base;
  const opacityTexture = 'opacityTexture' in material ? material.opacityTexture : null;
  const linear = isPbr(material);
  const blended = material.needAlphaBlendingForMesh(decal);
  // Without a `transparencyMode`, a material that blends has no alpha test.
  const hasNoMode = material.transparencyMode === null;
  const alphaTested = material.needAlphaTesting() && !(hasNoMode && blended);
  const hasAlpha = (blendsAlpha && !!texture?.hasAlpha) || (alphaTested && (linear || hasNoMode));
  const visibility = blended ? decal.visibility : 1;
  return {
    colour: colour.scale(texture?.level ?? 1).asArray(),
    linear,
    map: texture ? { ...readMap(texture, linear), hasAlpha } : null,
    opacityMap: opacityTexture
      ? { ...readMap(opacityTexture, false), weights: opacityTexture.getAlphaFromRGB ? [0.3, 0.59, 0.11] : null }
      : null,
    opacity: material.alpha * (opacityTexture?.level ?? 1) * visibility,
    // Babylon tests alpha before it multiplies by `visibility`, so the cutoff is scaled to match.
    cutoff: alphaTested ? material.alphaCutOff * visibility : 0,
    blended,
  };
}
