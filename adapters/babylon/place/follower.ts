import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Node } from '@babylonjs/core/node.js';
import { createPose } from '../../../src/align/pose.js';
import { Spare } from '../../../src/math/spare.js';
import { createFollow, type FollowOptions, followGround, readFollow } from '../../../src/place/follow.js';
import { createTrail } from '../../../src/place/follow-state.js';
import { unproxy } from '../../../src/unproxy.js';
import { readPose, writePose } from '../align/pose.js';
import { writeSurface } from '../mesh/hit.js';
import { checkMeshes, type FilterOptions, type Meshes } from '../mesh/meshes.js';
import { PickingBehavior } from './picking-behavior.js';
import { createSite } from './scene-reader.js';

const fn = 'SurfaceFollowBehavior';
const spare = /* @__PURE__ */ new Spare(() => ({ follow: createFollow(), pose: createPose(), site: createSite() }));

/**
 * Keeps a node on a surface. You move the node; before each frame this casts a ray along its down, sets it on the
 * ground and turns it with its heading kept. It never hits the node or its children.
 *
 * @example
 * walker.addBehavior(new SurfaceFollowBehavior(planet, { smoothing: 0.1 }));
 */
export class SurfaceFollowBehavior extends PickingBehavior {
  readonly name: string = fn;
  /** Its ground: these, and the visible, pickable meshes beneath them. May be changed between frames, and be empty. */
  meshes: readonly Node[];
  /** May be changed between frames. */
  options: FollowOptions & FilterOptions;

  private readonly trail = createTrail();

  constructor(meshes: Meshes, options: FollowOptions & FilterOptions = {}) {
    super();
    readFollow(createFollow(), fn, options);
    checkMeshes(fn, meshes, options);
    this.meshes = Array.isArray(meshes) ? meshes : [meshes];
    this.options = options;
  }

  /**
   * Sets the node on the surface. On a miss it stays where it is. This runs before every frame; call it yourself to
   * have the result sooner.
   *
   * @param dt - Seconds since the last update.
   * @returns Whether there was ground.
   */
  update(dt: number): boolean {
    const { attachedNode: node, trail } = this;
    // Results are still written through a Vue proxy, so that the app's watchers see them.
    const { meshes, options } = unproxy(this);
    if (!node) return false;
    const work = spare.take();
    const { follow, pose, site } = work;
    readFollow(follow, fn, options);
    site.open(fn, node, this.findGround(meshes, options), options.smooth);
    const found = followGround(readPose(pose, fn, node), fn, trail, follow, site, dt);
    site.close();
    this.onSurface = found;
    if (found) {
      writeSurface(this.surface, trail);
      writePose(node, pose, true);
    }
    spare.keep(work);
    return found;
  }

  protected start(node: TransformNode): void {
    const scene = node.getScene();
    this.trail.grounded = false;
    this.observe(scene.onBeforeRenderObservable, () => {
      if (node.isEnabled()) this.update(scene.getEngine().getDeltaTime() / 1000);
    });
  }
}
