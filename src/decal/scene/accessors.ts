/** Lets a subclass turn an engine's plain property into an accessor, which TypeScript does not allow it to declare. */
import { unproxy } from '../../unproxy.js';

/** How one property of a class's objects is read and written. `proxied` tells that the access came through Vue. */
export interface Accessor<T, V> {
  get(object: T, proxied?: boolean): V;
  set(object: T, value: V, proxied?: boolean): void;
}

function findProperty(object: object | null, key: PropertyKey): PropertyDescriptor | undefined {
  if (!object) return undefined;
  return Object.getOwnPropertyDescriptor(object, key) ?? findProperty(Object.getPrototypeOf(object), key);
}

/** Stands in for `super[key]`. It is the base class's accessor if there is one, and otherwise a hidden property. */
function inherited<T, V>(prototype: T, key: string): Accessor<T, V> {
  const { get, set, value } = findProperty(Object.getPrototypeOf(prototype), key) ?? {};
  if (get && set) return { get: (object) => get.call(object), set: (object, to) => set.call(object, to) };
  // The symbol is registered by name, so that an object keeps its values when its prototype is replaced.
  const hidden = Symbol.for(`shortest-arc ${key}`);
  return {
    get: (object) => (object as Record<symbol, V>)[hidden] ?? value,
    set: (object, to) => {
      (object as Record<symbol, V>)[hidden] = to;
    },
  };
}

/** Gives a class an accessor. The engine's constructor calls its `set` before the class's own fields exist. */
export function overrideProperty<T, K extends keyof T & string>(
  prototype: T,
  key: K,
  override: (base: Accessor<T, T[K]>) => Accessor<T, T[K]>,
): void {
  const { get, set } = override(inherited(prototype, key));
  Object.defineProperty(prototype, key, {
    get(this: T): T[K] {
      const object = unproxy(this);
      return get(object, object !== this);
    },
    set(this: T, value: T[K]): void {
      const object = unproxy(this);
      set(object, value, object !== this);
    },
    enumerable: true,
    configurable: true,
  });
}
