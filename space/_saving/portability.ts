import { describe } from "../../_internal/describe.ts";
import type { Job } from "../../_internal/job.ts";
import { LATER_TAGS } from "./read_foreign.ts";
import type { JsonObject, MemberJson } from "../saved_json.ts";

const VALUES_PER_PIECE = 1024;

/** Describes something in a saved member that 0.9 is known to refuse, if there is any. */
export function* obstacleIn(member: MemberJson): Job<string | undefined> {
  const waiting: unknown[] = [member];
  for (let count = 1; waiting.length > 0; count++) {
    if (count % VALUES_PER_PIECE === 0) yield 0;
    const value = waiting.pop();
    if (typeof value === "string" && /\p{Surrogate}/u.test(value)) {
      return `half of a surrogate pair in ${describe(value)}`;
    }
    if (typeof value !== "object" || value === null || "Base64Gzip" in value) {
      continue;
    }
    const { type, Builtin } = value as JsonObject;
    if (LATER_TAGS.includes(type)) return `a ${type}`;
    if (type === "HandleV1" && Builtin) {
      return `the built-in ${describe(Builtin)}`;
    }
    for (const item of Object.values(value)) waiting.push(item);
  }
}

/** Gives a character's body the box that 0.10 requires and 0.9 skips. Other members are let be. */
export function addOccupying(member: JsonObject): void {
  const body = member.body as JsonObject | undefined;
  if (member.type !== "CharacterV1" || !body || body.occupying) return;
  const [position, box] = [
    body.position as number[],
    body.collision_box as JsonObject,
  ];
  const shifted = (corner: string) =>
    (box[corner] as number[]).map((v, axis) => v + position[axis]);
  body.occupying = { lower: shifted("lower"), upper: shifted("upper") };
}
