import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { type BlockDef, Space, Universe } from "../../space/mod.ts";
import { assertOpensIn09 } from "../support/dialect_0_9.ts";
import {
  air,
  atom,
  block,
  body,
  character,
  type Doc,
  handle,
  indirect,
  load,
  loadBlock,
  memberOf,
  resave,
  space,
  universe,
} from "../support/universe_json.ts";

const SCHEDULE = { type: "ScheduleV1", period: 1 };
const MOVE = { type: "MoveV1", direction: "PX", distance: 48, velocity: -16, schedule: SCHEDULE };
const HEAD_MOVE = { ...MOVE, type: "Move", resolution: 16, distance: 3, velocity: -1 };
const ATTACH = { type: "AttachV1", by: "NY" };

const attributes = (keys: Doc): Doc => ({ type: "AttributesV1", ...keys });
const text = (font: Doc): Doc => ({
  type: "TextPrimitiveV1",
  text: {
    type: "TextV1",
    string: "Exit",
    font,
    foreground: block(indirect("paint")),
    resolution: 16,
    layout_bounds: { lower: [0, 0, 0], upper: [16, 16, 16] },
    positioning: { x: "LeftV1", line_y: "BaselineV1", z: "BackV1" },
  },
  offset: [0, 0, 0],
});

function assertSavedAs(given: Doc, expected: Doc): void {
  const paint = block(atom(), attributes({ display_name: "paint", rotation_rule: ATTACH }));
  const saved = resave(universe({ subject: given, paint, room: space([air()]) }));
  assertEquals(memberOf(saved, "subject"), expected);
  assertOpensIn09(saved);
}

Deno.test("attributes in a primitive come before the other modifiers, unless all are defaults", () => {
  const turn = { type: "RotateV1", rotation: "RZYx" };
  const keys = { display_name: "old", selectable: false, rotation_rule: ATTACH };
  assertSavedAs(block({ ...atom(), ...keys }, turn), block(atom(), attributes(keys), turn));
  const defaults = { display_name: "", selectable: true, rotation_rule: { type: "NeverV1" } };
  assertSavedAs(block({ ...atom(), ...defaults }), block(atom()));
});

Deno.test("a 0.6 character, its items and a move take their 0.9 forms", () => {
  const icon = block({ type: "IndirectV1", definition: handle("paint", "URefV1") }, {
    ...MOVE,
    schedule: undefined,
  });
  const old = { ...character("room", { type: "ExternalActionV1", icon }), ...body() };
  const item = {
    type: "CustomV1",
    icon: block(indirect("paint"), MOVE),
    op: { type: "AltV1", ops: [] },
  };
  assertSavedAs(
    { ...old, body: undefined, space: handle("room", "URefV1") },
    character("room", item),
  );
});

Deno.test("a 0.6 space has its sky translated and its wider ranges clamped", () => {
  const old = space([block(atom([-1, 2, 0, 1.5]))]);
  const light = { type: "RaysV1", maximum_distance: 1000 };
  old.physics = { gravity: [0, 0, 0], sky_color: [1, 2, 3], light };
  assertEquals(load(universe({ old }))[1].length, 2);
  const { physics, blocks } = memberOf(resave(universe({ old })), "old");
  assertEquals(physics.sky, { type: "UniformV1", color: [1, 2, 3] });
  assertEquals(physics.light.maximum_distance, 255);
  assertEquals(blocks, [block(atom([0, 2, 0, 1]))]);
});

Deno.test("the head's attribute modifiers each change one attribute", () => {
  const hint = { type: "AnimationHintV1", redefinition: "Shape", replacement: "None" };
  const name = { type: "DisplayNameV1", display_name: "new" };
  const rule = { type: "RotationRuleV1", rotation_rule: ATTACH };
  const expected = { display_name: "new", rotation_rule: ATTACH };
  assertSavedAs(
    block(atom(), name, hint, rule, { type: "TickActionV1", tick_action: null }),
    block(atom(), attributes({ ...expected, animation_hint: hint })),
  );
  assertSavedAs(
    block(atom(), rule, HEAD_MOVE, name),
    block(atom(), attributes({ rotation_rule: ATTACH }), MOVE, attributes(expected)),
  );
  assertSavedAs(block(indirect("paint"), name), block(indirect("paint"), attributes(expected)));
  const ghost = loadBlock(block({ type: "AirV1" }, hint)).evaluate();
  assertEquals([ghost.visible, ghost.selectable], [true, false]);
});

