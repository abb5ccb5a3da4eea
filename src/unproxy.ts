/**
 * The object behind a Vue proxy, or else the value itself. Vue's `ref()` and `reactive()` wrap a mesh in a Proxy, which
 * is not `===` the mesh and is another key in a WeakMap.
 */
export function unproxy<T>(value: T): T {
  const target = (value as { __v_raw?: T } | null | undefined)?.__v_raw;
  // `readonly(ref)` wraps a proxy in a second one.
  return target ? unproxy(target) : value;
}
