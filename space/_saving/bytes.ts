import { bytesOf, type Values } from "./patches.ts";

const FIRST_PART = 256, LARGEST_PART = 1 << 16;

/** Collects bytes in parts, so that none is copied as they grow. */
export class ByteWriter {
  readonly #parts: Uint8Array[] = [];
  #part = new Uint8Array(FIRST_PART);
  #at = 0;

  byte(value: number): void {
    if (this.#at === this.#part.length) {
      this.#parts.push(this.#part);
      this.#part = new Uint8Array(Math.min(LARGEST_PART, 4 * this.#at));
      this.#at = 0;
    }
    this.#part[this.#at++] = value;
  }

  /** Seven bits to a byte, lowest first. The top bit says that more follow. */
  count(value: number): void {
    for (; value > 127; value = Math.floor(value / 128)) this.byte(value & 127 | 128);
    this.byte(value);
  }

  /** A count in which 0, -1, 1, -2 … take turns. */
  signed(value: number): void {
    this.count(value < 0 ? -2 * value - 1 : 2 * value);
  }

  /** A little-endian number of `width` bytes. */
  fixed(value: number, width: number): void {
    for (let i = 0; i < width; i++) this.byte(value >>> 8 * i);
  }

  /** UTF-8, after its length. */
  text(text: string): void {
    const bytes = new TextEncoder().encode(text);
    this.count(bytes.length);
    for (const byte of bytes) this.byte(byte);
  }

  parts(): Uint8Array[] {
    return [...this.#parts, this.#part.subarray(0, this.#at)];
  }
}

export function joinBytes(parts: readonly Values[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.byteLength, 0));
  parts.reduce((at, part) => (whole.set(bytesOf(part), at), at + part.byteLength), 0);
  return whole;
}

/** Reads what a `ByteWriter` wrote, from bytes that are not trusted. */
export class ByteReader {
  at = 0;
  readonly bytes: Uint8Array;
  readonly #fail: (reason: string, offset: number) => never;

  constructor(bytes: Uint8Array, fail: (reason: string, offset: number) => never) {
    this.bytes = bytes;
    this.#fail = fail;
  }

  fail(reason: string): never {
    this.#fail(reason, this.at);
  }

  byte(): number {
    if (this.at === this.bytes.length) this.fail("the data is truncated");
    return this.bytes[this.at++];
  }

  /** A count of at most `max`. `what` names it in the error. */
  count(max: number, what: string): number {
    for (let value = 0, unit = 1;; unit *= 128) {
      const byte = this.byte();
      value += (byte & 127) * unit;
      if (value > max || unit > 2 ** 32) this.fail(`${what} is over ${max}`);
      if (byte < 128) return value;
    }
  }

  signed(what: string): number {
    const value = this.count(2 ** 32, what);
    return value % 2 ? -(value + 1) / 2 : value / 2;
  }

  fixed(width: number): number {
    let value = 0;
    for (let i = 0; i < width; i++) value |= this.byte() << 8 * i;
    return value >>> 0;
  }

  text(): string {
    const length = this.count(2 ** 28, "the length of a text");
    if (length > this.bytes.length - this.at) this.fail("the data is truncated");
    // A copy, since browsers refuse to decode shared memory.
    const bytes = this.bytes.slice(this.at, this.at += length);
    return new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  }

  end(): void {
    if (this.at < this.bytes.length) this.fail("more data follows the end");
  }
}
