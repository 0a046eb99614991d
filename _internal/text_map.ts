const SHARDS = 32;

/** A map from text, in shards: a `Map` of 65,000 entries takes many milliseconds each time it grows. */
export class TextMap<Value> {
  readonly #shards: Map<string, Value>[] = [];

  /** The value for `key`, which `make` gives the first time. */
  get(key: string, make: () => Value): Value {
    let hash = 0;
    for (let i = 0; i < key.length; i++) hash = hash * 31 + key.charCodeAt(i) | 0;
    const shard = this.#shards[(hash ^ hash >>> 5) & SHARDS - 1] ??= new Map();
    let value = shard.get(key);
    if (value === undefined) shard.set(key, value = make());
    return value;
  }
}
