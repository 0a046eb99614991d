/**
 * Work that can be paused and billed. Before each piece, which takes well under a millisecond, it
 * yields that piece's cost: the number of voxels that it makes, or memory and time worth as many.
 */
export type Work<T> = Generator<number, T, void>;

/** The cost of one more kind of voxel. */
export const KIND_COST = 64;
/** The cost of remembering one definition or space that a block depends on. */
export const DEPENDENCY_COST = 16;

export const KINDS_PER_PIECE = 128, VOXELS_PER_PIECE = 4096;

/** Makes a palette with an entry for each of `kinds`. */
export function* mapKinds<K, V>(kinds: readonly K[], make: (kind: K) => V): Work<V[]> {
  const palette: V[] = [];
  for (let first = 0; first < kinds.length; first += KINDS_PER_PIECE) {
    const batch = kinds.slice(first, first + KINDS_PER_PIECE);
    yield KIND_COST * (first === 0 ? batch.length - 1 : batch.length);
    for (const kind of batch) palette.push(make(kind));
  }
  return palette;
}