Deno.test("the head's operations and built-ins take their 0.9 forms", () => {
  const action = (activation_action: Doc) => block(atom(), attributes({ activation_action }));
  const head = (activation_action: Doc) =>
    block(atom(), { type: "ActivationActionV1", activation_action });
  assertSavedAs(
    head({ ...HEAD_MOVE, type: "StartMoveV1" }),
    action({ type: "StartMoveV1", modifier: MOVE }),
  );
  assertSavedAs(
    head({ type: "AddModifiersV1", modifiers: [HEAD_MOVE] }),
    action({ type: "AddModifiersV1", modifiers: [MOVE] }),
  );
  const builtin = (Builtin: string) => ({ type: "HandleV1", Builtin });
  assertSavedAs(block({ type: "IndirectV1", definition: builtin("air") }), air());
  assertSavedAs(block(text(builtin("all-is-cubes/font/system-16"))), block(text("System16V1")));
});

Deno.test("parts with no 0.9 form are kept, and saving them says so", () => {
  const tag = { type: "TagV1", tag: { type: "TagHandleV1", handle: handle("wood") } };
  const document = universe({
    plank: block(atom(), tag),
    wood: { type: "TagDefV1" },
    knock: { type: "SynthesizedSoundV1", duration: 0.5, frequency: 110, amplitude: 1 },
  });
  const [loaded, warnings] = load(document);
  assertEquals(warnings, []);
  const saved = loaded.toJSON({ onWarning: (message) => warnings.push(message) });
  assertEquals(saved.members, document.members);
  assertEquals(warnings.map((message) => message.split('"')[1]), ["plank", "wood", "knock"]);
});

Deno.test("a name that 0.9 cannot read is kept, and saving it says so", () => {
  const [loaded, warnings] = load(universe({ "\ud83d": air(), "\ud83d\ude00": air() }));
  const saved = loaded.toJSON({ onWarning: (message) => warnings.push(message) });
  assertEquals(saved.members[0].name, { Specific: "\ud83d" });
  assertEquals(warnings.length, 1);
});

Deno.test("what is drawn without a part is reported once, and what is only carried is not", () => {
  const sign = block(text("LogoV1"));
  const others = { paint: air(), room: space([air()]) };
  const carried = universe({ ...others, me: character("room", { type: "BlockV1", block: sign }) });
  assertEquals(load(carried)[1], []);
  const document = universe({ ...others, a: sign, b: sign, c: block(atom(), { type: "WarpV3" }) });
  const [, warnings] = load(document);
  assertEquals(warnings.length, 2);
  assertStringIncludes(warnings[0], "$.members[2].value.primitive");
  assertStringIncludes(warnings[1], "WarpV3");
  assertEquals(resave(document).members.slice(2), document.members.slice(2));
});

Deno.test("handles in kept parts follow members that are renamed or deleted", () => {
  const item = { type: "InfiniteBlocksV1", block: block(indirect("paint")) };
  const [loaded] = load(
    universe({ me: character("room", item), room: space([air()]), paint: block(atom()) }),
  );
  const room = loaded.get("room")!;
  for (const name of ["room", "paint"]) loaded.delete(name);
  loaded.insert(0, room);
  const saved: Doc = loaded.toJSON();
  assertEquals(memberOf(saved, "me").space, handle(0));
  assertEquals(memberOf(saved, "me").inventory.slots[1].item.block.primitive.definition, handle(1));
  assertEquals(saved.members[2].value, block(atom()));
  assertOpensIn09(saved);
});

Deno.test("a lone space carries what its spawn inventory refers to", () => {
  const room = space([air()]);
  room.spawn.inventory = [{ count: 1, item: { type: "BlockV1", block: block(indirect("paint")) } }];
  const [loaded] = load(universe({ room, paint: block(atom()) }));
  const copy = Space.fromJSON(JSON.parse(JSON.stringify(loaded.get("room"))));
  assert((copy.spawn.inventory!.refs[0] as BlockDef).block.equals(loadBlock(block(atom()))));
});

Deno.test("saving for 0.10 gives characters the box that it requires", () => {
  const loaded = Universe.fromJSON(universe({ me: character("room"), room: space([air()]) }));
  assertEquals(memberOf(loaded.toJSON({ lightScale: "0.10" }), "me").body.occupying, {
    lower: [0.75, 0.5, 2.75],
    upper: [1.25, 2.25, 3.25],
  });
  assertEquals(memberOf(loaded.toJSON(), "me"), character("room"));
});

Deno.test("equal palette entries merge, and blobs may be padded or lists of bytes", () => {
  const row = space([air(), block(atom()), air(), block(atom())], [3, 1, 2]);
  const gzip = Uint8Array.from(atob(row.contents.Base64Gzip), (c) => c.charCodeAt(0));
  const padded = btoa(String.fromCharCode(...gzip));
  assert(padded.endsWith("="));
  for (const contents of [{ Gzip: [...gzip] }, { Base64Gzip: padded }]) {
    const loaded = Space.fromJSON({ ...row, contents });
    assertEquals(loaded.blockData().map(({ count }) => count), [2, 1]);
  }
});
