/** Draws a mesh in front of the surface that it lies on, and in its turn among the decals there. */
import { type Camera, type Material, Matrix4, type Mesh, NormalBlending, type Object3D, Vector3 } from 'three';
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
import { isBlended } from './sorting.js';

/** What a mesh lies on, and where it stands there. */
export interface Hosted {
  readonly host: Object3D | null;
  drawOrder(): DrawOrder;
}

const NO_HOST: Hosted = { host: null, drawOrder: () => BENEATH };

type Hook = Mesh['onBeforeRender'];

/** WebGLRenderer tells of logarithmic depth in its capabilities, and WebGPURenderer itself. */
interface Renderer {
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

/**
 * A mesh's constructor makes one, so that its copies have theirs. The material may be the user's, and shared, so it is
 * changed for the mesh's own draw only. Hooks and a `renderOrder` that the user sets work as on any mesh.
 */
export class DepthBias {
  /** The `renderOrder` that the user set. */
  ownOrder: number | undefined = undefined;
  private readonly mesh: Mesh;
  private readonly seat: Hosted;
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

  /** Without a `seat` the mesh lies on whatever is opaque, beneath other decals. */
  constructor(mesh: Mesh, seat: Hosted = NO_HOST) {
    this.mesh = mesh;
    this.seat = seat;
    defineAccessor(
      mesh,
      'renderOrder',
      () => this.ownOrder ?? this.order(),
      (value) => {
        this.ownOrder = value;
      },
    );
    // Each hook is wrapped as it is set, so one that calls its predecessor does not call itself.
    this.wrap('onBeforeRender', (hook) => (...args): void => {
      hook.apply(mesh, args);
      this.begin(args[0], args[2], args[4]);
    });
    this.wrap('onAfterRender', (hook) => (...args): void => {
      this.end();
      hook.apply(mesh, args);
    });
  }

  private wrap(key: 'onBeforeRender' | 'onAfterRender', around: (hook: Hook) => Hook): void {
    let wrapped = around(this.mesh[key]);
    defineAccessor(
      this.mesh,
      key,
      () => wrapped,
      (hook) => {
        wrapped = around(hook);
      },
    );
  }

  private order(): number {
    const { host } = this.seat;
    const hostOrder = host?.renderOrder ?? 0;
    if (!isBlended(this.mesh)) return hostOrder + rankOf(this.seat.drawOrder());
    // With its host, where its sorting point puts it just after.
    if (isBlended(host)) return hostOrder;
    // An opaque host hides all that is behind the decal, so whatever else blends there is in front of it.
    return rankOf(this.seat.drawOrder()) - 0.5;
  }

  private begin(renderer: Renderer, camera: Camera, material: Material): void {
    if (this.changed) return;
    const { mesh, saved } = this;
    const { level, buried } = this.seat.drawOrder();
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
    if (material === mesh.material && this.seat !== NO_HOST) {
      // Only its depth keeps an opaque decal above what is blended later.
      if (!material.transparent && material.blending === NormalBlending) material.depthWrite = true;
      if (buried && (material.transparent || !isBlended(this.seat.host))) material.depthWrite = false;
      // A hand-written shader may declare the attribute itself.
      if (mesh.geometry.hasAttribute('color') && !('isShaderMaterial' in material)) material.vertexColors = true;
    }
    this.world.copy(mesh.matrixWorld);
    if (renderer.logarithmicDepthBuffer ?? renderer.capabilities?.logarithmicDepthBuffer) {
      pullTowards(mesh.matrixWorld, camera, level, (renderer.getRenderTarget() ?? renderer.domElement).height);
    }
  }

  private end(): void {
    if (!this.changed) return;
    Object.assign(this.changed, this.saved);
    this.mesh.matrixWorld.copy(this.world);
    this.changed = null;
  }
}
