/** Remembers what is made from an object, such as a catalog, for as long as that object lives. */
export function oncePerKey<Key extends object, T>(make: (key: Key) => T): (key: Key) => T {
  const made = new WeakMap<Key, T>();
  return (key) => made.get(key) ?? made.set(key, make(key)).get(key)!;
}
