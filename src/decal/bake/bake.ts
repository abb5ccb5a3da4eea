/** The steps of `bakeDecals`, for any engine. */
import { outOfRange } from '../../arguments.js';
import type { Coverage } from '../build/coverage.js';
import type { ShownPiece } from '../scene/lookup.js';
import type { UvLayout } from './islands.js';
import type { BakeMaterial } from './material.js';
import { MipmappedImage, type Texels } from './mipmaps.js';
import { type BakeOptions, readBakeSettings, type TextureSpace, type TextureSpaceReader } from './options.js';
import { rasterise } from './rasterise.js';
import { DecalShader, type DecalToBake } from './shader.js';
import { countRepeats, MAX_REPEATS, uvsToPixels } from './tiles.js';

/** A mesh's decals in its texture space, ready for `new ImageData(data, width, height)`. */
export interface BakedImage {
  /** RGBA, in sRGB and not premultiplied. Row 0 is v = 0, as in a glTF image. With `texture`, it is that image's row 0. */
  data: ImageData['data'];
  width: number;
  height: number;
}

/** A mesh or a texture, which an error names. */
export interface Named {
  readonly name: string;
}

/** Throws for a texture that cannot be read. `must` completes the sentence "The texture must be…". */
export type RefuseTexture = (must: string) => never;

/** How a bake reads an engine's meshes and textures. `fn` names the public call in the error for what cannot be read. */
export interface BakeEngine<Mesh, Texture> {
  /** Returns null if the mesh has no such UV set. */
  readUvLayout(mesh: Mesh, channel: number): UvLayout | null;
  readTextureSpace: TextureSpaceReader<Texture>;
  readBakeMaterial(fn: string, decal: Mesh): BakeMaterial<Texture>;
  readTexels(texture: Texture, refuse: RefuseTexture): Promise<Texels>;
}

/** The images that one call has read, by their textures. Whatever uses a texture again shares its mipmaps. */
export type ImageCache = Map<unknown, MipmappedImage>;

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

/** Whether a bake shows the piece. */
export function isBaked<Node extends object, Mesh extends Node>(piece: ShownPiece<Node, Mesh>): boolean {
  return piece.isVisible() && piece.presentHost() !== null && piece.coverage.vertices.length > 0;
}

/** Reads all that a bake needs of a piece, but for the pixels of its textures. `coverage` may be a part of its own. */
export function readDecal<Node extends object, Mesh extends Node, Texture>(
  fn: string,
  engine: BakeEngine<Mesh, Texture>,
  piece: ShownPiece<Node, Mesh>,
  layout: UvLayout,
  space: TextureSpace,
  coverage: Coverage = piece.coverage,
): DecalToBake<Texture> {
  if (piece.isDisposed()) outOfRange(fn, 'each decal on mesh', 'in use, but one has been disposed and not removed');
  if (coverage.hostLength !== 3 * layout.vertexCount) {
    outOfRange(fn, 'each decal on mesh', 'cut from its present geometry; call moveDecal(decal, null)');
  }
  const triangles = mapToImage(fn, coverage, layout, space);
  return { triangles, coverage, material: engine.readBakeMaterial(fn, piece.mesh) };
}

/** Adds the decals' textures to `images`, and returns a shader for each decal. */
export async function createShaders<Mesh, Texture extends Named>(
  fn: string,
  engine: BakeEngine<Mesh, Texture>,
  decals: readonly DecalToBake<Texture>[],
  images: ImageCache,
): Promise<DecalShader[]> {
  const maps = decals.flatMap(({ material }) => [material.map, material.emission?.map, material.opacityMap]);
  const unread = new Set(maps.flatMap((map) => (map && !images.has(map.texture) ? [map.texture] : [])));
  async function load(texture: Texture): Promise<void> {
    const name = texture.name ? `a decal's texture "${texture.name.slice(0, 80)}"` : "a decal's texture";
    images.set(texture, new MipmappedImage(await engine.readTexels(texture, (must) => outOfRange(fn, name, must))));
  }
  await Promise.all([...unread].map(load));
  return decals.map((decal) => new DecalShader(decal, images));
}

/** Bakes `pieces`, the parts of decals on `mesh`, oldest first. They may change once the promise is returned. */
export async function bakePieces<Node extends object, Mesh extends Node, Texture extends Named>(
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
  const decals = pieces.filter(isBaked).map((piece) => readDecal(fn, engine, piece, layout, settings));
  const shaders = await createShaders(fn, engine, decals, new Map());
  return { data: rasterise(shaders, layout, settings), width: settings.width, height: settings.height };
}
