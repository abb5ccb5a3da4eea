/** Draws a mesh in front of the surface that it lies on. */
import { Constants } from '@babylonjs/core/Engines/constants.js';
import type { Material } from '@babylonjs/core/Materials/material.js';
import { Matrix } from '@babylonjs/core/Maths/math.vector.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type {} from '@babylonjs/core/Rendering/depthPeelingSceneComponent.js';
import { BASE_BIAS, type Bias, pullForward, raiseBias, Viewpoint } from '../../../src/decal/scene/bias.js';
import { BENEATH, type Hosted } from '../../../src/decal/scene/draw-order.js';
import type { DrawCache } from './draw-cache.js';
import { isBlended } from './sorting.js';

/** A mesh that lies on a surface. Babylon does not copy what starts with an underscore. */
export interface Overlay extends Mesh {
  readonly _depthBias: DepthBias;
  readonly _drawCache: DrawCache;
  /** Null for a pool, which lies on whatever is opaque, beneath other decals. */
  hosted(): Hosted<AbstractMesh> | null;
}

/** What a draw sets on the engine. */
interface DepthState extends Bias {
  depthWrite: boolean;
  stencilWrite: boolean;
}

const levelOf = (mesh: Overlay): number => (mesh.hosted()?.drawOrder() ?? BENEATH).level;

function readBias(bias: Bias, mesh: Overlay, { zOffset, zOffsetUnits }: Material): void {
  const own = zOffset !== 0 || zOffsetUnits !== 0;
  bias.factor = own ? zOffset : BASE_BIAS.factor;
  bias.units = own ? zOffsetUnits : BASE_BIAS.units;
  raiseBias(bias, levelOf(mesh));
}

function setBias(mesh: Mesh, factor: number, units: number): void {
  mesh.getEngine().setZOffset(factor);
  mesh.getEngine().setZOffsetUnits(units);
}

const bias: Bias = { factor: 0, units: 0 };
const camera = /* @__PURE__ */ new Matrix();
const viewpoint = /* @__PURE__ */ new Viewpoint();
export const scenesWithPools = /* @__PURE__ */ new WeakSet<object>();

/** Applies `pullForward` to `world`, for the view being drawn. A polygon offset has an effect only on ordinary depth. */
function pull(world: Matrix, mesh: Overlay, sign: number, depth: 'ordinary' | 'peeled' | 'logarithmic'): void {
  const scene = mesh.getScene();
  const engine = mesh.getEngine();
  // A fast snapshot is replayed with the matrix that it recorded, wherever the camera goes.
  const replayed = engine.snapshotRendering && engine.snapshotRenderingMode === Constants.SNAPSHOTRENDERING_FAST;
  if (replayed && depth === 'ordinary') return;
  // Not the camera's own matrix, as a mirror draws from another.
  viewpoint.camera = scene.getViewMatrix().invertToRef(camera).m;
  viewpoint.projection = scene.getProjectionMatrix().m;
  viewpoint.rightHanded = scene.useRightHandedSystem;
  viewpoint.rows = depth === 'ordinary' ? null : engine.getRenderHeight();
  viewpoint.host = ((mesh.hosted() && mesh.parent) ?? mesh).getWorldMatrix().m;
  viewpoint.roundsInWorld = !scene.floatingOriginMode;
  viewpoint.projectsFromWorld = depth !== 'logarithmic';
  viewpoint.hasPool = scenesWithPools.has(scene);
  pullForward(world.asArray(), levelOf(mesh), sign, viewpoint);
  world.markAsUpdated();
}

/**
 * The material may be the user's, and shared, so only the engine's state is changed. Babylon tells of a draw in every
 * pass, but of binding and of the end only where it draws the mesh's material. So those two enclose the colour pass.
 */
export class DepthBias {
  /** Set around a draw that is to write depth and no colour. */
  depthOnly = false;
  private readonly mesh: Overlay;
  private readonly state: DepthState = { factor: 0, units: 0, depthWrite: false, stencilWrite: false };
  private readonly saved = {
    factor: 0,
    units: 0,
    depthWrite: true,
    colourWrite: true,
    stencilMask: 0,
    stencilValue: 0,
  };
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
    saved.stencilValue = engine.stencilState.stencilFuncRef;

    // Depth peeling must find the same depth in each pass, and all but its first have no depth test, so no offset.
    // Opaque decals are then pulled as well, to keep their place among the others.
    const peeled = mesh.getScene().useOrderIndependentTransparency;
    if (peeled) bias.factor = bias.units = 0;
    else readBias(bias, mesh, material);
    const depthWrite = this.writesDepth(material);
    // Even its clear parts would wipe out the mark of a highlighted host, and be painted as if they lay outside it.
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
    // The decals of a pool would fight with each other. Without their depth, their order decides.
    if (!hosted) return this.depthOnly;
    // On a blended host, which is drawn later, an opaque decal still needs its depth.
    if (hosted.drawOrder().buried && !isBlended(hosted.host)) return false;
    // Only its depth keeps an opaque decal above what is blended later.
    return !material.needAlphaBlendingForMesh(this.mesh) || (this.saved.depthWrite && !material.disableDepthWrite);
  }

  /** As late as can be, since binding the material sets the same state. */
  private apply(): void {
    const { mesh, state } = this;
    const engine = mesh.getEngine();
    setBias(mesh, state.factor, state.units);
    engine.setDepthWrite(state.depthWrite);
    if (this.depthOnly) engine.setColorWrite(false);
    this.ownStencil = engine.stencilState.stencilFuncRef !== this.saved.stencilValue;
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
   * Two more passes show what is on a surface, and would mix a decal with its host. They set the offset for each mesh
   * from its material, so there is nothing to put back.
   */
  private biasOtherPass(): void {
    const { mesh } = this;
    const subMesh = mesh.subMeshes[0];
    const shader = subMesh?.effect?.name;
    const material = (shader === 'glowMapGeneration' || shader === 'geometry') && subMesh.getMaterial();
    if (!material) return;
    readBias(bias, mesh, material);
    // A geometry buffer does not blend, so there the host must hide a decal that does.
    const sign = shader === 'geometry' && material.needAlphaBlendingForMesh(mesh) ? -1 : 1;
    setBias(mesh, sign * bias.factor, sign * bias.units);
    pull(this.world.copyFrom(mesh.getWorldMatrix()), mesh, sign, 'ordinary');
    subMesh.effect?.setMatrix('world', this.world);
  }
}
