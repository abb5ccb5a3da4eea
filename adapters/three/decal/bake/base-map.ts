/** Reads the materials that decals lie on, and swaps them for copies with a baked base map. */
import {
  CanvasTexture,
  DataTexture,
  LinearFilter,
  LinearMipmapLinearFilter,
  type Material,
  type Mesh,
  type MeshPhysicalMaterial,
  RepeatWrapping,
  SRGBColorSpace,
  type Texture,
} from 'three';
import type { BakedImage } from '../../../../src/decal/bake/bake.js';
import type { BakedSlot, BaseColour, MaterialSlot, Undo } from '../../../../src/decal/bake/export/engine.js';
import { IDENTITY } from '../../../../src/decal/bake/material.js';
import { RAW_UVS } from '../../../../src/decal/bake/options.js';
import { unproxy } from '../../../../src/unproxy.js';
import { readMap, readMapping, usesBlending } from './material.js';

export function readSlots({ material, geometry }: Mesh): MaterialSlot<Material>[] {
  if (!Array.isArray(material)) return [{ index: 0, material: unproxy(material), ranges: null }];
  return material.map((each, index) => {
    const groups = geometry.groups.filter(({ materialIndex = 0 }) => each && materialIndex === index);
    return { index, material: unproxy(each), ranges: groups.map(({ start, count }) => [start, start + count]) };
  });
}

/** The texture whose UV mapping a new base map takes. gltfpack's UVs make sense only with a texture's transform. */
function templateOf({ map, normalMap, roughnessMap }: MeshPhysicalMaterial): Texture | null {
  return map ?? normalMap ?? roughnessMap ?? null;
}

export function readBaseColour({ geometry }: Mesh, source: Material): BaseColour<Texture> | null {
  const material = source as MeshPhysicalMaterial;
  const { color, map } = material;
  if (!color?.isColor || map === undefined) return null;
  const template = templateOf(material);
  return {
    colour: color.toArray(),
    linear: true,
    map: map && readMap(map, IDENTITY),
    mapping: template ? { ...readMapping(template), channel: template.channel } : { ...RAW_UVS, channel: 0 },
    isTransparent: usesBlending(material) || material.alphaTest > 0 || material.transmission > 0,
    hasVertexColours: material.vertexColors && geometry.hasAttribute('color'),
  };
}

/** USDZExporter takes no `DataTexture`, so that serves only where there is no canvas, as in Node. */
function toTexture({ data, width, height }: BakedImage): Texture {
  if (typeof OffscreenCanvas === 'undefined') return new DataTexture(data, width, height);
  const canvas = new OffscreenCanvas(width, height);
  canvas.getContext('2d', { willReadFrequently: true })?.putImageData(new ImageData(data, width, height), 0, 0);
  return new CanvasTexture(canvas);
}

function createBaseMap(image: BakedImage, template: Texture | null): Texture {
  const map = Object.assign(toTexture(image), { flipY: false, colorSpace: SRGBColorSpace, needsUpdate: true });
  Object.assign(map, { magFilter: LinearFilter, minFilter: LinearMipmapLinearFilter, generateMipmaps: true });
  if (!template) return Object.assign(map, { wrapS: RepeatWrapping, wrapT: RepeatWrapping });
  for (const key of ['offset', 'repeat', 'center'] as const) map[key].copy(template[key]);
  map.matrix.copy(template.matrix);
  const { channel, rotation, matrixAutoUpdate, wrapS, wrapT, anisotropy } = template;
  return Object.assign(map, { channel, rotation, matrixAutoUpdate, wrapS, wrapT, anisotropy });
}

/** The copy shares `userData`, which `clone` would put through JSON, and so throw if it is circular. */
function copyMaterial(source: Material): Material {
  const withoutData: Material = Object.create(source, { userData: { value: {} } });
  return Object.assign(withoutData.clone(), { userData: source.userData });
}

export function swapMaterials(mesh: Mesh, slots: readonly BakedSlot<Material>[]): Undo {
  const original = mesh.material;
  const materials = [original].flat();
  const made = slots.flatMap(({ slot, image }) => {
    const copy = copyMaterial(slot.material) as MeshPhysicalMaterial;
    copy.map = createBaseMap(image, templateOf(copy));
    copy.color.setRGB(1, 1, 1);
    materials[slot.index] = copy;
    return [copy, copy.map];
  });
  const swapped = Array.isArray(original) ? materials : materials[0];
  mesh.material = swapped;
  return () => {
    // A material that the app has set in the meantime stays.
    if (unproxy(mesh.material) === swapped) mesh.material = original;
    for (const resource of made) resource.dispose();
  };
}
