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

/** What `cache` holds under `key`, which is worked out on first use. */
export function memoized<Key, Value>(cache: Map<Key, Value>, key: Key, compute: (key: Key) => Value): Value {
  if (!cache.has(key)) cache.set(key, compute(key));
  return cache.get(key) as Value;
}
