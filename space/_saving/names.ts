import { checkObject, wrongType } from "../../_internal/check.ts";
import { describe } from "../../_internal/describe.ts";
import type { GridRotation } from "../../math/mod.ts";
import type { Recipe } from "../_blocks/mod.ts";
import type { Model } from "./model.ts";

/** A block without the rotation that `Block.rotate` leaves at its end, and that rotation. */
export function unrotated(block: Recipe, model: Model): [Recipe, GridRotation | undefined] {
  const last = block.modifiers.at(-1);
  if (last?.type !== "rotate") return [block, undefined];
  return [model.block(block.primitive, block.modifiers.slice(0, -1)), last.rotation];
}

/** For each set of names, those that the key of an unrotated block had when it was last gone through. */
const indexes = /* @__PURE__ */ new WeakMap<object, Map<string, string[]>>();
const NONE = {};

/** The `blocks` option. It may be long, so a call goes through all of it only if it must. */
export class Names {
  readonly #blocks: Record<string, unknown>;
  readonly #model: Model;
  readonly #action: string;
  #isIndexed = false;

  constructor(blocks: unknown = NONE, model: Model, action: string) {
    if (blocks instanceof Map || model.isBlock(blocks)) {
      throw wrongType(blocks, "blocks to be an object with a name for each block", action);
    }
    this.#blocks = checkObject(blocks, `${action} with these blocks`);
    [this.#model, this.#action] = [model, action];
  }

  get(name: string): Recipe | undefined {
    if (!Object.hasOwn(this.#blocks, name)) return undefined;
    const block = this.#blocks[name];
    if (this.#model.isBlock(block)) return block as Recipe;
    throw wrongType(block, `${describe(name)} in blocks to be a Block`, this.#action);
  }

  *entries(): Generator<[string, Recipe]> {
    for (const name of Object.keys(this.#blocks)) {
      const block = this.get(name);
      if (block) yield [name, block];
    }
  }

  /** The name of an equal block, or else of one that differs by a rotation; and which it is. */
  find(block: Recipe): [name: string, isEqual: boolean] | undefined {
    const model = this.#model, key = this.#uprightKey(block);
    const names = indexes.get(this.#blocks)?.get(key)?.filter((name) => {
      const named = this.get(name);
      return named && this.#uprightKey(named) === key;
    }) ?? [];
    const equal = names.find((name) => model.keyOf(this.get(name)!) === model.keyOf(block));
    if (names.length > 0) return [equal ?? names[0], equal !== undefined];
    if (this.#isIndexed) return undefined;
    this.#index();
    return this.find(block);
  }

  /** Throws if any value is not a block, unless these names have been gone through before. */
  check(): void {
    if (!indexes.has(this.#blocks)) this.#index();
  }

  #index(): void {
    const index = new Map<string, string[]>();
    for (const [name, named] of this.entries()) {
      const own = this.#uprightKey(named);
      if (!index.get(own)?.push(name)) index.set(own, [name]);
    }
    indexes.set(this.#blocks, index);
    this.#isIndexed = true;
  }

  #uprightKey(block: Recipe): string {
    return this.#model.keyOf(unrotated(block, this.#model)[0]);
  }
}
