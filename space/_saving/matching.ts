// A loaded block has new copies of its spaces and definitions, so it never equals one that the
// program has. This finds the program's block with the same content, by digests of 64 bits.
import type { Job } from "../../_internal/job.ts";
import type { Base, Change, Kept, Recipe } from "../_blocks/mod.ts";
import { canonical, copyContents } from "./copy.ts";
import { type Definition, isDefinition, isKept, type Member, type Model } from "./model.ts";
import { unrotated } from "./names.ts";
import { type Contents, volumeOf } from "./patches.ts";

class Digest {
  #low = 0x243f6a88;
  #high = 0x13198a2e;

  number(value: number): void {
    const low = Math.imul(this.#low ^ value, 0x9e3779b1);
    const high = Math.imul(this.#high + value + (low >>> 7), 0x85ebca6b);
    this.#low = low ^ low >>> 15;
    this.#high = high ^ high >>> 13;
  }

  text(text: string): void {
    this.number(text.length);
    for (let i = 0; i < text.length; i++) this.number(text.charCodeAt(i));
  }

  toString(): string {
    return `${this.#low},${this.#high}`;
  }
}

/** What a member holds, with the members that it refers to left blank and listed in order. */
interface Outline {
  readonly digest: string;
  readonly refs: readonly Member[];
}

/** A digest of a block with all that it is made of, and those members in the order they are met. */
interface Print {
  readonly digest: string;
  readonly members: readonly Member[];
}

const BLANK: Member = {};
const spaceOutlines = /* @__PURE__ */ new WeakMap<Member, Outline & { revision: number }>();

export function mapKept(data: Kept, map: (member: Member) => Member): Kept {
  return Object.freeze({ json: data.json, refs: Object.freeze(data.refs.map(map)) });
}

/** A block like `block` that refers to other members. */
export function mapMembers(block: Recipe, map: (member: Member) => Member, model: Model): Recipe {
  const mapPart = <Part extends Base | Change>(part: Part): Part => {
    if (part.type === "voxels") return { ...part, space: map(part.space) };
    if (part.type === "indirect") return { ...part, definition: map(part.definition) };
    if (part.type === "composite") return { ...part, source: mapMembers(part.source, map, model) };
    return "data" in part && part.data ? { ...part, data: mapKept(part.data, map) } : part;
  };
  if (model.refsOf(block).every((member) => map(member) === member)) return block;
  return model.block(mapPart(block.primitive), block.modifiers.map(mapPart));
}

/** Finds, for loaded blocks, the program's own with the same content. */
export class Matcher {
  /** For loaded members, the program's that they turned out to be. */
  readonly twins = new Map<Member, Member>();
  readonly #model: Model;
  readonly #loaded: ReadonlyMap<Member, Contents<Recipe>>;
  /** By shape, the blocks that have no print yet. */
  readonly #unprinted = new Map<string, Recipe[]>();
  readonly #printed = new Map<string, { block: Recipe; members: readonly Member[] }[]>();
  readonly #named = new Set<Recipe>();
  readonly #outlines = new Map<Member, Outline>();
  readonly #taken = new Set<Member>();
  #mostMembers = 0;

  /** `loaded` has what the spaces that are being loaded will hold. */
  constructor(model: Model, loaded: ReadonlyMap<Member, Contents<Recipe>>) {
    this.#model = model;
    this.#loaded = loaded;
  }

  /** Keeps a loaded member from being taken for any other. */
  exclude(member: Member): void {
    this.#outlines.set(member, { digest: "excluded", refs: [] });
  }

  /** Offers a block. One that has no name stands for one loaded definition at most. */
  offer(block: Recipe, isNamed: boolean): void {
    if (this.#model.refsOf(block).length === 0) return;
    const shape = this.#shapeOf(unrotated(block, this.#model)[0]);
    if (!this.#unprinted.get(shape)?.push(block)) this.#unprinted.set(shape, [block]);
    if (isNamed) this.#named.add(block);
  }

  /** `block` made of the program's members, if it has a twin. Of several, `likely` is preferred. */
  *match(block: Recipe, likely?: () => Recipe | undefined): Job<Recipe | undefined> {
    const model = this.#model, [upright] = unrotated(block, model);
    const unprinted = this.#unprinted.get(this.#shapeOf(upright));
    if (!unprinted) return undefined;
    for (const offered of unprinted.splice(0)) {
      const { digest, members } = yield* this.#print(unrotated(offered, model)[0], Infinity);
      const entry = { block: offered, members };
      if (!this.#printed.get(digest)?.push(entry)) this.#printed.set(digest, [entry]);
      this.#mostMembers = Math.max(this.#mostMembers, members.length);
    }
    const { digest, members } = yield* this.#print(upright, this.#mostMembers);
    const equals = this.#printed.get(digest) ?? [];
    const hinted = equals.length > 1 ? likely?.() : undefined;
    const [known, hint] = [this.twins.get(members[0]), hinted && model.refsOf(hinted)[0]];
    const twin = equals.find((entry) => entry.members[0] === known) ??
      equals.find((entry) => entry.members[0] === hint) ??
      equals.find((entry) => !this.#taken.has(entry.members[0])) ??
      equals.find((entry) => this.#named.has(entry.block) || !isDefinition(members[0]));
    if (!twin) return undefined;
    const pairs = new Map(members.map((member, index) => [member, twin.members[index]]));
    for (const [member, own] of pairs) {
      if (!this.twins.has(member)) this.twins.set(member, own);
      this.#taken.add(own);
    }
    const result = mapMembers(block, (member) => pairs.get(member)!, model);
    return model.keyOf(result) === model.keyOf(twin.block) ? twin.block : result;
  }

  #shapeOf(block: Recipe): string {
    return this.#model.keyOf(mapMembers(block, () => BLANK, this.#model));
  }

  /** Gives up, with a digest that nothing has, past `most` members. */
  *#print(block: Recipe, most: number): Job<Print> {
    const digest = new Digest(), numbers = new Map<Member, number>();
    const add = ({ digest: text, refs }: Outline): void => {
      digest.text(text);
      for (const member of refs) {
        if (!numbers.has(member)) numbers.set(member, numbers.size);
        digest.number(numbers.get(member)!);
      }
    };
    add({ digest: this.#shapeOf(block), refs: this.#model.refsOf(block) });
    for (const member of numbers.keys()) {
      if (numbers.size > most) return { digest: "", members: [] };
      if (!this.#outlines.has(member)) this.#outlines.set(member, yield* this.#outline(member));
      add(this.#outlines.get(member)!);
      yield 0;
    }
    return { digest: `${digest}`, members: [...numbers.keys()] };
  }

  *#outline(member: Member): Job<Outline> {
    const model = this.#model, space = model.partsOf(member);
    if (isKept(member)) return { digest: member.kind + member.data.json, refs: member.data.refs };
    if (!space) {
      const { block } = member as Definition;
      return { digest: `= ${this.#shapeOf(block)}`, refs: model.refsOf(block) };
    }
    const loaded = this.#loaded.get(member), { revision, bounds } = space.store;
    if (loaded) return yield* this.#outlineOf(loaded);
    if (spaceOutlines.get(member)?.revision !== revision) {
      const contents = copyContents(space, bounds);
      const outline = yield* this.#outlineOf({ ...contents, blocks: contents.blocks.slice() });
      spaceOutlines.set(member, { ...outline, revision });
    }
    return spaceOutlines.get(member)!;
  }

  *#outlineOf(contents: Contents<Recipe>): Job<Outline> {
    const { bounds, blocks, patches } = yield* canonical(contents, this.#model);
    const digest = new Digest(), refs: Member[] = [];
    digest.text(`${bounds}`);
    for (const patch of patches) {
      const { x, y, z, values } = patch, volume = volumeOf(patch, bounds);
      for (const position of [x, y, z]) digest.number(position);
      for (let i = 0; i < volume; i++) {
        digest.number(typeof values === "number" ? values : values[i]);
      }
      yield 0;
    }
    for (const block of blocks) {
      digest.text(this.#shapeOf(block));
      for (const member of this.#model.refsOf(block)) refs.push(member);
      yield 0;
    }
    return { digest: `${digest}`, refs };
  }
}
