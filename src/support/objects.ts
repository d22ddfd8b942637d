/** Whether `value` is an object literal or parsed JSON, from this realm or another (Jest has two). */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Sets an own property, also under a name such as `__proto__`. */
export function setOwn<Value>(target: Record<string, Value>, key: string, value: Value): void {
  Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true });
}

/** Adds `value` to the list that `map` holds under `key`. */
export function addTo<Key, Value>(map: Map<Key, Value[]>, key: Key, value: Value): void {
  const list = map.get(key);
  if (list) list.push(value);
  else map.set(key, [value]);
}

/** A value that may be given alone or in an array, as an array. */
export function listOf<Item>(value: Item | readonly Item[]): readonly Item[] {
  return Array.isArray(value) ? value : [value as Item];
}

type Cache<Key, Value> = Pick<Map<Key, Value>, "has" | "get"> & { set(key: Key, value: Value): unknown };

/** What `cache` holds under `key`, which is worked out on first use. */
export function memoized<Key, Value>(cache: Cache<Key, Value>, key: Key, compute: (key: Key) => Value): Value {
  const kept = cache.get(key);
  if (kept !== undefined || cache.has(key)) return kept as Value;
  const value = compute(key);
  cache.set(key, value);
  return value;
}

const MAX_REMEMBERED = 500;

/** `read`, run once for each text: for the few that page after page repeats. Callers share the result. */
export function remembering<Value>(read: (text: string) => Value): (text: string) => Value {
  const known = new Map<string, Value>();
  return (text) => {
    if (known.size >= MAX_REMEMBERED && !known.has(text)) known.clear();
    return memoized(known, text, read);
  };
}

/** Sets `key` as the newest in `map`, and forgets the oldest beyond `limit`. */
export function setNewest<Key, Value>(map: Map<Key, Value>, key: Key, value: Value, limit: number): void {
  map.delete(key);
  map.set(key, value);
  for (const oldest of map.keys()) {
    if (map.size <= limit) break;
    map.delete(oldest);
  }
}

/** What the JSON says, or `otherwise` if it is none. */
export function parseJson(text: string, otherwise?: unknown): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return otherwise;
  }
}
