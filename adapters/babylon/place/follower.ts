import { Ray } from '@babylonjs/core/Culling/ray.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Node } from '@babylonjs/core/node.js';
import { createPose } from '../../../src/align/pose.js';
import { writeXYZ } from '../../../src/arguments.js';
import { createContact } from '../../../src/mesh/contact.js';
import { aim, createFollow, type FollowOptions, land, readFollowOptions } from '../../../src/place/follow.js';
import { readPose, writePose } from '../align/pose.js';
import { readHit, writeSurface } from '../mesh/hit.js';
import { checkMeshes, PickingBehavior } from './picking-behavior.js';

const fn = 'SurfaceFollowBehavior';

/**
 * Keeps a node on a surface. You move the node; before each frame this casts a ray along its down, sets it on the
 * ground and turns it with its heading kept. It never hits the node or its children.
 *
 * @example
 * walker.addBehavior(new SurfaceFollowBehavior([planet], { smoothing: 0.1 }));
 */
export class SurfaceFollowBehavior extends PickingBehavior {
  readonly name: string = fn;
  /** What it stands on, with their pickable descendants. May be changed between frames. */
  meshes: readonly Node[];
  /** May be changed between frames. */
  options: FollowOptions;

  private readonly contact = createContact();
  private readonly follow = createFollow();
  private readonly pose = createPose();
  private readonly ray = Ray.Zero();

  constructor(meshes: readonly Node[], options: FollowOptions = {}) {
    super();
    checkMeshes(fn, meshes);
    readFollowOptions(this.follow, fn, options);
    this.meshes = meshes;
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
    const { attachedNode: node, options, ray } = this;
    if (!node) return false;
    const { contact, follow, pose } = this;
    readFollowOptions(follow, fn, options);
    const probe = aim(follow, fn, readPose(pose, fn, node), dt);
    writeXYZ(ray.origin, probe.origin);
    writeXYZ(ray.direction, probe.direction);
    ray.length = probe.length;
    const hit = this.pick(ray, this.meshes);
    this.onSurface = hit !== null;
    if (!hit) return false;
    readHit(contact, fn, hit, options);
    land(pose, fn, contact, follow, dt);
    writeSurface(this.surface, contact);
    writePose(node, pose, true);
    return true;
  }

  protected start(node: TransformNode): void {
    const scene = node.getScene();
    this.observe(scene.onBeforeRenderObservable, () => {
      if (node.isEnabled()) this.update(scene.getEngine().getDeltaTime() / 1000);
    });
  }
}
