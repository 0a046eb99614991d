import { picturesKey } from "./pictures.ts";
import type { Base, Change, Kept, Recipe } from "./recipe.ts";

const ids = /* @__PURE__ */ new WeakMap<object, number>();
let nextId = 0;

/** A number that stands for this very object. */
function identityOf(object: object): number {
  let id = ids.get(object);
  if (id === undefined) ids.set(object, id = nextId++);
  return id;
}

function keptKey(data: Kept | undefined): string {
  return data ? `${data.json}@${data.refs.map(identityOf)}` : "";
}

export function baseKey(primitive: Base): string {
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
      return keptKey(primitive.data);
  }
}

export function changeKey(modifier: Change): string {
  switch (modifier.type) {
    case "attributes": {
      const { displayName, selectable, animatedShape, data } = modifier;
      return JSON.stringify([displayName, selectable, animatedShape]) + keptKey(data);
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
      const inner = recipeKey(source);
      return `composite ${operator} ${reverse} ${disassemblable} ${inner.length} ${inner}`;
    }
    case "foreign":
      return keptKey(modifier.data);
  }
}

/** A string that two blocks share exactly when they are equal. */
export function recipeKey({ primitive, modifiers }: Recipe): string {
  return [baseKey(primitive), ...modifiers.map(changeKey)].join("\n");
}
