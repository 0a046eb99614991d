import { identityOf } from "./identity.ts";
import { picturesKey } from "./pictures.ts";
import type { Modifier, Primitive } from "../block_parts.ts";
import type { ForeignData, Member } from "../foreign_data.ts";

function foreignKey(data: ForeignData | undefined): string {
  return data ? `${data.json}@${data.refs.map(identityOf)}` : "";
}

function primitiveKey(primitive: Primitive): string {
  switch (primitive.type) {
    case "air":
      return "air";
    case "atom": {
      const { color: c, lightEmission: e } = primitive;
      return `${primitive.collision} ${c.r} ${c.g} ${c.b} ${c.a} ${e.r} ${e.g} ${e.b}`;
    }
    case "faces": {
      const { collision, lightEmission: e, pictures } = primitive;
      return `faces ${collision} ${e.r} ${e.g} ${e.b} ${picturesKey(pictures)}`;
    }
    case "voxels": {
      const { space, offset, resolution, lightEmission = "" } = primitive;
      return `voxels ${identityOf(space)} ${offset} ${resolution} ${lightEmission}`;
    }
    case "indirect":
      return `indirect ${identityOf(primitive.definition)}`;
    case "foreign":
      return foreignKey(primitive.data);
  }
}

function modifierKey(modifier: Modifier): string {
  switch (modifier.type) {
    case "attributes": {
      const { displayName, selectable, animatedShape, data } = modifier;
      return JSON.stringify([displayName, selectable, animatedShape]) + foreignKey(data);
    }
    case "rotate":
      return modifier.rotation.name;
    case "quote":
      return `quote ${modifier.suppressAmbient}`;
    case "zoom":
      return `zoom ${modifier.scale} ${modifier.offset}`;
    case "move": {
      const { direction, distance, velocity, period } = modifier;
      return `move ${direction.name} ${distance} ${velocity} ${period}`;
    }
    case "composite": {
      const { source, operator, reverse, disassemblable } = modifier;
      const inner = blockKey(source.primitive, source.modifiers);
      return `composite ${operator} ${reverse} ${disassemblable} ${inner.length} ${inner}`;
    }
    case "foreign":
      return foreignKey(modifier.data);
  }
}

/** A string that two blocks share exactly when they are equal. */
export function blockKey(primitive: Primitive, modifiers: readonly Modifier[]): string {
  return [primitiveKey(primitive), ...modifiers.map(modifierKey)].join("\n");
}

/** The members that a block refers to directly, perhaps with repeats. */
export function blockRefs(primitive: Primitive, modifiers: readonly Modifier[]): Member[] {
  return [primitive, ...modifiers].flatMap((part): readonly Member[] => {
    if (part.type === "voxels") return [part.space];
    if (part.type === "indirect") return [part.definition];
    if (part.type === "composite") return blockRefs(part.source.primitive, part.source.modifiers);
    return "data" in part && part.data ? part.data.refs : [];
  });
}
