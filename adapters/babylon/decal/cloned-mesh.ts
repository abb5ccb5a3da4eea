import { Mesh, type MeshCloneOptions, type MeshCreationOptions } from '@babylonjs/core/Meshes/mesh.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { Node } from '@babylonjs/core/node.js';
import type { Scene } from '@babylonjs/core/scene.js';

type MeshClass = new (name: string, scene: Scene, options: MeshCreationOptions) => Mesh;

/** A mesh whose copies are of its own class. Babylon's are always of `Mesh`. */
export abstract class ClonedMesh extends Mesh {
  override clone(
    name = '',
    parent: Node | MeshCloneOptions | null = null,
    doNotCloneChildren?: boolean,
    clonePhysicsImpostor?: boolean,
  ): Mesh {
    const options = parent && !(parent instanceof Node) ? parent : { parent, doNotCloneChildren, clonePhysicsImpostor };
    return new (this.constructor as MeshClass)(name, this.getScene(), { ...options, source: this });
  }

  /** An instance would share the geometry, and what is drawn of it and how, which belong to one mesh. */
  override instantiateHierarchy(
    ...[parent, options, created]: Parameters<Mesh['instantiateHierarchy']>
  ): TransformNode | null {
    return super.instantiateHierarchy(parent, { ...options, doNotInstantiate: true }, created);
  }
}
