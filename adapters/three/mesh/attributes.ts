import type { BufferAttribute, BufferGeometry, InterleavedBufferAttribute } from 'three';

type Attribute = BufferAttribute | InterleavedBufferAttribute;

const decoded = new WeakMap<Attribute, { version: number; values: Float32Array }>();

function versionOf(attribute: Attribute): number {
  return 'data' in attribute ? attribute.data.version : attribute.version;
}

/** An attribute as `width` plain numbers per vertex. One that is interleaved or quantised is decoded once per upload. */
export function readAttribute(attribute: Attribute | undefined, width: 2 | 3 | 4): ArrayLike<number> | null {
  if (!attribute) return null;
  const interleaved = 'data' in attribute;
  const plain = !interleaved && !attribute.normalized && !('isFloat16BufferAttribute' in attribute);
  if (plain && attribute.itemSize === width) return attribute.array;
  const version = versionOf(attribute);
  let entry = decoded.get(attribute);
  if (entry?.version !== version) {
    const values = new Float32Array(width * attribute.count);
    for (let i = 0; i < attribute.count; i++) {
      values[width * i] = attribute.getX(i);
      values[width * i + 1] = attribute.getY(i);
      if (width > 2 && attribute.itemSize > 2) values[width * i + 2] = attribute.getZ(i);
      if (width > 3) values[width * i + 3] = attribute.getW(i);
    }
    entry = { version, values };
    decoded.set(attribute, entry);
  }
  return entry.values;
}

interface Revision {
  readonly position: Attribute;
  readonly positions: ArrayLike<number>;
  readonly positionVersion: number;
  readonly indices: ArrayLike<number> | undefined;
  readonly indexVersion: number | undefined;
  readonly index: BufferAttribute | null;
}

const revisions = new WeakMap<BufferGeometry, Revision>();

/** `MeshData.revision`: it changes whenever three would upload positions or indices again. */
export function revisionOf(geometry: BufferGeometry): object | null {
  const { index } = geometry;
  const { position } = geometry.attributes;
  if (!position) return null;
  const known = revisions.get(geometry);
  if (
    known?.position === position &&
    known.positions === position.array &&
    known.positionVersion === versionOf(position) &&
    known.index === index &&
    known.indices === index?.array &&
    known.indexVersion === index?.version
  ) {
    return known;
  }
  const revision = {
    position,
    positions: position.array,
    positionVersion: versionOf(position),
    index,
    indices: index?.array,
    indexVersion: index?.version,
  };
  revisions.set(geometry, revision);
  return revision;
}
