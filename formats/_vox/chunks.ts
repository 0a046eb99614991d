// Cuts a file into its chunks. Exporters get lengths wrong, so a length is believed only if it
// leads to another chunk or to the end. If not, the chunk runs up to the next one that we know.
import { counted } from "../../_internal/describe.ts";
import { isGzip } from "../_gzip.ts";
import { refuseLfsPointer } from "../_input.ts";
import { Cursor, intAt, type Span } from "./cursor.ts";
import { quote, type Repairs, voxError } from "./faults.ts";
import type { Steps } from "./steps.ts";

const CHUNK_HEADER_BYTES = 12;
export const FILE_HEADER_BYTES = 20;
export const MAX_FILE_LENGTH = 2 ** 31 - 1;
export const PALETTE_BYTES = 1024;

/** Settings of the editor and its renderer, which refer to no model or node. */
export const SETTINGS = "IMAP NOTE META rOBJ rCAM rLIT rAIR rLEN POST rDIS";
/** Those whose counts show whether they are whole. */
const COUNTED = "nTRN nGRP nSHP LAYR MATL";
const KNOWN = `PACK SIZE XYZI TDCZ RGBA MATT ${COUNTED} ${SETTINGS}`;
const BYTES_PER_STEP = 4096;

/** Whether `id` is in a list such as `SETTINGS`. */
export function isAmong(ids: string, id: string): boolean {
  return ids.split(" ").includes(id);
}

/** Throws unless chunk `MAIN` can hold this many bytes. */
export function checkFileLength(length: number): void {
  if (length <= MAX_FILE_LENGTH) return;
  throw new RangeError(`Cannot write .vox: ${length} bytes is over the format's limit of 2 GiB`);
}

function idAt(file: Uint8Array, at: number): string {
  return String.fromCharCode(...file.subarray(at, at + 4));
}

