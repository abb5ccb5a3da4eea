import type { Mesh, Object3D, Texture } from 'three';
import { wrongKind } from '../../../../src/arguments.js';
import { type BakedImage, type BakeEngine, bakePieces } from '../../../../src/decal/bake/bake.js';
import type { BakeOptions } from '../../../../src/decal/bake/options.js';
import { piecesOn } from '../../../../src/decal/scene/lookup.js';
import { unproxy } from '../../../../src/unproxy.js';
import { readAttribute } from '../../mesh/attributes.js';
import { hasTriangles } from '../../mesh/mesh-data.js';
import { isDecal } from '../../mesh/meshes.js';
import { readBakeMaterial, readTextureSpace } from './material.js';
import { readTexels } from './texels.js';

export const THREE: BakeEngine<Mesh, Texture> = {
  readUvLayout({ geometry }, channel) {
    const uvs = readAttribute(geometry.attributes[channel === 0 ? 'uv' : `uv${channel}`], 2);
    return uvs && { vertexCount: geometry.attributes.position?.count, uvs, indices: geometry.index?.array ?? null };
  },
  readTextureSpace,
  readBakeMaterial,
  readTexels,
};

/**
 * Draws the decals on one mesh into a transparent image in that mesh's texture space, with the newest on top.
 * It needs no renderer.
 *
 * It uses each decal material's `color`, `map`, `alphaMap`, `opacity` and `alphaTest`, unlit. Hidden decals and
 * pools are left out. The decals on all of a mesh's instances go into the one image, and UVs that tile or overlap repeat
 * the decals.
 *
 * @throws TypeError if `mesh` is a group or a decal, `texture` comes with `channel`, or a decal's material has no `color`.
 * Errors reject the promise.
 * @throws RangeError if an option is out of its range, the mesh lacks the UV set, a texture is compressed or not yet
 * loaded, or a decal has been disposed but not removed.
 * @example
 * const { data, width, height } = await bakeDecals(mug, { size: 2048, texture: material.map });
 * context.putImageData(new ImageData(data, width, height), 0, 0);
 */
export async function bakeDecals(
  mesh: Mesh,
  options: BakeOptions | (Partial<BakeOptions> & { texture: Texture }),
): Promise<BakedImage> {
  const fn = 'bakeDecals';
  mesh = unproxy(mesh);
  if (!hasTriangles(mesh)) wrongKind(fn, 'mesh', 'a Mesh; bake the parts of a model one by one');
  if (isDecal(mesh)) wrongKind(fn, 'mesh', 'the mesh that the decals are on, not a decal');
  return bakePieces(fn, THREE, mesh, piecesOn<Object3D, Mesh>(mesh, mesh.children), options);
}
