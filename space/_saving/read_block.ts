import { Face6, GridRotation, Rgb } from "../../math/mod.ts";
import { describe } from "../../_internal/describe.ts";
import { type Base, type Change, type Recipe, RESOLUTIONS } from "../_blocks/mod.ts";
import { type BlockReaders, type ReadContext, readName } from "./context.ts";
import type { Definition } from "./model.ts";
import type { JsonNode } from "./node.ts";
import {
  type Attributes,
  currentAttributes,
  inlineAttributes,
  singleAttribute,
  withAttributes,
} from "./read_attributes.ts";
import { readForeign } from "./read_foreign.ts";

function readNamed<T extends { name: string }>(node: JsonNode, all: readonly T[], what: string): T {
  return all.find(({ name }) => name === node.value) ?? node.expected(what);
}

function readPrimitive(node: JsonNode, context: ReadContext): Base {
  const type = node.tag("AirV1", "AtomV1", "RecurV1", "IndirectV1", "TextPrimitiveV1");
  const emission = node.optional("light_emission");
  const lightEmission = emission ? context.rgb(emission) : Rgb.ZERO;
  switch (type) {
    case "AirV1":
      return context.model.air.primitive;
    case "AtomV1": {
      const color = context.rgba(node.at("color"));
      const isSoft = node.optional("collision")?.oneOf(["HardV1", "NoneV1"]) === "NoneV1";
      return { type: "atom", color, lightEmission, collision: isSoft ? "none" : "hard" };
    }
    case "RecurV1":
      return context.skins.get(readName(node.at("space"))) ?? {
        type: "voxels",
        space: context.resolve(node.at("space"), "Space"),
        offset: node.optional("offset")?.cube() ?? Object.freeze([0, 0, 0] as const),
        resolution: node.at("resolution").oneOf(RESOLUTIONS),
        ...!lightEmission.isZero() && { lightEmission },
      };
    case "IndirectV1": {
      const handle = node.at("definition");
      const builtin = handle.optional("Builtin")?.string();
      if (builtin === undefined) {
        return { type: "indirect", definition: context.resolve(handle, "Block") as Definition };
      }
      context.scaleHint = "0.10";
      if (builtin === "air") return context.model.air.primitive;
      context.warn(node, `The built-in block ${describe(builtin)} is kept but not drawn`);
      break;
    }
    case "TextPrimitiveV1":
      context.warn(node, "A text block (TextPrimitiveV1) is kept but not drawn");
  }
  return { type: "foreign", data: readForeign(node, context) };
}

function readMove(node: JsonNode): Change {
  // The head counts in voxels of a stated resolution, and the releases in 256ths of a cube.
  const resolution = node.optional("resolution")?.oneOf(RESOLUTIONS);
  const [unit, range] = resolution ? [256 / resolution, 1 << 8] : [1, 1 << 16];
  return {
    type: "move",
    direction: readNamed(node.at("direction"), Face6.ALL, 'a face such as "PY"'),
    distance: unit * node.at("distance").integer(0, range - 1),
    velocity: unit * node.at("velocity").integer(-range / 2, range / 2 - 1),
    period: node.optional("schedule")?.at("period").integer(1, 65535) ?? 1,
  };
}

function readModifier(node: JsonNode, context: ReadContext): Change {
  const type = node.at("type").string();
  const flag = (key: string): boolean => context.expects(node.at(key))?.boolean() ?? false;
  switch (type) {
    case "AttributesV1": {
      const keys = node.keys().filter((key) => key !== "type");
      return withAttributes(keys.map((key) => [key, node.at(key)]), context);
    }
    case "RotateV1": {
      const rotation = readNamed(node.at("rotation"), GridRotation.ALL, 'a rotation like "RXYZ"');
      return { type: "rotate", rotation };
    }
    case "QuoteV1":
      return { type: "quote", suppressAmbient: flag("suppress_ambient") };
    case "ZoomV1": {
      const scale = node.at("scale").oneOf(RESOLUTIONS);
      return { type: "zoom", scale, offset: node.at("offset").cube(0, scale - 1) };
    }
    case "MoveV1":
      return readMove(node);
    case "Move":
    case "StartMoveV1": // In the head, this operation holds the keys of its move.
      context.scaleHint = "0.10";
      return readMove(node);
    case "CompositeV1":
      return {
        type: "composite",
        source: readBlock(node.at("source"), context),
        operator: node.at("operator").oneOf(["Over", "In", "Out", "Atop"]),
        reverse: flag("reverse"),
        disassemblable: flag("disassemblable"),
      };
    case "BlockInventoryV1":
      if (node.at("inventory").at("slots").items().some((slot) => !slot.isAbsent)) {
        context.warn(node, "A block's inventory is kept, but the icons of its items are not drawn");
      }
      break;
    case "TagV1":
      break;
    default:
      context.warn(node, `The unknown modifier ${describe(type)} is kept but not drawn`);
  }
  return { type: "foreign", data: readForeign(node, context) };
}

/** Reads modifiers that follow `primitive` and the attributes written in it. */
function readModifiers(
  nodes: JsonNode[],
  context: ReadContext,
  primitive?: Base,
  inline: Attributes[] = [],
): Change[] {
  const modifiers: Change[] = [...inline];
  let attributes: Attributes | undefined = inline[0];
  for (const node of nodes) {
    const change = singleAttribute(node);
    const modifier: Change = change
      ? withAttributes([change], context, currentAttributes(primitive, attributes, context))
      : readModifier(node, context);
    if (change) context.scaleHint = "0.10";
    if (change && modifiers.at(-1)?.type === "attributes") modifiers.pop();
    if (modifier.type === "attributes") attributes = modifier;
    modifiers.push(modifier);
  }
  return modifiers;
}

/** Reads a block of any dialect. */
export function readBlock(node: JsonNode, context: ReadContext): Recipe {
  return context.nested(node, () => {
    node.tag("BlockV1");
    const primitive = readPrimitive(node.at("primitive"), context);
    const canHoldAttributes = primitive.type === "atom" || primitive.type === "voxels";
    const inline = canHoldAttributes ? inlineAttributes(node.at("primitive"), context) : [];
    const listed = node.optional("modifiers")?.items() ?? [];
    const modifiers = readModifiers(listed, context, primitive, inline);
    return context.intern(context.model.block(primitive, modifiers));
  });
}

export const BLOCK_READERS: BlockReaders = { block: readBlock, modifiers: readModifiers };
