// Reads the values of one chunk. A chunk says how much it holds twice, by its length and by the
// counts inside it. One of the two may be wrong, but not both.
import { counted } from "../../_internal/describe.ts";
import { FormatError } from "../../space/mod.ts";
import { quote, type Repairs, voxError } from "./faults.ts";
import type { Steps } from "./steps.ts";

/** The keys and values of a `.vox` dictionary. All are text, numbers included. */
export type Dict = ReadonlyMap<string, string>;

/** Shared, since a map for each of many nodes or colours makes garbage collection slow. */
export const EMPTY_DICT: Dict = /* @__PURE__ */ new Map();

/** Far more than any editor writes, and few enough to read in a moment. */
const MAX_DICT_PAIRS = 1024, MAX_STRING_BYTES = 1024;
const MAX_LIST_ITEMS = 2 ** 21;
/** How much of a stretch is looked at to tell what it is. */
const SAMPLE_BYTES = 4096;

let decoder: TextDecoder | undefined;

/** The little-endian integer at a byte. */
export function intAt(file: Uint8Array, at: number): number {
  return file[at] | file[at + 1] << 8 | file[at + 2] << 16 | file[at + 3] << 24;
}

/** Where the content of a chunk lies in a file. */
export interface Span {
  readonly id: string;
  readonly start: number;
  readonly end: number;
  /** False if `end` had to be found, in which case the counts must bear it out. */
  readonly isLengthRight: boolean;
}

/** Reads the content of a chunk in order, and never past its end. */
export class Cursor {
  readonly span: Span;
  readonly repairs: Repairs;
  offset: number;
  readonly #file: Uint8Array;

  constructor(file: Uint8Array, span: Span, repairs: Repairs) {
    this.#file = file;
    this.span = span;
    this.repairs = repairs;
    this.offset = span.start;
  }

  get name(): string {
    return `chunk ${quote(this.span.id)}`;
  }

  get remaining(): number {
    return this.span.end - this.offset;
  }

  /** The next `length` bytes, without a copy. */
  bytes(length: number): Uint8Array {
    const start = this.#advance(length);
    return this.#file.subarray(start, this.offset);
  }

  /** The first of the bytes that are left, without moving on. */
  sample(): Uint8Array {
    return this.#file.subarray(this.offset, Math.min(this.span.end, this.offset + SAMPLE_BYTES));
  }

  /** Whether nothing is left but padding. */
  isSpent(): boolean {
    return this.remaining === 0 || this.sample().every((byte) => byte === 0);
  }

  int(): number {
    return intAt(this.#file, this.#advance(4));
  }

  /** An integer that an exporter may have left off the end of the chunk. */
  intOr(absent: number): number {
    if (this.remaining > 0 || !this.span.isLengthRight) return this.int();
    this.note(`${this.name} ends early`, "the rest has its default");
    return absent;
  }

  float(): number {
    return new DataView(Uint8Array.from(this.bytes(4)).buffer).getFloat32(0, true);
  }

  string(): string {
    const length = this.int();
    if (length < 0) throw this.error(`string length ${length} is negative in ${this.name}`);
    const held = Math.min(length, this.remaining);
    this.checkCount("string length", length, held);
    if (held > MAX_STRING_BYTES) {
      this.note(`a string has ${held} bytes`, `read the first ${MAX_STRING_BYTES}`);
    }
    // A copy, because browsers refuse to decode shared memory.
    const text = (decoder ??= new TextDecoder()).decode(
      this.bytes(held).slice(0, MAX_STRING_BYTES),
    );
    const terminator = text.indexOf("\0");
    if (terminator < 0) return text;
    this.note(`${quote(text)} has a zero byte`, "the string ends there");
    return text.slice(0, terminator);
  }

  /** Accepts that a count is not what the chunk held, if the chunk's length can be trusted. */
  checkCount(what: string, stated: number, held: number): void {
    if (stated === held) return;
    const fault = `${what} ${stated} is not the ${held} that ${this.name} holds`;
    if (!this.span.isLengthRight) throw this.error(`the file is damaged or cut short: ${fault}`);
    this.note(fault, "went by the chunk's length");
  }

  /** Call once all that the chunk should hold has been read. */
  finish(): void {
    if (this.isSpent()) return;
    const fault = `${this.name} ends with ${counted(this.remaining, "stray byte")}`;
    if (!this.span.isLengthRight) throw this.error(`the file is damaged or cut short: ${fault}`);
    this.note(fault, "they are skipped");
  }

  note(fault: string, remedy: string): void {
    this.repairs.note(this.span.start, fault, remedy);
  }

  error(cause: string): FormatError {
    return voxError(this.span.start, cause);
  }

  #advance(length: number): number {
    if (length <= this.remaining) return (this.offset += length) - length;
    throw voxError(
      this.offset,
      `${this.name} is cut short: ${length} bytes are needed and ${this.remaining} are left`,
    );
  }
}

/** Reads a dictionary that is followed by more of its chunk, or may be. */
export function readDict(chunk: Cursor): Dict {
  const stated = chunk.intOr(0);
  if (stated === 0) return EMPTY_DICT;
  const dict = new Map<string, string>();
  let held = 0;
  for (; held !== stated && chunk.remaining > 0; held++) {
    if (held === MAX_DICT_PAIRS) throw overLimit(chunk, "dictionary size", MAX_DICT_PAIRS);
    dict.set(chunk.string(), chunk.string());
  }
  chunk.checkCount("dictionary size", stated, held);
  return dict;
}

/** Reads a dictionary that ends its chunk. */
export function* readLastDict(chunk: Cursor): Steps<Dict> {
  const readPair = () => [chunk.string(), chunk.string()] as const;
  return new Map(yield* readLastList(chunk, "dictionary size", readPair, MAX_DICT_PAIRS));
}

/** Reads the counted list that ends a chunk, with any sound items that the count leaves out. */
export function* readLastList<T>(
  chunk: Cursor,
  what: string,
  readItem: (isSurplus: boolean) => T,
  limit = MAX_LIST_ITEMS,
): Steps<T[]> {
  const stated = chunk.intOr(0), items: T[] = [];
  function* readWhile(isMore: () => boolean, isSurplus: boolean): Steps {
    while (isMore()) {
      if (items.length === limit) throw overLimit(chunk, what, limit);
      items.push(readItem(isSurplus));
      yield;
    }
  }
  yield* readWhile(() => items.length !== stated && chunk.remaining > 0, false);
  if (chunk.span.isLengthRight && (items.length === 0 || !chunk.isSpent())) {
    const { offset } = chunk;
    try {
      yield* readWhile(() => chunk.remaining > 0, true);
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      [items.length, chunk.offset] = [stated, offset];
    }
  }
  chunk.checkCount(what, stated, items.length);
  chunk.finish();
  return items;
}

function overLimit(chunk: Cursor, what: string, limit: number): FormatError {
  return chunk.error(`the ${what} of ${chunk.name} is over the limit of ${limit}`);
}

/** The value of the first of `keys` that holds a finite number. */
export function numberIn(dict: Dict, ...keys: string[]): number | undefined {
  return keys.map((key) => parseFloat(dict.get(key) ?? "")).find(Number.isFinite);
}
