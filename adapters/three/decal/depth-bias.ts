/** Prevents z-fighting by drawing a decal slightly in front of its host, the mesh that it lies on. */
import { type Camera, type Material, Matrix4, type Mesh, NormalBlending, type Object3D, type Scene } from 'three';
import { BASE_OFFSET, type PolygonOffset, pullForward, stackOffset, Viewpoint } from '../../../src/decal/scene/bias.js';
import { POOL_ORDER, type Stacked } from '../../../src/decal/scene/draw-order.js';
import { isBlended } from './sorting.js';

/** A mesh that lies on a surface. */
export interface Overlay extends Mesh {
  readonly isDecal: true;
  /** The piece's host and draw order. Null for a pool, which is drawn over opaque meshes and under other decals. */
  hosted(): Stacked<Object3D> | null;
}

/** What is read from either renderer. WebGLRenderer has `logarithmicDepthBuffer` in its `capabilities`. */
interface Renderer {
  domElement: { height: number };
  getRenderTarget(): { height: number } | null;
  isWebGPURenderer?: boolean;
  /** Without it, WebGPURenderer multiplies the view and world matrices in float32. */
  highPrecision?: boolean;
  logarithmicDepthBuffer?: boolean;
  capabilities?: { logarithmicDepthBuffer?: boolean };
}

/**
 * Whether the mesh is drawn with its own material, unlike in shadow, ambient occlusion and outline passes.
 * WebGLRenderer passes the override material to the render hooks, but WebGPURenderer passes the mesh's own.
 */
function isColourPass({ material: own }: Mesh, scene: Scene, material: Material): boolean {
  if (scene.overrideMaterial && material.allowOverride !== false) return false;
  return Array.isArray(own) ? own.includes(material) : own === material;
}

function writesDepth(hosted: Stacked<Object3D> | null, material: Material): boolean {
  // A pool's decals would z-fight with each other. Without depth writes, their draw order decides which is on top.
  if (!hosted) return false;
  const { buried } = hosted.drawOrder();
  // An opaque host has already written depth, and post-processing would see the decal's transparent parts.
  if (material.transparent) return material.depthWrite && !buried && isBlended(hosted.host);
  if (buried && !isBlended(hosted.host)) return false;
  // An opaque decal must write depth, or blended meshes behind it would be drawn over it.
  return material.depthWrite || material.blending === NormalBlending;
}

const bias: PolygonOffset = { factor: 0, units: 0 };
const viewpoint = /* @__PURE__ */ new Viewpoint();

/** Applies the depth bias for one draw and then undoes it, because other meshes may use the same material. */
export class DepthBias {
  private readonly world = new Matrix4();
  private readonly saved = {
    polygonOffset: false,
    polygonOffsetFactor: 0,
    polygonOffsetUnits: 0,
    depthWrite: true,
    vertexColors: false,
  };
  /** During a draw, the material whose original values are in `saved`. */
  private changed: Material | null = null;
  /** The camera of that draw. WebGPURenderer may nest a shadow or mirror pass in it, with another camera. */
  private camera: Camera | null = null;

  begin(mesh: Overlay, renderer: Renderer, scene: Scene, camera: Camera, material: Material): void {
    if (this.changed || !isColourPass(mesh, scene, material)) return;
    const { saved } = this;
    saved.polygonOffset = material.polygonOffset;
    saved.polygonOffsetFactor = material.polygonOffsetFactor;
    saved.polygonOffsetUnits = material.polygonOffsetUnits;
    saved.depthWrite = material.depthWrite;
    saved.vertexColors = material.vertexColors;
    this.world.copy(mesh.matrixWorld);
    this.changed = material;
    this.camera = camera;
    const hosted = mesh.hosted();
    const { stackIndex } = hosted?.drawOrder() ?? POOL_ORDER;
    bias.factor = material.polygonOffset ? material.polygonOffsetFactor : BASE_OFFSET.factor;
    bias.units = material.polygonOffset ? material.polygonOffsetUnits : BASE_OFFSET.units;
    stackOffset(bias, stackIndex);
    material.polygonOffset = true;
    material.polygonOffsetFactor = bias.factor;
    material.polygonOffsetUnits = bias.units;
    material.depthWrite = writesDepth(hosted, material);
    // A hand-written shader may declare the attribute itself.
    if (mesh.geometry.hasAttribute('color') && !('isShaderMaterial' in material)) material.vertexColors = true;
    // A shader that writes its own depth ignores a polygon offset.
    const logarithmic = renderer.logarithmicDepthBuffer ?? renderer.capabilities?.logarithmicDepthBuffer;
    viewpoint.camera = camera.matrixWorld.elements;
    viewpoint.projection = camera.projectionMatrix.elements;
    viewpoint.viewportHeight = logarithmic ? (renderer.getRenderTarget() ?? renderer.domElement).height : null;
    viewpoint.host = (hosted?.host ?? mesh).matrixWorld.elements;
    // Skinning computes world coordinates in float32 under either renderer.
    viewpoint.roundsInWorld = 'isSkinnedMesh' in mesh || (!!renderer.isWebGPURenderer && !renderer.highPrecision);
    pullForward(mesh.matrixWorld.elements, stackIndex, 1, viewpoint);
  }

  end(mesh: Overlay, camera: Camera): void {
    if (!this.changed || camera !== this.camera) return;
    Object.assign(this.changed, this.saved);
    mesh.matrixWorld.copy(this.world);
    this.changed = this.camera = null;
  }
}
