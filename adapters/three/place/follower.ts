import type { Mesh, Object3D } from 'three';
import { ScratchPool } from '../../../src/math/scratch-pool.js';
import { Follower } from '../../../src/place/follow.js';
import type { FollowOptions } from '../../../src/place/follow-settings.js';
import { FollowState } from '../../../src/place/follow-state.js';
import { unproxy } from '../../../src/unproxy.js';
import { checkObject, writePose } from '../align/pose.js';
import { createSurface, type Surface, writeSurface } from '../mesh/hit.js';
import { checkMeshes, type FilterOptions, findMeshes, type Meshes } from '../mesh/meshes.js';
import { sceneReader } from './scene-reader.js';

const fn = 'SurfaceFollower';
const followers = /* @__PURE__ */ new ScratchPool(() => new Follower(sceneReader));

/**
 * Keeps an object on a surface. You move the object; `update` casts a ray along its down, sets it on the ground and
 * turns it with its heading kept. With `crawl` it goes up walls and round edges too. It never hits the object or its
 * children.
 *
 * @example
 * const follower = new SurfaceFollower(walker, planet, { smoothing: 0.1 });
 * // Each frame:
 * walker.translateZ(speed * dt);
 * follower.update(dt);
 */
export class SurfaceFollower {
  /** The object that follows. */
  readonly object: Object3D;
  /**
   * The ground: these nodes, and their descendant meshes that share a layer with them, visible or not. A mesh's custom
   * `raycast` is used, but a Group's is not. The array may be empty, and may be changed between frames.
   */
  meshes: readonly Object3D[];
  /** May be changed between frames. */
  options: FollowOptions & FilterOptions;
  /** Whether the last update found ground. */
  onSurface = false;
  /** Where ground was last found. */
  readonly surface: Surface = createSurface();

  /** What the last update found, which the next one starts from. */
  private readonly trail = new FollowState<Object3D, Mesh>();

  constructor(object: Object3D, meshes: Meshes, options: FollowOptions & FilterOptions = {}) {
    checkObject(object, fn, 'object');
    new Follower(sceneReader).readOptions(fn, options);
    checkMeshes(fn, meshes, options);
    this.object = object;
    this.meshes = Array.isArray(meshes) ? meshes : [meshes];
    this.options = options;
  }

  /**
   * Sets the object on the surface. On a miss it stays where it is.
   *
   * @param dt - Seconds since the last update.
   * @returns Whether there was ground.
   */
  update(dt: number): boolean {
    const { object } = this;
    // Inputs are read past any Vue proxy. Results are written through it, so that the app's watchers see them.
    const { meshes, options } = unproxy(this);
    const trail = unproxy(this.trail);
    const follower = followers.take();
    follower.readOptions(fn, options);
    checkMeshes(fn, meshes, options);
    const ground = findMeshes(meshes, 'rays', options, object, trail.search);
    const found = follower.update(trail, fn, object, ground, dt);
    this.onSurface = found;
    if (found) {
      writeSurface(this.surface, trail);
      writePose(object, follower.pose, true);
    }
    followers.release(follower);
    return found;
  }
}
