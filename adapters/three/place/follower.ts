import { type Intersection, type Object3D, Raycaster } from 'three';
import { createPose } from '../../../src/align/pose.js';
import { wrongKind } from '../../../src/arguments.js';
import { createContact } from '../../../src/mesh/contact.js';
import { aim, createFollow, type FollowOptions, land, readFollowOptions } from '../../../src/place/follow.js';
import { checkObject, readPose, writePose } from '../align/pose.js';
import { createSurface, type HitOptions, readHit, type Surface, writeSurface } from '../mesh/hit.js';
import { isSkinned, isSurface, refreshSurface } from '../mesh/mesh-data.js';

const fn = 'SurfaceFollower';

/**
 * Keeps an object on a surface. You move the object; `update` casts a ray along its down, sets it on the ground and
 * turns it with its heading kept. It never hits the object or its children.
 *
 * @example
 * const follower = new SurfaceFollower(walker, [planet], { smoothing: 0.1 });
 * // Each frame:
 * walker.translateZ(speed * dt);
 * follower.update(dt);
 */
export class SurfaceFollower {
  /** The object that follows. */
  readonly object: Object3D;
  /** What it stands on, with their descendants. May be changed between frames. */
  meshes: readonly Object3D[];
  /** May be changed between frames. */
  options: FollowOptions;
  /** Whether the last update found ground. */
  onSurface = false;
  /** Where ground was last found. */
  readonly surface: Surface = createSurface();

  private readonly contact = createContact();
  private readonly follow = createFollow();
  private readonly pose = createPose();
  private readonly raycaster = new Raycaster();
  private readonly hits: Intersection[] = [];
  private readonly hitOptions: HitOptions = { ray: this.raycaster.ray, smooth: true };

  constructor(object: Object3D, meshes: readonly Object3D[], options: FollowOptions = {}) {
    checkObject(object, fn, 'object');
    if (!Array.isArray(meshes)) wrongKind(fn, 'meshes', 'an array');
    for (const mesh of meshes) checkObject(mesh, fn, 'each of meshes');
    readFollowOptions(this.follow, fn, options);
    this.object = object;
    this.meshes = meshes;
    this.options = options;
  }

  /**
   * Sets the object on the surface. On a miss it stays where it is.
   *
   * @param dt - Seconds since the last update.
   * @returns Whether there was ground.
   */
  update(dt: number): boolean {
    const { object, options, raycaster, hits } = this;
    const { contact, follow, pose } = this;
    readFollowOptions(follow, fn, options);
    const probe = aim(follow, fn, readPose(pose, fn, object), dt);
    raycaster.ray.origin.fromArray(probe.origin);
    raycaster.ray.direction.fromArray(probe.direction);
    raycaster.far = probe.length;
    for (const mesh of this.meshes) if (!this.carries(mesh)) this.cast(mesh);
    let nearest: Intersection | undefined;
    for (const hit of hits) if (!nearest || hit.distance < nearest.distance) nearest = hit;
    hits.length = 0;
    this.onSurface = nearest !== undefined;
    if (!nearest) return false;
    this.hitOptions.smooth = options.smooth;
    readHit(contact, fn, nearest, this.hitOptions);
    land(pose, fn, contact, follow, dt);
    writeSurface(this.surface, contact);
    writePose(object, pose, true);
    return true;
  }

  private carries(node: Object3D | null): boolean {
    return node !== null && (node === this.object || this.carries(node.parent));
  }

  private cast(node: Object3D): void {
    if (isSurface(node)) {
      refreshSurface(node);
      // three would test the ray against the bounds of an earlier pose.
      if (isSkinned(node)) node.computeBoundingSphere();
      if (isSkinned(node) && node.boundingBox) node.computeBoundingBox();
      node.raycast(this.raycaster, this.hits);
    }
    for (const child of node.children) if (child !== this.object) this.cast(child);
  }
}