export class ChunkReader {
  readonly version: number;
  /** Where the next chunk begins. */
  offset = FILE_HEADER_BYTES;
  readonly #file: Uint8Array;
  readonly #repairs: Repairs;
  readonly #knownIds = new Set(
    KNOWN.split(" ").map((id) => intAt(new TextEncoder().encode(id), 0)),
  );
  /** Where chunk `MAIN` says that it ends. */
  readonly #statedEnd: number;
  /** How far too long the lengths of the chunks so far were. `MAIN` may have added them up. */
  #overstated = 0;

  /** Checks the header. */
  constructor(file: Uint8Array, repairs: Repairs) {
    [this.#file, this.#repairs] = [file, repairs];
    checkHeader(file);
    this.version = intAt(file, 4);
    const [content, children] = [intAt(file, 12), intAt(file, 16)];
    const beginsAtOnce = this.#isKnown(this.offset);
    this.#statedEnd = this.offset + content + children;
    if (beginsAtOnce && (content !== 0 || children <= 0)) {
      this.#noteMain(`has lengths ${content} and ${children}`);
      if (this.#statedEnd <= this.offset) this.#statedEnd = file.length;
    } else if (content < 0 || children < 0) {
      throw voxError(12, `length ${Math.min(content, children)} for chunk "MAIN" is negative`);
    } else this.offset += content;
  }

  /** The next chunk, or `undefined` after the last. */
  *next(): Steps<Cursor | undefined> {
    const file = this.#file, at = this.offset;
    const isLast = at === this.#statedEnd && !(this.#isKnown(at) && this.#fits(at));
    if (at >= file.length || isLast) return void this.#checkEnd();
    if (at + CHUNK_HEADER_BYTES > file.length) throw this.#cutShort("a chunk's header", at, 12);

    const id = idAt(file, at), start = at + CHUNK_HEADER_BYTES;
    const [content, children] = [intAt(file, at + 4), intAt(file, at + 8)];
    const end = start + content + children;
    const countedEnd = id === "XYZI" ? start + 4 + 4 * intAt(file, start) : end;
    const isCountSurer = countedEnd > start && this.#isSure(countedEnd) && !this.#isSure(end);
    // A model's voxels are not the children of its size.
    const isNested = children > 0 && (id === "SIZE" || id === "PACK") &&
      this.#isKnown(start + content);
    const leadsOn = this.#isSure(end) || this.#isLikely(end);

    let span: Span = { id, start, end: start + content, isLengthRight: true };
    if (content >= 0 && children >= 0 && leadsOn && !isCountSurer && !isNested) this.offset = end;
    else {
      this.offset = isCountSurer ? countedEnd : yield* this.#findEnd(id, start, end - start);
      span = { id, start, end: this.offset, isLengthRight: false };
      this.#overstated += Math.max(end - this.offset, 0);
      const fault = `chunk ${quote(id)} holds ${this.offset - start} bytes, not ${end - start}`;
      this.#repairs.note(at, fault, "went by its content");
    }
    return new Cursor(file, span, this.#repairs);
  }

  #isKnown(at: number): boolean {
    return this.#knownIds.has(intAt(this.#file, at));
  }

  /** Whether a chunk surely ends here. */
  #isSure(at: number): boolean {
    return at === this.#file.length || this.#isKnown(at);
  }

  /** Whether `MAIN` ends here, or a chunk of an unknown kind seems to begin. */
  #isLikely(at: number): boolean {
    const file = this.#file;
    if (at === this.#statedEnd) return at < file.length;
    // Small numbers look like lengths, and the end of a word like an id.
    if (!/^\w{4}$/.test(idAt(file, at))) {
      const end = at + CHUNK_HEADER_BYTES + intAt(file, at + 4) + intAt(file, at + 8);
      return this.#fits(at) && (this.#isSure(end) || /^\w{4}$/.test(idAt(file, end)));
    }
    for (let next = at + 1; next < at + CHUNK_HEADER_BYTES; next++) {
      if (this.#isSure(next)) return this.#fits(at);
    }
    return true;
  }

  /** Whether what is here could be a whole chunk. */
  #fits(at: number): boolean {
    const [content, children] = [intAt(this.#file, at + 4), intAt(this.#file, at + 8)];
    return content >= 0 && children >= 0 &&
      at + CHUNK_HEADER_BYTES + content + children <= this.#file.length;
  }

  *#findEnd(id: string, start: number, stated: number): Steps<number> {
    const { length } = this.#file;
    for (let at = start; at + CHUNK_HEADER_BYTES <= length; at++) {
      if (this.#isKnown(at)) return at;
      if (at % BYTES_PER_STEP === 0) yield;
    }
    // A short palette has no count, so only the length of `MAIN` can show that nothing is missing.
    const isPaletteWhole = length - start === PALETTE_BYTES ||
      length === FILE_HEADER_BYTES + intAt(this.#file, 16);
    const canBeWhole = id === "RGBA" ? isPaletteWhole : isAmong(COUNTED, id);
    if (canBeWhole) return length;
    const name = `chunk ${quote(id)}`;
    if (stated < 0) throw voxError(start, `length ${stated} for ${name} is negative`);
    if (start + stated > length) throw this.#cutShort(name, start, stated);
    throw this.#cutShort(`the chunk after ${name}`, start + stated);
  }

  /** A length that counts the file's header too is a slip. No chunk of voxels is that small. */
  #lacksChunks(): boolean {
    return this.#statedEnd - this.#overstated > this.#file.length + FILE_HEADER_BYTES;
  }

  /** Whether the file is shorter than it says. */
  get endsEarly(): boolean {
    return this.#statedEnd - this.#overstated > this.#file.length;
  }

  #checkEnd(): void {
    const { offset } = this, { length } = this.#file;
    if (offset > length || this.#lacksChunks()) throw this.#cutShort("the file", length);
    if (offset !== this.#statedEnd) this.#noteMain(`ends at ${offset}, not ${this.#statedEnd}`);
    if (offset === length) return;
    const fault = `the last chunk is followed by ${counted(length - offset, "byte")}`;
    this.#repairs.note(offset, fault, "they are skipped");
  }

  #noteMain(fault: string): void {
    this.#repairs.note(8, `chunk "MAIN" ${fault}`, "went by the chunks in it");
  }

  #cutShort(what: string, at: number, needed?: number): Error {
    const { length } = this.#file;
    if (this.endsEarly) {
      const lengths = `it needs ${this.#statedEnd} bytes and has ${length}`;
      return voxError(FILE_HEADER_BYTES, `the file is cut short: ${lengths}`);
    }
    const lengths = needed ? `: ${needed} bytes are needed and ${length - at} are left` : "";
    return voxError(at, `${what} is damaged or cut short${lengths}`);
  }
}

function checkHeader(file: Uint8Array): void {
  if (file.length === 0) throw voxError(0, "the file is empty");
  refuseLfsPointer(file, "read .vox");
  if (isGzip(file)) {
    throw voxError(0, "the whole file is compressed with gzip; unpack it first");
  }
  const magic = idAt(file, 0);
  if (!"VOX ".startsWith(magic)) {
    throw voxError(0, `not a MagicaVoxel file: it starts with ${quote(magic)}, not "VOX "`);
  }
  if (file.length < FILE_HEADER_BYTES) {
    throw voxError(file.length, `the file is cut short: its header has ${FILE_HEADER_BYTES} bytes`);
  }
  const id = idAt(file, 8);
  if (id !== "MAIN") throw voxError(8, `expected chunk "MAIN", got ${quote(id)}`);
}
