import type { BufferAttribute, InterleavedBufferAttribute } from 'three';

type Attribute = BufferAttribute | InterleavedBufferAttribute;

const decoded = new WeakMap<Attribute, { version: number; values: Float32Array }>();

/** An attribute as `width` plain numbers per vertex. One that is interleaved or quantised is decoded once per upload. */
export function readAttribute(attribute: Attribute | undefined, width: 3 | 4): ArrayLike<number> | null {
  if (!attribute) return null;
  const interleaved = 'data' in attribute;
  const plain = !interleaved && !attribute.normalized && !('isFloat16BufferAttribute' in attribute);
  if (plain && attribute.itemSize === width) return attribute.array;
  const { version } = interleaved ? attribute.data : attribute;
  let entry = decoded.get(attribute);
  if (entry?.version !== version) {
    const values = new Float32Array(width * attribute.count);
    for (let i = 0; i < attribute.count; i++) {
      values[width * i] = attribute.getX(i);
      values[width * i + 1] = attribute.getY(i);
      if (attribute.itemSize > 2) values[width * i + 2] = attribute.getZ(i);
      if (width > 3) values[width * i + 3] = attribute.getW(i);
    }
    entry = { version, values };
    decoded.set(attribute, entry);
  }
  return entry.values;
}
