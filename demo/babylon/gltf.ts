/** Babylon's own glTF loader. It is fetched only when a file is dropped. */
import '@babylonjs/loaders/glTF/2.0/glTFLoader.js';
// The extensions are imported one by one, because some others fetch decoders or textures from Babylon's servers.
import '@babylonjs/loaders/glTF/2.0/Extensions/EXT_mesh_gpu_instancing.js';
import '@babylonjs/loaders/glTF/2.0/Extensions/EXT_meshopt_compression.js';
import '@babylonjs/loaders/glTF/2.0/Extensions/EXT_texture_avif.js';
import '@babylonjs/loaders/glTF/2.0/Extensions/EXT_texture_webp.js';
import '@babylonjs/loaders/glTF/2.0/Extensions/KHR_draco_mesh_compression.js';
import '@babylonjs/loaders/glTF/2.0/Extensions/KHR_lights_punctual.js';
import '@babylonjs/loaders/glTF/2.0/Extensions/KHR_materials_anisotropy.js';
import '@babylonjs/loaders/glTF/2.0/Extensions/KHR_materials_clearcoat.js';
import '@babylonjs/loaders/glTF/2.0/Extensions/KHR_materials_emissive_strength.js';
import '@babylonjs/loaders/glTF/2.0/Extensions/KHR_materials_ior.js';
import '@babylonjs/loaders/glTF/2.0/Extensions/KHR_materials_iridescence.js';
import '@babylonjs/loaders/glTF/2.0/Extensions/KHR_materials_sheen.js';
import '@babylonjs/loaders/glTF/2.0/Extensions/KHR_materials_specular.js';
import '@babylonjs/loaders/glTF/2.0/Extensions/KHR_materials_transmission.js';
import '@babylonjs/loaders/glTF/2.0/Extensions/KHR_materials_unlit.js';
import '@babylonjs/loaders/glTF/2.0/Extensions/KHR_materials_volume.js';
import '@babylonjs/loaders/glTF/2.0/Extensions/KHR_mesh_quantization.js';
import '@babylonjs/loaders/glTF/2.0/Extensions/KHR_texture_transform.js';
import wasmBinaryUrl from '@babylonjs/core/assets/Draco/draco_decoder_gltf.wasm?url';
import wasmUrl from '@babylonjs/core/assets/Draco/draco_wasm_wrapper_gltf.js?url';
import meshoptUrl from '@babylonjs/core/assets/meshopt/meshopt_decoder.js?url';
import { LoadAssetContainerAsync } from '@babylonjs/core/Loading/sceneLoader.js';
import { Material } from '@babylonjs/core/Materials/material.js';
import { RawCubeTexture } from '@babylonjs/core/Materials/Textures/rawCubeTexture.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import { DracoDecoder } from '@babylonjs/core/Meshes/Compression/dracoDecoder.js';
import { MeshoptCompression } from '@babylonjs/core/Meshes/Compression/meshoptCompression.js';
import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { GLTFLoaderAnimationStartMode } from '@babylonjs/loaders/glTF/glTFFileLoader.js';
import type { LoadedModel } from '../shared/editor-types.js';
import type { GltfFile } from '../shared/gltf-file.js';
import { skyFaces } from '../shared/images.js';
import { checkTriangles, chooseClip, fitOnTable, type Triangles, throwDamaged } from '../shared/loaded-model.js';
import { refreshPose } from './models.js';

DracoDecoder.DefaultConfiguration = { wasmUrl, wasmBinaryUrl };
MeshoptCompression.Configuration = { decoder: { url: meshoptUrl } };

const TRIANGLE_MODES = [Material.TriangleFillMode, Material.TriangleStripDrawMode, Material.TriangleFanDrawMode];

function hasTriangles(mesh: AbstractMesh): boolean {
  return mesh.getTotalVertices() > 0 && TRIANGLE_MODES.includes(mesh.material?.fillMode ?? Material.TriangleFillMode);
}

function trianglesOf(mesh: AbstractMesh): Triangles {
  const indices = mesh.getIndices();
  try {
    return {
      positions: mesh.getVerticesData('position') ?? [],
      indices: indices?.length ? indices : Array.from({ length: mesh.getTotalVertices() }, (_, i) => i),
    };
  } catch (error) {
    // The loader does not check that the vertices lie within their buffer.
    return throwDamaged(error as Error);
  }
}

function createSky(scene: Scene): RawCubeTexture {
  const faces = skyFaces();
  const { width } = faces[0];
  const pixels = faces.map(
    (face) => new Uint8Array(face.getContext('2d')?.getImageData(0, 0, width, width).data ?? []),
  );
  return new RawCubeTexture(scene, pixels, width, undefined, undefined, true);
}

/** An OpenPBR material fetches a texture from Babylon's servers, so the plain material that it extends is used. */
function dropOpenPbr({ json }: { json: object }): void {
  const { materials = [] } = json as { materials?: { extensions?: Record<string, unknown> }[] };
  for (const { extensions } of materials) delete extensions?.KHR_materials_openpbr;
}

/** Stands the file's model on the table, as a child of `parent`, with its parts and materials, and plays its animation. */
export async function loadModel(
  scene: Scene,
  file: GltfFile,
  parent: TransformNode,
): Promise<LoadedModel<TransformNode>> {
  const pluginOptions = { gltf: { animationStartMode: GLTFLoaderAnimationStartMode.NONE, onParsed: dropOpenPbr } };
  // The engine shares textures between files of one name, also across scenes.
  const source = new File([file.bytes], `${scene.uid}${file.extension}`);
  const assets = await LoadAssetContainerAsync(source, scene, { pluginOptions }).catch(throwDamaged);
  assets.addAllToScene();
  const meshes = assets.meshes.filter(hasTriangles);
  checkTriangles(meshes.map(trianglesOf));
  // The model is rescaled here, so the intensities of the file's lights would be wrong.
  for (const light of assets.lights) light.intensity = 0;
  for (const mesh of meshes) {
    mesh.alwaysSelectAsActiveMesh = true;
    if (mesh instanceof Mesh) Object.assign(mesh, { receiveShadows: true, thinInstanceEnablePicking: true });
  }
  chooseClip(assets.animationGroups)?.play(true).goToFrame(0);

  const model = Object.assign(new TransformNode('model', scene), { parent });
  const [root] = assets.meshes;
  root.parent = model;
  refreshPose(model);
  const { min, max } = model.getHierarchyBoundingVectors();
  const { scale, position } = fitOnTable(min, max);
  model.scaling.setAll(scale);
  model.position.set(...position);
  scene.environmentTexture = createSky(scene);
  return { root, scale };
}
