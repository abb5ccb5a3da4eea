// Babylon 7's `ray.js` re-exports this type by a path that `nodenext` cannot resolve.
import type { Ray } from '@babylonjs/core/Culling/ray.core.js';
import type { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Node } from '@babylonjs/core/node.js';
import type { Pose } from '../../../src/align/pose.js';
import { NO_OPTIONS } from '../../../src/arguments.js';
import { Dragger, type DragOptions } from '../../../src/place/drag/dragger.js';
import { unproxy } from '../../../src/unproxy.js';
import { checkNode, writePose } from '../align/pose.js';
import { createSurface, type Surface, writeSurface } from '../mesh/hit.js';
import type { FilterOptions, Meshes } from '../mesh/meshes.js';
import { sceneReader } from './scene-reader.js';

const fn = 'SurfaceDrag';

/**
 * One drag of a model over surfaces. The model keeps the pose that it had at the start, turned by the shortest arc from
 * the normal there to the present one, so it depends on the present ray and not on the path. On flat ground the grabbed
 * point stays on the ray. A drag holds no listener, and needs no disposing. {@link SurfaceDragBehavior}
 * makes one for each press of a pointer.
 *
 * @example
 * const drag = new SurfaceDrag(sofa, room, pick.pickedPoint, { maxSlope: 0.3 }); // on pointer down
 * drag.update(scene.createPickingRay(scene.pointerX, scene.pointerY, null, camera)); // on pointer move
 */
export class SurfaceDrag {
  /** What is dragged. */
  readonly model: TransformNode;
  /** Where it stands. */
  readonly surface: Surface = createSurface();

  private readonly dragger: Dragger<Node, TransformNode, AbstractMesh>;
  private readonly startAngles: Vector3;

  /**
   * Begins a drag. Nothing moves yet.
   *
   * @param meshes - The ground, as for a {@link SurfaceFollowBehavior}. The model and its descendants never count.
   * @param grabbed - The world point of the pick that began the drag.
   * @throws RangeError if an option is out of range, `minSlope` is above `maxSlope`, or a scale is zero.
   */
  constructor(
    model: TransformNode,
    meshes: Meshes,
    grabbed: Vector3,
    options: DragOptions & FilterOptions = NO_OPTIONS,
  ) {
    checkNode(model, fn, 'model');
    this.model = model;
    this.dragger = new Dragger(sceneReader, fn, model, meshes, grabbed, options);
    this.startAngles = model.rotation.clone();
    writeSurface(this.surface, this.dragger.surface);
  }

  /**
   * Moves the model for the pointer's ray, which is in world space.
   *
   * @returns Whether there was a surface to go to. If not, nothing has moved.
   * @throws RangeError if the ray is zero or not finite.
   */
  update(ray: Ray): boolean {
    const pose = unproxy(this).dragger.move(ray);
    if (pose) this.show(pose);
    return pose !== null;
  }

  /** Puts the model back where the drag began. After the drag it serves as undo. */
  cancel(): void {
    this.show(unproxy(this).dragger.rewind());
  }

  private show(pose: Pose): void {
    // Euler angles are written nearest to the current ones, which must not depend on the path either.
    if (!this.model.rotationQuaternion) this.model.rotation.copyFrom(this.startAngles);
    writePose(this.model, pose, true);
    writeSurface(this.surface, this.dragger.surface);
  }
}
