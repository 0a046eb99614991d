import type { Base, Change, Kept, Recipe, Skin } from "../_blocks/mod.ts";
import type { Member } from "./model.ts";
import type { Voxel } from "../evaluated_block.ts";
import type { Json, JsonObject } from "../saved_json.ts";

/** Writes what blocks refer to. */
export interface Handles {
  handleOf(member: Member): JsonObject;
  /** The primitive that is written for a textured one. */
  standInFor(skin: Base & Skin): JsonObject;
}

/** An unmodelled part, with its handles put back. */
export function writeKept<T extends Json = JsonObject>({ json, refs }: Kept, handles: Handles): T {
  if (refs.length === 0) return JSON.parse(json);
  return JSON.parse(
    json,
    (_, value) =>
      value?.type === "HandleV1" && "ref" in value ? handles.handleOf(refs[value.ref]) : value,
  );
}

export function writeAtom({ color, lightEmission, collision }: Voxel): JsonObject {
  return {
    type: "AtomV1",
    color: color.toJSON(),
    ...!lightEmission.isZero() && { light_emission: lightEmission.toJSON() },
    ...collision === "none" && { collision: "NoneV1" },
  };
}

function writePrimitive(primitive: Base, handles: Handles): JsonObject {
  switch (primitive.type) {
    case "air":
      return { type: "AirV1" };
    case "atom":
      return writeAtom(primitive);
    case "faces":
      return handles.standInFor(primitive);
    case "voxels": {
      const { space, offset, resolution, lightEmission } = primitive;
      return {
        type: "RecurV1",
        space: handles.handleOf(space),
        ...offset.some(Boolean) && { offset: [...offset] },
        resolution,
        ...lightEmission && { light_emission: lightEmission.toJSON() },
      };
    }
    case "indirect":
      return { type: "IndirectV1", definition: handles.handleOf(primitive.definition) };
    case "foreign":
      return writeKept(primitive.data, handles);
  }
}

export function writeModifier(modifier: Change, handles: Handles): JsonObject {
  switch (modifier.type) {
    case "attributes": {
      const { displayName, selectable, data } = modifier;
      return {
        type: "AttributesV1",
        ...displayName !== "" && { display_name: displayName },
        ...!selectable && { selectable },
        ...data && writeKept<JsonObject>(data, handles),
      };
    }
    case "rotate":
      return { type: "RotateV1", rotation: modifier.rotation.name };
    case "quote":
      return { type: "QuoteV1", suppress_ambient: modifier.suppressAmbient };
    case "zoom":
      return { type: "ZoomV1", scale: modifier.scale, offset: [...modifier.offset] };
    case "move": {
      const { direction, distance, velocity, period } = modifier;
      const schedule = { type: "ScheduleV1", period };
      return { type: "MoveV1", direction: direction.name, distance, velocity, schedule };
    }
    case "composite": {
      const { operator, reverse, disassemblable } = modifier;
      const source = writeBlock(modifier.source, handles);
      return { type: "CompositeV1", source, operator, reverse, disassemblable };
    }
    case "foreign":
      return writeKept(modifier.data, handles);
  }
}

/** A block in the 0.9 dialect. */
export function writeBlock({ primitive, modifiers }: Recipe, handles: Handles): JsonObject {
  return {
    type: "BlockV1",
    primitive: writePrimitive(primitive, handles),
    ...modifiers.length > 0 && { modifiers: modifiers.map((m) => writeModifier(m, handles)) },
  };
}
