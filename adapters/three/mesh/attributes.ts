import type { BufferAttribute, InterleavedBufferAttribute } from 'three';

export type Attribute = BufferAttribute | InterleavedBufferAttribute;

const decoded = new WeakMap<Attribute, { version: number; values: Float32Array }>();

export function versionOf(attribute: Attribute): number {
  return 'data' in attribute ? attribute.data.version : attribute.version;
}

/**
 * An attribute as `width` plain numbers per vertex, or null if its array was freed. An interleaved or quantised
 * attribute is decoded once per upload.
 */
export function readAttribute(attribute: Attribute | undefined, width: 2 | 3 | 4): ArrayLike<number> | null {
  if (!attribute?.array) return null;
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
