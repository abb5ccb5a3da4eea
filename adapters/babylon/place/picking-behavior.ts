import type { Behavior } from '@babylonjs/core/Behaviors/behavior.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { Logger } from '@babylonjs/core/Misc/logger.js';
import type { Observable } from '@babylonjs/core/Misc/observable.js';
import type { Node } from '@babylonjs/core/node.js';
import type { MeshSearch } from '../../../src/mesh/model.js';
import { unproxy } from '../../../src/unproxy.js';
import { checkNode } from '../align/pose.js';
import { createSurface, type Surface } from '../mesh/hit.js';
import { checkMeshes, type FilterOptions, findMeshes, type Meshes } from '../mesh/meshes.js';

function isUnpickable(mesh: AbstractMesh): boolean {
  return !mesh.isPickable && mesh.isEnabled();
}

/** The base of the package's behaviours: their life cycle, and finding their ground. */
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
  private warned = false;

  /** Required by Babylon's `Behavior`. It does nothing. */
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
    const node = this.attachedNode;
    // Either the node's entry or `this` may be a Vue proxy, and Babylon compares them by identity.
    node?.removeBehavior(node.behaviors.find((behavior) => unproxy(behavior) === unproxy<unknown>(this)) ?? this);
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

  /** The meshes that count as ground. It warns once if there are none because `isPickable` is off. */
  protected findGround(
    meshes: Meshes,
    options: FilterOptions,
    search?: MeshSearch<Node, AbstractMesh>,
  ): AbstractMesh[] {
    checkMeshes(this.name, meshes, options);
    const ground = findMeshes(meshes, 'rays', options, this.attachedNode, search);
    if (ground.length > 0 || this.warned) return ground;
    if (findMeshes(meshes, 'drawn', options, this.attachedNode).some(isUnpickable)) {
      this.warned = true;
      Logger.Warn(
        `${this.name}: no mesh beneath meshes is pickable, so there is no ground. A scene's performancePriority turns ` +
          'isPickable off for new meshes. Turn it on, or name the meshes themselves: root.getChildMeshes().',
      );
    }
    return ground;
  }
}
