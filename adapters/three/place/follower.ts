import type { Object3D } from 'three';
import { createPose } from '../../../src/align/pose.js';
import { Spare } from '../../../src/math/spare.js';
import { createFollow, type FollowOptions, followGround, readFollow } from '../../../src/place/follow.js';
import { createTrail } from '../../../src/place/follow-state.js';
import { unproxy } from '../../../src/unproxy.js';
import { checkObject, readPose, writePose } from '../align/pose.js';
import { createSurface, type Surface, writeSurface } from '../mesh/hit.js';
import { checkMeshes, type FilterOptions, findMeshes, type Meshes } from '../mesh/meshes.js';
import { createSite } from './scene-reader.js';

const fn = 'SurfaceFollower';
const spare = /* @__PURE__ */ new Spare(() => ({ follow: createFollow(), pose: createPose(), site: createSite() }));

/**
 * Keeps an object on a surface. You move the object; `update` casts a ray along its down, sets it on the ground and
 * turns it with its heading kept. It never hits the object or its children.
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
   * What it stands on: these nodes, and the meshes beneath them that share a layer with them, visible or not. A mesh's
   * own `raycast` is asked, but a Group's is not. May be changed between frames, and be empty.
   */
  meshes: readonly Object3D[];
  /** May be changed between frames. */
  options: FollowOptions & FilterOptions;
  /** Whether the last update found ground. */
  onSurface = false;
  /** Where ground was last found. */
  readonly surface: Surface = createSurface();

  private readonly trail = createTrail();

  constructor(object: Object3D, meshes: Meshes, options: FollowOptions & FilterOptions = {}) {
    checkObject(object, fn, 'object');
    readFollow(createFollow(), fn, options);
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
    const { object, trail } = this;
    // Results are still written through a Vue proxy, so that the app's watchers see them.
    const { meshes, options } = unproxy(this);
    const work = spare.take();
    const { follow, pose, site } = work;
    readFollow(follow, fn, options);
    checkMeshes(fn, meshes, options);
    site.open(fn, object, findMeshes(meshes, 'rays', options, object), options.smooth);
    const found = followGround(readPose(pose, fn, object), fn, trail, follow, site, dt);
    site.close();
    this.onSurface = found;
    if (found) {
      writeSurface(this.surface, trail);
      writePose(object, pose, true);
    }
    spare.keep(work);
    return found;
  }
}
