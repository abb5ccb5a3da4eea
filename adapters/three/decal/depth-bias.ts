/** Draws a mesh in front of the surface that it lies on. */
import { type Camera, type Material, Matrix4, type Mesh, NormalBlending, type Object3D, type Scene } from 'three';
import { BASE_BIAS, type Bias, pullForward, raiseBias, Viewpoint } from '../../../src/decal/scene/bias.js';
import { BENEATH, type Hosted } from '../../../src/decal/scene/draw-order.js';
import { isBlended } from './sorting.js';

/** A mesh that lies on a surface. */
export interface Overlay extends Mesh {
  readonly isDecal: true;
  /** Null for a pool, which lies on whatever is opaque, beneath other decals. */
  hosted(): Hosted<Object3D> | null;
}

/** WebGLRenderer tells of logarithmic depth in its capabilities, and WebGPURenderer itself. */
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
 * Shadows, ambient occlusion and outlines draw a mesh with a material of theirs. WebGLRenderer tells the hooks of that
 * one, but WebGPURenderer tells of the mesh's own before it puts the scene's in its place.
 */
function isColourPass({ material: own }: Mesh, scene: Scene, material: Material): boolean {
  if (scene.overrideMaterial && material.allowOverride !== false) return false;
  return Array.isArray(own) ? own.includes(material) : own === material;
}

function writesDepth(hosted: Hosted<Object3D> | null, material: Material): boolean {
  // The decals of a pool would fight with each other. Without their depth, their order decides.
  if (!hosted) return false;
  const { buried } = hosted.drawOrder();
  // An opaque host has written the depth, and effects that read it would find the decal's clear parts.
  if (material.transparent) return material.depthWrite && !buried && isBlended(hosted.host);
  if (buried && !isBlended(hosted.host)) return false;
  // Only its depth keeps an opaque decal above what is blended later.
  return material.depthWrite || material.blending === NormalBlending;
}

const bias: Bias = { factor: 0, units: 0 };
const viewpoint = /* @__PURE__ */ new Viewpoint();

/** The material may be the user's, and shared, so it is changed for the mesh's own draw only. */
export class DepthBias {
  private readonly world = new Matrix4();
  private readonly saved = {
    polygonOffset: false,
    polygonOffsetFactor: 0,
    polygonOffsetUnits: 0,
    depthWrite: true,
    vertexColors: false,
  };
  /** What `saved` is of, during a draw. */
  private changed: Material | null = null;
  /** Of that draw. WebGPURenderer may draw a shadow map or a mirror in the middle of it, with another. */
  private camera: Camera | null = null;

  begin(mesh: Overlay, renderer: Renderer, scene: Scene, camera: Camera, material: Material): void {
    if (this.changed || !isColourPass(mesh, scene, material)) return;
    this.save(mesh, material);
    this.camera = camera;
    const hosted = mesh.hosted();
    const { level } = hosted?.drawOrder() ?? BENEATH;
    bias.factor = material.polygonOffset ? material.polygonOffsetFactor : BASE_BIAS.factor;
    bias.units = material.polygonOffset ? material.polygonOffsetUnits : BASE_BIAS.units;
    raiseBias(bias, level);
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
    viewpoint.rows = logarithmic ? (renderer.getRenderTarget() ?? renderer.domElement).height : null;
    viewpoint.host = (hosted?.host ?? mesh).matrixWorld.elements;
    // Bone matrices give world coordinates, under either renderer.
    viewpoint.roundsInWorld = 'isSkinnedMesh' in mesh || (!!renderer.isWebGPURenderer && !renderer.highPrecision);
    pullForward(mesh.matrixWorld.elements, level, 1, viewpoint);
  }

  end(mesh: Overlay, camera: Camera): void {
    if (!this.changed || camera !== this.camera) return;
    Object.assign(this.changed, this.saved);
    mesh.matrixWorld.copy(this.world);
    this.changed = this.camera = null;
  }

  private save(mesh: Overlay, material: Material): void {
    const { saved } = this;
    saved.polygonOffset = material.polygonOffset;
    saved.polygonOffsetFactor = material.polygonOffsetFactor;
    saved.polygonOffsetUnits = material.polygonOffsetUnits;
    saved.depthWrite = material.depthWrite;
    saved.vertexColors = material.vertexColors;
    this.world.copy(mesh.matrixWorld);
    this.changed = material;
  }
}
