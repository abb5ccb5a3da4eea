/** Draws a mesh in front of the surface that it lies on, and in its turn among the decals there. */
import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import {
  BENEATH,
  biasOf,
  DEPTH_BIAS,
  type DrawOrder,
  FACTOR_STEP,
  pullOf,
  rankOf,
  UNITS_STEP,
} from '../../../src/decal/scene/draw-order.js';
import { defineAccessor } from '../../../src/decal/scene/watch.js';
import { sourceOf } from '../mesh/mesh-data.js';
import { isBlended } from './sorting.js';

/** What a mesh lies on, and where it stands there. */
export interface Hosted {
  readonly host: AbstractMesh | null;
  drawOrder(): DrawOrder;
}

const NO_HOST: Hosted = { host: null, drawOrder: () => BENEATH };

const eye = /* @__PURE__ */ new Vector3();
const pull = /* @__PURE__ */ new Matrix();

/**
 * A mesh's constructor makes one, so that its copies have theirs. The material may be the user's, and shared, so only the
 * engine's state is changed. An `alphaIndex` that the user sets works as on any mesh.
 */
export class DepthBias {
  /** The `alphaIndex` that the user set. */
  ownIndex: number | undefined = undefined;
  private readonly mesh: Mesh;
  private readonly seat: Hosted;
  private readonly world = new Matrix();
  private pulled = false;
  /** Whether the engine wrote depth before this draw, if that is to be put back. */
  private wroteDepth: boolean | undefined = undefined;

  /** Without a `seat` the mesh lies on whatever is opaque, beneath other decals. */
  constructor(mesh: Mesh, seat: Hosted = NO_HOST) {
    this.mesh = mesh;
    this.seat = seat;
    defineAccessor(
      mesh,
      'alphaIndex',
      () => this.ownIndex ?? this.index(),
      (value) => {
        this.ownIndex = value;
      },
    );
    mesh.onBeforeBindObservable.add(() => {
      this.pullForward();
      this.bury();
    });
    mesh.onBeforeDrawObservable.add(() => this.bias());
    mesh.onAfterRenderObservable.add(() => this.putBack());
  }

  private index(): number {
    const { host } = this.seat;
    // With its host, where its sorting point puts it just after.
    if (isBlended(host)) return sourceOf(host).alphaIndex;
    // An opaque host hides all that is behind the decal, so whatever else blends there is in front of it.
    return rankOf(this.seat.drawOrder()) - 0.5;
  }

  private bias(): void {
    const { mesh } = this;
    const { material } = mesh;
    const engine = mesh.getEngine();
    const { level } = this.seat.drawOrder();
    const own = material && (material.zOffset !== 0 || material.zOffsetUnits !== 0);
    engine.setZOffset(biasOf(level, own ? material.zOffset : DEPTH_BIAS, FACTOR_STEP));
    engine.setZOffsetUnits(biasOf(level, own ? material.zOffsetUnits : DEPTH_BIAS, UNITS_STEP));
    // Only its depth keeps an opaque decal above what is blended later. The material restores this when it unbinds.
    if (!material?.disableDepthWrite || this.seat === NO_HOST || this.wroteDepth !== undefined) return;
    if (!material.needAlphaBlendingForMesh(mesh)) engine.setDepthWrite(true);
  }

  /** On a blended host, which is drawn later, an opaque decal still needs its depth. */
  private bury(): void {
    if (!this.seat.drawOrder().buried || isBlended(this.seat.host)) return;
    const engine = this.mesh.getEngine();
    this.wroteDepth ??= engine.getDepthWrite();
    engine.setDepthWrite(false);
  }

  /** Brings the world matrix nearer to the camera, along the rays that draw it. */
  private pullForward(): void {
    const { mesh } = this;
    if (this.pulled || !mesh.material?.useLogarithmicDepth) return;
    const scene = mesh.getScene();
    const share = pullOf(
      this.seat.drawOrder().level,
      scene.getProjectionMatrix().m[5],
      mesh.getEngine().getRenderHeight(),
    );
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
