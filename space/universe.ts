import { assertFunction } from "../_internal/check.ts";
import { describe } from "../_internal/describe.ts";
import type { YieldProgress } from "../progress/mod.ts";
import { runAsync, runNow } from "../_internal/job.ts";
import { type LoadOptions, SAVED_MODEL } from "./_saved.ts";
import { loadUniverse, saveUniverse } from "./_saving/mod.ts";
import { BlockDef } from "./block_def.ts";
import { ForeignMember, type Member } from "./foreign_data.ts";
import type { SaveOptions, UniverseJson } from "./saved_json.ts";
import { Space } from "./space.ts";
import { type StepOptions, stepUniverse, type UniverseStepInfo } from "./step.ts";
import type { Tick } from "./tick.ts";

/** What a member is called: a string, or a non-negative integer for an anonymous member. */
export type MemberName = string | number;

function checkName(name: MemberName, action: string): MemberName {
  if (typeof name === "string") return name;
  if (Number.isSafeInteger(name) && name >= 0) return name + 0;
  throw new (typeof name === "number" ? RangeError : TypeError)(
    `Cannot ${action} ${describe(name)}: a name is a string or a non-negative integer`,
  );
}

/**
 * Named spaces and block definitions that are stepped and saved together. Members keep the order in
 * which they were inserted. The string `"1"` and the number `1` are different names.
 *
 * @example
 * ```ts
 * import { Space, Universe } from "@cubespace/core";
 * import { assertEquals, assertStrictEquals } from "@std/assert";
 *
 * const universe = new Universe();
 * const world = universe.insert("world", Space.emptyPositive(8, 8, 8));
 * assertStrictEquals(universe.get("world"), world);
 * assertEquals(universe.nameOf(world), "world");
 * ```
 */
export class Universe {
  readonly #members = new Map<MemberName, Member>();
  readonly #names = new Map<Member, MemberName>();
  #nextAnonymous = 0;

  /**
   * Loads what `toJSON` gave, or a parsed file of all-is-cubes 0.6 or later.
   *
   * @throws {FormatError} If the data is damaged, passes a limit, or is of a newer format version.
   */
  static fromJSON(value: unknown, options?: LoadOptions): Universe {
    return runNow(loadUniverse(new Universe(), value, SAVED_MODEL, options));
  }

  /** As `fromJSON`, but reports progress, yields and can be aborted. */
  static fromJSONAsync(
    value: unknown,
    progress?: YieldProgress,
    options?: LoadOptions,
  ): Promise<Universe> {
    return runAsync(loadUniverse(new Universe(), value, SAVED_MODEL, options), progress);
  }

  /**
   * Adds a member and returns it.
   *
   * @throws {RangeError} If the name is taken, or the member is already in this universe.
   */
  insert<M extends Member>(name: MemberName, member: M): M {
    name = checkName(name, "insert");
    const refusal = `Cannot insert ${describe(name)}`;
    if (![Space, BlockDef, ForeignMember].some((type) => member instanceof type)) {
      throw new TypeError(`${refusal}: expected a Space or a BlockDef, got ${describe(member)}`);
    }
    if (this.#members.has(name)) throw new RangeError(`${refusal}: the name is already taken`);
    if (this.#names.has(member)) {
      const taken = describe(this.#names.get(member));
      throw new RangeError(`${refusal}: it is already in this universe as ${taken}`);
    }
    this.#members.set(name, member);
    this.#names.set(member, name);
    return member;
  }

  /** Adds a member under the next free number, and returns that number. */
  insertAnonymous(member: Member): number {
    while (this.#members.has(this.#nextAnonymous)) this.#nextAnonymous++;
    this.insert(this.#nextAnonymous, member);
    return this.#nextAnonymous++;
  }

  /** The member with this name. Narrow it with `instanceof`. */
  get(name: MemberName): Member | undefined {
    return this.#members.get(checkName(name, "get"));
  }

  /** Whether a member has this name. */
  has(name: MemberName): boolean {
    return this.get(name) !== undefined;
  }

  /** Takes a member out, and returns whether there was one. Blocks that use it go on working. */
  delete(name: MemberName): boolean {
    const member = this.#members.get(checkName(name, "delete"));
    return member !== undefined && this.#names.delete(member) && this.#members.delete(name);
  }

  /** The name of a member; `undefined` if it is not in this universe. */
  nameOf(member: Member): MemberName | undefined {
    return this.#names.get(member);
  }

  /** Each name with its member. */
  entries(): [name: MemberName, member: Member][] {
    return [...this.#members];
  }

  /** The members that are spaces, those that hold blocks' voxels included. */
  spaces(): Space[] {
    return [...this.#names.keys()].filter((member) => member instanceof Space);
  }

  /**
   * Steps every space, executes what the behaviors return, and shares the time until `deadline`
   * among the spaces whose light waits. All behaviors see the world as it was before the step. Their
   * transactions apply in the order of the spaces, then of the behaviors; one that conflicts with an
   * earlier one, or fails, is dropped and reported. Errors are treated as in `Space.step`.
   */
  step(tick: Tick, deadline: number, options?: StepOptions): UniverseStepInfo {
    return stepUniverse(this.spaces(), tick, deadline, options);
  }

  /**
   * Calls `visitor` once for each space or definition that some member refers to directly, whether
   * or not it is in this universe.
   */
  visitRefs(visitor: (member: Member) => void): void {
    assertFunction(visitor, "visit references");
    const refs = new Set<Member>();
    for (const member of this.#names.keys()) {
      if (member instanceof ForeignMember) member.data.refs.forEach((ref) => refs.add(ref));
      else member.visitRefs((ref) => refs.add(ref));
    }
    for (const ref of refs) visitor(ref);
  }

  /**
   * The universe as plain JSON data. Spaces and definitions that are used but were never inserted
   * become anonymous members of the result. Behaviors are left out, with a warning if they have
   * `persistence()`.
   *
   * @throws {EvalBlockError} If a definition is part of itself, since the result would not load.
   */
  toJSON(options?: SaveOptions): UniverseJson {
    return runNow(saveUniverse(this, SAVED_MODEL, options));
  }

  /** As `toJSON`, but reports progress and yields. It saves all members as of one moment. */
  toJSONAsync(progress?: YieldProgress, options?: SaveOptions): Promise<UniverseJson> {
    return runAsync(saveUniverse(this, SAVED_MODEL, options), progress);
  }

  /** For example `Universe(3 members)`. */
  toString(): string {
    const { size } = this.#members;
    return `Universe(${size} ${size === 1 ? "member" : "members"})`;
  }

  /** Shows `toString()` in `console.log`. */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}
