/**
 * Lets the other pieces of a decal read what the user sets on its leader, the mesh that `createDecal` returned. Until a
 * property is set there, each piece has a value of its own, such as the layers of its host.
 *
 * The leader's value wins for good. A pass that hides meshes one by one, and then puts back what it read from each, would
 * otherwise leave a piece with the value that its leader had in the meantime.
 */
import { overrideProperty } from './accessors.js';

type Key<T> = keyof T & string;

/** By object, the shared properties that the user has set on it. */
const given = new WeakMap<object, Set<string>>();

/** Makes `keys` of a class shared. `changed` is called after each assignment. */
export function shareProperties<T extends object>(
  prototype: T,
  keys: readonly Key<T>[],
  leaderOf: (object: T) => T | undefined,
  changed: (object: T) => void,
): void {
  for (const key of keys) {
    overrideProperty(prototype, key, (own) => ({
      get(object) {
        const leader = leaderOf(object);
        return own.get(leader && given.get(leader)?.has(key) ? leader : object);
      },
      set(object, value) {
        own.set(object, value);
        given.set(object, (given.get(object) ?? new Set<string>()).add(key));
        changed(object);
      },
    }));
  }
}

/** Sets a shared property, unless the user has. */
export function setDefault<T extends object, K extends Key<T>>(object: T, key: K, value: T[K]): void {
  if (given.get(object)?.has(key)) return;
  object[key] = value;
  given.get(object)?.delete(key);
}

/** Makes the present values defaults, after the engine's constructor or its copying has assigned them. */
export function keepAsDefaults(object: object): void {
  given.delete(object);
}

/** Sets on `object` what the user has set on `source`. */
export function takeGiven<T extends object>(object: T, source: T | undefined): void {
  for (const key of (source && given.get(source)) ?? []) object[key as Key<T>] = (source as T)[key as Key<T>];
}
