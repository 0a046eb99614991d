import { assertEquals, assertThrows } from "@std/assert";
import { FormatError, Space } from "../../space/mod.ts";
import {
  air,
  assertRefused,
  atom,
  base64Blob,
  blob,
  block,
  character,
  composite,
  type Doc,
  gzipOf,
  indirect,
  litSpace,
  load,
  recur,
  space,
  universe,
} from "../support/universe_json.ts";

const FIRST = "$.members[0].value";

/** Gzip of `bytes` whose trailer claims another length. */
function lyingGzip(bytes: Uint8Array, claimed: number): Doc {
  const gzip = gzipOf(bytes);
  new DataView(gzip.buffer).setUint32(gzip.length - 4, claimed, true);
  return base64Blob(gzip);
}

function withByteFlipped(bytes: Uint8Array, at: number): Uint8Array {
  return bytes.with(at, bytes.at(at)! ^ 1);
}

const CONTENTS = gzipOf([0, 0, 1, 0]);
const DAMAGE: [place: string, value: Doc, cause: string, reportedAt?: string][] = [
  ["type", "SpaceV2", 'expected "SpaceV1", got "SpaceV2"'],
  ["blocks", undefined, "missing"],
  ["bounds.upper", [1, 1, -1], "lower to be at most upper", "bounds"],
  ["bounds.upper", [1, 1], "3 items"],
  ["bounds.upper[2]", 1.5, "an integer"],
  ["bounds.upper[2]", 2 ** 31, "an integer"],
  ["bounds.upper[2]", 3, "wrong length", "contents"],
  ["bounds.upper", [2 ** 31 - 1, 2 ** 31 - 1, 9], "2^30", "bounds"],
  ["physics.gravity[0]", Infinity, "finite"],
  ["physics.sky.type", "CloudsV1", "UniformV1"],
  ["physics.light.maximum_distance", -1, "an integer"],
  ["blocks[1].primitive.type", "BlobV1", "AtomV1"],
  ["blocks[1].primitive.color", [1, 1], "4 items"],
  ["blocks[1].primitive.color[0]", "1", "number"],
  [
    "blocks[1].modifiers",
    [{ type: "RotateV1", rotation: "RXXZ" }],
    "RXXZ",
    "blocks[1].modifiers[0].rotation",
  ],
  ["blocks[1].primitive", recur("world", 3), "got 3", "blocks[1].primitive.resolution"],
  ["blocks[1].primitive", recur("gone", 2), 'missing member, "gone"', "blocks[1].primitive.space"],
  ["blocks[1].primitive", indirect("world"), "needs a Block", "blocks[1].primitive.definition"],
  ["blocks[1].primitive", recur("world", 2), "cycle", "blocks[1]"],
  ["blocks", new Array(65537).fill(air()), "limit of 65536"],
  ["blocks", [air()], "index 1 of cube [0, 0, 1] is past the palette", "contents"],
  ["contents.Base64Gzip", "H4sI*AAA", 'character 4, "*"'],
  ["contents", base64Blob(new Uint8Array(30)), "not gzip"],
  ["contents", base64Blob(CONTENTS.subarray(0, -3)), "truncated"],
  ["contents", base64Blob(withByteFlipped(CONTENTS, -6)), "checksum"],
  ["contents", lyingGzip(new Uint8Array(2), 4), "wrong length"],
  ["contents", lyingGzip(new Uint8Array(1 << 22), 4), "more than the 4 bytes"],
  ["contents", { Gzip: [31, 256] }, "256", "contents.Gzip"],
  ["light", blob([0, 0, 0, 3]), "wrong length"],
  ["light", blob([0, 0, 0, 3, 0, 0, 0, 4]), "status 4 of cube [0, 0, 1]"],
];

for (const [place, value, cause, reportedAt = place] of DAMAGE) {
  Deno.test(`a bad ${place} is refused: ${cause}`, () => {
    const world = litSpace([128, 128, 128, 3]);
    const keys = place.match(/\w+/g)!;
    const last = keys.pop()!;
    keys.reduce((parent, key) => parent[key], world)[last] = value;
    assertRefused(universe({ world }), `${FIRST}.${reportedAt}`, cause);
  });
}

Deno.test("what is not a universe or a space is refused", () => {
  for (const value of [null, undefined, 1, "{}", []]) {
    assertRefused(value, "$", "an object");
    assertThrows(() => Space.fromJSON(value), FormatError);
  }
  assertRefused(air(), "$.type", "UniverseV1");
  assertThrows(() => Space.fromJSON(universe({})), FormatError, "SpaceV1");
});

