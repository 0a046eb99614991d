import type { GridAab } from "../../math/mod.ts";
import { ChunkMap, type Placed } from "../_store/mod.ts";
import { Span } from "./sites.ts";

interface Changed extends Placed {
  readonly span: Span;
}

/** With more chunks than this, those side by side share an event even if their boxes differ. */
const MOST_EXACT = 64;

/** The cubes whose light has changed since listeners were last told, as a box for each chunk. */
export class Changes {
  readonly #chunks = new ChunkMap<Changed>();

  in(x: number, y: number, z: number): Span {
    return (this.#chunks.get(x, y, z) ?? this.#chunks.add({ x, y, z, span: new Span() })).span;
  }

  /** Disjoint boxes that cover the changes, and no chunk that has none. */
  take(): GridAab[] {
    if (this.#chunks.size === 0) return [];
    let runs = this.#chunks.all().filter(({ span }) => !span.isEmpty).map((chunk): Run => ({
      first: [chunk.x, chunk.y, chunk.z],
      size: [1, 1, 1],
      box: chunk.span.take(chunk),
    }));
    this.#chunks.clear();
    const isExact = runs.length <= MOST_EXACT;
    for (const axis of runs.length > 1 ? [2, 0, 1] : []) runs = joinAlong(axis, runs, isExact);
    return runs.map(({ box }) => box);
  }
}

/** A box of chunks, and the box around the changes in them. */
interface Run {
  readonly first: readonly number[];
  readonly size: number[];
  box: GridAab;
}

function joinAlong(axis: number, runs: Run[], isExact: boolean): Run[] {
  const u = (axis + 1) % 3, v = (axis + 2) % 3, joined: Run[] = [];
  runs.sort(({ first: a }, { first: b }) => a[u] - b[u] || a[v] - b[v] || a[axis] - b[axis]);
  for (const run of runs) {
    const last = joined.at(-1);
    const follows = last && last.first[axis] + last.size[axis] === run.first[axis] &&
      last.first[u] === run.first[u] && last.size[u] === run.size[u] &&
      last.first[v] === run.first[v] && last.size[v] === run.size[v];
    const union = follows && last.box.union(run.box);
    if (union && (!isExact || union.volume() === last.box.volume() + run.box.volume())) {
      last.size[axis] += run.size[axis];
      last.box = union;
    } else joined.push(run);
  }
  return joined;
}
