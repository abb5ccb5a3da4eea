import type { PickingInfo } from '@babylonjs/core/Collisions/pickingInfo.js';
// Babylon 7's `ray.js` re-exports this type by a path that `nodenext` cannot resolve.
import type { Ray } from '@babylonjs/core/Culling/ray.core.js';
import type { Material } from '@babylonjs/core/Materials/material.js';
import type { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Node } from '@babylonjs/core/node.js';
import { NO_OPTIONS } from '../../../src/arguments.js';
import { DecalDragger, type DecalDragOptions } from '../../../src/decal/drag/dragger.js';
import { unproxy } from '../../../src/unproxy.js';
import type { FilterOptions, Meshes } from '../mesh/meshes.js';
import { sceneReader } from '../place/scene-reader.js';
import { ENGINE } from './engine.js';

/**
 * One drag of a decal over surfaces, with the grabbed point of its image on the pointer's ray. The image is turned from
 * the start by the shortest arc between the normals, as in a {@link SurfaceDrag}, so it does not flip on a top. The decal
 * keeps its options and its place in the stack. A drag holds no listener, and needs no disposing.
 *
 * @example
 * const drag = new DecalDrag(decal, model, pick.pickedPoint); // on pointer down
 * drag.update(scene.createPickingRay(scene.pointerX, scene.pointerY, null, camera)); // on pointer move
 */
export class DecalDrag {
  /** What is dragged. */
  readonly decal: Mesh;

  private readonly dragger: DecalDragger<Node, TransformNode, AbstractMesh, PickingInfo, Material>;

  /**
   * Begins a drag. Nothing changes yet.
   *
   * @param meshes - What the pointer's ray may hit, as for a follower. The decal still spreads to its own `meshes` only.
   * @param grabbed - The world point of the pick that began the drag.
   * @throws TypeError if `decal` is not from {@link createDecal}.
   * @throws RangeError if `decal` has been removed, or `grabbed` is not near it.
   */
  constructor(decal: Mesh, meshes: Meshes, grabbed: Vector3, options: DecalDragOptions & FilterOptions = NO_OPTIONS) {
    this.dragger = new DecalDragger(ENGINE, sceneReader, decal, meshes, grabbed, options);
    this.decal = decal;
  }

  /**
   * Moves the decal for the pointer's ray, which is in world space. It gets a new `geometry`, as from {@link moveDecal}.
   *
   * @returns Whether there was a surface to go to. If not, nothing has moved.
   * @throws RangeError if the ray is zero or not finite, or the decal has been removed.
   */
  update(ray: Ray): boolean {
    return unproxy(this.dragger).move(ray);
  }

  /**
   * Gives the decal the print, the host and the options that it had at the start. After the drag it serves as undo.
   *
   * @throws RangeError if the decal has been removed, or the host that it had is gone.
   */
  cancel(): void {
    unproxy(this.dragger).rewind();
  }
}
