/** Reads what a decal's material draws, before lighting and tone mapping. */
import {
  ColorManagement,
  type Material,
  type Mesh,
  type MeshBasicMaterial,
  MirroredRepeatWrapping,
  NearestFilter,
  NoBlending,
  NormalBlending,
  RepeatWrapping,
  SRGBTransfer,
  type Texture,
  type Wrapping,
} from 'three';
import { wrongKind } from '../../../../src/arguments.js';
import {
  type BakeMaterial,
  concatAffine,
  FLIP_V,
  type MaterialMap,
  type UvMapping,
  type WrapMode,
} from '../../../../src/decal/bake/material.js';
import type { TextureSpace } from '../../../../src/decal/bake/options.js';
import { isImageBitmap } from './texels.js';

function wrapModeOf(wrapping: Wrapping): WrapMode {
  return wrapping === RepeatWrapping ? 'repeat' : wrapping === MirroredRepeatWrapping ? 'mirror' : 'clamp';
}

/** How the GPU maps a UV onto the texture, whose first row is there at v = 0. */
export function readMapping(texture: Texture): UvMapping {
  if (texture.matrixAutoUpdate) texture.updateMatrix();
  const m = texture.matrix.elements;
  const transform = [m[0], m[3], m[6], m[1], m[4], m[7]] as const;
  return { transform, wrapU: wrapModeOf(texture.wrapS), wrapV: wrapModeOf(texture.wrapT) };
}

/** `transform` leads to the texture as the GPU has it. The result's leads to its image, which may be upside down. */
export function readMap(texture: Texture, transform = readMapping(texture).transform): MaterialMap<Texture> {
  return {
    ...readMapping(texture),
    texture,
    transform: texture.flipY && !isImageBitmap(texture.image) ? concatAffine(transform, FLIP_V) : transform,
    srgb: ColorManagement.getTransfer(texture.colorSpace) === SRGBTransfer,
    nearest: texture.magFilter === NearestFilter,
  };
}

export function readTextureSpace(texture: Texture): TextureSpace | null {
  if (!texture.isTexture || 'isCubeTexture' in texture) return null;
  const image = (texture.image ?? {}) as Partial<HTMLImageElement & HTMLVideoElement>;
  const width = image.naturalWidth ?? image.videoWidth ?? image.width ?? 0;
  const height = image.naturalHeight ?? image.videoHeight ?? image.height ?? 0;
  return { ...readMap(texture), width, height, channel: texture.channel };
}

export function usesBlending({ blending, transparent, alphaHash, alphaTest, alphaToCoverage }: Material): boolean {
  // With both, three uses coverage only to smooth the edge of the alpha test, and draws what passes it opaque.
  if (alphaToCoverage && alphaTest > 0) return false;
  return alphaHash || alphaToCoverage || (blending === NormalBlending ? transparent : blending !== NoBlending);
}

export function readBakeMaterial(fn: string, decal: Mesh): BakeMaterial<Texture> {
  const material = decal.material as MeshBasicMaterial;
  const { color, map, alphaMap } = material;
  if (!color?.isColor) wrongKind(fn, "a decal's material", `one with a color, but is a ${material.type ?? 'list'}`);
  return {
    colour: color.toArray(),
    linear: true,
    map: map ? { ...readMap(map), hasAlpha: true } : null,
    emission: null,
    opacityMap: alphaMap ? { ...readMap(alphaMap), weights: [0, 1, 0] } : null,
    opacity: material.opacity,
    cutoff: material.alphaTest,
    blended: usesBlending(material),
  };
}
