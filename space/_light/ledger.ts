import {
  BRICK,
  RESULT_FULL,
  RESULT_GAIN,
  RESULT_LIT,
  RESULT_TRACE,
} from "./protocol.ts";
import { CHUNK, UNFINISHED } from "./queue.ts";
import type { LightScene } from "./scene.ts";
import { Tally } from "./tally.ts";
import type { Change } from "./texels.ts";

/** Rounding could make light flicker between two states for ever; no converging scene needs this. */
const MOST_VISITS = 2000;

/** In place of an address: the brick has no cube that gathers light. */
const NO_TRACE = -1;

const asInteger = new Int32Array(1),
  asFloat = new Float32Array(asInteger.buffer);

/** Where the traces of a chunk's eight bricks are kept. An address of 0 means nowhere. */
interface Kept {
  readonly thread: object;
  readonly addresses: number[];
}

/** Turns chunks into requests for kernels, and books the results: light, traces and further dirt. */
export class Ledger {
  /** Whether a kernel has run out of room for traces. */
  isFull = false;
  tally = new Tally();
  /** Whether results come from the draft's rays, and so must be replaced. */
  isDraft = false;
  /** By how much dirt is scaled down, in work where each further pass is costly. */
  leniency = 1;
  readonly #scene: LightScene;
  readonly #kept = new Map<number, Kept>();
  readonly #visits: Uint16Array;
  readonly #change: Change = { net: 0, gross: 0, largest: 0 };

  constructor(scene: LightScene) {
    this.#scene = scene;
    this.#visits = new Uint16Array(scene.queue.dirt.length);
  }

  /** The thread that can light a chunk without tracing it. */
  keeperOf(chunk: number): object | undefined {
    return this.#scene.queue.dirt[chunk] >= UNFINISHED
      ? undefined
      : this.#kept.get(chunk)?.thread;
  }

  /** Forgets the traces of one thread, or of all. */
  forgetTraces(thread?: object): void {
    if (!thread) {
      this.isFull = false;
      return this.#kept.clear();
    }
    for (const [chunk, kept] of this.#kept) {
      if (kept.thread === thread) this.#kept.delete(chunk);
    }
  }

  /** Gives every chunk its full number of visits again, after an edit. */
  restart(): void {
    this.#visits.fill(0);
  }

  /** Takes a chunk off the queue, and adds the requests for its bricks to `requests`. */
  take(chunk: number, thread: object, requests: number[]): void {
    const { grid, queue } = this.#scene;
    const isEdited = queue.dirt[chunk] >= UNFINISHED;
    if (this.keeperOf(chunk) !== thread) {
      this.#kept.set(chunk, { thread, addresses: [0, 0, 0, 0, 0, 0, 0, 0] });
    }
    queue.sensitivity[chunk] = queue.litCubes[chunk] = 0;
    this.tally[isEdited ? "edited" : "revisited"]++;
    queue.clean(chunk);
    queue.taken.add(chunk);
    if (this.#visits[chunk] === MOST_VISITS) return;
    this.#visits[chunk]++;
    const { addresses } = this.#kept.get(chunk)!;
    const position = queue.positionOf(chunk);
    for (let brick = 0; brick < 8; brick++) {
      const x = position[0] * CHUNK + (brick >> 2) * BRICK;
      const y = position[1] * CHUNK + (brick >> 1 & 1) * BRICK;
      const z = position[2] * CHUNK + (brick & 1) * BRICK;
      const isInside = x < grid.sizeX && y < grid.sizeY && z < grid.sizeZ;
      if (isInside && addresses[brick] !== NO_TRACE) {
        requests.push(x, y, z, addresses[brick]);
      }
    }
  }

  /** Books the result that begins at `at`, unless an edit has made it out of date. */
  book(results: Int32Array, at: number): void {
    const { queue, texels, falls } = this.#scene;
    const x = results[at], y = results[at + 1], z = results[at + 2];
    const chunk = queue.indexOf(x >> 3, y >> 3, z >> 3);
    if (results[at + RESULT_FULL]) this.isFull = true;
    if (queue.dirt[chunk] === Infinity) return;
    texels.commit(results, at, this.#change);
    const lit = results[at + RESULT_LIT], isLit = lit > 0;
    if (this.#change.gross > 0) {
      queue.change(chunk, this.#change, lit, this.leniency);
    }
    if (this.#change.net < 0) falls.add(chunk, -this.#change.net);
    const kept = this.#kept.get(chunk);
    const brick = x & 4 | (y & 4) >> 1 | (z & 4) >> 2;
    if (kept) {
      kept.addresses[brick] = isLit ? results[at + RESULT_TRACE] : NO_TRACE;
    }
    if (!isLit) return;
    if (results[at + RESULT_TRACE] === 0) this.#kept.delete(chunk);
    if (this.isDraft) queue.drafted.add(chunk);
    if (queue.litCubes[chunk] === 0 && this.#visits[chunk] === 1) {
      this.tally.lit++;
    }
    // Light that is taken in comes round again, and so on: a geometric series.
    asInteger[0] = results[at + RESULT_GAIN];
    const gain = Math.min(asFloat[0], 0.98);
    const sensitivity = gain / (1 - gain) / this.leniency;
    queue.litCubes[chunk] += lit;
    queue.sensitivity[chunk] += (sensitivity - queue.sensitivity[chunk]) * lit /
      queue.litCubes[chunk];
  }

  /** Puts a chunk that was taken, but will not be finished, back on the queue. */
  giveBack(chunk: number): void {
    this.#scene.queue.taken.delete(chunk);
    this.#scene.queue.soil(chunk, Infinity);
  }
}
