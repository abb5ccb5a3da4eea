/** Prevents z-fighting by drawing a decal slightly in front of its host, the mesh that it lies on. */
import { Constants } from '@babylonjs/core/Engines/constants.js';
import type { Material } from '@babylonjs/core/Materials/material.js';
import { Matrix } from '@babylonjs/core/Maths/math.vector.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type {} from '@babylonjs/core/Rendering/depthPeelingSceneComponent.js';
import { BASE_OFFSET, type PolygonOffset, pullForward, stackOffset, Viewpoint } from '../../../src/decal/scene/bias.js';
import { POOL_ORDER, type Stacked } from '../../../src/decal/scene/draw-order.js';
import { unproxy } from '../../../src/unproxy.js';
import type { DrawCache } from './draw-cache.js';
import { isBlended } from './sorting.js';

/** The mesh of a decal on one host, or of a `DecalPool`. The underscores keep Babylon from copying fields to a clone. */
export interface Overlay extends Mesh {
  readonly _depthBias: DepthBias;
  readonly _drawCache: DrawCache;
  /** The decal's host and draw order. Null for a pool, which is drawn over opaque meshes and under other decals. */
  hosted(): Stacked<AbstractMesh> | null;
}

const stackIndexOf = (mesh: Overlay): number => (mesh.hosted()?.drawOrder() ?? POOL_ORDER).stackIndex;

function readBias(bias: PolygonOffset, mesh: Overlay, { zOffset, zOffsetUnits }: Material): void {
  const materialHasOffset = zOffset !== 0 || zOffsetUnits !== 0;
  bias.factor = materialHasOffset ? zOffset : BASE_OFFSET.factor;
  bias.units = materialHasOffset ? zOffsetUnits : BASE_OFFSET.units;
  stackOffset(bias, stackIndexOf(mesh));
}

function setBias(mesh: Mesh, factor: number, units: number): void {
  mesh.getEngine().setZOffset(factor);
  mesh.getEngine().setZOffsetUnits(units);
}

const bias: PolygonOffset = { factor: 0, units: 0 };
const camera = /* @__PURE__ */ new Matrix();
const viewpoint = /* @__PURE__ */ new Viewpoint();
/** A pool is drawn under other decals, so in these scenes a decal's bias has to clear the pool's too. */
export const scenesWithPools = /* @__PURE__ */ new WeakSet<object>();

/** Moves `world` toward the camera, or away if `sign` is −1. For peeled or log depth, this replaces polygon offset. */
function pull(world: Matrix, mesh: Overlay, sign: number, depth: 'ordinary' | 'peeled' | 'logarithmic'): void {
  const scene = mesh.getScene();
  const engine = mesh.getEngine();
  // Fast snapshot rendering replays the recorded matrix, which would be wrong once the camera moves.
  const replayed = engine.snapshotRendering && engine.snapshotRenderingMode === Constants.SNAPSHOTRENDERING_FAST;
  if (replayed && depth === 'ordinary') return;
  // Use the scene's view matrix, because a mirror renders from another viewpoint than the camera's.
  viewpoint.camera = scene.getViewMatrix().invertToRef(camera).m;
  viewpoint.projection = scene.getProjectionMatrix().m;
  viewpoint.rightHanded = scene.useRightHandedSystem;
  viewpoint.viewportHeight = depth === 'ordinary' ? null : engine.getRenderHeight();
  viewpoint.host = ((mesh.hosted() && mesh.parent) ?? mesh).getWorldMatrix().m;
  viewpoint.roundsInWorld = !scene.floatingOriginMode;
  viewpoint.projectsFromWorld = depth !== 'logarithmic';
  viewpoint.hasPool = scenesWithPools.has(unproxy(scene));
  pullForward(world.asArray(), stackIndexOf(mesh), sign, viewpoint);
  world.markAsUpdated();
}

/**
 * Applies the depth bias to the engine's state, because other meshes may use the same material. `onBeforeDraw` fires in
 * every pass, but `onBeforeBind` and `onAfterRender` fire only around the colour pass.
 */
export class DepthBias {
  /** Set this to true during a draw that should write depth but no colour. */
  depthOnly = false;
  private readonly mesh: Overlay;
  /** What the colour pass sets on the engine. `saved` holds the values to restore afterwards. */
  private readonly state = { factor: 0, units: 0, depthWrite: false, stencilWrite: false };
  private readonly saved = { factor: 0, units: 0, depthWrite: true, colourWrite: true, stencilMask: 0, stencilRef: 0 };
  private readonly world = new Matrix();
  private drawing = false;
  /** Whether the last draw was given a stencil value of its own, as a highlight layer gives its meshes. */
  private ownStencil = false;

