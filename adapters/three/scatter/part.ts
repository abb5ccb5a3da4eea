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
import type { RigidGeometry } from '../../../src/scatter/rigid.js';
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

function createGeometry(source: BufferGeometry, rigid: RigidGeometry): BufferGeometry {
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

export function createPart({ source, rigid, anchor, batch }: Planting<Mesh>): InstancedMesh {
  const mesh = new InstancedMesh(createGeometry(source.geometry, rigid), source.material, 0);
  // The constructor would write an identity to every row first.
  mesh.instanceMatrix = new InstancedBufferAttribute(new Float32Array((16 * batch.positions.length) / 3), 16);
  mesh.name = source.name;
  mesh.castShadow = source.castShadow;
  mesh.receiveShadow = source.receiveShadow;
  mesh.customDepthMaterial = source.customDepthMaterial;
  mesh.customDistanceMaterial = source.customDistanceMaterial;
  mesh.renderOrder = source.renderOrder;
  mesh.layers.mask = source.layers.mask;
  mesh.position.fromArray(anchor);
  mesh.updateMatrixWorld();
  alignInstances(mesh, batch);
  return mesh;
}
