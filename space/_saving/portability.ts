// What all-is-cubes 0.9 is known to refuse, or to show wrongly, in a file that is sound.
import { describe, grouped } from "../../_internal/describe.ts";
import type { Job } from "../../_internal/job.ts";
import { MAX_PALETTE_SIZE } from "../_store/mod.ts";
import type { Name } from "./model.ts";
import { LATER_TAGS } from "./read_foreign.ts";
import type { JsonObject, LightScale, MemberJson } from "../saved_json.ts";

const VALUES_PER_PIECE = 1024;
const MOST_VOXELS = 524_288;

/** The parts of written JSON that are looked at. */
interface Written {
  readonly type?: string;
  readonly Builtin?: string;
  readonly space: JsonObject;
  readonly definition: JsonObject;
  readonly resolution: number;
  readonly offset?: number[];
  readonly bounds: { readonly lower: number[]; readonly upper: number[] };
  readonly blocks: readonly { readonly primitive: Written }[];
  readonly cubespace?: { readonly sparse?: boolean };
}

function nameIn({ Specific, Anonym }: JsonObject): Name {
  return (Specific ?? Anonym) as Name;
}

/** The order in which 0.9 loads spaces. */
function isBefore(a: Name, b: Name): boolean {
  return typeof a === typeof b ? a < b : typeof a === "string";
}

function voxelCount({ resolution, offset = [0, 0, 0] }: Written, { bounds }: Written): number {
  return offset.reduce((count, start, axis) => {
    const end = Math.min(start + resolution, bounds.upper[axis]);
    return count * Math.max(0, end - Math.max(start, bounds.lower[axis]));
  }, 1);
}

class Survey {
  readonly warnings: string[] = [];
  readonly #members = new Map<Name, MemberJson>();
  /** For each space or definition that blocks are made of, the members that have those blocks. */
  readonly #users = new Map<Name, Set<Name>>();
  readonly #oversized = new Set<Name>();

  *run(members: readonly MemberJson[]): Job {
    for (const member of members) {
      if (this.#members.set(nameIn(member.name), member).size % VALUES_PER_PIECE === 0) yield 0;
    }
    for (const [name, member] of this.#members) {
      const obstacle = yield* this.#search(name, member);
      if (obstacle) this.warnings.push(cannotOpen(name, obstacle));
      yield 0;
    }
    const loadedLate: Name[] = [];
    for (const name of this.#users.keys()) {
      if (this.#isNested(name) && this.#isUsedEarlier(name)) loadedLate.push(name);
      yield 0;
    }
    this.#report(
      [...this.#oversized],
      `a block of over ${grouped(MOST_VOXELS)} voxels, which all-is-cubes 0.9 shows as its error ` +
        "block; use a resolution of 64 or less",
    );
    this.#report(
      loadedLate,
      "the voxels of a block that are voxel blocks or definitions themselves, which " +
        "all-is-cubes 0.9 shows in its error colour; to get round that, insert the space of the " +
        "voxels under a name that sorts before the name of each space that uses the block",
    );
  }

  #report(names: Name[], what: string): void {
    if (names.length === 0) return;
    const others = names.length > 1 ? ` (and ${grouped(names.length - 1)} more)` : "";
    this.warnings.push(`Member ${describe(names[0])}${others} is saved with ${what}`);
  }

  /** Notes what a member's blocks are made of, and returns a thing in it that 0.9 refuses. */
  *#search(name: Name, member: MemberJson): Job<string | undefined> {
    let obstacle: string | undefined;
    if (member.member_type === "Space" && this.#valueOf(name).blocks.length === MAX_PALETTE_SIZE) {
      obstacle = `a palette of ${grouped(MAX_PALETTE_SIZE)} blocks, one too many`;
    }
    const waiting: unknown[] = [member];
    for (let count = 1; waiting.length > 0; count++) {
      if (count % VALUES_PER_PIECE === 0) yield 0;
      const value = waiting.pop();
      if (typeof value === "string" && /\p{Surrogate}/u.test(value)) {
        obstacle ??= `half of a surrogate pair in ${describe(value)}`;
      }
      if (typeof value !== "object" || value === null || "Base64Gzip" in value) continue;
      const { type, Builtin, primitive } = value as Written & { primitive?: Written };
      if (LATER_TAGS.includes(type)) obstacle ??= `a ${type}`;
      if (type === "HandleV1" && Builtin) obstacle ??= `the built-in ${describe(Builtin)}`;
      if (type === "BlockV1" && primitive) this.#noteUse(name, primitive);
      for (const item of Array.isArray(value) ? value : Object.values(value)) waiting.push(item);
    }
    return obstacle;
  }

  #noteUse(user: Name, primitive: Written): void {
    if (!usesMember(primitive)) return;
    const used = nameIn(primitive.space ?? primitive.definition);
    if (!this.#members.has(used)) return;
    this.#users.set(used, (this.#users.get(used) ?? new Set()).add(user));
    if (primitive.type === "RecurV1" && voxelCount(primitive, this.#valueOf(used)) > MOST_VOXELS) {
      this.#oversized.add(user);
    }
  }

  #valueOf(name: Name): Written {
    return this.#members.get(name)!.value as unknown as Written;
  }

  #isSpace(name: Name): boolean {
    return this.#members.get(name)!.member_type === "Space";
  }

  #isNested(name: Name): boolean {
    return this.#isSpace(name) &&
      this.#valueOf(name).blocks.some(({ primitive }) => usesMember(primitive));
  }

  /** Whether a space that uses `voxels`, even by way of definitions, does not come after it. */
  #isUsedEarlier(voxels: Name): boolean {
    const users = new Set(this.#users.get(voxels));
    for (const user of users) {
      if (!this.#isSpace(user)) this.#users.get(user)?.forEach((next) => users.add(next));
      else if (!isBefore(voxels, user)) return true;
    }
    return false;
  }
}

function usesMember({ type }: Written): boolean {
  return type === "RecurV1" || type === "IndirectV1";
}

function cannotOpen(name: Name, obstacle: string): string {
  return `Member ${describe(name)} is saved with ${obstacle}, which all-is-cubes 0.9 cannot open`;
}

/** Warnings for the members of a universe. A file for 0.10 gets only those that hold for it too. */
export function* obstaclesIn(members: readonly MemberJson[], scale: LightScale): Job<string[]> {
  const survey = new Survey();
  if (scale === "0.9") yield* survey.run(members);
  const sparse = members.filter(({ member_type, value }) =>
    member_type === "Space" && (value as unknown as Written).cubespace?.sparse
  );
  const obstacle = "bounds of over 2^30 cubes, in the sparse form of version 2";
  return [...sparse.map(({ name }) => cannotOpen(nameIn(name), obstacle)), ...survey.warnings];
}

/** Gives a character's body the box that 0.10 requires and 0.9 skips. Other members are let be. */
export function addOccupying(member: JsonObject): void {
  const body = member.body as JsonObject | undefined;
  if (member.type !== "CharacterV1" || !body || body.occupying) return;
  const [position, box] = [body.position as number[], body.collision_box as JsonObject];
  const shifted = (corner: string) =>
    (box[corner] as number[]).map((v, axis) => v + position[axis]);
  body.occupying = { lower: shifted("lower"), upper: shifted("upper") };
}
