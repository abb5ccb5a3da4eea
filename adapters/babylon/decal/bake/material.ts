/** Reads what a decal's material draws, before light and image processing. */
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
import { chain, FLIP_V, type Paint, type TextureUse, type UvMapping } from '../../../../src/decal/bake/material.js';
import type { TextureSpace } from '../../../../src/decal/bake/options.js';

/** Told apart by their properties, so that no material's code is imported. */
type KnownMaterial = StandardMaterial | PBRMaterial | PBRMetallicRoughnessMaterial;

/** A material's base colour, under whichever names it has. */
interface Base {
  readonly colour: Color3;
  readonly texture: BaseTexture | null;
  /** Whether the texture's alpha is blended, if it has one. */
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

/** Whether the GPU decodes it, as it does the glTF loader's. The only public sign is that `gammaSpace` stays false. */
function isSrgbBuffer(texture: BaseTexture): boolean {
  if (texture.gammaSpace) return false;
  texture.gammaSpace = true;
  if (!texture.gammaSpace) return true;
  texture.gammaSpace = false;
  return false;
}

function wrapOf(mode: number): UvMapping['wrapU'] {
  if (mode === Constants.TEXTURE_WRAP_ADDRESSMODE) return 'repeat';
  return mode === Constants.TEXTURE_MIRROR_ADDRESSMODE ? 'mirror' : 'clamp';
}

function readMapping(texture: BaseTexture): UvMapping {
  const { m } = texture.getTextureMatrix();
  const transform = [m[0], m[4], m[8], m[1], m[5], m[9]] as const;
  return { transform, wrapU: wrapOf(texture.wrapU), wrapV: wrapOf(texture.wrapV) };
}

export function readSpace(texture: BaseTexture): TextureSpace | null {
  if (!texture.getTextureMatrix || texture.isCube) return null;
  // A DynamicTexture is flipped as its last `update` said, whatever its own `invertY`.
  const { invertY } = (texture.isReady() && texture.getInternalTexture()) || (texture as Texture);
  const space = { ...readMapping(texture), ...texture.getBaseSize(), channel: texture.coordinatesIndex };
  return invertY ? { ...space, transform: chain(space.transform, FLIP_V) } : space;
}

/** `decoded` says whether the material decodes a texture that is in gamma space. */
function readUse(texture: BaseTexture, decoded: boolean): TextureUse<BaseTexture> {
  const { transform, ...wraps } = readMapping(texture);
  return {
    texture,
    transform: CompatibilityOptions.UseOpenGLOrientationForUV ? chain(FLIP_V, transform) : transform,
    ...wraps,
    srgb: (decoded && texture.gammaSpace) || isSrgbBuffer(texture),
    nearest: NEAREST_MODES.includes(texture.samplingMode),
  };
}

function readBase(material: KnownMaterial): Base | null {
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
  // Without lights, what a StandardMaterial emits takes their place.
  const colour = emissiveTexture ? emissiveColor.clone().set(1, 1, 1) : emissiveColor;
  return { colour, texture: diffuseTexture ?? emissiveTexture, blendsAlpha: blendsAlpha && !!diffuseTexture };
}

function isPbr(material: object): boolean {
  return 'subSurface' in material;
}

export function readPaint(fn: string, piece: AbstractMesh): Paint<BaseTexture> {
  const material = (piece.material ?? piece.getScene().defaultMaterial) as KnownMaterial;
  const base = readBase(material);
  if (!base) wrongKind(fn, "a decal's material", `standard or PBR, but is a ${material.getClassName()}`);
  const { colour, texture, blendsAlpha } = base;
  const opacityTexture = 'opacityTexture' in material ? material.opacityTexture : null;
  const linear = isPbr(material);
  const blended = material.needAlphaBlendingForMesh(piece);
  // Without a `transparencyMode`, a material that blends does not test.
  const automatic = material.transparencyMode === null;
  const tested = material.needAlphaTesting() && !(automatic && blended);
  const hasAlpha = (blendsAlpha && !!texture?.hasAlpha) || (tested && (linear || automatic));
  const visibility = blended ? piece.visibility : 1;
  return {
    colour: colour.scale(texture?.level ?? 1).asArray(),
    linear,
    map: texture ? { ...readUse(texture, linear), hasAlpha } : null,
    opacityMap: opacityTexture
      ? { ...readUse(opacityTexture, false), weights: opacityTexture.getAlphaFromRGB ? [0.3, 0.59, 0.11] : null }
      : null,
    opacity: material.alpha * (opacityTexture?.level ?? 1) * visibility,
    // The test comes before `visibility`.
    cutoff: tested ? material.alphaCutOff * visibility : 0,
    blended,
  };
}
