/** Draws a mesh in front of the surface that it lies on. */
import { type Camera, type Material, Matrix4, type Mesh, NormalBlending, type Object3D, Vector3 } from 'three';
import {
  BENEATH,
  biasOf,
  DEPTH_BIAS,
  FACTOR_STEP,
  type Hosted,
  pullOf,
  UNITS_STEP,
} from '../../../src/decal/scene/draw-order.js';
import { isBlended } from './sorting.js';

/** WebGLRenderer tells of logarithmic depth in its capabilities, and WebGPURenderer itself. */
export interface Renderer {
  domElement: { height: number };
  getRenderTarget(): { height: number } | null;
  logarithmicDepthBuffer?: boolean;
  capabilities?: { logarithmicDepthBuffer?: boolean };
}

const eye = /* @__PURE__ */ new Vector3();
const pull = /* @__PURE__ */ new Matrix4();

/** Brings a world matrix nearer to the camera, along the rays that draw it. */
function pullTowards(world: Matrix4, { matrixWorld, projectionMatrix }: Camera, level: number, rows: number): void {
  const { elements } = projectionMatrix;
  const share = pullOf(level, elements[5], rows);
  if (elements[11] === 0) {
    // For parallel rays depth stays linear, and rounds in steps of the whole range.
    const step = share + ((level + 2) * 2 ** -19) / Math.abs(elements[10]);
    pull.makeTranslation(eye.setFromMatrixColumn(matrixWorld, 2).setLength(step));
  } else {
    eye.setFromMatrixPosition(matrixWorld).multiplyScalar(share);
    pull.makeScale(1 - share, 1 - share, 1 - share).setPosition(eye);
  }
  world.premultiply(pull);
}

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

  begin(mesh: Mesh, hosted: Hosted<Object3D> | null, renderer: Renderer, camera: Camera, material: Material): void {
    if (this.changed) return;
    const { saved } = this;
    const { level, buried } = hosted?.drawOrder() ?? BENEATH;
    this.changed = material;
    saved.polygonOffset = material.polygonOffset;
    saved.polygonOffsetFactor = material.polygonOffsetFactor;
    saved.polygonOffsetUnits = material.polygonOffsetUnits;
    saved.depthWrite = material.depthWrite;
    saved.vertexColors = material.vertexColors;
    material.polygonOffset = true;
    material.polygonOffsetFactor = biasOf(
      level,
      saved.polygonOffset ? saved.polygonOffsetFactor : DEPTH_BIAS,
      FACTOR_STEP,
    );
    material.polygonOffsetUnits = biasOf(
      level,
      saved.polygonOffset ? saved.polygonOffsetUnits : DEPTH_BIAS,
      UNITS_STEP,
    );
    if (material === mesh.material && hosted) {
      // Only its depth keeps an opaque decal above what is blended later.
      if (!material.transparent && material.blending === NormalBlending) material.depthWrite = true;
      if (buried && (material.transparent || !isBlended(hosted.host))) material.depthWrite = false;
      // A hand-written shader may declare the attribute itself.
      if (mesh.geometry.hasAttribute('color') && !('isShaderMaterial' in material)) material.vertexColors = true;
    }
    this.world.copy(mesh.matrixWorld);
    if (renderer.logarithmicDepthBuffer ?? renderer.capabilities?.logarithmicDepthBuffer) {
      pullTowards(mesh.matrixWorld, camera, level, (renderer.getRenderTarget() ?? renderer.domElement).height);
    }
  }

  end(mesh: Mesh): void {
    if (!this.changed) return;
    Object.assign(this.changed, this.saved);
    mesh.matrixWorld.copy(this.world);
    this.changed = null;
  }
}
