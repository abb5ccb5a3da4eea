/** three's own glTF loader. It is fetched only when a file is dropped. */
import {
  type AnimationClip,
  AnimationMixer,
  Box3,
  CubeTexture,
  Group,
  Light,
  Mesh,
  type Object3D,
  SRGBColorSpace,
} from 'three';
import wasm from 'three/addons/libs/draco/gltf/draco_decoder.wasm?url';
import js from 'three/addons/libs/draco/gltf/draco_wasm_wrapper.js?url';
import { MeshoptDecoder } from 'three/addons/libs/meshopt_decoder.module.js';
import { DRACOLoader } from 'three/addons/loaders/DRACOLoader.js';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import type { LoadedModel } from '../shared/editor-types.js';
import type { GltfFile } from '../shared/gltf-file.js';
import { skyFaces } from '../shared/images.js';
import { checkTriangles, chooseClip, fitOnTable, type Triangles, throwDamaged } from '../shared/loaded-model.js';
import type { Stage } from './stage.js';

const draco = new DRACOLoader().setDecoderPath({ js, wasm });
const loader = new GLTFLoader().setDRACOLoader(draco).setMeshoptDecoder(MeshoptDecoder);

function trianglesOf({ geometry }: Mesh): Triangles {
  const { position } = geometry.attributes;
  return {
    positions: Float32Array.from({ length: 3 * position.count }, (_, i) =>
      position.getComponent(Math.floor(i / 3), i % 3),
    ),
    indices: geometry.index?.array ?? Array.from({ length: position.count }, (_, i) => i),
  };
}

/** Stands the file's model on the table, as a child of `parent`, with its parts and materials, and plays its animation. */
export async function loadModel(
  { scene, onFrame }: Stage,
  file: GltfFile,
  parent: Object3D,
): Promise<LoadedModel<Object3D> & { clips: AnimationClip[] }> {
  const gltf = await loader.parseAsync(file.bytes, '').catch(throwDamaged);
  const root = gltf.scene ?? new Group();
  const model = new Group().add(root);
  const meshes: Mesh[] = [];
  model.traverse((node) => {
    if (node instanceof Mesh && node.geometry.attributes.position) meshes.push(node);
    // The model is rescaled here, so the intensities of the file's lights would be wrong.
    if (node instanceof Light) node.intensity = 0;
  });
  checkTriangles(meshes.map(trianglesOf));
  for (const mesh of meshes) Object.assign(mesh, { castShadow: true, receiveShadow: true, frustumCulled: false });

  const mixer = new AnimationMixer(gltf.scene);
  const clip = chooseClip(gltf.animations);
  if (clip) mixer.clipAction(clip).play();
  mixer.update(0);
  if (clip) onFrame((dt) => mixer.update(dt));

  model.updateMatrixWorld(true);
  const { min, max } = new Box3().setFromObject(model, true);
  const { scale, position } = fitOnTable(min, max);
  model.scale.setScalar(scale);
  model.position.set(...position);
  parent.add(model).updateMatrixWorld(true);
  scene.environment = Object.assign(new CubeTexture(skyFaces()), { colorSpace: SRGBColorSpace, needsUpdate: true });
  scene.environmentIntensity = 0.5;
  return { root, scale, clips: gltf.animations };
}
