// `JSON.parse` cannot pause, and not every runtime says where it failed. This parser finds the
// structure a token at a time, and leaves the meaning of strings and numbers to the runtime.
import type { YieldProgress } from "../progress/mod.ts";
import { byteOffsetOf, errorAtByte, type JsonText } from "./_json_text.ts";

const MAX_DEPTH = 128;
const CHARACTERS_PER_PIECE = 1 << 13;

const SPACE = /[ \t\r\n]*/y;
const LITERAL = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;
/** A stretch of a string that stands for itself: no quote, backslash or control character. */
const PLAIN = /[ !#-[\]-\uffff]{0,32768}/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})/y;
/** A token that more text could have completed. */
const UNFINISHED = /(?:\\(?:u[0-9a-fA-F]{0,3})?|-|\.|[eE][+-]?|t|tru?|f|fa|fals?|n|nul?)?$/y;

type Container = unknown[] | Record<string, unknown>;

class Parser {
  readonly #source: JsonText;
  readonly #text: string;
  #at: number;
  #pausedAt = 0;

  constructor(source: JsonText) {
    this.#source = source;
    this.#text = source.text;
    this.#at = source.text.startsWith("\ufeff") ? 1 : 0;
  }

  /** Yields the fraction read after each piece. */
  *document(): Generator<number, unknown> {
    const root: unknown[] = [];
    const open: Container[] = [root];
    do {
      const parent = open[open.length - 1];
      const key = Array.isArray(parent) ? parent.length : yield* this.#key(parent);
      const container = this.#take("[") ? [] : this.#take("{") ? {} : undefined;
      const value = container ?? (this.#take('"') ? yield* this.#string() : this.#literal());
      // Assigning to this one key would set the prototype.
      if (key === "__proto__") Object.defineProperty(parent, key, { value, enumerable: true });
      else (parent as Record<string, unknown>)[key] = value;
      if (container && !this.#take(closerOf(container))) {
        if (open.length > MAX_DEPTH) this.#fail(`values are nested more than ${MAX_DEPTH} deep`);
        open.push(container);
      } else this.#closeUntilComma(open);
      if (this.#isPauseDue()) yield this.#at / this.#text.length;
    } while (open.length > 1);
    this.#skip(SPACE);
    if (this.#at < this.#text.length) this.#fail("more text follows the end of the JSON");
    return root[0];
  }

  #closeUntilComma(open: Container[]): void {
    while (open.length > 1 && !this.#take(",")) {
      const closer = closerOf(open.pop()!);
      if (!this.#take(closer)) this.#expected(`"," or "${closer}"`);
    }
  }

  *#key(object: Record<string, unknown>): Generator<number, string> {
    if (!this.#take('"')) this.#expected("a key in double quotes");
    const start = this.#at - 1;
    const key = yield* this.#string();
    if (Object.hasOwn(object, key)) this.#fail("an object has this key twice", start);
    if (!this.#take(":")) this.#expected('":"');
    return key;
  }

  /** Reads on from an opening quote. */
  *#string(): Generator<number, string> {
    const start = this.#at;
    let hasEscape = false;
    for (;;) {
      const isAdvanced = this.#skip(PLAIN);
      if (this.#text[this.#at] === '"') break;
      if (this.#skip(ESCAPE)) hasEscape = true;
      else if (!isAdvanced) this.#expected("a character, a valid escape or a closing quote");
      if (this.#isPauseDue()) yield this.#at / this.#text.length;
    }
    const end = this.#at++;
    // A slice keeps the whole text alive, which is only right for blobs: they are soon dropped.
    if (!hasEscape && end - start > CHARACTERS_PER_PIECE) return this.#text.slice(start, end);
    return JSON.parse(this.#text.slice(start - 1, end + 1));
  }

  #literal(): unknown {
    const start = this.#at;
    if (!this.#skip(LITERAL)) this.#expected("a JSON value");
    return JSON.parse(this.#text.slice(start, this.#at));
  }

  /** Moves past `character` if it is next, after any white space. */
  #take(character: string): boolean {
    if (this.#text.charCodeAt(this.#at) <= 32) this.#skip(SPACE);
    if (this.#text[this.#at] !== character) return false;
    this.#at++;
    return true;
  }

  /** Moves past a match, and returns whether there was one that is not empty. */
  #skip(pattern: RegExp): boolean {
    const start = pattern.lastIndex = this.#at;
    if (pattern.test(this.#text)) this.#at = pattern.lastIndex;
    return this.#at > start;
  }

  #isPauseDue(): boolean {
    if (this.#at - this.#pausedAt < CHARACTERS_PER_PIECE) return false;
    this.#pausedAt = this.#at;
    return true;
  }

  #expected(what: string): never {
    const text = this.#text;
    if (text.trim() === "") this.#fail("the file is empty", 0);
    UNFINISHED.lastIndex = this.#at;
    if (UNFINISHED.test(text)) this.#fail("the JSON is truncated: it ends too soon", text.length);
    const code = text.codePointAt(this.#at)!;
    const found = code > 32 && code < 127
      ? JSON.stringify(text[this.#at])
      : `U+${code.toString(16).toUpperCase().padStart(4, "0")}`;
    this.#fail(`the JSON is not valid: expected ${what}, got ${found}`);
  }

  #fail(reason: string, index = this.#at): never {
    throw errorAtByte(byteOffsetOf(this.#source, index), reason);
  }
}

function closerOf(container: Container): string {
  return Array.isArray(container) ? "]" : "}";
}

/** As `JSON.parse`, but it yields, refuses repeated keys and deep nesting, and names the byte. */
export async function parseJson(source: JsonText, progress: YieldProgress): Promise<unknown> {
  const steps = new Parser(source).document();
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    await progress.progress(step.value);
  }
}
