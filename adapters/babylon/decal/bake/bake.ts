import type { BaseTexture } from '@babylonjs/core/Materials/Textures/baseTexture.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Node } from '@babylonjs/core/node.js';
import { outOfRange, wrongKind } from '../../../../src/arguments.js';
import { type BakedImage, type BakeEngine, bakePieces } from '../../../../src/decal/bake/bake.js';
import type { BakeOptions } from '../../../../src/decal/bake/options.js';
import { piecesOn } from '../../../../src/decal/scene/lookup.js';
import { createMeshData } from '../../../../src/mesh/mesh.js';
import { unproxy } from '../../../../src/unproxy.js';
import { readAttribute } from '../../mesh/attributes.js';
import { hasTriangles, readShape, sourceOf } from '../../mesh/mesh-data.js';
import { isDecal } from '../../mesh/meshes.js';
import { masterOf } from '../lods.js';
import { readBakeMaterial, readTextureSpace } from './material.js';
import { readTexels } from './texels.js';

export const BABYLON: BakeEngine<AbstractMesh, BaseTexture> = {
  readUvLayout(mesh, channel) {
    const uvs = readAttribute(sourceOf(mesh), channel === 0 ? 'uv' : `uv${channel + 1}`);
    const { positions, indices } = readShape(createMeshData(), mesh);
    return uvs && { vertexCount: positions.length / 3, uvs, indices };
  },
  readTextureSpace,
  readBakeMaterial,
  readTexels,
};

/**
 * Draws the decals on one mesh into a transparent image in that mesh's texture space, with the newest on top.
 * It renders nothing, but reads the decals' textures back from the GPU.
 *
 * It uses the base colour and texture, `alpha`, `opacityTexture` and alpha test of each decal's standard or PBR material,
 * unlit. Hidden decals and pools are left out. The decals on all of a mesh's thin instances go into the one
 * image, and UVs that tile or overlap repeat the decals.
 *
 * @throws TypeError if `mesh` has no triangles or is a decal, `texture` comes with `channel`, or a decal's material is
 * neither standard nor PBR. Errors reject the promise.
 * @throws RangeError if an option is out of its range, the mesh is disposed or lacks the UV set, or a texture is
 * compressed or not yet loaded.
 * @example
 * const { data, width, height } = await bakeDecals(mug, { size: 2048, texture: material.albedoTexture });
 * context.putImageData(new ImageData(data, width, height), 0, 0);
 */
export async function bakeDecals(
  mesh: AbstractMesh,
  options: BakeOptions | (Partial<BakeOptions> & { texture: BaseTexture }),
): Promise<BakedImage> {
  const fn = 'bakeDecals';
  mesh = unproxy(mesh);
  if (mesh?.isDisposed?.()) outOfRange(fn, 'mesh', 'in use, but has been disposed');
  if (!hasTriangles(mesh) || mesh.getTotalVertices() === 0) {
    wrongKind(fn, 'mesh', 'a mesh with triangles; bake the parts of a model one by one');
  }
  if (isDecal(mesh)) wrongKind(fn, 'mesh', 'the mesh that the decals are on, not a decal');
  return bakePieces(fn, BABYLON, mesh, piecesOn<Node, AbstractMesh>(mesh, masterOf(mesh).getChildren()), options);
}
