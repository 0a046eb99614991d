// Members may refer to each other in any order, so loading goes in rounds: check every size, make
// every member empty, read the blocks, fill in the cubes, evaluate, and last of all read the light.
import { describe } from "../../_internal/describe.ts";
import { spaceAround } from "../space.ts";
import { type Job, within } from "../../_internal/job.ts";
import { ReadContext, readName } from "./context.ts";
import { EvaluationBudget } from "./evaluate.ts";
import { JsonNode } from "./node.ts";
import { FORMAT_VERSION, LIGHT_SCALES, loadSettings } from "./options.ts";
import { BLOCK_READERS } from "./read_block.ts";
import { readForeign } from "./read_foreign.ts";
import { readLight } from "./read_light.ts";
import {
  type LoadingSpace,
  type PlacedBlock,
  readBounds,
  readContents,
  readHeader,
  readPaletteAndSpawn,
  type SpaceHeader,
  standsAlone,
} from "./read_space.ts";
import { shareBy } from "./shares.ts";
import { SpaceState } from "../_state.ts";
import { AIR, type Block } from "../block.ts";
import { BlockDef } from "../block_def.ts";
import { ForeignMember, type Member } from "../foreign_data.ts";
import type { LightScale, LoadOptions } from "../saved_json.ts";
import type { Space } from "../space.ts";
import { defaultSpawn } from "../spawn.ts";
import type { MemberName, Universe } from "../universe.ts";

interface Entry {
  readonly name: MemberName;
  readonly kind: string;
  readonly node: JsonNode;
}

/** The name of a lone space that nothing refers to. No handle can spell it. */
const UNNAMED = -1;

/** The light scale stated under our own key, if the document has that. */
function readStatedScale(root: JsonNode): LightScale | undefined {
  const own = root.optional("cubespace");
  if (!own) return undefined;
  const version = own.at("version").integer(1, Number.MAX_SAFE_INTEGER);
  if (version > FORMAT_VERSION) {
    own.at("version").fail(
      `format version ${version} is newer than version ${FORMAT_VERSION}, the newest that this ` +
        "release reads; update @cubespace/core",
    );
  }
  return own.at("light_scale").oneOf(LIGHT_SCALES);
}

function* readEntries(
  list: JsonNode | undefined,
  first: Entry[] = [],
): Job<Entry[]> {
  const entries = new Map(first.map((entry) => [entry.name, entry]));
  for (const item of list?.items() ?? []) {
    const name = readName(item.at("name"));
    if (entries.has(name)) {
      item.at("name").fail(`two members have the name ${describe(name)}`);
    }
    entries.set(name, {
      name,
      kind: item.at("member_type").string(),
      node: item.at("value"),
    });
    yield 0;
  }
  return [...entries.values()];
}

function* readHeaders(
  nodes: JsonNode[],
  maxVolume: number,
  context: ReadContext,
): Job<SpaceHeader[]> {
  let volume = 0;
  for (const node of nodes) {
    if ((volume += readBounds(node).volume()) > maxVolume) {
      node.at("bounds").fail(
        `a volume of ${volume} cubes is over the limit of ${maxVolume}; raise maxVolume to load it`,
      );
    }
    yield 0;
  }
  return yield* shareBy(nodes, () => 0, (node) => readHeader(node, context));
}

/** Makes each member, still empty, so that handles can lead to it. */
function* createMembers(
  entries: Entry[],
  headers: SpaceHeader[],
  context: ReadContext,
): Job<LoadingSpace[]> {
  const spaces: LoadingSpace[] = [];
  for (const { name, kind, node } of entries) {
    if (kind === "Space") {
      const header = headers[spaces.length];
      const state = new SpaceState(
        header.bounds,
        header.physics,
        defaultSpawn(header.bounds),
      );
      spaces.push({ ...header, state });
      context.members.set(name, spaceAround(state));
    } else if (kind === "Block") {
      const definition = new BlockDef(AIR);
      context.unread.set(definition, node);
      context.members.set(name, definition);
    } else {context.members.set(
        name,
        new ForeignMember(kind, { json: "null", refs: [] }),
      );}
    yield 0;
  }
  return spaces;
}

