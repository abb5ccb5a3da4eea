/**
 * For a constructor whose base class has plain properties where it needs accessors, which TypeScript lets no subclass
 * declare.
 */

export function defineAccessor<T, K extends keyof T>(
  object: T,
  key: K,
  get: () => T[K],
  set: (value: T[K]) => void,
): void {
  Object.defineProperty(object, key, { get, set, enumerable: true, configurable: true });
}

function findProperty(object: object | null, key: PropertyKey): PropertyDescriptor | undefined {
  if (!object) return undefined;
  return Object.getOwnPropertyDescriptor(object, key) ?? findProperty(Object.getPrototypeOf(object), key);
}

/** Calls `changed` after each assignment to a property, which may be a plain one or an accessor. */
export function watch<T extends object, K extends keyof T>(object: T, key: K, changed: (value: T[K]) => void): void {
  const { get, set } = findProperty(object, key) ?? {};
  let held = object[key];
  defineAccessor(object, key, get?.bind(object) ?? ((): T[K] => held), (value) => {
    if (set) set.call(object, value);
    else held = value;
    changed(value);
  });
}
