/** Makes one shape of a .glb, for either engine. It is loaded only when a file is dropped. */
import { sampleSurface } from 'shortest-arc';
import { BufferAttribute, BufferGeometry, InstancedMesh, Matrix4, Mesh, MeshBasicMaterial, Vector3 } from 'three';
import { MeshoptDecoder } from 'three/addons/libs/meshopt_decoder.module.js';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';
import { fit, type Shape } from './shapes.js';

/** The triangles of `mesh` as posed, under `matrix`. */
function bake(mesh: Mesh, matrix: Matrix4): BufferGeometry {
  const { attributes, index } = mesh.geometry;
  const { count } = attributes.position;
  const [position, normal] = [0, 1].map(() => new BufferAttribute(new Float32Array(3 * count), 3));
  const v = new Vector3();
  for (let i = 0; i < count; i++) {
    mesh.getVertexPosition(i, v).toArray(position.array, 3 * i);
    if (attributes.normal) v.fromBufferAttribute(attributes.normal, i).toArray(normal.array, 3 * i);
  }
  const corners = index ? Uint32Array.from(index.array) : new Uint32Array(count).map((_, i) => i);
  if (corners.some((corner) => corner >= count)) throw new Error('a triangle names a vertex that does not exist');
  const geometry = new BufferGeometry().setAttribute('position', position).setAttribute('normal', normal);
  geometry.setIndex(new BufferAttribute(corners.subarray(0, corners.length - (corners.length % 3)), 1));
  if (!attributes.normal || attributes.skinIndex || mesh.morphTargetInfluences?.some(Boolean))
    geometry.computeVertexNormals();
  if (matrix.determinant() < 0) geometry.index?.array.reverse();
  return geometry.applyMatrix4(matrix);
}

export async function toShape(glb: ArrayBuffer): Promise<Shape> {
  const loader = new GLTFLoader().setMeshoptDecoder(MeshoptDecoder);
  // Only the surface is wanted, so no texture is decoded or fetched.
  loader.register(() => ({ name: 'no-materials', loadMaterial: () => Promise.resolve(new MeshBasicMaterial()) }));
  const { scene } = await loader.parseAsync(glb, '').catch((error: Error) => {
    throw new Error(`its data is damaged (${error.message})`);
  });
  const parts: BufferGeometry[] = [];
  scene?.updateMatrixWorld(true);
  scene?.traverse((node) => {
    if (node instanceof InstancedMesh) {
      for (let i = 0; i < node.count; i++)
        parts.push(bake(node, node.getMatrixAt(i, new Matrix4()).premultiply(node.matrixWorld)));
    } else if (node instanceof Mesh && node.geometry.attributes.position) {
      parts.push(bake(node, node.matrixWorld));
    }
  });
  if (parts.length === 0) throw new Error('it has no triangles');
  const { attributes, index } = mergeGeometries(parts);
  const positions = attributes.position.array as Float32Array;
  if (!positions.every(Number.isFinite)) throw new Error('some of its vertices are not numbers');
  const shape = fit({
    positions,
    normals: attributes.normal.array as Float32Array,
    indices: Uint32Array.from(index?.array ?? []),
  });
  try {
    sampleSurface(shape, 1);
  } catch {
    throw new Error('its triangles have no area');
  }
  return shape;
}
