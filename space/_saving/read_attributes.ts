import { type Base, type Change, MAX_BLOCK_DEPTH } from "../_blocks/mod.ts";
import type { ReadContext } from "./context.ts";
import type { Definition } from "./model.ts";
import type { JsonNode } from "./node.ts";
import { ForeignReader } from "./read_foreign.ts";
import { writeKept } from "./write_block.ts";
import type { JsonObject } from "../saved_json.ts";

export type Attributes = Extract<Change, { type: "attributes" }>;

const DEFAULTS: Attributes = {
  type: "attributes",
  displayName: "",
  selectable: true,
  animatedShape: false,
};

/** For each attribute, whether a value that is present is the default. */
const IS_DEFAULT: Record<string, (value: JsonNode) => boolean> = {
  display_name: ({ value }) => value === "",
  selectable: ({ value }) => value === true,
  rotation_rule: (rule) => rule.at("type").value === "NeverV1",
  animation_hint: (hint) => animations(hint).every((change) => change === "None"),
  inventory: (inventory) => inventory.at("size").value === 0,
  ambient_sound: (sound) => sound.at("noise_bands").items().every(({ value }) => value === 0),
  tick_action: () => false,
  placement_action: () => false,
  activation_action: () => false,
};

/** The head's modifiers that hold one attribute under its key. */
const HOLDERS = new Map([
  ["DisplayNameV1", "display_name"],
  ["SelectableV1", "selectable"],
  ["RotationRuleV1", "rotation_rule"],
  ["TickActionV1", "tick_action"],
  ["PlacementActionV1", "placement_action"],
  ["ActivationActionV1", "activation_action"],
]);

/** The head's modifiers that are themselves the value of one attribute. */
const VALUES = new Map([
  ["InvInBlockV1", "inventory"],
  ["AmbientSoundV1", "ambient_sound"],
  ["AnimationHintV1", "animation_hint"],
]);

function animations(hint: JsonNode): string[] {
  return ["redefinition", "replacement"].map((key) =>
    hint.at(key).oneOf(["None", "ColorSameCategory", "Shape"])
  );
}

/** `base` with some attributes changed. An absent value puts the default back. */
export function withAttributes(
  changes: [key: string, value: JsonNode][],
  context: ReadContext,
  base: Attributes = DEFAULTS,
): Attributes {
  let { displayName, selectable, animatedShape } = base;
  if (changes.length > 0) {
    context.repeat(changes[0][1], displayName.length + (base.data?.json.length ?? 0));
  }
  const reader = new ForeignReader(context);
  const inherited = base.data && writeKept<JsonObject>(base.data, reader);
  const others = new Map(Object.entries(inherited ?? {}));
  for (const [key, value] of changes) {
    if (key === "display_name") displayName = value.string();
    else if (key === "selectable") selectable = value.boolean();
    else if (value.isAbsent) others.delete(key);
    else others.set(key, reader.copy(value));
    if (key === "ambient_sound") context.scaleHint = "0.10";
    if (key === "animation_hint") {
      animatedShape = !value.isAbsent && animations(value).includes("Shape");
    }
  }
  const data = others.size > 0 && { data: reader.finish(Object.fromEntries(others)) };
  return { type: "attributes", displayName, selectable, animatedShape, ...data };
}

/** Attributes written directly in a primitive, as older releases do, unless all are defaults. */
export function inlineAttributes(primitive: JsonNode, context: ReadContext): Attributes[] {
  const keys = Object.keys(IS_DEFAULT).filter((key) => primitive.optional(key));
  if (keys.every((key) => IS_DEFAULT[key](primitive.at(key)))) return [];
  return [withAttributes(keys.map((key) => [key, primitive.at(key)]), context)];
}

/** The attribute that one of the head's modifiers sets; `undefined` for any other modifier. */
export function singleAttribute(modifier: JsonNode): [key: string, value: JsonNode] | undefined {
  const type = modifier.at("type").string();
  const [held, own] = [HOLDERS.get(type), VALUES.get(type)];
  if (held) return [held, modifier.at(held)];
  return own ? [own, modifier] : undefined;
}

/**
 * The attributes that a block has so far. 0.9 can only replace them all, so a change to one must
 * repeat the rest, even those that come from a definition.
 */
export function currentAttributes(
  primitive: Base | undefined,
  own: Attributes | undefined,
  context: ReadContext,
): Attributes {
  // A cycle ends here at the depth limit, and is reported when the block is evaluated.
  for (let depth = 0; !own && primitive?.type === "indirect" && depth < MAX_BLOCK_DEPTH; depth++) {
    const block = context.definedBlock(primitive.definition as Definition);
    own = block.modifiers.findLast((modifier) => modifier.type === "attributes");
    primitive = block.primitive;
  }
  return own ?? { ...DEFAULTS, selectable: primitive?.type !== "air" };
}
