// A worker does nothing but pass commands to its own kernels, so its whole source fits in a string.
// It shares no memory with the calling thread, which plans its work and books its results.
import { startWorker, type WorkerPort } from "../../_internal/worker.ts";
import { kernelModule } from "./kernel_pool.ts";
import type { Layer } from "./layer.ts";
import type { Conditions } from "./planner.ts";
import { INBOX, OUTBOX, TRACE, UNFINISHED } from "./protocol.ts";
import { Shift } from "./shift.ts";

function serveSource(): string {
  return `(port) => {
    const kernels = [];
    let module;
    port.addEventListener("message", ({ data: message }) => {
      try {
        if (!module) return module = message, port.postMessage("ready");
        const { memory, step } = kernels[message.layer] ??= new WebAssembly.Instance(module).exports;
        const start = performance.now(), results = [];
        for (const command of message.commands) {
          new Int32Array(memory.buffer).set(command, ${INBOX / 4});
          let bytes;
          do bytes = step(); while (bytes === ${UNFINISHED});
          if (command[0] >= ${TRACE}) results.push(memory.buffer.slice(${OUTBOX}, ${OUTBOX} + bytes));
        }
        port.postMessage({ results, duration: performance.now() - start });
      } catch {
        port.postMessage("failed");
      }
    });
  }`;
}

interface Reply {
  readonly results: ArrayBuffer[];
  /** In milliseconds. */
  readonly duration: number;
}

/** In milliseconds: long beside the cost of a message; and enough to outlast a busy calling thread. */
const BATCH = 2, AHEAD = 8;
const MOST_COMMANDS = 32, MOST_BATCHES = 16;
/** A worker that is silent for this long is taken for dead; not every death raises an event. */
const LONGEST_SILENCE = 5000;

/** Kernels on another thread. It never throws: on any failure it is simply `stopped`. */
export class LightWorker {
  state: "starting" | "ready" | "stopped" = "starting";
  /** By layer. */
  readonly shifts: (Shift | undefined)[] = [];
  #port: WorkerPort | undefined;
  readonly #onNews: () => void;
  /** The batches that have been sent and not booked, and the replies that have come for them. */
  readonly #sent: { shift: Shift; cost: number }[] = [];
  readonly #replies: Reply[] = [];
  /** How long its tasks take, against their estimates. */
  #pace = 1;
  #turn = 0;
  #silence = 0;

  /** `onNews` is called after each reply and each change of state. */
  constructor(onNews: () => void, mustLetProcessEnd: boolean) {
    this.#onNews = onNews;
    try {
      const receive = (message: Reply | "ready" | "failed"): void => this.#receive(message);
      this.#port = startWorker(serveSource(), receive, () => this.stop(), { mustLetProcessEnd });
      this.#port.postMessage(kernelModule());
    } catch {
      this.stop();
    }
  }

  get owesNews(): boolean {
    return this.state === "starting" || this.#sent.length > 0;
  }

  holdProcess(holds: boolean): void {
    if (this.state !== "stopped") this.#port?.holdProcess(holds);
  }

  /** Notes a wait during which it said nothing. Only waits count, since this thread may stall too. */
  noteSilence(milliseconds: number): void {
    if (this.owesNews && (this.#silence += milliseconds) > LONGEST_SILENCE) this.stop();
  }

  /** Books the oldest reply, and returns its cube updates; `undefined` if there is none. */
  collect(): number | undefined {
    const reply = this.#replies.shift();
    if (!reply) return undefined;
    const { shift, cost } = this.#sent.shift()!;
    if (cost > 0.5) this.#pace += (reply.duration / cost - this.#pace) / 4;
    if (!this.shifts.includes(shift)) return 0;
    return reply.results.reduce((sum, result) => sum + shift.book(new Int32Array(result)), 0);
  }

  /** Sends a batch, if it needs one and there is work. Returns whether anything was done. */
  feed(layers: readonly Layer[], conditions: (layer: Layer) => Conditions): boolean {
    const load = this.#sent.reduce((sum, { cost }) => sum + cost, 0) * this.#pace;
    const isFull = this.#sent.length >= MOST_BATCHES || (load > AHEAD && this.#sent.length > 1);
    if (this.state !== "ready" || isFull) return false;
    return layers.some(() => {
      const layer = layers[this.#turn++ % layers.length];
      if (this.shifts[layer.index]?.layer !== layer) {
        this.shifts[layer.index]?.end();
        this.shifts[layer.index] = new Shift(layer);
      }
      return this.#feedShift(this.shifts[layer.index]!, () => conditions(layer));
    });
  }

  /** Puts back what it has in hand, for when its results cannot be waited for. */
  recall(): void {
    for (const shift of this.shifts) {
      if (shift?.isBusy || this.state === "stopped") {
        shift?.end();
        if (shift) this.shifts[shift.layer.index] = undefined;
      }
    }
  }

  stop(): void {
    if (this.state === "stopped") return;
    this.state = "stopped";
    this.#port?.terminate();
    this.recall();
    this.#sent.length = this.#replies.length = 0;
    this.#onNews();
  }

  #feedShift(shift: Shift, conditions: () => Conditions): boolean {
    const commands: Int32Array[] = [], before = shift.load;
    let found = "found";
    while (commands.length < MOST_COMMANDS && (shift.load - before) * this.#pace < BATCH) {
      if ((found = shift.findTask(conditions)) !== "found") break;
      commands.push(shift.nextCommand());
    }
    if (commands.length === 0) return found === "again";
    this.#sent.push({ shift, cost: shift.load - before });
    try {
      this.#port!.postMessage({ layer: shift.layer.index, commands });
    } catch {
      this.stop();
    }
    return true;
  }

  #receive(message: Reply | "ready" | "failed"): void {
    if (this.state === "stopped") return;
    if (message === "failed") return this.stop();
    this.#silence = 0;
    if (message === "ready") this.state = "ready";
    else this.#replies.push(message);
    this.#onNews();
  }
}
