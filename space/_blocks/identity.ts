const ids = new WeakMap<object, number>();
let nextId = 0;

/** A number that stands for this very object, so that blocks can be compared through a string. */
export function identityOf(object: object): number {
  let id = ids.get(object);
  if (id === undefined) ids.set(object, id = nextId++);
  return id;
}