/** Reads the members that are not spaces, and returns the blocks that stand for definitions. */
function* readOthers(
  entries: Entry[],
  context: ReadContext,
): Job<PlacedBlock[]> {
  const blocks: PlacedBlock[] = [];
  for (const { name, kind, node } of entries) {
    const member = context.members.get(name);
    if (member instanceof BlockDef) {
      blocks.push([context.definedBlock(member), node]);
    }
    if (member instanceof ForeignMember) {
      node.at("type").string();
      if (!["Character", "Sound", "Tag"].includes(kind)) {
        context.warn(
          node,
          `A member of the unknown kind ${describe(kind)} is kept but not used`,
        );
      }
      member.data = readForeign(node, context);
    }
    yield 0;
  }
  return blocks;
}

function* readMembers(
  entries: Entry[],
  statedScale: LightScale | undefined,
  { maxVolume, lightScale, onWarning }: ReturnType<typeof loadSettings>,
): Job<Map<MemberName, Member>> {
  const context = new ReadContext(BLOCK_READERS, onWarning);
  const spaceNodes = entries.filter(({ kind }) => kind === "Space").map((
    { node },
  ) => node);
  const headers = yield* within(
    0,
    0,
    readHeaders(spaceNodes, maxVolume, context),
  );
  const spaces = yield* createMembers(entries, headers, context);

  const blocks = yield* readOthers(entries, context);
  const palettes: Block[][] = [];
  for (const space of spaces) {
    const palette = yield* readPaletteAndSpawn(space, context);
    for (const placed of palette) blocks.push(placed);
    palettes.push(palette.map(([block]) => block));
  }
  const budget = new EvaluationBudget(maxVolume);
  for (const [block, node] of blocks) {
    budget.charge(block, node);
    yield 0;
  }
  for (const [block, node] of blocks) {
    if (standsAlone(block)) budget.evaluate(block, node);
    yield 0;
  }

  const fill = (space: LoadingSpace, index: number) =>
    readContents(space, palettes[index]);
  yield* within(
    0,
    0.35,
    shareBy(spaces, ({ bounds }) => bounds.volume(), fill),
  );
  for (const [index, [block, node]] of blocks.entries()) {
    budget.evaluate(block, node);
    yield 0.35 + 0.05 * index / blocks.length;
  }
  for (const { state: { store: { palette } } } of spaces) {
    palette.refresh();
    palette.changed.clear();
    yield 0.4;
  }

  const scale = lightScale === "auto" ? statedScale : lightScale;
  yield* within(0.4, 1, readLight(spaces, scale, context));
  return context.members;
}

/** Loads the members of a saved universe into `universe`, which must be new. */
export function* loadUniverse(
  universe: Universe,
  value: unknown,
  options?: LoadOptions,
): Job<Universe> {
  const settings = loadSettings(options);
  const root = new JsonNode(value);
  const scale = readStatedScale(root);
  root.tag("UniverseV1");
  const entries = yield* readEntries(root.at("members"));
  for (const [name, member] of yield* readMembers(entries, scale, settings)) {
    universe.insert(name, member);
    yield 1;
  }
  return universe;
}

/** Loads a lone space, with the members that it carries under our own key. */
export function* loadSpace(value: unknown, options?: LoadOptions): Job<Space> {
  const settings = loadSettings(options);
  const node = new JsonNode(value);
  const scale = readStatedScale(node);
  const own = node.optional("cubespace");
  const name = own?.optional("name") ? readName(own.at("name")) : UNNAMED;
  const entries = yield* readEntries(own?.optional("members"), [{
    name,
    kind: "Space",
    node,
  }]);
  return (yield* readMembers(entries, scale, settings)).get(name) as Space;
}
