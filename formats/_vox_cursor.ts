import { FormatError } from "../space/mod.ts";

/** The keys and values of a `.vox` dictionary. All are text, numbers included. */
export type Dict = ReadonlyMap<string, string>;

/** No key or value that we use is longer, so the rest of a string is never decoded. */
const MAX_STRING_BYTES = 256;

let decoder: TextDecoder | undefined;

/** The error for a fault at a byte of a `.vox` file. */
export function voxError(offset: number, cause: string): FormatError {
  return new FormatError(`Cannot read .vox at byte ${offset}: ${cause}`, { offset });
}

/** Text from a file, made short and printable for an error message. */
export function quote(text: string): string {
  return JSON.stringify(text.slice(0, 40)).replace(/[^ -~]/g, "?");
}

/** Reads the values of one stretch of a file in order, and never past its end. */
export class Cursor {
  /** Where the stretch begins, in bytes from the start of the file. */
  readonly start: number;
  offset: number;
  readonly #file: Uint8Array;
  readonly #end: number;
  readonly #name: string;

  constructor(file: Uint8Array, name: string, start = 0, end = file.length) {
    this.#file = file;
    this.#name = name;
    this.start = this.offset = start;
    this.#end = end;
  }

  get remaining(): number {
    return this.#end - this.offset;
  }

  /** The next `length` bytes, without a copy. */
  bytes(length: number): Uint8Array {
    const start = this.#advance(length);
    return this.#file.subarray(start, this.offset);
  }

  /** The next `length` bytes, as a stretch of their own. */
  take(length: number, name: string): Cursor {
    const start = this.#advance(length, ` for ${name}`);
    return new Cursor(this.#file, name, start, this.offset);
  }

  id(): string {
    return String.fromCharCode(...this.bytes(4));
  }

  int(): number {
    const file = this.#file, at = this.#advance(4);
    return file[at] | file[at + 1] << 8 | file[at + 2] << 16 | file[at + 3] << 24;
  }

  float(): number {
    return new DataView(this.bytes(4).slice().buffer).getFloat32(0, true);
  }

  /** A number of items to follow, each of which takes at least `itemBytes` of the stretch. */
  count(what: string, itemBytes: number): number {
    const count = this.int();
    if (count >= 0 && count * itemBytes <= this.remaining) return count;
    const fault = count < 0 ? "is negative" : `does not fit the ${this.remaining} bytes left`;
    throw voxError(this.offset - 4, `${what} ${count} ${fault} in ${this.#name}`);
  }

  string(): string {
    const bytes = this.bytes(this.count("string length", 1));
    // A copy, because browsers refuse to decode shared memory.
    return (decoder ??= new TextDecoder()).decode(bytes.slice(0, MAX_STRING_BYTES));
  }

  #advance(length: number, purpose = ""): number {
    if (length < 0) throw voxError(this.offset, `length ${length}${purpose} is negative`);
    if (length > this.remaining) {
      throw voxError(
        this.offset,
        `${this.#name} is cut short: ${length} bytes are needed${purpose} and ${this.remaining} are left`,
      );
    }
    return (this.offset += length) - length;
  }
}

/** Far more than any editor writes, and few enough to read in a moment. */
const MAX_DICT_PAIRS = 1024;

export function readDict(cursor: Cursor): Dict {
  const count = cursor.count("dictionary size", 8);
  if (count > MAX_DICT_PAIRS) {
    throw voxError(
      cursor.offset - 4,
      `dictionary size ${count} is over the limit of ${MAX_DICT_PAIRS}`,
    );
  }
  const dict = new Map<string, string>();
  for (let i = 0; i < count; i++) dict.set(cursor.string(), cursor.string());
  return dict;
}

/** The value of the first of `keys` that holds a finite number. */
export function numberIn(dict: Dict, ...keys: string[]): number | undefined {
  return keys.map((key) => parseFloat(dict.get(key) ?? "")).find(Number.isFinite);
}
