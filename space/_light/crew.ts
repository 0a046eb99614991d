// The threads that light one window. Each has its own copy of it and keeps its own traces;
// results go to the calling thread, which books them and passes them on to the others.
import type { Kernel } from "./kernel.ts";
import type { Ledger } from "./ledger.ts";
import {
  bytesOf,
  type Command,
  REQUEST_WORDS,
  RESULT_LIT,
  RESULT_WORDS,
} from "./protocol.ts";
import type { LightQueue } from "./queue.ts";
import type { LightWorker, Reply } from "./worker.ts";

/** Short, so that threads finish a round together, yet long beside the cost of a message. */
const BATCH_MILLISECONDS = 3;
/** Enough to keep a worker busy while the calling thread is. */
const BATCHES_AHEAD = 4;
const MOST_CHUNKS_PER_BATCH = 64;
/** A thread that runs out takes chunks from one with more than this many left, and traces them anew. */
const LEAST_TO_STEAL_FROM = 8;
const MOST_UNSHARED_RESULTS = 1024;

interface Helper {
  readonly worker: LightWorker;
  /** Chunks of this round whose traces it keeps, last first. */
  own: number[];
  /** The chunks of each batch that it has been sent and has not been booked. */
  readonly batches: number[][];
  readonly replies: Reply[];
  /** How many chunks it lights in `BATCH_MILLISECONDS`. */
  pace: number;
}

export class Crew {
  /** The chunk of this round that was last handed out for tracing, or -1. */
  lastTraced = -1;
  readonly #kernel: Kernel;
  readonly #queue: LightQueue;
  readonly #ledger: Ledger;
  #helpers: Helper[] = [];
  /** Chunks of this round that any thread may trace, and those kept here; last first. */
  #untraced: number[] = [];
  #own: number[] = [];
  /** The chunk that the calling thread is part way through, and its bricks. */
  #current = -1;
  readonly #requests: number[] = [];
  #nextRequest = 0;
  /** Results of the calling thread that the workers have not been sent. */
  #unshared: Int32Array | undefined;
  #unsharedCount = 0;

