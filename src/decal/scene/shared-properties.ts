/**
 * Makes the meshes of one decal act as one. A decal that spans several hosts is several meshes, or pieces, but the app
 * holds only the main piece, which `createDecal` returned. `decal.visible = false` must hide them all, and yet code that
 * walks the scene must be able to set each piece, as it does any mesh.
 *
 * So `shareProperties` turns each such property into an accessor, which stamps every write with a counter. A secondary
 * piece shows whichever was set later: its own value, or the main piece's. Until either is set it has a default, such as
 * the layers of its host.
 *
 * The rest is for passes such as OutlinePass or selective bloom. They go from mesh to mesh, read a value, set another, and
 * later write back what they read. That must leave no trace, although a secondary piece may have shown them the main
 * piece's temporary value. So a write that comes straight after a read is a swap, and writing back what was read undoes it.
 */
import { type Accessor, overrideProperty } from './accessors.js';

type Key<T> = keyof T & string;

/** A value that the user has set, and the `clock` at that moment. */
interface Write {
  readonly value: unknown;
  readonly time: number;
}

/** One shared property of one object. */
interface State {
  write?: Write;
  /** If the last write was a swap, this holds the value that was read and the write that it replaced. */
  swap?: Write & { readonly before?: Write; readonly skipped: boolean };
  /** On a main piece, the time of the last ordinary write to any piece. No swap older than that is undone. */
  settled?: number;
}

const states = new WeakMap<object, Record<string, State>>();
let clock = 0;
/** Whether this package is making the access. It then sets the engine's value, and is not tracked as the user. */
let isOwnAccess = false;

function statesOf(object: object): Record<string, State> {
  return states.get(object) ?? (states.set(object, {}).get(object) as Record<string, State>);
}

function stateOf(object: object, key: string): State {
  const all = statesOf(object);
  all[key] ??= {};
  return all[key];
}

function userKeys<T extends object>(object: T | undefined): Key<T>[] {
  const all = object ? statesOf(object) : {};
  return Object.keys(all).filter((key) => all[key].write) as Key<T>[];
}

function assign<T, K extends keyof T>(object: T, key: K, source: Pick<T, K>): void {
  isOwnAccess = true;
  try {
    object[key] = source[key];
  } finally {
    isOwnAccess = false;
  }
}

/** Notes a write of `value` to a property that shows `shown`. `main` is the main piece's state, which may be `state`. */
function noteWrite(state: State, main: State, value: unknown, shown: unknown, isSwap: boolean): void {
  const { swap, write: before } = state;
  const time = ++clock;
  // OutlinePass hides meshes that are hidden already, and then writes nothing back to them.
  const skipped = isSwap && value === false && shown === false && !!main.write;
  state.swap = isSwap ? { value: shown, time, before, skipped } : undefined;
  if (skipped) return;
  if (swap && swap.value === value && swap.time > (main.settled ?? 0)) {
    // The swap is undone. Secondary pieces may hold its temporary value by now, so the main piece records the restored
    // one at time 0: they inherit it, and their own writes still win.
    state.write = swap.before ?? (state === main ? { value, time: 0 } : undefined);
    return;
  }
  state.write = { value, time };
  if (!isSwap) main.settled = time;
}

/** Makes `keys` of a class shared. `changed` is called after each assignment by the user. */
export function shareProperties<T extends object>(
  prototype: T,
  keys: readonly Key<T>[],
  mainOf: (object: T) => T | undefined,
  changed: (object: T) => void,
): void {
  /** The states of the object that was accessed last, and a bit for each of its properties that has been read since. */
  let visited: object | null = null;
  let reads = 0;

  function share<K extends Key<T>>(key: K, own: Accessor<T, T[K]>): Accessor<T, T[K]> {
    // Vue reads the raw object before each write through its proxy, so those two count apart.
    const bitOf = (proxied?: boolean): number => (proxied ? 2 : 1) << (2 * keys.indexOf(key));
    function shown(object: T, unshared = own.get(object)): T[K] {
      const main = mainOf(object);
      const shared = main && stateOf(main, key).write;
      if (!shared) return unshared;
      const { write } = stateOf(object, key);
      return write && write.time > shared.time ? (write.value as T[K]) : own.get(main);
    }
    return {
      get(object, proxied) {
        const all = statesOf(object);
        const value = shown(object);
        if (isOwnAccess) return value;
        reads = (all === visited ? reads : 0) | bitOf(proxied);
        visited = all;
        if (value && all[key]?.swap?.skipped) all[key].swap = undefined;
        return value;
      },
      set(object, value, proxied) {
        const all = statesOf(object);
        const priorReads = all === visited ? reads : 0;
        if (isOwnAccess) own.set(object, value);
        else {
          const mainState = stateOf(mainOf(object) ?? object, key);
          noteWrite(stateOf(object, key), mainState, value, shown(object), (priorReads & bitOf(proxied)) !== 0);
          own.set(object, shown(object, value));
          changed(object);
        }
        // What the engine and `changed` have read in the meantime does not count.
        visited = all;
        reads = priorReads & ~(bitOf(true) | bitOf(false));
      },
    };
  }
  for (const key of keys) overrideProperty(prototype, key, (own) => share(key, own));
}

/** Sets a shared property, unless the user has. */
export function setDefault<T extends object, K extends Key<T>>(object: T, key: K, value: T[K]): void {
  if (!stateOf(object, key).write) assign(object, key, { [key]: value } as Pick<T, K>);
}

/** Makes the present values defaults, after the engine's constructor or its copying has assigned them. */
export function keepAsDefaults(object: object): void {
  states.delete(object);
}

/** Forgets what the user has set on a secondary piece. */
export function inheritAgain<T extends object>(object: T, main: T): void {
  const keys = userKeys(object);
  keepAsDefaults(object);
  for (const key of keys) assign(object, key, main);
}

/** Calls the engine's setters of a secondary piece with what it shows. */
export function reapplyShared<T extends object>(object: T, main: T | undefined): void {
  for (const key of userKeys(main)) assign(object, key, object);
}

/** Gives the copy `object` what the user has set on `source` or on its `main` piece, each as old as it is there. */
export function copyUserValues<T extends object>(object: T, source: T, main: T | undefined): void {
  keepAsDefaults(object);
  for (const key of [...userKeys(source), ...userKeys(main)]) {
    const time = Math.max(...[source, main ?? source].map((each) => stateOf(each, key).write?.time ?? 0));
    stateOf(object, key).write = { value: source[key], time };
    assign(object, key, source);
  }
}
