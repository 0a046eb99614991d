import { GridAab, type Vec3 } from "../../math/mod.ts";
import { describe } from "../../_internal/describe.ts";
import { frozenCopy } from "../../_internal/vec3.ts";
import { FormatError } from "../format_error.ts";

/** How many arrays and objects may lie inside one another. */
const MAX_DEPTH = 128;

/** A value in an untrusted document. Its getters throw a `FormatError` that names its path. */
export class JsonNode {
  readonly value: unknown;
  /** What its parent has it under. */
  readonly key: string | number;
  readonly #parent: JsonNode | undefined;
  readonly #depth: number;

  constructor(value: unknown, parent?: JsonNode, key: string | number = "") {
    this.value = value;
    this.#parent = parent;
    this.key = key;
    this.#depth = parent ? parent.#depth + 1 : 0;
    if (this.#depth > MAX_DEPTH) this.fail(`values are nested more than ${MAX_DEPTH} deep`);
  }

  /** For example `$.members[0].value`. */
  get path(): string {
    if (!this.#parent) return "$";
    const { key } = this;
    const isWord = typeof key === "string" && /^[A-Za-z_]\w{0,79}$/.test(key);
    return this.#parent.path + (isWord ? `.${key}` : `[${describe(key)}]`);
  }

  /** Whether the key is missing or holds `null`. */
  get isAbsent(): boolean {
    return this.value === undefined || this.value === null;
  }

  get isObject(): boolean {
    return typeof this.value === "object" && this.value !== null && !Array.isArray(this.value);
  }

  fail(reason: string, cause?: unknown): never {
    const { path } = this;
    throw new FormatError(`Cannot load ${path}: ${reason}`, cause ? { path, cause } : { path });
  }

  expected(what: string): never {
    const got = this.value === undefined ? "but it is missing" : `got ${describe(this.value)}`;
    this.fail(`expected ${what}, ${got}`);
  }

  /** A field of an object; its value is `undefined` if there is none. */
  at(key: string): JsonNode {
    const object = this.#object();
    return new JsonNode(Object.hasOwn(object, key) ? object[key] : undefined, this, key);
  }

  /** As `at`, but `undefined` for a field that is absent. */
  optional(key: string): JsonNode | undefined {
    const field = this.at(key);
    return field.isAbsent ? undefined : field;
  }

  keys(): string[] {
    const object = this.#object();
    return Object.keys(object).filter((key) => object[key] !== undefined);
  }

  /** The length of an array. */
  get length(): number {
    return Array.isArray(this.value) ? this.value.length : this.expected("an array");
  }

  /** An item of an array. */
  item(index: number): JsonNode {
    return new JsonNode((this.value as unknown[])[index], this, index);
  }

  /** The items of an array that may be long. */
  *each(): Generator<JsonNode> {
    for (let index = 0; index < this.length; index++) yield this.item(index);
  }

  /** The items of an array, which must number `length` if that is given. */
  items(length?: number): JsonNode[] {
    if (length !== undefined && this.length !== length) this.expected(`${length} items`);
    return [...this.each()];
  }

  /** The `type` of an object, which must be one of `types`. */
  tag<const T extends string>(...types: T[]): T {
    return this.at("type").oneOf(types);
  }

  oneOf<const T>(choices: readonly T[]): T {
    if (choices.includes(this.value as T)) return this.value as T;
    this.expected(choices.map(describe).join(" or "));
  }

  string(): string {
    return typeof this.value === "string" ? this.value : this.expected("a string");
  }

  boolean(): boolean {
    return typeof this.value === "boolean" ? this.value : this.expected("true or false");
  }

  number(): number {
    return Number.isFinite(this.value) ? this.value as number : this.expected("a finite number");
  }

  integer(min: number, max: number): number {
    const value = this.value as number;
    if (Number.isInteger(value) && value >= min && value <= max) return value + 0;
    this.expected(`an integer from ${min} to ${max}`);
  }

  point(): Vec3 {
    return this.#vector((item) => item.number());
  }

  cube(min = -(2 ** 31), max = 2 ** 31 - 1): Vec3 {
    return this.#vector((item) => item.integer(min, max));
  }

  box(): GridAab {
    const [lower, upper] = [this.at("lower").cube(), this.at("upper").cube()];
    if (lower.some((low, axis) => low > upper[axis])) this.expected("lower to be at most upper");
    return GridAab.fromLowerUpper(lower, upper);
  }

  #vector(component: (item: JsonNode) => number): Vec3 {
    const [x, y, z] = this.items(3).map(component);
    return frozenCopy([x, y, z]);
  }

  #object(): Record<string, unknown> {
    return this.isObject ? this.value as Record<string, unknown> : this.expected("an object");
  }
}