  constructor(mesh: Overlay) {
    this.mesh = mesh;
    mesh.onBeforeBindObservable.add(() => this.begin());
    mesh.onBeforeDrawObservable.add(() => (this.drawing ? this.apply() : this.biasOtherPass()));
    mesh.onAfterRenderObservable.add(() => this.end());
  }

  private begin(): void {
    const { mesh, state, saved } = this;
    const material = mesh.subMeshes[0]?.getMaterial();
    if (this.drawing || !material) return;
    const engine = mesh.getEngine();
    this.drawing = true;
    saved.factor = engine.getZOffset();
    saved.units = engine.getZOffsetUnits();
    saved.depthWrite = engine.getDepthWrite();
    saved.colourWrite = engine.getColorWrite();
    saved.stencilMask = engine.stencilState.stencilMask;
    saved.stencilRef = engine.stencilState.stencilFuncRef;

    // Depth peeling needs the same depth in each pass, and only its first has a depth test. So no decal gets a polygon
    // offset, and `pull` moves it toward the camera instead. Opaque decals are moved too, to keep the stacking order.
    const peeled = mesh.getScene().useOrderIndependentTransparency;
    if (peeled) bias.factor = bias.units = 0;
    else readBias(bias, mesh, material);
    const depthWrite = this.writesDepth(material);
    // A blended decal writes no stencil, or a highlight layer would glow over the host where the decal is transparent.
    const stencilWrite = this.ownStencil || !material.needAlphaBlendingForMesh(mesh);
    const sameBias = bias.factor === state.factor && bias.units === state.units;
    if (!sameBias || depthWrite !== state.depthWrite || stencilWrite !== state.stencilWrite) {
      Object.assign(state, bias, { depthWrite, stencilWrite });
      mesh._drawCache.reset();
    }
    const world = mesh.getWorldMatrix();
    this.world.copyFrom(world);
    pull(world, mesh, 1, material.useLogarithmicDepth ? 'logarithmic' : peeled ? 'peeled' : 'ordinary');
  }

  private writesDepth(material: Material): boolean {
    const hosted = this.mesh.hosted();
    // A pool's decals would z-fight with each other. Without depth writes, their draw order decides which is on top.
    if (!hosted) return this.depthOnly;
    // A buried decal has a newer one's bias, so it writes no depth, unless a blended host would then be drawn over it.
    if (hosted.drawOrder().buried && !isBlended(hosted.host)) return false;
    // An opaque decal must write depth, or blended meshes behind it would be drawn over it.
    return !material.needAlphaBlendingForMesh(this.mesh) || (this.saved.depthWrite && !material.disableDepthWrite);
  }

  /** Sets the engine's state just before the draw, because binding the material would overwrite it. */
  private apply(): void {
    const { mesh, state } = this;
    const engine = mesh.getEngine();
    setBias(mesh, state.factor, state.units);
    engine.setDepthWrite(state.depthWrite);
    if (this.depthOnly) engine.setColorWrite(false);
    this.ownStencil = engine.stencilState.stencilFuncRef !== this.saved.stencilRef;
    if (!state.stencilWrite && !this.ownStencil) engine.stencilState.stencilMask = 0;
  }

  private end(): void {
    if (!this.drawing) return;
    const { mesh, saved } = this;
    setBias(mesh, saved.factor, saved.units);
    const engine = mesh.getEngine();
    engine.setDepthWrite(saved.depthWrite);
    engine.setColorWrite(saved.colourWrite);
    engine.stencilState.stencilMask = saved.stencilMask;
    mesh.getWorldMatrix().copyFrom(this.world);
    this.drawing = false;
  }

  /**
   * Biases the glow and geometry buffer passes, where a decal would also z-fight with its host. Both set the offset
   * from each mesh's material, so nothing needs restoring.
   */
  private biasOtherPass(): void {
    const { mesh } = this;
    const subMesh = mesh.subMeshes[0];
    const shader = subMesh?.effect?.name;
    const material = (shader === 'glowMapGeneration' || shader === 'geometry') && subMesh.getMaterial();
    if (!material) return;
    readBias(bias, mesh, material);
    // A geometry buffer does not blend, so a blended decal is pushed behind its host there.
    const sign = shader === 'geometry' && material.needAlphaBlendingForMesh(mesh) ? -1 : 1;
    setBias(mesh, sign * bias.factor, sign * bias.units);
    pull(this.world.copyFrom(mesh.getWorldMatrix()), mesh, sign, 'ordinary');
    subMesh.effect?.setMatrix('world', this.world);
  }
}
