import { type Command, INBOX, OUTBOX, RESULT_WORDS } from "./protocol.ts";
import { KERNEL_BASE64 } from "./wasm.ts";

let compiled: WebAssembly.Module | undefined;

/** The kernel's code, compiled on first use. */
export function kernelModule(): WebAssembly.Module {
  try {
    if (compiled) return compiled;
    const text = atob(KERNEL_BASE64);
    const bytes = new Uint8Array(text.length);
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

type Exports = Record<Command["name"], (...args: number[]) => number> & {
  memory: WebAssembly.Memory;
};

/** The light kernel of the calling thread. */
export class Kernel {
  readonly #exports = new WebAssembly.Instance(kernelModule())
    .exports as Exports;
  #request = new Int32Array(0);
  #result = new Int32Array(0);

  send({ name, args, data }: Command): void {
    if (data) new Uint8Array(this.#exports.memory.buffer).set(data, INBOX);
    this.#exports[name](...args);
  }

  /** Lights one brick. The result is valid until the next call. */
  lightBrick(x: number, y: number, z: number, trace: number): Int32Array {
    this.#renewViews();
    const request = this.#request;
    request[0] = x;
    request[1] = y;
    request[2] = z;
    request[3] = trace;
    this.#exports.lightBricks(1);
    this.#renewViews();
    return this.#result;
  }

  /** Growing the memory empties every view of it. */
  #renewViews(): void {
    if (this.#request.length > 0) return;
    const { buffer } = this.#exports.memory;
    this.#request = new Int32Array(buffer, INBOX, 4);
    this.#result = new Int32Array(buffer, OUTBOX, RESULT_WORDS);
  }
}
