// Parts that are not modelled are copied as JSON. On the way their handles are resolved, and the
// forms of other releases become those of 0.9 wherever it has one.
import type { Base, Kept, Skin } from "../_blocks/mod.ts";
import type { ReadContext } from "./context.ts";
import type { Member } from "./model.ts";
import type { JsonNode } from "./node.ts";
import { type Handles, writeBlock, writeModifier } from "./write_block.ts";
import type { Json, JsonObject } from "../saved_json.ts";

/** The kind of member that a handle must lead to, by the tag and key that it is found under. */
const HANDLE_KINDS = new Map([["CharacterV1 space", "Space"], ["TagHandleV1 handle", "Tag"]]);

/** The keys of a body, which 0.6 has directly in the character. */
const BODY_KEYS = ["position", "velocity", "collision_box", "flying", "noclip", "yaw", "pitch"];

/** Fonts that later releases name by a built-in handle. */
const FONTS = new Map([["all-is-cubes/font/system-16", "System16V1"]]);

/** Tags that 0.9 does not know. */
export const LATER_TAGS: readonly unknown[] = [
  "SynthesizedSoundV1",
  "TagDefV1",
  "TagV1",
  "MoveInventoryV1",
  "TakeInventoryV1",
  "AndFluffV1",
];

/** Makes one `Kept`. */
export class ForeignReader implements Handles {
  readonly #context: ReadContext;
  readonly #refs = new Map<Member, number>();

  constructor(context: ReadContext) {
    this.#context = context;
  }

  /** The stand-in for a handle inside the data. */
  handleOf(member: Member): JsonObject {
    if (!this.#refs.has(member)) this.#refs.set(member, this.#refs.size);
    return { type: "HandleV1", ref: this.#refs.get(member)! };
  }

  /** Kept data can refer only to members, so a textured block in it becomes a definition. */
  standInFor(skin: Base & Skin): JsonObject {
    const { model } = this.#context, definition = model.newDefinition();
    definition.block = model.block(skin, []);
    return { type: "IndirectV1", definition: this.handleOf(definition) };
  }

  /** A translated copy, for use in the value given to `finish`. */
  copy(node: JsonNode): Json {
    return this.#context.drawing(false, () => this.#copy(node));
  }

  finish(value: Json): Kept {
    const refs = Object.freeze([...this.#refs.keys()]);
    return Object.freeze({ json: JSON.stringify(value), refs });
  }

  #copy(node: JsonNode, handleKind?: string): Json {
    const { value } = node;
    if (handleKind) return this.#handle(node, handleKind);
    if (value === null || typeof value === "string" || typeof value === "boolean") return value;
    if (typeof value !== "object") return node.number();
    return this.#context.nested(
      node,
      () => node.isObject ? this.#object(node) : node.items().map((item) => this.#copy(item)),
    );
  }

  #handle(node: JsonNode, kind?: string): JsonObject {
    const builtin = node.optional("Builtin")?.string();
    if (builtin === undefined) return this.handleOf(this.#context.resolve(node, kind));
    this.#context.scaleHint = "0.10";
    return { type: "HandleV1", Builtin: builtin };
  }

  #object(node: JsonNode): JsonObject {
    const context = this.#context;
    const type = node.at("type").value;
    if (LATER_TAGS.includes(type)) context.scaleHint = "0.10";
    switch (type) {
      case "HandleV1":
      case "URefV1":
        return this.#handle(node);
      case "BlockV1":
        // An inventory item has the same tag as the block inside it.
        if (node.optional("block")) break;
        return writeBlock(context.readers.block(node, context), this);
      case "AddModifiersV1":
        return { type, modifiers: this.#modifiers(node.at("modifiers").items()) };
      case "StartMoveV1": {
        const move = node.optional("modifier") ?? node;
        return { type, modifier: this.#modifiers([move])[0] };
      }
      case "ExternalActionV1":
        // Its action was never saved, so a choice among no operations stands for it.
        return { ...this.#fields(node), type: "CustomV1", op: { type: "AltV1", ops: [] } };
      case "CharacterV1":
        return this.#character(node);
      case "TextV1": {
        const text = this.#fields(node);
        const font = FONTS.get((text.font as JsonObject | undefined)?.Builtin as string);
        return font ? { ...text, font } : text;
      }
    }
    return this.#fields(node);
  }

  #fields(node: JsonNode, keys = node.keys()): JsonObject {
    const type = node.at("type").value;
    const kindAt = (key: string) =>
      typeof type === "string" ? HANDLE_KINDS.get(`${type} ${key}`) : undefined;
    return Object.fromEntries(keys.map((key) => [key, this.#copy(node.at(key), kindAt(key))]));
  }

  #modifiers(nodes: JsonNode[]): JsonObject[] {
    const modifiers = this.#context.readers.modifiers(nodes, this.#context);
    return modifiers.map((modifier) => writeModifier(modifier, this));
  }

  #character(node: JsonNode): JsonObject {
    const body = node.optional("body");
    if (body?.optional("occupying")) this.#context.scaleHint = "0.10";
    else this.#context.scaleHint ??= "0.9";
    // Saving for 0.10 works out a further box from these.
    (body ?? node).at("position").point();
    const box = (body ?? node).at("collision_box");
    for (const corner of ["lower", "upper"]) box.at(corner).point();
    if (body) return this.#fields(node);
    return {
      ...this.#fields(node, node.keys().filter((key) => !BODY_KEYS.includes(key))),
      body: { type: "BodyV1", ...this.#fields(node, BODY_KEYS) },
    };
  }
}

/** Keeps a part whole. */
export function readForeign(node: JsonNode, context: ReadContext): Kept {
  const reader = new ForeignReader(context);
  return reader.finish(reader.copy(node));
}
