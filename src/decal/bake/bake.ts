/** The steps of `bakeDecals`, for any engine. */
import { outOfRange } from '../../arguments.js';
import type { Coverage } from '../build/coverage.js';
import type { UvLayout } from './islands.js';
import type { Paint, TextureUse } from './material.js';
import type { Texels } from './mipmaps.js';
import { type Bake, type BakeOptions, readBake, type SpaceReader } from './options.js';
import { rasterise } from './rasterise.js';
import type { Layer } from './shader.js';
import { MAX_REPEATS, repeatsOf, toPixels } from './tiles.js';

/** A mesh's decals in its texture's space, ready for `new ImageData(data, width, height)`. */
export interface BakedImage {
  /** RGBA, in sRGB and not premultiplied. Row 0 is v = 0, as in a glTF image. With `texture`, it is that image's row 0. */
  data: ImageData['data'];
  width: number;
  height: number;
}

/** A piece of a decal, whose mesh is the engine's `M`. */
export interface BakedPiece<M> {
  readonly mesh: M;
  readonly coverage: Coverage;
  /** Null if its instance is gone. */
  presentHost(): object | null;
  isVisible(): boolean;
  isDisposed(): boolean;
}

/** What an engine supplies for its meshes `M` and its textures `T`. Each throws for what it cannot read. */
export interface BakeEngine<M, T> {
  /** Null if the mesh has no such UV set. */
  readLayout(mesh: M, channel: number): UvLayout | null;
  readSpace: SpaceReader<T>;
  readPaint(fn: string, piece: M): Paint<T>;
  readTexels(fn: string, texture: T): Promise<Texels>;
}

/** Throws for a texture that cannot be baked, and says which. */
export function refuseTexture(fn: string, name: string, must: string): never {
  outOfRange(fn, name ? `a decal's texture "${name.slice(0, 80)}"` : "a decal's texture", must);
}

/** Where a piece's triangles lie in the image: six numbers each, in pixels. */
function layOut(fn: string, { vertices, shares }: Coverage, { uvs }: UvLayout, bake: Bake): Float64Array {
  const triangles = new Float64Array(2 * vertices.length);
  for (let first = 0; first < vertices.length; first += 3) {
    const triangle = triangles.subarray(2 * first, 2 * first + 6);
    for (let corner = 0; corner < 3; corner++) {
      const at = 3 * (first + corner);
      for (let i = 0; i < 3; i++) {
        triangle[2 * corner] += shares[at + i] * uvs[2 * vertices[first + i]];
        triangle[2 * corner + 1] += shares[at + i] * uvs[2 * vertices[first + i] + 1];
      }
    }
    toPixels(triangle, bake);
    const repeats = repeatsOf(triangle, bake);
    if (Number.isNaN(repeats)) outOfRange(fn, "mesh's UVs", 'finite under a decal');
    if (repeats > MAX_REPEATS) {
      outOfRange(fn, "mesh's UVs", `within ${MAX_REPEATS} repeats on a triangle under a decal, but span ${repeats}`);
    }
  }
  return triangles;
}

/** Puts each texture's pixels in its place. One that several decals use is read once. */
function loadLayers<T>(layers: readonly Layer<T>[], read: (texture: T) => Promise<Texels>): Promise<Layer<Texels>[]> {
  const reads = new Map<T, Promise<Texels>>();
  async function load<Use extends TextureUse<T>>(use: Use): Promise<Omit<Use, 'texture'> & { texture: Texels }> {
    const texels = reads.get(use.texture) ?? read(use.texture);
    reads.set(use.texture, texels);
    return { ...use, texture: await texels };
  }
  return Promise.all(
    layers.map(async ({ paint, ...layer }) => {
      const [map, opacityMap] = await Promise.all([
        paint.map && load(paint.map),
        paint.opacityMap && load(paint.opacityMap),
      ]);
      return { ...layer, paint: { ...paint, map, opacityMap } };
    }),
  );
}

/** `pieces` are those on `mesh`, oldest first. They are read before it returns, so the caller may change them at once. */
export async function bakePieces<M, T>(
  fn: string,
  engine: BakeEngine<M, T>,
  mesh: M,
  pieces: readonly BakedPiece<M>[],
  options: Partial<BakeOptions>,
): Promise<BakedImage> {
  const bake = readBake(fn, options, engine.readSpace);
  const layout = engine.readLayout(mesh, bake.channel);
  const name = options.texture ? "texture's channel" : 'channel';
  if (!layout) outOfRange(fn, name, `a UV set that the mesh has, but it has no UV set ${bake.channel}`);
  const layers = pieces
    .filter((piece) => piece.isVisible() && piece.presentHost() && piece.coverage.vertices.length > 0)
    .map((piece): Layer<T> => {
      const { mesh, coverage } = piece;
      if (piece.isDisposed()) outOfRange(fn, 'each decal on mesh', 'in use, but one has been disposed and not removed');
      if (coverage.length !== 3 * layout.vertexCount) {
        outOfRange(fn, 'each decal on mesh', 'cut from its present geometry; call moveDecal(decal, null)');
      }
      const { image, alphas, region } = coverage;
      return {
        triangles: layOut(fn, coverage, layout, bake),
        image,
        alphas,
        region,
        paint: engine.readPaint(fn, mesh),
      };
    });
  const loaded = await loadLayers(layers, (texture) => engine.readTexels(fn, texture));
  return { data: rasterise(loaded, layout, bake), width: bake.width, height: bake.height };
}
