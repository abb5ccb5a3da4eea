/** Reads a user's glTF file, and refuses with a reason what the demo cannot use. */

export interface GltfFile {
  bytes: ArrayBuffer;
  extension: '.glb' | '.gltf';
  /** Identifies the file by its bytes, whatever its name. */
  hash: string;
}

interface Manifest {
  asset?: { version?: string };
  extensionsRequired?: string[];
  meshes?: unknown[];
  buffers?: { uri?: string }[];
  images?: { uri?: string }[];
}

const MAGIC = 0x46546c67;
const HEADER_BYTES = 20;
const LARGEST_BYTES = 1e9;

/** The extensions that both engines' loaders are set up for. */
const SUPPORTED_EXTENSIONS = [
  /^(KHR_draco_mesh|EXT_meshopt)_compression$/,
  /^(KHR_mesh_quantization|EXT_mesh_gpu_instancing|KHR_lights_punctual)$/,
  /^(KHR_texture_transform|EXT_texture_(webp|avif))$/,
  /^KHR_materials_(anisotropy|clearcoat|emissive_strength|ior|iridescence|sheen|specular|transmission|unlit|volume)$/,
];

function checkManifest(text: Uint8Array): void {
  let manifest: Manifest | null;
  try {
    manifest = JSON.parse(new TextDecoder().decode(text));
  } catch {
    throw new Error('its description of the scene is damaged');
  }
  const version = manifest?.asset?.version;
  if (!manifest || !version) throw new Error('it is not a glTF file');
  if (Number.parseInt(version, 10) !== 2) throw new Error(`it is glTF version ${version}, not 2`);
  const unsupported = manifest.extensionsRequired?.find(
    (name) => !SUPPORTED_EXTENSIONS.some((known) => known.test(name)),
  );
  if (unsupported === 'KHR_texture_basisu')
    throw new Error('its textures are KTX2, for which this demo has no decoder');
  if (unsupported) throw new Error(`it needs the extension ${unsupported}, which this demo does not read`);
  // A loader would fetch these, from wherever they name.
  const external = [manifest.buffers ?? [], manifest.images ?? []].flat().find(({ uri }) => uri && !/^data:/.test(uri));
  if (external) throw new Error(`it needs another file, ${external.uri}`);
  if (!manifest.meshes?.length) throw new Error('it has no triangles');
}

/** The length and the FNV-1a hash. `crypto.subtle` is missing when a phone opens the demo over plain HTTP. */
function hashOf(buffer: ArrayBuffer): string {
  const bytes = new Uint8Array(buffer);
  let hash = 0x811c9dc5;
  for (let i = 0; i < bytes.length; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
  return `${bytes.length}-${(hash >>> 0).toString(16)}`;
}

export async function readGltf(file: File): Promise<GltfFile> {
  if (file.size === 0) throw new Error('it is empty');
  if (file.size > LARGEST_BYTES) throw new Error('it is larger than 1 GB');
  const bytes = await file.arrayBuffer();
  const header = new DataView(bytes);
  if (file.size < 4 || header.getUint32(0, true) !== MAGIC) {
    if (!/^\s*\{/.test(await file.slice(0, 1000).text())) throw new Error('it is not a glTF file');
    checkManifest(new Uint8Array(bytes));
    return { bytes, extension: '.gltf', hash: hashOf(bytes) };
  }
  if (file.size < HEADER_BYTES) throw new Error('it is cut short');
  if (header.getUint32(4, true) !== 2) throw new Error(`it is glTF version ${header.getUint32(4, true)}, not 2`);
  if (header.getUint32(8, true) > file.size) throw new Error('it is cut short');
  checkManifest(new Uint8Array(bytes).subarray(HEADER_BYTES, HEADER_BYTES + header.getUint32(12, true)));
  return { bytes, extension: '.glb', hash: hashOf(bytes) };
}
