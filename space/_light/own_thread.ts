import { borrowKernel, type Kernel } from "./kernel_pool.ts";
import type { Layer } from "./layer.ts";
import type { Conditions } from "./planner.ts";
import { TRACE } from "./protocol.ts";
import { Shift } from "./shift.ts";

/** The calling thread's work on one layer, with a kernel that it borrows while there is any. */
export class OwnThread {
  shift: Shift;
  #kernel: Kernel | undefined;
  /** The kind of command that the kernel is part way through, or 0. */
  #running = 0;

  constructor(layer: Layer) {
    this.shift = new Shift(layer);
  }

  /** Does a piece of work. A number is the cube updates of a task that has ended. */
  advance(conditions: () => Conditions, canWait: boolean): number | "idle" | "waiting" {
    if (this.#running === 0) {
      const found = this.shift.findTask(conditions);
      if (found !== "found") return found === "none" ? "idle" : 0;
      if (!this.#kernel && !this.#borrow(canWait)) return "waiting";
      const command = this.shift.nextCommand();
      this.#kernel!.start(command);
      this.#running = command[0];
    }
    const result = this.#kernel!.step(), hasResult = this.#running >= TRACE;
    if (!result) return 0;
    this.#running = 0;
    return hasResult ? this.shift.book(result) : 0;
  }

  /** Lets the kernel go. It keeps its copy, in case this is the next to borrow it. */
  rest(): void {
    if (this.shift.isBusy || this.#running !== 0) {
      this.shift.end();
      this.shift = new Shift(this.shift.layer);
      this.#running = 0;
    }
    if (this.#kernel) this.#kernel.evict = undefined;
    this.#kernel = undefined;
  }

  #borrow(canWait: boolean): boolean {
    const { mirror } = this.shift;
    const kernel = this.#kernel = borrowKernel(
      mirror,
      mirror.layer.index,
      canWait,
      () => this.rest(),
    );
    if (kernel && kernel.owner !== mirror) {
      kernel.owner = mirror;
      mirror.close();
    }
    return kernel !== undefined;
  }
}
