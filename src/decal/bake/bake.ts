/** The steps of `bakeDecals`, for any engine. */
import { outOfRange } from '../../arguments.js';
import type { Coverage } from '../build/coverage.js';
import type { ShownPiece } from '../scene/lookup.js';
import type { UvLayout } from './islands.js';
import type { BakeMaterial } from './material.js';
import { MipmappedImage, type Texels } from './mipmaps.js';
import { type BakeOptions, readBakeSettings, type TextureSpace, type TextureSpaceReader } from './options.js';
import { rasterise } from './rasterise.js';
import { DecalShader } from './shader.js';
import { countRepeats, MAX_REPEATS, uvsToPixels } from './tiles.js';

/** A mesh's decals in its texture space, ready for `new ImageData(data, width, height)`. */
export interface BakedImage {
  /** RGBA, in sRGB and not premultiplied. Row 0 is v = 0, as in a glTF image. With `texture`, it is that image's row 0. */
  data: ImageData['data'];
  width: number;
  height: number;
}

/** How a bake reads an engine's meshes and textures. `fn` names the public call in the error for what cannot be read. */
export interface BakeEngine<Mesh, Texture> {
  /** Returns null if the mesh has no such UV set. */
  readUvLayout(mesh: Mesh, channel: number): UvLayout | null;
  readTextureSpace: TextureSpaceReader<Texture>;
  readBakeMaterial(fn: string, decal: Mesh): BakeMaterial<Texture>;
  readTexels(fn: string, texture: Texture): Promise<Texels>;
}

/** Throws for a decal's texture that cannot be baked. `must` completes the sentence "The texture must be…". */
export function refuseTexture(fn: string, name: string, must: string): never {
  outOfRange(fn, name ? `a decal's texture "${name.slice(0, 80)}"` : "a decal's texture", must);
}

/** Interpolates the mesh's UVs at a decal's vertices, and returns them in the baked image's pixels, six per triangle. */
function mapToImage(fn: string, coverage: Coverage, { uvs }: UvLayout, space: TextureSpace): Float64Array {
  const { vertices, barycentrics } = coverage;
  const triangles = new Float64Array(2 * vertices.length);
  for (let first = 0; first < vertices.length; first += 3) {
    const triangle = triangles.subarray(2 * first, 2 * first + 6);
    for (let corner = 0; corner < 3; corner++) {
      const at = 3 * (first + corner);
      for (let i = 0; i < 3; i++) {
        triangle[2 * corner] += barycentrics[at + i] * uvs[2 * vertices[first + i]];
        triangle[2 * corner + 1] += barycentrics[at + i] * uvs[2 * vertices[first + i] + 1];
      }
    }
    uvsToPixels(triangle, space);
    const repeats = countRepeats(triangle, space);
    if (Number.isNaN(repeats)) outOfRange(fn, "mesh's UVs", 'finite under a decal');
    if (repeats > MAX_REPEATS) {
      outOfRange(fn, "mesh's UVs", `within ${MAX_REPEATS} repeats on a triangle under a decal, but span ${repeats}`);
    }
  }
  return triangles;
}

/** Bakes `pieces`, the parts of decals on `mesh`, oldest first. They may change once the promise is returned. */
export async function bakePieces<Node extends object, Mesh extends Node, Texture>(
  fn: string,
  engine: BakeEngine<Mesh, Texture>,
  mesh: Mesh,
  pieces: readonly ShownPiece<Node, Mesh>[],
  options: Partial<BakeOptions>,
): Promise<BakedImage> {
  const settings = readBakeSettings(fn, options, engine.readTextureSpace);
  const layout = engine.readUvLayout(mesh, settings.channel);
  const name = options.texture ? "texture's channel" : 'channel';
  if (!layout) outOfRange(fn, name, `a UV set that the mesh has, but it has no UV set ${settings.channel}`);
  const decals = pieces
    .filter((piece) => piece.isVisible() && piece.presentHost() && piece.coverage.vertices.length > 0)
    .map((piece) => {
      const { coverage } = piece;
      if (piece.isDisposed()) outOfRange(fn, 'each decal on mesh', 'in use, but one has been disposed and not removed');
      if (coverage.hostLength !== 3 * layout.vertexCount) {
        outOfRange(fn, 'each decal on mesh', 'cut from its present geometry; call moveDecal(decal, null)');
      }
      const triangles = mapToImage(fn, coverage, layout, settings);
      return { triangles, coverage, material: engine.readBakeMaterial(fn, piece.mesh) };
    });
  // A texture that several decals use is read once, and they share its mipmaps.
  const maps = decals.flatMap(({ material }) => [material.map, material.emission?.map, material.opacityMap]);
  const images = new Map<unknown, MipmappedImage>();
  const load = async (texture: Texture) =>
    images.set(texture, new MipmappedImage(await engine.readTexels(fn, texture)));
  await Promise.all([...new Set(maps.flatMap((map) => (map ? [map.texture] : [])))].map(load));
  const shaders = decals.map((decal) => new DecalShader(decal, images));
  return { data: rasterise(shaders, layout, settings), width: settings.width, height: settings.height };
}
