/** Draws a mesh in front of the surface that it lies on. */
import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import {
  BENEATH,
  biasOf,
  DEPTH_BIAS,
  type DrawOrder,
  FACTOR_STEP,
  type Hosted,
  pullOf,
  UNITS_STEP,
} from '../../../src/decal/scene/draw-order.js';
import { isBlended } from './sorting.js';

/** A mesh that lies on a surface. */
export interface Overlay extends Mesh {
  /** Null for a mesh that lies on whatever is opaque, beneath other decals. */
  hosted(): Hosted<AbstractMesh> | null;
}

const eye = /* @__PURE__ */ new Vector3();
const pull = /* @__PURE__ */ new Matrix();

/** The material may be the user's, and shared, so only the engine's state is changed. */
export class DepthBias {
  private readonly mesh: Overlay;
  private readonly world = new Matrix();
  private pulled = false;
  /** Whether the engine wrote depth before this draw, if that is to be put back. */
  private wroteDepth: boolean | undefined = undefined;

  constructor(mesh: Overlay) {
    this.mesh = mesh;
    mesh.onBeforeBindObservable.add(() => {
      this.pullForward();
      this.bury();
    });
    mesh.onBeforeDrawObservable.add(() => this.bias());
    mesh.onAfterRenderObservable.add(() => this.putBack());
  }

  private drawOrder(): DrawOrder {
    return this.mesh.hosted()?.drawOrder() ?? BENEATH;
  }

  private bias(): void {
    const { mesh } = this;
    const { material } = mesh;
    const engine = mesh.getEngine();
    const { level } = this.drawOrder();
    const own = material && (material.zOffset !== 0 || material.zOffsetUnits !== 0);
    engine.setZOffset(biasOf(level, own ? material.zOffset : DEPTH_BIAS, FACTOR_STEP));
    engine.setZOffsetUnits(biasOf(level, own ? material.zOffsetUnits : DEPTH_BIAS, UNITS_STEP));
    // Only its depth keeps an opaque decal above what is blended later. The material restores this when it unbinds.
    if (!material?.disableDepthWrite || !mesh.hosted() || this.wroteDepth !== undefined) return;
    if (!material.needAlphaBlendingForMesh(mesh)) engine.setDepthWrite(true);
  }

  /** On a blended host, which is drawn later, an opaque decal still needs its depth. */
  private bury(): void {
    if (!this.drawOrder().buried || isBlended(this.mesh.hosted()?.host ?? null)) return;
    const engine = this.mesh.getEngine();
    this.wroteDepth ??= engine.getDepthWrite();
    engine.setDepthWrite(false);
  }

  /** Brings the world matrix nearer to the camera, along the rays that draw it. */
  private pullForward(): void {
    const { mesh } = this;
    if (this.pulled || !mesh.material?.useLogarithmicDepth) return;
    const scene = mesh.getScene();
    const share = pullOf(this.drawOrder().level, scene.getProjectionMatrix().m[5], mesh.getEngine().getRenderHeight());
    // Not the camera's position, as a mirror draws from another.
    scene.getViewMatrix().invertToRef(pull).getTranslationToRef(eye).scaleInPlace(share);
    Matrix.ScalingToRef(1 - share, 1 - share, 1 - share, pull).setTranslation(eye);
    const world = mesh.getWorldMatrix();
    this.world.copyFrom(world).multiplyToRef(pull, world);
    this.pulled = true;
  }

  private putBack(): void {
    if (this.pulled) this.mesh.getWorldMatrix().copyFrom(this.world);
    if (this.wroteDepth !== undefined) this.mesh.getEngine().setDepthWrite(this.wroteDepth);
    this.pulled = false;
    this.wroteDepth = undefined;
  }
}
