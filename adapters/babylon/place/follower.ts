import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Node } from '@babylonjs/core/node.js';
import { ScratchPool } from '../../../src/math/scratch-pool.js';
import { Follower } from '../../../src/place/follow.js';
import type { FollowOptions } from '../../../src/place/follow-settings.js';
import { FollowState } from '../../../src/place/follow-state.js';
import { unproxy } from '../../../src/unproxy.js';
import { writePose } from '../align/pose.js';
import { writeSurface } from '../mesh/hit.js';
import { checkMeshes, type FilterOptions, type Meshes } from '../mesh/meshes.js';
import { PickingBehavior } from './picking-behavior.js';
import { sceneReader } from './scene-reader.js';

const fn = 'SurfaceFollowBehavior';
const followers = /* @__PURE__ */ new ScratchPool(() => new Follower(sceneReader));

/**
 * Keeps a node on a surface. You move the node; before each frame this casts a ray along its down, sets it on the
 * ground and turns it with its heading kept. With `crawl` it goes up walls and round edges too. It never hits the node or
 * its children.
 *
 * @example
 * walker.addBehavior(new SurfaceFollowBehavior(planet, { smoothing: 0.1 }));
 */
export class SurfaceFollowBehavior extends PickingBehavior {
  readonly name: string = fn;
  /** The ground: these, and their visible, pickable descendants. It may be empty, and be changed between frames. */
  meshes: readonly Node[];
  /** May be changed between frames. */
  options: FollowOptions & FilterOptions;

  /** What the last update found, which the next one starts from. */
  private readonly trail = new FollowState<Node, AbstractMesh>();

  constructor(meshes: Meshes, options: FollowOptions & FilterOptions = {}) {
    super();
    new Follower(sceneReader).readOptions(fn, options);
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
    const { attachedNode: node } = this;
    // Inputs are read past any Vue proxy. Results are written through it, so that the app's watchers see them.
    const { meshes, options } = unproxy(this);
    const trail = unproxy(this.trail);
    if (!node) return false;
    const follower = followers.take();
    follower.readOptions(fn, options);
    const found = follower.update(trail, fn, node, this.findGround(meshes, options, trail.search), dt);
    this.onSurface = found;
    if (found) {
      writeSurface(this.surface, trail);
      writePose(node, follower.pose, true);
    }
    followers.release(follower);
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
