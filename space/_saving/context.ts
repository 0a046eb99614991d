import { Rgb, Rgba } from "../../math/mod.ts";
import { clamp } from "../../_internal/check.ts";
import { describe } from "../../_internal/describe.ts";
import type { OnWarning } from "../../_internal/warning.ts";
import {
  type Base,
  type Change,
  MAX_BLOCK_DEPTH,
  MAX_FLOAT32,
  type Recipe,
} from "../_blocks/mod.ts";
import { type Definition, kindOf, type Member, type Model, type Name } from "./model.ts";
import type { JsonNode } from "./node.ts";
import type { LightScale } from "../saved_json.ts";

/** Room for the longest chain of definitions, and far less than the call stack holds. */
const MAX_READ_DEPTH = 3 * MAX_BLOCK_DEPTH;
/** How many characters of attributes may be repeated in translating the head's modifiers. */
const MAX_REPEATED = 2 ** 26;

/** Reads a name, or the name in a handle. */
export function readName(node: JsonNode): Name {
  return node.optional("Specific")?.string() ??
    node.optional("Anonym")?.integer(0, Number.MAX_SAFE_INTEGER) ??
    node.expected('a name under "Specific" or "Anonym"');
}

/** Handed to unmodelled parts, which can hold blocks just as blocks can hold them. */
export interface BlockReaders {
  block(node: JsonNode, context: ReadContext): Recipe;
  modifiers(nodes: JsonNode[], context: ReadContext): Change[];
}

/** What is known about the document being loaded. */
export class ReadContext {
  readonly members = new Map<Name, Member>();
  /** The textured primitives, by the name of the space that stands in for each. */
  readonly skins = new Map<Name, Base>();
  /** The members that some handle leads to. */
  readonly referenced = new Set<Member>();
  /** Definitions whose blocks have not been read yet. */
  readonly unread = new Map<Definition, JsonNode>();
  /** Whether it has the layout of 0.6. */
  isOldest = false;
  /** The scale of the release that wrote it, if some part gave that away. */
  scaleHint: LightScale | undefined;
  /** False inside unmodelled parts, whose blocks are only kept. */
  isDrawn = true;
  readonly model: Model;
  readonly readers: BlockReaders;
  readonly #onWarning: OnWarning;
  readonly #warned = new Set<string>();
  readonly #blocks = new Map<string, Recipe>();
  #depth = 0;
  #repeated = 0;

  constructor(model: Model, readers: BlockReaders, onWarning: OnWarning) {
    this.model = model;
    this.readers = readers;
    this.#onWarning = onWarning;
  }

  /** Reports the first place where each thing happens. */
  readonly warn = (node: JsonNode, message: string): void => {
    if (!this.isDrawn || this.#warned.has(message)) return;
    this.#warned.add(message);
    this.#onWarning(`${message} (first at ${node.path})`);
  };

  /** The member behind a handle, which must be of `kind` if that is given. */
  resolve(handle: JsonNode, kind?: string): Member {
    handle.tag("HandleV1", "URefV1");
    const name = readName(handle);
    const member = this.members.get(name) ??
      handle.fail(`the handle refers to a missing member, ${describe(name)}`);
    this.referenced.add(member);
    if (kind === undefined || kind === kindOf(member)) return member;
    handle.fail(
      `the handle needs a ${kind}, and ${describe(name)} is a ${describe(kindOf(member))}`,
    );
  }

  /** The block of a definition, read now if its turn has not come yet. */
  definedBlock(definition: Definition): Recipe {
    const node = this.unread.get(definition);
    if (!node) return definition.block;
    this.unread.delete(definition);
    definition.block = this.drawing(true, () => this.readers.block(node, this));
    return definition.block;
  }

  /** Runs `read` for a part that lies inside those being read, even if by way of a definition. */
  nested<T>(node: JsonNode, read: () => T): T {
    if (++this.#depth > MAX_READ_DEPTH) node.fail("blocks are nested too deep");
    const result = read();
    this.#depth--;
    return result;
  }

  /** Counts text that is about to be copied, so that a small file cannot multiply itself. */
  repeat(node: JsonNode, characters: number): void {
    if ((this.#repeated += characters) <= MAX_REPEATED) return;
    node.fail(`inherited attributes add up to more than the limit of ${MAX_REPEATED} characters`);
  }

  /** Runs `read` with `isDrawn` set. */
  drawing<T>(isDrawn: boolean, read: () => T): T {
    const former = this.isDrawn;
    this.isDrawn = isDrawn;
    const result = read();
    this.isDrawn = former;
    return result;
  }

  /** The first block read that equals `block`, so that each is evaluated once. */
  intern(block: Recipe): Recipe {
    const { primitive, modifiers } = block;
    if (primitive.type === "air" && modifiers.length === 0) return this.model.air;
    if (primitive.type === "indirect" && modifiers.length === 0) {
      return (primitive.definition as Definition).toBlock();
    }
    const key = this.model.keyOf(block);
    if (!this.#blocks.has(key)) this.#blocks.set(key, block);
    return this.#blocks.get(key)!;
  }

  /** A part that every release writes; `undefined`, with a warning, if it is missing. */
  expects(node: JsonNode): JsonNode | undefined {
    if (!node.isAbsent) return node;
    this.warn(node, `A missing ${node.key} is given its default`);
  }

  rgb(node: JsonNode): Rgb {
    const [r, g, b] = this.#components(node, 3);
    return new Rgb(r, g, b);
  }

  rgba(node: JsonNode): Rgba {
    if (node.length === 3) this.warn(node, "A colour with no alpha is opaque");
    const [r, g, b, a = 1] = this.#components(node, node.length === 3 ? 3 : 4);
    return new Rgba(r, g, b, a);
  }

  #components(node: JsonNode, count: number): number[] {
    return node.items(count).map((item, index) => {
      const value = Math.fround(item.number());
      const clamped = clamp(value, 0, index === 3 ? 1 : MAX_FLOAT32);
      if (clamped !== value) this.warn(item, "A colour that is out of range is clamped");
      return clamped;
    });
  }
}
