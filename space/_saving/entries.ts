import { describe } from "../../_internal/describe.ts";
import type { Job } from "../../_internal/job.ts";
import { type ReadContext, readName } from "./context.ts";
import type { Name } from "./model.ts";
import type { JsonNode } from "./node.ts";

/** A member that has not been read yet. */
export interface Entry {
  readonly name: Name;
  readonly kind: string;
  readonly node: JsonNode;
}

const KINDS = [
  ["SpaceV1", "Space"],
  ["BlockV1", "Block"],
  ["CharacterV1", "Character"],
  ["SynthesizedSoundV1", "Sound"],
  ["TagDefV1", "Tag"],
];

function readKind(item: JsonNode, context: ReadContext): string {
  const stated = item.at("member_type");
  const known = stated.isAbsent &&
    KINDS.find(([type]) => type === item.at("value").at("type").value);
  if (!known) return stated.string();
  context.warn(stated, "A missing member_type is taken from the member's value");
  return known[1];
}

/** Reads a list of members, to follow `first`. */
export function* readEntries(
  list: JsonNode | undefined,
  context: ReadContext,
  first: Entry[] = [],
): Job<Entry[]> {
  const entries = new Map(first.map((entry) => [entry.name, entry]));
  for (const item of list?.each() ?? []) {
    const name = readName(item.at("name"));
    if (entries.has(name)) item.at("name").fail(`two members have the name ${describe(name)}`);
    entries.set(name, { name, kind: readKind(item, context), node: item.at("value") });
    yield 0;
  }
  return [...entries.values()];
}
