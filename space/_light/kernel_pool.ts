// The kernels of the calling thread. A runtime allows only so many WebAssembly memories, so spaces
// take turns with a few. One that no space is using is kept only until memory is next collected.
import { INBOX, OUTBOX, UNFINISHED } from "./protocol.ts";
import { KERNEL_BASE64 } from "./wasm.ts";

const MOST_KERNELS = 6;
/** In milliseconds. A space that can wait takes a kernel only from one that has had it this long. */
const TURN = 250;

let compiled: WebAssembly.Module | undefined;

/** The kernel's code, compiled on first use. */
export function kernelModule(): WebAssembly.Module {
  try {
    if (compiled) return compiled;
    const text = atob(KERNEL_BASE64), bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    return compiled = new WebAssembly.Module(bytes);
  } catch (cause) {
    throw new Error(
      "Cannot compute light: it needs WebAssembly with SIMD, which a content security policy " +
        `allows with 'wasm-unsafe-eval' (${cause})`,
      { cause },
    );
  }
}

function outOfMemory(cause: unknown): Error {
  return new RangeError(
    "Cannot compute light: there is not enough memory for its work; the light stays queued. " +
      "A lower maximumDistance, or a smaller world with a sun or farField, needs less",
    { cause },
  );
}

export class Kernel {
  /** Whose data it holds, and which layer that is. */
  owner: object | undefined;
  layerIndex = -1;
  /** While it is in use: how to take it away, and since when. */
  evict: (() => void) | undefined;
  since = 0;
  readonly #exports: { memory: WebAssembly.Memory; step(): number };
  #words = new Int32Array(0);

  constructor(module: WebAssembly.Module) {
    this.#exports = new WebAssembly.Instance(module).exports as never;
  }

  start(command: Int32Array): void {
    this.#memory().set(command, INBOX / 4);
  }

  /** Does a piece of the command. Once that is done, returns its result, valid until the next. */
  step(): Int32Array | undefined {
    let bytes: number;
    try {
      bytes = this.#exports.step();
    } catch (cause) {
      throw /unreachable/i.test(`${cause}`) ? outOfMemory(cause) : cause;
    }
    return bytes === UNFINISHED
      ? undefined
      : this.#memory().subarray(OUTBOX / 4, (OUTBOX + bytes) / 4);
  }

  /** Growing the memory empties every view of it. */
  #memory(): Int32Array {
    return this.#words.length > 0
      ? this.#words
      : this.#words = new Int32Array(this.#exports.memory.buffer);
  }
}

let pool: WeakRef<Kernel>[] = [];

/**
 * A kernel for `owner`: the one that it had, if that is still free. `undefined` if all are in use
 * and the caller `canWait`.
 */
export function borrowKernel(
  owner: object,
  layerIndex: number,
  canWait: boolean,
  evict: () => void,
): Kernel | undefined {
  pool = pool.filter((kernel) => kernel.deref());
  const kernels = pool.map((kernel) => kernel.deref()!).sort((a, b) => a.since - b.since);
  const free = kernels.filter((kernel) => !kernel.evict), now = performance.now();
  const kernel = free.find((kernel) => kernel.owner === owner) ??
    free.find((kernel) => kernel.layerIndex === layerIndex) ?? addKernel() ?? free[0] ?? kernels[0];
  if (kernel.evict && canWait && now - kernel.since < TURN) return undefined;
  kernel.evict?.();
  return Object.assign(kernel, { layerIndex, evict, since: now });
}

function addKernel(): Kernel | undefined {
  if (pool.length === MOST_KERNELS) return undefined;
  const module = kernelModule();
  try {
    const kernel = new Kernel(module);
    pool.push(new WeakRef(kernel));
    return kernel;
  } catch (cause) {
    if (pool.length === 0) throw outOfMemory(cause);
  }
}
