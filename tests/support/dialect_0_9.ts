// The rules by which all-is-cubes 0.9 accepts a file, as a check on what the library writes.
import { assert, assertEquals, assertMatch } from "@std/assert";
import { type Doc, unblob } from "./universe_json.ts";

/** Each tag that 0.9 knows, with the keys it requires. */
const REQUIRED: Record<string, string> = {
  UniverseV1: "members",
  HandleV1: "",
  SpaceV1: "bounds physics blocks contents light spawn",
  UniformV1: "color",
  OctantsV1: "colors",
  NoneV1: "",
  RaysV1: "maximum_distance",
  SpawnV1: "bounds eye_position look_direction inventory",
  BlockV1: "",
  AirV1: "",
  AtomV1: "color",
  RecurV1: "space resolution",
  IndirectV1: "definition",
  TextPrimitiveV1: "text offset",
  TextV1: "string font foreground resolution layout_bounds positioning",
  AttributesV1: "",
  RotateV1: "rotation",
  QuoteV1: "suppress_ambient",
  CompositeV1: "source operator reverse disassemblable",
  ZoomV1: "scale offset",
  MoveV1: "direction distance velocity schedule",
  ScheduleV1: "period",
  BlockInventoryV1: "inventory",
  NeverV1: "",
  AttachV1: "by",
  AnimationHintV1: "redefinition replacement",
  InvInBlockV1: "size icon_scale icon_resolution icon_rows",
  AmbientSoundV1: "noise_bands", // Unknown to 0.9, but under a key that it skips.
  BecomeV1: "block",
  DestroyToV1: "block",
  ReplaceV1: "old new conserved optional",
  AltV1: "ops",
  AddModifiersV1: "modifiers",
  StartMoveV1: "modifier",
  NeighborsV1: "neighbors",
  CharacterV1: "space body inventory selected_slots",
  BodyV1: "position velocity collision_box flying noclip yaw pitch",
  InventoryV1: "slots",
  InfiniteBlocksV1: "block",
  ActivateV1: "",
  RemoveBlockV1: "keep",
  CopyFromSpaceV1: "",
  EditBlockV1: "",
  PushPullV1: "",
  JetpackV1: "active",
  CustomV1: "op icon",
};

function checkSpace({ bounds, physics, blocks, contents, light }: Doc): void {
  const volume = [0, 1, 2].reduce((v, i) => v * (bounds.upper[i] - bounds.lower[i]), 1);
  const indices = new Uint16Array(unblob(contents).buffer);
  assertEquals(indices.length, volume);
  assert(indices.every((index) => index < blocks.length));
  assert("sky" in physics && !(physics.light.maximum_distance > 255));
  assertEquals(light === null, physics.light.type === "NoneV1");
  if (!light) return;
  assertEquals(unblob(light).length, 4 * volume);
  assert(unblob(light).every((byte, at) => at % 4 < 3 || byte <= 3));
}

export function assertOpensIn09(document: Doc): void {
  const keyOf = ({ Specific, Anonym }: Doc) => JSON.stringify(Specific ?? Anonym);
  const kinds = new Map(document.members.map((m: Doc) => [keyOf(m.name), m.member_type]));
  assertEquals(kinds.size, document.members.length);
  for (const kind of kinds.values()) assertMatch(kind as string, /^(Block|Character|Space)$/);
  JSON.parse(JSON.stringify(document), (key, value) => {
    if (key === "Base64Gzip") assertMatch(value, /^[A-Za-z0-9+/]+$/);
    if (key === "font") assertEquals(typeof value, "string");
    if (!value?.type) return value;
    assert(value.type in REQUIRED, `unknown tag ${value.type}`);
    for (const name of REQUIRED[value.type].split(" ").filter(Boolean)) {
      assert(name in value, `${value.type} lacks ${name}`);
    }
    if (value.type === "SpaceV1") checkSpace(value);
    if (value.type === "HandleV1") {
      assertEquals(kinds.get(keyOf(value)), key === "space" ? "Space" : "Block");
    }
    return value;
  });
}
