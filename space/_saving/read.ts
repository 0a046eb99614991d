import type { Job } from "../../_internal/job.ts";
import { readName } from "./context.ts";
import { type Entry, readEntries } from "./entries.ts";
import type { Member, Model, Name } from "./model.ts";
import { JsonNode } from "./node.ts";
import { LIGHT_SCALES, type LoadSettings, loadSettings } from "./options.ts";
import { MemberReader } from "./read_members.ts";
import { rising } from "./shares.ts";
import { skinNodeOf } from "./skins.ts";

/** The newest version of the format. */
const NEWEST_VERSION = 2;
/** The name of a lone space that nothing refers to. No handle can spell it. */
const UNNAMED = -1;
/** What a lone space is called when it is loaded as a universe. */
const LONE_NAME = "space";

/** The settings for a document, with the light scale that it states under our own key. */
function settingsFor(root: JsonNode, settings: LoadSettings): LoadSettings {
  const own = root.optional("cubespace");
  if (!own) return settings;
  const version = own.optional("version")?.integer(1, Number.MAX_SAFE_INTEGER) ?? 1;
  if (version > NEWEST_VERSION) {
    own.at("version").fail(
      `format version ${version} is newer than version ${NEWEST_VERSION}, the newest that this ` +
        "release reads; update @cubespace/core",
    );
  }
  const lightScale = own.optional("light_scale")?.oneOf(LIGHT_SCALES) ?? "auto";
  return settings.lightScale === "auto" ? { ...settings, lightScale } : settings;
}

/** Loads a lone space with the members that it carries, and returns its name among them. */
function* readLone(
  node: JsonNode,
  settings: LoadSettings,
  model: Model,
): Job<[Map<Name, Member>, Name]> {
  node.tag("SpaceV1");
  skinNodeOf(node)?.fail("this is a textured block, and not a space");
  const own = node.optional("cubespace");
  const root = own?.optional("name") ? readName(own.at("name")) : UNNAMED;
  const reader = new MemberReader(model, settings, { named: settings.named, root });
  const first: Entry = { name: root, kind: "Space", node };
  const entries = yield* readEntries(own?.optional("members"), reader.context, [first]);
  return [(yield* rising(reader.read(entries)))[0], root];
}

export function* loadSpace(value: unknown, model: Model, options: unknown): Job<Member> {
  const settings = loadSettings(options, model), node = new JsonNode(value);
  const [members, root] = yield* readLone(node, settingsFor(node, settings), model);
  return members.get(root)!;
}

/** Loads the members of a saved universe into `universe`, which must be new. */
export function* loadUniverse<Universe extends { insert(name: Name, member: never): unknown }>(
  universe: Universe,
  value: unknown,
  model: Model,
  options: unknown,
): Job<Universe> {
  const given = loadSettings(options, model), node = new JsonNode(value);
  const settings = settingsFor(node, given);
  let members: Map<Name, Member>, root: Name | undefined;
  if (node.at("type").value === "SpaceV1") {
    [members, root] = yield* readLone(node, settings, model);
    settings.onWarning(`A lone space is loaded as a universe in which it is called "${LONE_NAME}"`);
    if (root !== LONE_NAME && members.has(LONE_NAME)) {
      node.at("cubespace").fail(`two members would have the name "${LONE_NAME}"`);
    }
  } else {
    node.tag("UniverseV1");
    const reader = new MemberReader(model, settings, settings);
    const entries = yield* readEntries(node.at("members"), reader.context);
    [members] = yield* rising(reader.read(entries));
  }
  for (const [name, member] of members) {
    universe.insert(name === root ? LONE_NAME : name, member as never);
    yield 1;
  }
  return universe;
}
