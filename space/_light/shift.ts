import type { Layer } from "./layer.ts";
import { Mirror } from "./mirror.ts";
import { type Conditions, Planner } from "./planner.ts";
import { RELAX, REPORT_MEGABYTES, TRACE } from "./protocol.ts";
import { ask, darken, type Task, visit } from "./tasks.ts";

/** How many chunks without light are settled in one piece of work. */
const DARK_CHUNKS_PER_PIECE = 32;
const QUESTION_TURNS = 4;

/** One kernel's work on one layer: the commands to send it, and the results that it owes. */
export class Shift {
  readonly mirror: Mirror;
  readonly planner: Planner;
  /** The task that waits for the kernel to be brought up to date. */
  #next: Task | undefined;
  /** The ids that the mirror had when that task was taken, and when it was prepared for it. */
  #takenAs = 0;
  #preparedAs = 0;
  #turn = 0;
  /** The tasks that have been sent, each with the mirror's id at that time. */
  readonly #owed: [Task, number][] = [];

  constructor(layer: Layer) {
    this.mirror = new Mirror(layer);
    this.planner = new Planner(layer);
  }

  get layer(): Layer {
    return this.mirror.layer;
  }

  get isBusy(): boolean {
    return this.#next !== undefined || this.#owed.length > 0;
  }

  /** Roughly how many milliseconds of work the kernel owes. */
  get load(): number {
    return this.#owed.reduce((sum, [task]) => sum + task.cost, 0);
  }

  /** Takes a task off the queue, unless it has one in hand. `"again"` if that needs more time. */
  findTask(conditions: () => Conditions): "found" | "again" | "none" {
    const { layer, mirror } = this;
    for (let count = 0; !this.#next; count++) {
      if (count === DARK_CHUNKS_PER_PIECE) return "again";
      // Questions come first, but not always, or constant edits would stop all else.
      const isTurnOfOthers = ++this.#turn % QUESTION_TURNS === 0;
      this.#takenAs = mirror.id;
      const question = isTurnOfOthers ? undefined : layer.questions.shift();
      if (question) {
        const task = ask(layer, question);
        if (layer.mayHaveLight(task.site)) this.#next = task;
        else task.book(new Int32Array(0), 0);
        continue;
      }
      const known = conditions(), [light, kind] = this.planner.next(mirror.id, known) ?? [];
      if (!light && layer.questions.length > 0) continue;
      if (!light) return "none";
      // Light from afar comes as dirt or as doubt, and edits as infinite errors.
      const hasFarLight = light.worstDirt > 0 ||
        light.worstError > 0 && light.worstError < Infinity;
      const isDark = layer.sites.isHollow(light.site) ||
        !hasFarLight && !layer.mayHaveLight(light.site);
      if (kind === "trace" && isDark) darken(layer, light);
      else this.#next = visit(layer, light, kind!, mirror.id, known.tolerance);
    }
    return "found";
  }

  /** The next command towards the task in hand. The kernel must run them in this order. */
  nextCommand(): Int32Array {
    const { mirror } = this, task = this.#next!, setting = mirror.nextSetting();
    if (setting) return setting;
    // Rows need nothing but what the kernel had when it made them.
    const hasRows = task.command[0] === RELAX && this.#takenAs === mirror.id;
    if (this.#preparedAs !== mirror.id) mirror.prepareFor(hasRows ? undefined : task.site);
    this.#preparedAs = mirror.id;
    const chunk = mirror.nextChunk();
    if (chunk) return chunk;
    this.#preparedAs = 0;
    this.#next = undefined;
    this.#owed.push([task, mirror.id]);
    return task.command;
  }

  /** Books the result that has been owed longest, and returns the number of cube updates. */
  book(result: Int32Array): number {
    const [task, id] = this.#owed.shift()!, updates = task.book(result, id);
    const isReport = task.command[0] === TRACE || task.command[0] === RELAX;
    if (isReport && id === this.mirror.id) this.mirror.noteMemory(result[REPORT_MEGABYTES]);
    return updates;
  }

  /** Puts back all that it has taken, and lets go of the layer. */
  end(): void {
    this.layer.followers.delete(this.mirror);
    for (const [task] of this.#owed.splice(0)) task.giveBack();
    this.#next?.giveBack();
    this.#next = undefined;
  }
}
