// Where a corner of one rectangle lies on the edge of another, a GPU may leave a pixel uncovered.
// So each such corner becomes a vertex of that edge too. To find them, every corner sets a bit in
// the three grid lines through it, which are kept in a hash table 32 steps to a word.
import type { Job } from "../../_internal/job.ts";
import { IntList } from "../../render/_surfaces/mod.ts";
import { CHUNK, FACE, PLACE, PLANE, type Quads, type Run, UNIT } from "./quads.ts";
import { Pace } from "./steps.ts";

const SIDE = CHUNK * UNIT;
/** A table up to this long is wiped and used again. */
const KEPT_LENGTH = 1 << 19;

/** The corners in and on the box of one run of quads at a time. */
export class Corners {
  readonly #quads: Quads;
  readonly #pace = new Pace();
  /** By a chunk's corner: x, y and z of the corners of its quads that lie on its sides. */
  readonly #rims = new Map<string, Int32Array>();
  /** For each slot: the line, the axis and word plus 1, and the bits. */
  #table = new Int32Array(0);
  #mask = 0;
  /** All corners are multiples of 2 to this power, which is then the step. */
  #shift = 0;
  readonly #point = new Int32Array(3);

  constructor(quads: Quads) {
    this.#quads = quads;
  }

  /** Notes a chunk, so that those that touch it are joined to it. */
  *noteChunk(run: Run): Job {
    const rim = new IntList();
    yield* this.#visit(run, (x, y, z) => {
      if (x % SIDE !== 0 && y % SIDE !== 0 && z % SIDE !== 0) return;
      rim.reserve(3).set([x, y, z], rim.length);
      rim.length += 3;
    });
    if (rim.length > 0) this.#rims.set(run.corner.join(), rim.view().slice());
  }

  /** Takes the corners of a run, and, if it is a chunk, those of the chunks around it. */
  *enter(run: Run, isChunk: boolean): Job {
    const foreign = isChunk ? yield* this.#around(run) : new Int32Array(0);
    let bits = foreign.reduce((bits, n) => bits | n, UNIT);
    yield* this.#visit(run, (x, y, z) => bits |= x | y | z);
    this.#shift = 31 - Math.clz32(bits & -bits);
    const slots = 2 **
      Math.ceil(Math.log2(1.1 * (12 * (run.end - run.start) + foreign.length) + 1));
    const isKept = 3 * slots <= Math.min(this.#table.length, KEPT_LENGTH);
    this.#table = isKept ? this.#table.fill(0, 0, 3 * slots) : new Int32Array(3 * slots);
    this.#mask = slots - 1;
    yield* this.#visit(run, (x, y, z) => this.#add(x, y, z));
    for (let at = 0; at < foreign.length; at += 3) {
      this.#add(foreign[at], foreign[at + 1], foreign[at + 2]);
      if (this.#pace.isDue(5)) yield 0;
    }
  }

  /**
   * Writes to `out`, in rising order, the corners strictly between `from` and `to` on a line along
   * `axis`, and returns how many there are. The line lies at `a` and `b` on the next two axes.
   */
  between(axis: number, a: number, b: number, from: number, to: number, out: Int32Array): number {
    const shift = this.#shift, first = (from >> shift) + 1, last = (to >> shift) - 1;
    let count = 0;
    for (let word = first >> 5; first <= last && word <= last >> 5; word++) {
      for (let bits = this.#table[this.#slot(axis, a, b, word) + 2]; bits !== 0; bits &= bits - 1) {
        const step = 32 * word + 31 - Math.clz32(bits & -bits);
        if (step >= first && step <= last) out[count++] = step << shift;
      }
    }
    return count;
  }

  *#around({ corner }: Run): Job<Int32Array> {
    const found = new IntList();
    for (let i = 0; i < 27; i++) {
      const [dx, dy, dz] = [i % 3 - 1, (i / 3 | 0) % 3 - 1, (i / 9 | 0) - 1];
      const key = [corner[0] + CHUNK * dx, corner[1] + CHUNK * dy, corner[2] + CHUNK * dz].join();
      const rim = i === 13 ? undefined : this.#rims.get(key);
      for (let at = 0; rim && at < rim.length; at += 3) {
        const x = rim[at] + SIDE * dx, y = rim[at + 1] + SIDE * dy, z = rim[at + 2] + SIDE * dz;
        if (this.#pace.isDue(1)) yield 0;
        if ((x | y | z) < 0 || x > SIDE || y > SIDE || z > SIDE) continue;
        found.reserve(3).set([x, y, z], found.length);
        found.length += 3;
      }
    }
    return found.view();
  }

  *#visit({ start, end }: Run, visitor: (x: number, y: number, z: number) => void): Job {
    const quads = this.#quads, point = this.#point;
    for (let quad = start; quad < end; quad++) {
      const page = quads.page(quad), at = quads.offset(quad), face = page[at + FACE] | 0;
      point[face % 3] = page[at + PLANE];
      for (let corner = 0; corner < 4; corner++) {
        point[(face + 1) % 3] = page[at + PLACE + (corner & 1 ? 2 : 0)];
        point[(face + 2) % 3] = page[at + PLACE + (corner & 2 ? 3 : 1)];
        visitor(point[0], point[1], point[2]);
      }
      if (this.#pace.isDue(20)) yield 0;
    }
  }

  #add(x: number, y: number, z: number): void {
    this.#set(0, y, z, x >> this.#shift);
    this.#set(1, z, x, y >> this.#shift);
    this.#set(2, x, y, z >> this.#shift);
  }

  #set(axis: number, a: number, b: number, step: number): void {
    const table = this.#table, at = this.#slot(axis, a, b, step >> 5);
    table[at] = a << 13 | b;
    table[at + 1] = (axis << 8 | step >> 5) + 1;
    table[at + 2] |= 1 << step;
  }

  /** Where a word is in the table, or else the empty slot for it. */
  #slot(axis: number, a: number, b: number, word: number): number {
    const table = this.#table, line = a << 13 | b, rest = (axis << 8 | word) + 1;
    const mixed = Math.imul(line ^ line >>> 13, 0x9e3779b1) ^ Math.imul(rest, 0x85ebca6b);
    for (let slot = Math.imul(mixed ^ mixed >>> 16, 0x2c1b3c6d) >>> 7;; slot++) {
      const at = 3 * (slot & this.#mask);
      if (table[at + 1] === 0 || (table[at] === line && table[at + 1] === rest)) return at;
    }
  }
}
