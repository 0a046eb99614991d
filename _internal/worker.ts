// Workers made from a string need no file, permission or bundler setting.

/** The calling thread's end of a worker. */
export interface WorkerPort {
  postMessage(message: unknown, transfer?: Transferable[]): void;
  terminate(): unknown;
  /** Whether the worker keeps the process open, where the runtime lets us choose. At first it does. */
  holdProcess(holds: boolean): void;
}

/** The part of `node:worker_threads` that is used; a static import would break browser bundles. */
interface NodeWorker extends Omit<WorkerPort, "holdProcess"> {
  on(event: string, listener: (message: never) => void): void;
  ref(): void;
  unref(): void;
}

interface NodeHost {
  process?: {
    getBuiltinModule?(
      name: string,
    ): { Worker: new (source: string, options: object) => NodeWorker };
  };
}

function startNodeWorker<M>(
  serve: string,
  onMessage: (message: M) => void,
  onEnd: () => void,
): WorkerPort {
  const { Worker } = (globalThis as NodeHost).process!.getBuiltinModule!("node:worker_threads");
  const source = `(${serve})(process.getBuiltinModule("node:worker_threads").parentPort)`;
  // The parent's flags would make the worker load the parent's preloads and loaders too.
  const worker = new Worker(source, { eval: true, execArgv: [] });
  worker.on("message", onMessage);
  for (const event of ["error", "messageerror", "exit"]) worker.on(event, onEnd);
  return {
    postMessage: (message, transfer) => worker.postMessage(message, transfer),
    terminate: () => worker.terminate(),
    holdProcess: (holds) => holds ? worker.ref() : worker.unref(),
  };
}

function startWebWorker<M>(
  serve: string,
  onMessage: (message: M) => void,
  onEnd: () => void,
): WorkerPort {
  const url = URL.createObjectURL(new Blob([`(${serve})(self)`], { type: "text/javascript" }));
  let worker: Worker & Partial<Pick<NodeWorker, "ref" | "unref">>;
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
    postMessage: (message, transfer = []) => worker.postMessage(message, transfer),
    terminate(): void {
      worker.terminate();
      URL.revokeObjectURL(url);
    },
    holdProcess: (holds) => holds ? worker.ref?.() : worker.unref?.(),
  };
}

/**
 * Starts a worker that calls `serve`, the source of a function, with a port that has `postMessage`
 * and `addEventListener("message", …)`. `onEnd` is called if it fails. Throws if it cannot start.
 */
export function startWorker<M>(
  serve: string,
  onMessage: (message: M) => void,
  onEnd: () => void,
  { mustLetProcessEnd = false }: { mustLetProcessEnd?: boolean } = {},
): WorkerPort {
  // Deno's Web Workers start sooner than its Node ones, but always hold the process open.
  const hasNode = !!(globalThis as NodeHost).process?.getBuiltinModule;
  const isWeb = typeof Worker === "function" &&
    !(mustLetProcessEnd && hasNode && !("unref" in Worker.prototype));
  return (isWeb ? startWebWorker : startNodeWorker)(serve, onMessage, onEnd);
}
