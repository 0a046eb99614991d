import type { Block } from "../block.ts";
import type { Modifier, Primitive } from "../block_parts.ts";
import type { ForeignData, Member } from "../foreign_data.ts";
import type { Json, JsonObject } from "../saved_json.ts";

/** Gives the handle that stands for a member. */
export type HandleOf = (member: Member) => JsonObject;

/** An unmodelled part, with its handles put back. */
export function writeForeign<T extends Json = JsonObject>(
  { json, refs }: ForeignData,
  handleOf: HandleOf,
): T {
  if (refs.length === 0) return JSON.parse(json);
  return JSON.parse(
    json,
    (_, value) =>
      value?.type === "HandleV1" && "ref" in value
        ? handleOf(refs[value.ref])
        : value,
  );
}

function writePrimitive(primitive: Primitive, handleOf: HandleOf): JsonObject {
  switch (primitive.type) {
    case "air":
      return { type: "AirV1" };
    case "atom": {
      const { color, lightEmission, collision } = primitive;
      return {
        type: "AtomV1",
        color: color.toJSON(),
        ...!lightEmission.isZero() &&
          { light_emission: lightEmission.toJSON() },
        ...collision === "none" && { collision: "NoneV1" },
      };
    }
    case "faces":
      throw new TypeError("Cannot save a textured block");
    case "voxels": {
      const { space, offset, resolution, lightEmission } = primitive;
      return {
        type: "RecurV1",
        space: handleOf(space),
        ...offset.some(Boolean) && { offset: [...offset] },
        resolution,
        ...lightEmission && { light_emission: lightEmission.toJSON() },
      };
    }
    case "indirect":
      return { type: "IndirectV1", definition: handleOf(primitive.definition) };
    case "foreign":
      return writeForeign(primitive.data, handleOf);
  }
}

export function writeModifier(
  modifier: Modifier,
  handleOf: HandleOf,
): JsonObject {
  switch (modifier.type) {
    case "attributes": {
      const { displayName, selectable, data } = modifier;
      return {
        type: "AttributesV1",
        ...displayName !== "" && { display_name: displayName },
        ...!selectable && { selectable },
        ...data && writeForeign<JsonObject>(data, handleOf),
      };
    }
    case "rotate":
      return { type: "RotateV1", rotation: modifier.rotation.name };
    case "quote":
      return { type: "QuoteV1", suppress_ambient: modifier.suppressAmbient };
    case "zoom":
      return {
        type: "ZoomV1",
        scale: modifier.scale,
        offset: [...modifier.offset],
      };
    case "move": {
      const { direction, distance, velocity, period } = modifier;
      const schedule = { type: "ScheduleV1", period };
      return {
        type: "MoveV1",
        direction: direction.name,
        distance,
        velocity,
        schedule,
      };
    }
    case "composite": {
      const { operator, reverse, disassemblable } = modifier;
      const source = writeBlock(modifier.source, handleOf);
      return { type: "CompositeV1", source, operator, reverse, disassemblable };
    }
    case "foreign":
      return writeForeign(modifier.data, handleOf);
  }
}

/** A block in the 0.9 dialect. */
export function writeBlock(
  { primitive, modifiers }: Block,
  handleOf: HandleOf,
): JsonObject {
  return {
    type: "BlockV1",
    primitive: writePrimitive(primitive, handleOf),
    ...modifiers.length > 0 &&
      { modifiers: modifiers.map((m) => writeModifier(m, handleOf)) },
  };
}
