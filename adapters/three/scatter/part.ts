/** Creates the instanced mesh that draws one mesh of a model. */
import {
  BufferAttribute,
  BufferGeometry,
  Float16BufferAttribute,
  InstancedBufferAttribute,
  InstancedMesh,
  type InterleavedBufferAttribute,
  type Mesh,
  type TypedArray,
} from 'three';
import type { InstancedPart } from '../../../src/scatter/layout.js';
import type { ModelPart } from '../../../src/scatter/models.js';
import { alignInstances } from '../batch/instances.js';

type AnyAttribute = BufferAttribute | InterleavedBufferAttribute;

/** The attributes that are not copied from the source: the static geometry replaces them, or has applied them. */
const REPLACED_ATTRIBUTES = ['position', 'normal', 'tangent', 'skinIndex', 'skinWeight'];

/** Copies the values of `vertices` into a new attribute of the same data type, which is not interleaved. */
function copyAttribute(attribute: AnyAttribute, vertices: readonly number[]): BufferAttribute {
  const { array, itemSize, normalized } = attribute;
  const [stride, offset] = 'data' in attribute ? [attribute.data.stride, attribute.offset] : [itemSize, 0];
  const values = new (array.constructor as new (length: number) => TypedArray)(itemSize * vertices.length);
  for (const [to, vertex] of vertices.entries()) {
    for (let i = 0; i < itemSize; i++) values[itemSize * to + i] = array[stride * vertex + offset + i];
  }
  if ('isFloat16BufferAttribute' in attribute) return new Float16BufferAttribute(values, itemSize, normalized);
  const result = new BufferAttribute(values, itemSize, normalized);
  if ('gpuType' in attribute) result.gpuType = attribute.gpuType;
  return result;
}

function isPerInstance(attribute: AnyAttribute): boolean {
  return 'meshPerAttribute' in ('data' in attribute ? attribute.data : attribute);
}

export function createPartGeometry(part: ModelPart<Mesh>): BufferGeometry {
  const source = part.source.geometry;
  const { positions, normals, tangents, indices, sourceVertices, indexRanges } = part.geometry;
  const geometry = new BufferGeometry().setIndex(new BufferAttribute(indices, 1));
  geometry.name = source.name;
  geometry.setAttribute('position', new BufferAttribute(positions, 3));
  if (normals) geometry.setAttribute('normal', new BufferAttribute(normals, 3));
  if (tangents) geometry.setAttribute('tangent', new BufferAttribute(tangents, 4));
  for (const [name, attribute] of Object.entries(source.attributes)) {
    if (!REPLACED_ATTRIBUTES.includes(name) && !isPerInstance(attribute))
      geometry.setAttribute(name, copyAttribute(attribute, sourceVertices));
  }
  for (const range of indexRanges) {
    for (const { start, count, materialIndex } of source.groups) {
      const from = Math.max(start, range.start);
      const to = Math.min(start + count, range.end);
      if (to > from) geometry.addGroup(from + range.shift, to - from, materialIndex);
    }
  }
  return geometry;
}

/** An instanced mesh with the material and render settings of `source`. */
export function createMeshLike(
  source: Mesh,
  geometry: BufferGeometry,
  matrices: InstancedBufferAttribute,
): InstancedMesh {
  // Given the real count, the constructor would allocate matrices and set each to the identity.
  const mesh = new InstancedMesh(geometry, source.material, 0);
  mesh.instanceMatrix = matrices;
  mesh.count = matrices.count;
  mesh.name = source.name;
  mesh.castShadow = source.castShadow;
  mesh.receiveShadow = source.receiveShadow;
  mesh.customDepthMaterial = source.customDepthMaterial;
  mesh.customDistanceMaterial = source.customDistanceMaterial;
  mesh.renderOrder = source.renderOrder;
  mesh.layers.mask = source.layers.mask;
  return mesh;
}

export function createInstancedPart(part: InstancedPart<Mesh>): InstancedMesh {
  const { source, origin, batch } = part;
  const matrices = new InstancedBufferAttribute(new Float32Array((16 * batch.positions.length) / 3), 16);
  const mesh = createMeshLike(source, createPartGeometry(part), matrices);
  mesh.position.fromArray(origin);
  alignInstances(mesh, batch);
  return mesh;
}
