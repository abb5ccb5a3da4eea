/** Reads a user's .glb, and refuses with a reason what the demo cannot use. */

const MAGIC = 0x46546c67;
const HEADER_BYTES = 20;
const LARGEST_BYTES = 1e9;

interface Manifest {
  extensionsRequired?: string[];
  buffers?: { uri?: string }[];
}

function checkManifest(bytes: Uint8Array, length: number): void {
  let manifest: Manifest;
  try {
    manifest = JSON.parse(new TextDecoder().decode(bytes.subarray(HEADER_BYTES, HEADER_BYTES + length)));
  } catch {
    throw new Error('its description of the scene is damaged');
  }
  if (manifest.extensionsRequired?.includes('KHR_draco_mesh_compression')) {
    throw new Error('it is Draco-compressed, and this demo has no Draco decoder');
  }
  const outside = manifest.buffers?.find(({ uri }) => uri !== undefined && !uri.startsWith('data:'));
  if (outside) throw new Error(`it needs another file, ${outside.uri}`);
}

export async function readGlb(file: File, progress: (share: number) => void): Promise<ArrayBuffer> {
  if (file.size === 0) throw new Error('it is empty');
  if (file.size > LARGEST_BYTES) throw new Error('it is larger than 1 GB');
  const header = new DataView(await file.slice(0, HEADER_BYTES).arrayBuffer());
  if (header.byteLength < HEADER_BYTES || header.getUint32(0, true) !== MAGIC)
    throw new Error('it is not a binary glTF (.glb) file');
  if (header.getUint32(4, true) !== 2) throw new Error(`it is glTF version ${header.getUint32(4, true)}, not 2`);
  if (header.getUint32(8, true) > file.size) throw new Error('it is cut short');

  const bytes = new Uint8Array(file.size);
  const reader = file.stream().getReader();
  for (let at = 0; ; ) {
    const { done, value } = await reader.read();
    if (done) break;
    bytes.set(value, at);
    at += value.length;
    progress(at / file.size);
  }
  checkManifest(bytes, header.getUint32(12, true));
  return bytes.buffer;
}
