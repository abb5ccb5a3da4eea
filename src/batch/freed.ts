import { outOfRange } from '../arguments.js';

/** The error for a call that needs vertices which only the GPU still has. */
export function refuseFreed(fn: string, name: string, mesh?: { readonly name: string }): never {
  const which = mesh?.name ? `the mesh "${mesh.name}"` : 'a mesh';
  outOfRange(fn, name, `readable, but the arrays of ${which} were freed after upload`);
}
