import type { Behavior } from '@babylonjs/core/Behaviors/behavior.js';
import type { PickingInfo } from '@babylonjs/core/Collisions/pickingInfo.js';
import type { Ray } from '@babylonjs/core/Culling/ray.core.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Observable } from '@babylonjs/core/Misc/observable.js';
import type { Node } from '@babylonjs/core/node.js';
import { wrongKind } from '../../../src/arguments.js';
import { checkNode } from '../align/pose.js';
import { createSurface, type Surface } from '../mesh/hit.js';
import { isSurface, refreshSurface, sourceOf } from '../mesh/mesh-data.js';

export function checkMeshes(fn: string, meshes: readonly Node[]): void {
  if (!Array.isArray(meshes) || !meshes.every((mesh) => typeof mesh?.isDescendantOf === 'function')) {
    wrongKind(fn, 'meshes', 'an array of meshes or of their parents');
  }
}

/** What the two behaviours share: their life cycle, and a pick that passes through the node itself. */
export abstract class PickingBehavior implements Behavior<TransformNode> {
  /** The name under which `getBehaviorByName` finds it. */
  abstract readonly name: string;
  /** The node that it is attached to. */
  attachedNode: TransformNode | null = null;
  /** Whether the last ray found a surface. */
  onSurface = false;
  /** Where a surface was last found. */
  readonly surface: Surface = createSurface();

  private readonly undo: (() => void)[] = [];
  private targets: readonly Node[] | undefined;

  /** Part of Babylon's `Behavior`. It has nothing to do. */
  init(): void {}

  /** Called by `node.addBehavior`. */
  attach(node: TransformNode): void {
    checkNode(node, this.name, 'node');
    this.detach();
    this.attachedNode = node;
    this.observe(node.onDisposeObservable, () => this.detach());
    this.start(node);
  }

  /** Called by `node.removeBehavior`, and when the node is disposed. It leaves no observer behind. */
  detach(): void {
    for (const step of this.undo.splice(0)) step();
    this.attachedNode = null;
    this.onSurface = false;
  }

  /** Removes the behaviour from its node. */
  dispose(): void {
    this.attachedNode?.removeBehavior(this);
    this.detach();
  }

  protected abstract start(node: TransformNode): void;

  protected onDetach(step: () => void): void {
    this.undo.push(step);
  }

  protected observe<T>(observable: Observable<T>, callback: (data: T) => void): void {
    const observer = observable.add(callback);
    this.onDetach(() => observable.remove(observer));
  }

  /** The nearest hit on `meshes` and their descendants; without them, on whatever is pickable. */
  protected pick(ray: Ray, meshes: readonly Node[] | undefined): PickingInfo | null {
    this.targets = meshes;
    const hit = this.attachedNode?.getScene().pickWithRay(ray, this.isTarget);
    return hit?.hit && hit.pickedPoint ? hit : null;
  }

  private readonly isTarget = (mesh: AbstractMesh, instance: number): boolean => {
    if (instance >= 0) return true;
    let listed = false;
    for (let node: Node | null = mesh; node; node = node.parent) {
      if (node === this.attachedNode) return false;
      // Naming a mesh overrides its isPickable; naming an ancestor does not.
      listed ||= (node === mesh || mesh.isPickable) && this.targets?.includes(node) === true;
    }
    if (!mesh.isEnabled() || !isSurface(mesh)) return false;
    if (listed) refreshSurface(mesh);
    if (this.targets) return listed;
    return mesh.isVisible && mesh.isPickable && (!mesh.hasThinInstances || sourceOf(mesh).thinInstanceEnablePicking);
  };
}
