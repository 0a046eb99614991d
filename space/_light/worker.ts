// A worker does nothing but pass commands to its own kernel, so its whole source fits in a string.
// It thus needs no file, permission or bundler setting, and it shares no memory with the page.
import { kernelModule } from "./kernel.ts";
import { type Command, INBOX, OUTBOX } from "./protocol.ts";

const SERVE = `(port) => {
  let kernel;
  port.addEventListener("message", ({ data: message }) => {
    try {
      if (!kernel) {
        kernel = new WebAssembly.Instance(message).exports;
        return port.postMessage("ready");
      }
      const start = performance.now();
      if (message.data) new Uint8Array(kernel.memory.buffer).set(message.data, ${INBOX});
      const length = kernel[message.name](...message.args);
      if (length === 0) return;
      const results = kernel.memory.buffer.slice(${OUTBOX}, ${OUTBOX} + length);
      port.postMessage({ results, duration: performance.now() - start }, [results]);
    } catch {
      port.postMessage("failed");
    }
  });
}`;

type Message = Reply | "ready" | "failed";

/** What a `lightBricks` command gives, and the milliseconds that it took. */
export interface Reply {
  readonly results: ArrayBuffer;
  readonly duration: number;
}

interface Port {
  postMessage(message: unknown): void;
  terminate(): unknown;
}

/** The part of `node:worker_threads` that is used; a static import would break browser bundles. */
interface NodeHost {
  process?: {
    getBuiltinModule?(name: string): {
      Worker: new (source: string, options: object) => Port & {
        on(event: string, listener: (message: never) => void): void;
      };
    };
  };
}

function startNodeWorker(
  onMessage: (message: Message) => void,
  onEnd: () => void,
): Port {
  const { Worker } = (globalThis as NodeHost).process!.getBuiltinModule!(
    "node:worker_threads",
  );
  const source =
    `(${SERVE})(process.getBuiltinModule("node:worker_threads").parentPort)`;
  // The parent's flags would make the worker load the parent's preloads and loaders too.
  const worker = new Worker(source, { eval: true, execArgv: [] });
  worker.on("message", onMessage);
  for (const event of ["error", "messageerror", "exit"]) {
    worker.on(event, onEnd);
  }
  return worker;
}

function startWebWorker(
  onMessage: (message: Message) => void,
  onEnd: () => void,
): Port {
  const url = URL.createObjectURL(
    new Blob([`(${SERVE})(self)`], { type: "text/javascript" }),
  );
  let worker: Worker;
  try {
    worker = new Worker(url, { type: "module" });
  } catch (error) {
    URL.revokeObjectURL(url);
    throw error;
  }
  worker.onmessage = ({ data }) => onMessage(data);
  worker.onmessageerror = onEnd;
  worker.onerror = (event) => {
    // Deno would otherwise raise it again on this thread.
    event.preventDefault?.();
    onEnd();
  };
  return {
    postMessage: (message) => worker.postMessage(message),
    terminate() {
      worker.terminate();
      URL.revokeObjectURL(url);
    },
  };
}

/** A light kernel on another thread. It never throws: on any failure it is simply `stopped`. */
export class LightWorker {
  state: "starting" | "ready" | "stopped" = "starting";
  #port: Port | undefined;
  readonly #awaiting: ((reply: Reply) => void)[] = [];
  readonly #onNews: () => void;

  /** `onNews` is called after each reply and each change of state. */
  constructor(onNews: () => void) {
    this.#onNews = onNews;
    try {
      const start = typeof Worker === "function"
        ? startWebWorker
        : startNodeWorker;
      this.#port = start(
        (message) => this.#receive(message),
        () => this.stop(),
      );
      this.#port.postMessage(kernelModule());
    } catch {
      this.stop();
    }
  }

  /** Commands run in the order sent. `onReply` is for those that have results. */
  send(command: Command, onReply?: (reply: Reply) => void): void {
    if (this.state === "stopped") return;
    if (onReply) this.#awaiting.push(onReply);
    try {
      this.#port?.postMessage(command);
    } catch {
      this.stop();
    }
  }

  stop(): void {
    if (this.state === "stopped") return;
    this.state = "stopped";
    this.#port?.terminate();
    this.#onNews();
  }

  #receive(message: Message): void {
    if (this.state === "stopped") return;
    if (message === "failed") return this.stop();
    if (message === "ready") this.state = "ready";
    else this.#awaiting.shift()?.(message);
    this.#onNews();
  }
}