  constructor(kernel: Kernel, queue: LightQueue, ledger: Ledger) {
    [this.#kernel, this.#queue, this.#ledger] = [kernel, queue, ledger];
  }

  has(worker: LightWorker): boolean {
    return this.#helpers.some((helper) => helper.worker === worker);
  }

  /** Adds a worker whose kernel has been brought to the same state as the others. */
  add(worker: LightWorker): void {
    this.#helpers.push({ worker, own: [], batches: [], replies: [], pace: 2 });
  }

  /** Sends a command to every kernel. */
  broadcast(command: Command): void {
    this.#share();
    for (const { worker } of this.#helpers) worker.send(command);
    this.#kernel.send(command);
  }

  /** Starts on these chunks, in order. Tracing ends early when there is no more room for traces. */
  startRound(chunks: number[]): void {
    chunks.reverse();
    this.lastTraced = -1;
    const keptBy = (thread?: object): number[] =>
      chunks.filter((chunk) => this.#ledger.keeperOf(chunk) === thread);
    this.#untraced = keptBy(undefined);
    this.#own = keptBy(this.#kernel);
    for (const helper of this.#helpers) helper.own = keptBy(helper.worker);
  }

  /** Lights these chunks before any others, unless a worker might be lighting them too. */
  hurry(chunks: readonly number[]): void {
    if (this.#helpers.length === 0) this.#own = this.#own.concat(chunks);
  }

  /** After an edit: what the workers have in hand was begun with the former blocks. */
  discardBatches(): void {
    for (const { batches } of this.#helpers) {
      for (const chunk of batches.flat()) this.#queue.soil(chunk, Infinity);
    }
  }

  /** Does a piece of the round. */
  work(): "working" | "waiting" | "done" {
    let isWaiting = false;
    for (const helper of this.#helpers) {
      if (helper.worker.state === "stopped") this.#dismiss(helper);
      else if (helper.replies.length > 0) this.#collect(helper);
      else {
        while (helper.batches.length < BATCHES_AHEAD && this.#feed(helper));
        isWaiting ||= helper.batches.length > 0;
        continue;
      }
      return "working";
    }
    return this.#lightBrick() ? "working" : isWaiting ? "waiting" : "done";
  }

  /** Stops the workers. What they had not finished goes back on the queue. */
  stopWorkers(): void {
    for (const helper of this.#helpers) {
      helper.worker.stop();
      this.#dismiss(helper);
    }
  }

  /** Leaves nothing half done, so that the queue alone says what is left. */
  disband(): void {
    for (const helper of this.#helpers) this.#dismiss(helper);
    if (this.#current >= 0) this.#ledger.giveBack(this.#current);
    this.#current = -1;
    this.#requests.length = this.#nextRequest = 0;
    this.startRound([]);
  }

  #dismiss(helper: Helper): void {
    this.#helpers = this.#helpers.filter((other) => other !== helper);
    this.#ledger.forgetTraces(helper.worker);
    for (const chunks of helper.batches) {
      chunks.forEach((chunk) => this.#ledger.giveBack(chunk));
    }
  }

  /** The next chunk for the thread whose list is `own`, passing over any that were hurried. */
  #next(own: number[]): number | undefined {
    if (this.#ledger.isFull) this.#untraced.length = 0;
    for (;;) {
      let chunk = own.pop();
      if (chunk === undefined && this.#untraced.length > 0) {
        chunk = this.lastTraced = this.#untraced.pop()!;
      }
      chunk ??= this.#steal();
      if (chunk === undefined) return undefined;
      if (this.#queue.dirt[chunk] > 0 && !this.#queue.taken.has(chunk)) {
        return chunk;
      }
    }
  }

  /** The thief keeps the trace, so later rounds are more even too. */
  #steal(): number | undefined {
    if (this.#ledger.isFull) return undefined;
    let longest = this.#own;
    for (const { own } of this.#helpers) {
      if (own.length > longest.length) longest = own;
    }
    return longest.length > LEAST_TO_STEAL_FROM ? longest.shift() : undefined;
  }

  #lightBrick(): boolean {
    const requests = this.#requests;
    if (this.#nextRequest === requests.length) {
      this.#queue.taken.delete(this.#current);
      this.#current = this.#next(this.#own) ?? -1;
      requests.length = this.#nextRequest = 0;
      if (this.#current < 0) return false;
      this.#ledger.take(this.#current, this.#kernel, requests);
      return true;
    }
    const at = this.#nextRequest;
    this.#nextRequest += REQUEST_WORDS;
    const result = this.#kernel.lightBrick(
      requests[at],
      requests[at + 1],
      requests[at + 2],
      requests[at + 3],
    );
    this.#ledger.book(result, 0);
    if (this.#helpers.length > 0 && result[RESULT_LIT] > 0) {
      this.#unshared ??= new Int32Array(MOST_UNSHARED_RESULTS * RESULT_WORDS);
      this.#unshared.set(result, RESULT_WORDS * this.#unsharedCount++);
      if (this.#unsharedCount === MOST_UNSHARED_RESULTS) this.#share();
    }
    return true;
  }

  #share(): void {
    const count = this.#unsharedCount;
    if (count === 0) return;
    this.#unsharedCount = 0;
    const data = bytesOf(this.#unshared!.slice(0, count * RESULT_WORDS));
    for (const { worker } of this.#helpers) {
      worker.send({ name: "applyResults", args: [count], data });
    }
  }

  /** Sends a worker a batch, if there is anything left for it. */
  #feed(helper: Helper): boolean {
    const fairShare = this.#untraced.length / (this.#helpers.length + 1);
    const left = (helper.own.length + fairShare) / BATCHES_AHEAD;
    const size = Math.max(
      1,
      Math.min(MOST_CHUNKS_PER_BATCH, helper.pace, left),
    );
    const chunks: number[] = [], requests: number[] = [];
    for (
      let chunk;
      chunks.length < size && (chunk = this.#next(helper.own)) !== undefined;
    ) {
      chunks.push(chunk);
      this.#ledger.take(chunk, helper.worker, requests);
    }
    if (requests.length === 0) {
      for (const chunk of chunks) this.#queue.taken.delete(chunk);
      return chunks.length > 0;
    }
    this.#share();
    helper.batches.push(chunks);
    const data = bytesOf(new Int32Array(requests));
    const args = [requests.length / REQUEST_WORDS];
    helper.worker.send(
      { name: "lightBricks", args, data },
      (reply) => helper.replies.push(reply),
    );
    return true;
  }

  #collect(helper: Helper): void {
    const reply = helper.replies.shift()!;
    const chunks = helper.batches.shift()!;
    const results = new Int32Array(reply.results);
    for (let at = 0; at < results.length; at += RESULT_WORDS) {
      this.#ledger.book(results, at);
    }
    for (const chunk of chunks) this.#queue.taken.delete(chunk);
    const pace = chunks.length * BATCH_MILLISECONDS /
      Math.max(reply.duration, 0.1);
    helper.pace = Math.min(pace, 2 * helper.pace + 1);
    const args = [results.length / RESULT_WORDS];
    const command: Command = {
      name: "applyResults",
      args,
      data: bytesOf(results),
    };
    for (const other of this.#helpers) {
      if (other !== helper) other.worker.send(command);
    }
    this.#kernel.send(command);
  }
}