Deno.test("a newer format version is refused before anything else is looked at", () => {
  const cubespace = { version: 3 };
  assertRefused({ type: "UniverseV2", cubespace }, "$.cubespace.version", "version 3 is newer");
  assertThrows(() => Space.fromJSON({ ...space([air()]), cubespace }), FormatError, "newer");
});

Deno.test("names must be unique, and handles in kept parts must lead somewhere", () => {
  const { members } = universe({ twin: air() });
  const twins = { type: "UniverseV1", members: [...members, ...members] };
  assertRefused(twins, "$.members[1].name", '"twin"');
  assertRefused(universe({ me: character("gone") }), `${FIRST}.space`, "missing");
  assertRefused(universe({ me: character("me") }), `${FIRST}.space`, "needs a Space");
});

Deno.test("maxVolume counts all spaces together", () => {
  const document = universe({ a: space([air()], [0, 0, 0]), b: space([air()], [0, 0]) });
  assertEquals(load(document, { maxVolume: 5 })[0].spaces().length, 2);
  assertRefused(document, "$.members[1].value.bounds", "limit of 4", { maxVolume: 4 });
  const huge = universe({ a: space([air()], [0], [2048, 2048, 2048]) });
  assertRefused(huge, `${FIRST}.bounds`, "2^30", { maxVolume: Infinity });
});

Deno.test("a blob too small for its bounds is refused without unpacking it", () => {
  const world = space([air()], [0], [1024, 512, 512]);
  world.contents = lyingGzip(new Uint8Array(2), 2 ** 29);
  assertRefused(universe({ world }), `${FIRST}.contents`, "cannot hold");
});

Deno.test("cycles of definitions are refused", () => {
  const name = { type: "DisplayNameV1", display_name: "x" };
  for (const a of [block(indirect("b")), block(atom(), composite(block(indirect("b"))))]) {
    assertRefused(universe({ a, b: block(indirect("a")) }), FIRST, "cycle");
  }
  assertRefused(universe({ a: block(indirect("a"), name) }), FIRST, "cycle");
});

Deno.test("long chains are refused, whichever end comes first", () => {
  const links: ((next: string) => Doc)[] = [
    (next) => block(indirect(next)),
    (next) => block(indirect(next), { type: "SelectableV1", selectable: false }),
    (next) => space([block(recur(next, 1))]),
  ];
  for (const link of links) {
    const chain = (length: number): Doc => {
      const end = link("").type === "SpaceV1" ? space([air()]) : air();
      const members = Array.from({ length }, (_, i) => [`m${i}`, link(`m${i + 1}`)]);
      return universe({ ...Object.fromEntries(members), [`m${length}`]: end });
    };
    assertEquals(load(chain(100))[0].entries().length, 101);
    const long = chain(2000);
    assertThrows(() => load(long), FormatError, "nested");
    long.members.reverse();
    assertThrows(() => load(long), FormatError, "nested");
  }
});

Deno.test("deep and circular values are refused", () => {
  let deep = air();
  for (let i = 0; i < 5000; i++) deep = block(atom(), composite(deep));
  assertThrows(() => load(universe({ deep })), FormatError, "nested");
  const me = character("room");
  me.inventory.slots.push(me);
  assertThrows(() => load(universe({ me, room: space([air()]) })), FormatError, "nested");
});

Deno.test("a small file cannot ask for endless voxels", () => {
  const blocks = Array.from(
    { length: 99 },
    (_, x) => block(recur("v", 128, { offset: [x, 0, 0] })),
  );
  const many = universe({ row: space(blocks), v: space([air()]) });
  assertRefused(many, `${FIRST}.blocks[96]`, "voxels");
  const turns = new Array(99).fill({ type: "RotateV1", rotation: "RZYx" });
  assertRefused(
    universe({ a: block(recur("v", 128), ...turns), v: space([air()]) }),
    FIRST,
    "voxels",
  );
});

Deno.test("a small file cannot ask for endless kinds of voxel", () => {
  const kinds = Array.from({ length: 512 }, (_, i) => block(atom([i, 0, 0, 0.5])));
  const a = block(recur("v", 8), ...new Array(99).fill(composite(block(atom([0, 1, 0, 0.01])))));
  const document = universe({ a, v: space(kinds, undefined, [8, 8, 8]) });
  assertRefused(document, FIRST, "voxels", { maxVolume: 512 });
});

Deno.test("a small file cannot multiply its attributes", () => {
  const name = { type: "DisplayNameV1", display_name: "x".repeat(1 << 20) };
  const changes = new Array(99).fill({ type: "SelectableV1", selectable: true });
  assertThrows(() => load(universe({ a: block(atom(), name, ...changes) })), FormatError, "limit");
});
