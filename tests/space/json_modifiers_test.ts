import { assert, assertAlmostEquals, assertEquals, assertFalse } from "@std/assert";
import { Face6, Rgb, Rgba } from "../../math/mod.ts";
import type { BlockDef } from "../../space/mod.ts";
import {
  air,
  atom,
  block,
  composite,
  type Doc,
  load,
  loadBlock,
  memberOf,
  recur,
  resave,
  space,
  universe,
} from "../support/universe_json.ts";

const RED = [1, 0, 0, 1];
const LAMP = atom(RED, { light_emission: [2, 2, 2] });
/** Resolution 2, with only its lower half filled. */
const VOXELS = { slab: space([air(), block(atom(RED))], [1, 1, 0, 0, 1, 1, 0, 0], [2, 2, 2]) };

const evaluate = (value: Doc) => loadBlock(value, VOXELS).evaluate();
const move = (direction: string, distance: number): Doc => ({
  type: "MoveV1",
  direction,
  distance,
  velocity: -3,
  schedule: { type: "ScheduleV1", period: 5 },
});

Deno.test("a quote puts out a lamp only if it suppresses", () => {
  const emission = (suppress_ambient: boolean) =>
    evaluate(block(LAMP, { type: "QuoteV1", suppress_ambient })).lightEmission;
  assertEquals([emission(false), emission(true)], [new Rgb(2, 2, 2), Rgb.ZERO]);
});

Deno.test("a zoom enlarges one part, also of less than a voxel", () => {
  const alpha = (scale: number, y: number) =>
    evaluate(block(recur("slab", 2), { type: "ZoomV1", scale, offset: [1, y, 0] })).color.a;
  assertEquals([alpha(2, 0), alpha(2, 1), alpha(8, 3), alpha(8, 4)], [1, 0, 1, 0]);
});

Deno.test("a move shifts voxels and leaves air", () => {
  const raised = evaluate(block(recur("slab", 2), move("PY", 128)));
  assertEquals(Face6.ALL.filter((face) => raised.opaque.get(face)), [Face6.PY]);
  const pushed = evaluate(block(atom(RED), move("NX", 64)));
  assertEquals(Face6.ALL.filter((face) => pushed.opaque.get(face)), [Face6.NX]);
  assertEquals(pushed.faceColors.get(Face6.PY).a, 0.75);
  assertFalse(evaluate(block(atom(RED), move("PZ", 65535))).visible);
});

Deno.test("a composite follows Porter and Duff", () => {
  const [source, destination] = [block(atom([1, 0, 0, 0.5])), atom([0, 0, 1, 0.25])];
  const color = (operator: string, reverse = false) =>
    evaluate(block(destination, composite(source, operator, reverse))).color;
  assertEquals(color("Over"), new Rgba(0.8, 0, 0.2, 0.625));
  assertEquals(color("Over", true), new Rgba(0.6, 0, 0.4, 0.625));
  assertEquals(color("In"), new Rgba(1, 0, 0, 0.125));
  assertEquals(color("Out"), new Rgba(1, 0, 0, 0.375));
  assertEquals(color("Atop"), new Rgba(0.5, 0, 0.5, 0.25));
});

Deno.test("a composite follows the definitions inside it", () => {
  const source = block({ type: "IndirectV1", definition: { type: "HandleV1", Specific: "paint" } });
  const [loaded] = load(universe({ paint: air(), mix: block(atom(), composite(source)) }));
  const [paint, mix] = [loaded.get("paint"), loaded.get("mix")] as BlockDef[];
  assertEquals(mix.block.evaluate().color.r, 0.5);
  paint.block = loadBlock(block(atom(RED)));
  assertEquals(mix.block.evaluate().color.r, 1);
  const refs: unknown[] = [];
  mix.visitRefs((member) => refs.push(member));
  assert(refs.length === 1 && refs[0] === paint);
});

Deno.test("the emission of a whole 0.6 voxel block shines", () => {
  const { lightEmission } = evaluate(block(recur("slab", 2, { light_emission: [3, 0, 0] })));
  assertAlmostEquals(lightEmission.r, 3, 1e-5);
});

Deno.test("blocks that differ only in a modifier stay apart, and are saved as they came", () => {
  const blocks = [
    block(recur("slab", 2)),
    block(recur("slab", 2, { light_emission: [3, 0, 0] })),
    ...[
      move("PY", 1),
      move("PY", 2),
      move("NY", 1),
      { type: "QuoteV1", suppress_ambient: true },
      { type: "QuoteV1", suppress_ambient: false },
      { type: "ZoomV1", scale: 2, offset: [0, 0, 0] },
      { type: "ZoomV1", scale: 2, offset: [0, 0, 1] },
      composite(air()),
      composite(air(), "In"),
      composite(block(LAMP, move("PY", 1))),
    ].map((modifier) => block(LAMP, modifier)),
    block(LAMP, composite(block(LAMP)), move("PY", 1)),
  ];
  assertEquals(memberOf(resave(universe({ ...VOXELS, row: space(blocks) })), "row").blocks, blocks);
});
