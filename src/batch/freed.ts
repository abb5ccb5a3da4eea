import { outOfRange } from '../arguments.js';

/** Throws the error for a call that needs vertex arrays which the app freed after uploading them to the GPU. */
export function throwFreed(fn: string, name: string, mesh?: { readonly name: string }): never {
  const which = mesh?.name ? `the mesh "${mesh.name}"` : 'a mesh';
  outOfRange(fn, name, `readable, but the arrays of ${which} were freed after upload`);
}
