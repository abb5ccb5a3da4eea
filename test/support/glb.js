import draco3d from 'draco3d';
import { MeshoptEncoder } from 'meshoptimizer';

const bytesOf = (array) => Buffer.from(array.buffer, array.byteOffset, array.byteLength);
const padded = (bytes, fill) => Buffer.concat([bytes, Buffer.alloc(-bytes.length & 3, fill)]);

/** Collects typed arrays into one buffer, and describes them in a manifest. */
class Builder {
  manifest = { asset: { version: '2.0' }, scenes: [{ nodes: [0] }], accessors: [], bufferViews: [], buffers: [] };
  data = Buffer.alloc(0);

  addView(array) {
    const view = { buffer: 0, byteOffset: this.data.length, byteLength: array.byteLength };
    this.data = padded(Buffer.concat([this.data, bytesOf(array)]), 0);
    this.manifest.buffers[0] = { byteLength: this.data.length };
    return this.manifest.bufferViews.push(view) - 1;
  }

  addAccessor(array, type, more) {
    const componentType = { Uint8Array: 5121, Uint32Array: 5125, Float32Array: 5126 }[array.constructor.name];
    const count = array.length / { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4 }[type];
    return this.manifest.accessors.push({ bufferView: this.addView(array), componentType, count, type, ...more }) - 1;
  }

  /** The shape must lie within the cube from −1 to 1. */
  addPrimitive({ positions, indices }) {
    const POSITION = this.addAccessor(Float32Array.from(positions), 'VEC3', { min: [-1, -1, -1], max: [1, 1, 1] });
    return { attributes: { POSITION }, indices: this.addAccessor(Uint32Array.from(indices), 'SCALAR') };
  }

  require(extension) {
    Object.assign(this.manifest, { extensionsUsed: [extension], extensionsRequired: [extension] });
  }

  toGlb() {
    const json = padded(Buffer.from(JSON.stringify(this.manifest)), ' ');
    const words = (...values) => bytesOf(Uint32Array.from(values));
    const header = [Buffer.from('glTF'), words(2, 28 + json.length + this.data.length)];
    const chunk = (type, bytes) => [words(bytes.length), Buffer.from(type), bytes];
    return Buffer.concat([...header, ...chunk('JSON', json), ...chunk('BIN\0', this.data)]);
  }

  toGltf() {
    this.manifest.buffers[0].uri = `data:application/octet-stream;base64,${this.data.toString('base64')}`;
    return Buffer.from(JSON.stringify(this.manifest));
  }
}

const GREEN = { pbrMetallicRoughness: { baseColorFactor: [0, 0.6, 0, 1], metallicFactor: 0 } };

/** One green mesh, large and mirrored. */
function oneMesh(shape) {
  const file = new Builder();
  Object.assign(file.manifest, {
    nodes: [{ mesh: 0, scale: [-40, 40, 40] }],
    meshes: [{ primitives: [{ ...file.addPrimitive(shape), material: 0 }] }],
    materials: [GREEN],
  });
  return file;
}

/** A .glb of one green mesh. `change` may edit its manifest. */
export function glb(shape, change = () => {}) {
  const file = oneMesh(shape);
  change(file.manifest);
  return file.toGlb();
}

/** The same as text, with its data inside. */
export const gltf = (shape) => oneMesh(shape).toGltf();

export async function dracoGlb(shape) {
  const draco = await draco3d.createEncoderModule({});
  const [builder, mesh, out] = [new draco.MeshBuilder(), new draco.Mesh(), new draco.DracoInt8Array()];
  builder.AddFacesToMesh(mesh, shape.indices.length / 3, Uint32Array.from(shape.indices));
  const positions = Float32Array.from(shape.positions);
  const POSITION = builder.AddFloatAttributeToMesh(mesh, draco.POSITION, positions.length / 3, 3, positions);
  const length = new draco.Encoder().EncodeMeshToDracoBuffer(mesh, out);

  const file = oneMesh(shape);
  for (const accessor of file.manifest.accessors) delete accessor.bufferView;
  const bufferView = file.addView(Int8Array.from({ length }, (_, i) => out.GetValue(i)));
  file.manifest.meshes[0].primitives[0].extensions = {
    KHR_draco_mesh_compression: { bufferView, attributes: { POSITION } },
  };
  file.require('KHR_draco_mesh_compression');
  return file.toGlb();
}

export async function meshoptGlb(shape) {
  await MeshoptEncoder.ready;
  const file = oneMesh(shape);
  const { bufferViews, buffers } = file.manifest;
  buffers[1] = { byteLength: file.data.length, extensions: { EXT_meshopt_compression: { fallback: true } } };
  for (const [i, byteStride, mode] of [
    [0, 12, 'ATTRIBUTES'],
    [1, 4, 'TRIANGLES'],
  ]) {
    const view = bufferViews[i];
    const count = view.byteLength / byteStride;
    const plain = Uint8Array.from(file.data.subarray(view.byteOffset, view.byteOffset + view.byteLength));
    file.addView(MeshoptEncoder.encodeGltfBuffer(plain, count, byteStride, mode));
    Object.assign(view, {
      buffer: 1,
      extensions: { EXT_meshopt_compression: { ...bufferViews.pop(), count, byteStride, mode } },
    });
  }
  file.require('EXT_meshopt_compression');
  return file.toGlb();
}

/** Two copies of `shape`. A green one is skinned to a bone that sways, and a blue one with a texture stands still. */
export function animatedGlb(shape, bluePng) {
  const file = new Builder();
  const perVertex = (Type, ...values) =>
    Type.from(
      Array(shape.positions.length / 3)
        .fill(values)
        .flat(),
    );
  const [skinned, textured] = [0, 1].map((material) => ({ ...file.addPrimitive(shape), material }));
  skinned.attributes.JOINTS_0 = file.addAccessor(perVertex(Uint8Array, 0, 0, 0, 0), 'VEC4');
  skinned.attributes.WEIGHTS_0 = file.addAccessor(perVertex(Float32Array, 1, 0, 0, 0), 'VEC4');
  textured.attributes.TEXCOORD_0 = file.addAccessor(perVertex(Float32Array, 0.5, 0.5), 'VEC2');
  const input = file.addAccessor(Float32Array.of(0, 1, 2), 'SCALAR', { min: [0], max: [2] });
  const output = file.addAccessor(Float32Array.of(0, 0, 0, 0, 0.6, 0, 0, 0, 0), 'VEC3');
  Object.assign(file.manifest, {
    scenes: [{ nodes: [0, 1, 2] }],
    nodes: [
      { mesh: 0, skin: 0 },
      { name: 'bone' },
      { mesh: 1, translation: [1.2, -0.6, -0.8], scale: [0.4, 0.4, 0.4] },
    ],
    skins: [{ joints: [1] }],
    meshes: [{ primitives: [skinned] }, { primitives: [textured] }],
    materials: [GREEN, { pbrMetallicRoughness: { baseColorTexture: { index: 0 }, metallicFactor: 0 } }],
    textures: [{ source: 0 }],
    images: [{ bufferView: file.addView(bluePng), mimeType: 'image/png' }],
    animations: [
      { samplers: [{ input, output }], channels: [{ sampler: 0, target: { node: 1, path: 'translation' } }] },
    ],
  });
  return file.toGlb();
}
