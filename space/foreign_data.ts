import { describe } from "../_internal/describe.ts";
import type { BlockDef } from "./block_def.ts";
import type { Space } from "./space.ts";

/** A member of a universe file that this library keeps but does not model, such as a character. */
export class ForeignMember {
  /** The file's name for this kind of member, such as `"Character"` or `"Sound"`. */
  readonly kind: string;
  /** Its saved value. */
  data: ForeignData;

  /** Made by loading a file. */
  constructor(kind: string, data: ForeignData) {
    this.kind = kind;
    this.data = data;
  }

  /** For example `ForeignMember("Character")`. */
  toString(): string {
    return `ForeignMember(${describe(this.kind)})`;
  }
}

/** Anything that a universe can hold, and that blocks can refer to. */
export type Member = Space | BlockDef | ForeignMember;

/** A piece of a loaded file that is not modelled, kept so that saving loses nothing. */
export interface ForeignData {
  /** The piece as JSON text. A handle is `{"type":"HandleV1","ref":0}`, with a position in `refs`. */
  readonly json: string;
  /** The members it refers to. */
  readonly refs: readonly Member[];
}
