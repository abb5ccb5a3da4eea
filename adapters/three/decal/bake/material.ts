/** Reads what a decal's material draws, before light and tone mapping. */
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
import { chain, FLIP_V, type Paint, type TextureUse, type Wrap } from '../../../../src/decal/bake/material.js';
import type { TextureSpace } from '../../../../src/decal/bake/options.js';
import { isBitmap } from './texels.js';

function wrapOf(wrapping: Wrapping): Wrap {
  return wrapping === RepeatWrapping ? 'repeat' : wrapping === MirroredRepeatWrapping ? 'mirror' : 'clamp';
}

function readUse(texture: Texture): TextureUse<Texture> {
  if (texture.matrixAutoUpdate) texture.updateMatrix();
  const m = texture.matrix.elements;
  const transform = [m[0], m[3], m[6], m[1], m[4], m[7]] as const;
  return {
    texture,
    transform: texture.flipY && !isBitmap(texture.image) ? chain(transform, FLIP_V) : transform,
    wrapU: wrapOf(texture.wrapS),
    wrapV: wrapOf(texture.wrapT),
    srgb: ColorManagement.getTransfer(texture.colorSpace) === SRGBTransfer,
    nearest: texture.magFilter === NearestFilter,
  };
}

export function readSpace(texture: Texture): TextureSpace | null {
  if (!texture.isTexture || 'isCubeTexture' in texture) return null;
  const image = (texture.image ?? {}) as Partial<HTMLImageElement & HTMLVideoElement>;
  const width = image.naturalWidth ?? image.videoWidth ?? image.width ?? 0;
  const height = image.naturalHeight ?? image.videoHeight ?? image.height ?? 0;
  return { ...readUse(texture), width, height, channel: texture.channel };
}

function isBlended({ blending, transparent, alphaHash, alphaToCoverage }: Material): boolean {
  return alphaHash || alphaToCoverage || (blending === NormalBlending ? transparent : blending !== NoBlending);
}

export function readPaint(fn: string, piece: Mesh): Paint<Texture> {
  const material = piece.material as MeshBasicMaterial;
  const { color, map, alphaMap } = material;
  if (!color?.isColor) wrongKind(fn, "a decal's material", `one with a color, but is a ${material.type ?? 'list'}`);
  return {
    colour: color.toArray(),
    linear: true,
    map: map ? { ...readUse(map), hasAlpha: true } : null,
    opacityMap: alphaMap ? { ...readUse(alphaMap), weights: [0, 1, 0] } : null,
    opacity: material.opacity,
    cutoff: material.alphaTest,
    blended: isBlended(material),
  };
}
