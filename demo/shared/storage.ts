/** The browser's local storage, which may be blocked, full, or hold something else under our keys. */

const PREFIX = 'shortest-arc:';

/** What was stored under `key`, or undefined if nothing can be read there. */
export function load(key: string): unknown {
  try {
    return JSON.parse(localStorage.getItem(PREFIX + key) ?? '');
  } catch {
    return undefined;
  }
}

/** Stores `value` as JSON, or deletes the key if `value` is undefined. Returns whether the browser did so. */
export function store(key: string, value: unknown): boolean {
  try {
    if (value === undefined) localStorage.removeItem(PREFIX + key);
    else localStorage.setItem(PREFIX + key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}
