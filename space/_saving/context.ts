import { Rgb, Rgba } from "../../math/mod.ts";
import { describe } from "../../_internal/describe.ts";
import { MAX_BLOCK_DEPTH, MAX_FLOAT32 } from "../_blocks/mod.ts";
import { Space } from "../space.ts";
import type { JsonNode } from "./node.ts";
import { type Block, keyOfBlock } from "../block.ts";
import type { BlockDef } from "../block_def.ts";
import type { Modifier } from "../block_parts.ts";
import { ForeignMember, type Member } from "../foreign_data.ts";
import type { LightScale } from "../saved_json.ts";
import type { MemberName } from "../universe.ts";

/** Room for the longest chain of definitions, and far less than the call stack holds. */
const MAX_READ_DEPTH = 3 * MAX_BLOCK_DEPTH;
/** How many characters of attributes may be repeated in translating the head's modifiers. */
const MAX_REPEATED = 2 ** 26;

/** The `member_type` of a member. */
export function kindOf(member: Member): string {
  if (member instanceof ForeignMember) return member.kind;
  return member instanceof Space ? "Space" : "Block";
}

/** Reads a name, or the name in a handle. */
export function readName(node: JsonNode): MemberName {
  return node.optional("Specific")?.string() ??
    node.optional("Anonym")?.integer(0, Number.MAX_SAFE_INTEGER) ??
    node.expected('a name under "Specific" or "Anonym"');
}

/** Handed to unmodelled parts, which can hold blocks just as blocks can hold them. */
export interface BlockReaders {
  block(node: JsonNode, context: ReadContext): Block;
  modifiers(nodes: JsonNode[], context: ReadContext): Modifier[];
}

/** What is known about the document being loaded. */
export class ReadContext {
  readonly members = new Map<MemberName, Member>();
  /** Definitions whose blocks have not been read yet. */
  readonly unread = new Map<BlockDef, JsonNode>();
  /** Whether it has the layout of 0.6, whose numbers have wider ranges. */
  isOldest = false;
  /** The scale of the release that wrote it, if some part gave that away. */
  scaleHint: LightScale | undefined;
  /** False inside unmodelled parts, whose blocks are only kept. */
  isDrawn = true;
  readonly readers: BlockReaders;
  readonly #onWarning: (message: string) => void;
  readonly #warned = new Set<string>();
  readonly #blocks = new Map<string, Block>();
  #depth = 0;
  #repeated = 0;

  constructor(readers: BlockReaders, onWarning: (message: string) => void) {
    this.readers = readers;
    this.#onWarning = onWarning;
  }

  /** Reports the first place where each thing happens. */
  warn(node: JsonNode, message: string): void {
    if (!this.isDrawn || this.#warned.has(message)) return;
    this.#warned.add(message);
    this.#onWarning(`${message} (first at ${node.path})`);
  }

  /** The member behind a handle, which must be of `kind` if that is given. */
  resolve(handle: JsonNode, kind?: string): Member {
    handle.tag("HandleV1", "URefV1");
    const name = readName(handle);
    const member = this.members.get(name) ??
      handle.fail(`the handle refers to a missing member, ${describe(name)}`);
    if (kind === undefined || kind === kindOf(member)) return member;
    handle.fail(
      `the handle needs a ${kind}, and ${describe(name)} is a ${
        describe(kindOf(member))
      }`,
    );
  }

  /** The block of a definition, read now if its turn has not come yet. */
  definedBlock(definition: BlockDef): Block {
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
    node.fail(
      `inherited attributes add up to more than the limit of ${MAX_REPEATED} characters`,
    );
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
  intern(block: Block): Block {
    const key = keyOfBlock(block);
    if (!this.#blocks.has(key)) this.#blocks.set(key, block);
    return this.#blocks.get(key)!;
  }

  rgb(node: JsonNode): Rgb {
    const [r, g, b] = this.#components(node, 3);
    return new Rgb(r, g, b);
  }

  rgba(node: JsonNode): Rgba {
    const [r, g, b, a] = this.#components(node, 4);
    return new Rgba(r, g, b, a);
  }

  #components(node: JsonNode, count: number): number[] {
    return node.items(count).map((item, index) => {
      const value = Math.fround(item.number());
      const clamped = Math.max(
        0,
        Math.min(index === 3 ? 1 : MAX_FLOAT32, value),
      );
      if (clamped === value) return clamped;
      if (!this.isOldest) {
        item.expected(
          index === 3
            ? "an alpha from 0 to 1"
            : "a 32-bit float that is not negative",
        );
      }
      this.warn(item, "A colour that is out of range is clamped");
      return clamped;
    });
  }
}
