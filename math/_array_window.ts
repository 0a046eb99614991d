/**
 * What `subarray` is to a typed array, for a plain one: a fixed-length array whose elements are
 * those of `source` from `start` on, for reading and for writing.
 */
export function arrayWindow<T>(source: T[], start: number, length: number): T[] {
  const sourceIndex = (key: string | symbol): number | undefined => {
    const index = typeof key === "string" ? Number(key) : NaN;
    const isElement = index >>> 0 === index && index < length && String(index) === key;
    return isElement ? start + index : undefined;
  };
  // The target supplies the length and the keys. Its values only matter to debuggers.
  return new Proxy(Object.seal(source.slice(start, start + length)), {
    get(target, key, receiver) {
      const index = sourceIndex(key);
      return index === undefined ? Reflect.get(target, key, receiver) : source[index];
    },
    set(target, key, value) {
      const index = sourceIndex(key);
      if (index !== undefined) source[index] = value;
      return Reflect.set(target, key, value);
    },
  });
}
