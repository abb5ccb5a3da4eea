/**
 * Public glTF models that are too large for the repository. Tests that need one run when $SAMPLE_MODELS names a folder
 * that holds it; docs/contributing.md says where each comes from.
 */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import draco3d from 'draco3d';
import { BufferAttribute, BufferGeometry } from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';

const pathOf = (name) => join(process.env.SAMPLE_MODELS, name);

export const hasModel = (name) => !!process.env.SAMPLE_MODELS && existsSync(pathOf(name));

/** Stands in for three's `DRACOLoader`, which needs a browser's workers. */
async function createDracoLoader() {
  const draco = await draco3d.createDecoderModule({});
  function decodeDracoFile(bytes, done, attributeIds) {
    const [decoder, mesh, geometry] = [new draco.Decoder(), new draco.Mesh(), new BufferGeometry()];
    decoder.DecodeArrayToMesh(new Int8Array(bytes), bytes.byteLength, mesh);
    for (const [name, id] of Object.entries(attributeIds)) {
      const [attribute, values] = [decoder.GetAttributeByUniqueId(mesh, id), new draco.DracoFloat32Array()];
      decoder.GetAttributeFloatForAllPoints(mesh, attribute, values);
      const array = Float32Array.from({ length: values.size() }, (_, i) => values.GetValue(i));
      geometry.setAttribute(name, new BufferAttribute(array, attribute.num_components()));
    }
    const face = new draco.DracoInt32Array();
    const indices = Array.from({ length: mesh.num_faces() }, (_, i) => {
      decoder.GetFaceFromMesh(mesh, i, face);
      return [0, 1, 2].map((corner) => face.GetValue(corner));
    });
    done(geometry.setIndex(indices.flat()));
  }
  return { preload() {}, decodeDracoFile };
}

/** The model as three's loader gives it, without its textures. */
export async function loadGltf(name) {
  const loader = new GLTFLoader().setDRACOLoader(await createDracoLoader());
  loader.register(() => ({ name: 'EXT_texture_webp', loadTexture: async () => null }));
  const gltf = await loader.parseAsync(Uint8Array.from(readFileSync(pathOf(name))).buffer, '');
  gltf.scene.updateMatrixWorld(true);
  return gltf;
}

/** The model's meshes as three's geometries, each in the model's space. */
export async function loadGeometries(name) {
  const geometries = [];
  (await loadGltf(name)).scene.traverse(({ isMesh, geometry, matrixWorld }) => {
    if (isMesh) geometries.push(geometry.clone().applyMatrix4(matrixWorld));
  });
  return geometries;
}
