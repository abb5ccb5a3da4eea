/** Makes the instanced mesh for one part of a model. */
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
import type { Planting } from '../../../src/scatter/layout.js';
import type { ModelPart } from '../../../src/scatter/models.js';
import { alignInstances } from '../batch/instances.js';

/** The attributes that `makeRigid` replaces or uses up. */
const REPLACED = ['position', 'normal', 'tangent', 'skinIndex', 'skinWeight'];

/** The values of some vertices, in the attribute's own format. */
function gather(attribute: BufferAttribute | InterleavedBufferAttribute, vertices: readonly number[]): BufferAttribute {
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

function isPerInstance(attribute: BufferAttribute | InterleavedBufferAttribute): boolean {
  return 'meshPerAttribute' in ('data' in attribute ? attribute.data : attribute);
}

export function createGeometry({ source: { geometry: source }, rigid }: ModelPart<Mesh>): BufferGeometry {
  const geometry = new BufferGeometry().setIndex(new BufferAttribute(rigid.indices, 1));
  geometry.name = source.name;
  geometry.setAttribute('position', new BufferAttribute(rigid.positions, 3));
  if (rigid.normals) geometry.setAttribute('normal', new BufferAttribute(rigid.normals, 3));
  if (rigid.tangents) geometry.setAttribute('tangent', new BufferAttribute(rigid.tangents, 4));
  for (const [name, attribute] of Object.entries(source.attributes)) {
    if (!REPLACED.includes(name) && !isPerInstance(attribute))
      geometry.setAttribute(name, gather(attribute, rigid.sources));
  }
  for (const span of rigid.spans) {
    for (const { start, count, materialIndex } of source.groups) {
      const from = Math.max(start, span.start);
      const to = Math.min(start + count, span.end);
      if (to > from) geometry.addGroup(from + span.shift, to - from, materialIndex);
    }
  }
  return geometry;
}

/** A mesh that is drawn as `source` is. */
export function createMesh(source: Mesh, geometry: BufferGeometry, matrices: InstancedBufferAttribute): InstancedMesh {
  // The constructor would write an identity to every row first.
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

export function createPart(planting: Planting<Mesh>): InstancedMesh {
  const { source, anchor, batch } = planting;
  const matrices = new InstancedBufferAttribute(new Float32Array((16 * batch.positions.length) / 3), 16);
  const mesh = createMesh(source, createGeometry(planting), matrices);
  mesh.position.fromArray(anchor);
  alignInstances(mesh, batch);
  return mesh;
}
