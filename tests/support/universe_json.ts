// Makes and takes apart universe JSON, sound or not. It shares no code with the library.
import { Buffer } from "node:buffer";
import { gunzipSync, gzipSync } from "node:zlib";
import { assertEquals, assertThrows } from "@std/assert";
import {
  type Block,
  BlockDef,
  FormatError,
  type LoadOptions,
  type Member,
  type SaveOptions,
  Space,
  Universe,
} from "../../space/mod.ts";

/** JSON that a test may reach into and damage. */
// deno-lint-ignore no-explicit-any
export type Doc = any;

export function base64Blob(gzip: Uint8Array): Doc {
  return { Base64Gzip: Buffer.from(gzip).toString("base64").replace(/=+$/, "") };
}

export function gzipOf(bytes: ArrayLike<number>): Uint8Array {
  return new Uint8Array(gzipSync(Uint8Array.from(bytes)));
}

export function blob(bytes: ArrayLike<number>): Doc {
  return base64Blob(gzipOf(bytes));
}

export function unblob({ Base64Gzip }: Doc): Uint8Array {
  return new Uint8Array(gunzipSync(Uint8Array.from(Buffer.from(Base64Gzip, "base64"))));
}

export function handle(name: string | number, type = "HandleV1"): Doc {
  return { type, ...nameOf(name) };
}

function nameOf(name: string | number): Doc {
  return typeof name === "string" ? { Specific: name } : { Anonym: name };
}

export function block(primitive: Doc, ...modifiers: Doc[]): Doc {
  return { type: "BlockV1", primitive, ...modifiers.length > 0 && { modifiers } };
}

export function air(): Doc {
  return block({ type: "AirV1" });
}

export function atom(color = [0.5, 0.25, 0.125, 1], more: Doc = {}): Doc {
  return { type: "AtomV1", color, ...more };
}

export function indirect(name: string): Doc {
  return { type: "IndirectV1", definition: handle(name) };
}

export function recur(name: string, resolution: number, more: Doc = {}): Doc {
  return { type: "RecurV1", space: handle(name), resolution, ...more };
}

export function composite(source: Doc, operator = "Over", reverse = false): Doc {
  return { type: "CompositeV1", source, operator, reverse, disassemblable: false };
}

/** An unlit space at the origin. By default it is a row along z with each block once. */
export function space(
  blocks: Doc[],
  indices: ArrayLike<number> = blocks.map((_, index) => index),
  upper = [1, 1, indices.length],
): Doc {
  return {
    type: "SpaceV1",
    bounds: { lower: [0, 0, 0], upper },
    physics: {
      gravity: [0, -20, 0],
      sky: { type: "UniformV1", color: [1, 1, 1] },
      light: { type: "NoneV1" },
    },
    blocks,
    contents: blob(new Uint8Array(Uint16Array.from(indices).buffer)),
    light: null,
    spawn: {
      type: "SpawnV1",
      bounds: { lower: [0, 0, 0], upper: [1, 1, 1] },
      eye_position: null,
      look_direction: [0, 0, -1],
      inventory: [],
    },
  };
}

/** A white sky over one cube of air beside one block, with these bytes of light in the air. */
export function litSpace(light: number[]): Doc {
  const value = space([air(), block(atom())]);
  value.physics.light = { type: "RaysV1", maximum_distance: 30 };
  return { ...value, light: blob([...light, 0, 0, 0, 2]) };
}

export function body(): Doc {
  return {
    position: [1, 2, 3],
    velocity: [0, 0, 0],
    collision_box: { lower: [-0.25, -1.5, -0.25], upper: [0.25, 0.25, 0.25] },
    flying: false,
    noclip: false,
    yaw: 45,
    pitch: 0,
  };
}

export function character(spaceName: string, ...items: Doc[]): Doc {
  return {
    type: "CharacterV1",
    space: handle(spaceName),
    body: { type: "BodyV1", ...body() },
    inventory: { type: "InventoryV1", slots: [null, ...items.map((item) => ({ count: 2, item }))] },
    selected_slots: [0, 0, 1],
  };
}

const KINDS: Record<string, string> = { SynthesizedSoundV1: "Sound", TagDefV1: "Tag" };

/** A file of another program, whose members' kinds follow from their tags. */
export function universe(members: Record<string, Doc>): Doc {
  return {
    type: "UniverseV1",
    members: Object.entries(members).map(([name, value]) => ({
      name: nameOf(name),
      member_type: KINDS[value.type] ?? value.type.replace(/V\d$/, ""),
      value,
    })),
  };
}

/** The value of the member with a string name. */
export function memberOf(document: Doc, name: string): Doc {
  return document.members.find((member: Doc) => member.name.Specific === name).value;
}

/** Loads a document, and collects its warnings. */
export function load(document: Doc, options: LoadOptions = {}): [Universe, warnings: string[]] {
  const warnings: string[] = [];
  const onWarning = (message: string) => void warnings.push(message);
  return [Universe.fromJSON(document, { ...options, onWarning }), warnings];
}

/** What is written after loading `document`, by way of text. */
export function resave(document: Doc): Doc {
  return JSON.parse(JSON.stringify(load(document)[0].toJSON({ onWarning() {} })));
}

/** The block of a definition with this value, loaded beside `others`. */
export function loadBlock(value: Doc, others: Record<string, Doc> = {}): Block {
  return (load(universe({ ...others, subject: value }))[0].get("subject") as BlockDef).block;
}

export function assertRefused(document: Doc, path: string, cause: string, options?: LoadOptions) {
  const error = assertThrows(() => load(document, options), FormatError, cause);
  assertEquals(error.path, path);
  assertEquals(error.message.startsWith(`Cannot load ${path}: `), true, error.message);
}

export function lightOf(space: Space): Uint8Array {
  return space.readLight(space.bounds);
}

/** A description of a member that does not depend on identity or on the numbering of palettes. */
export function portrait(member: unknown): unknown {
  if (member instanceof BlockDef) return portraitOfBlock(member.block);
  if (!(member instanceof Space)) return String(member);
  const blocks = member.blockData().map(({ block }) => portraitOfBlock(block));
  return {
    header: [member.bounds, member.physics, member.spawn],
    cubes: Array.from(member.readBlockIndices(member.bounds), (index) => blocks[index]),
  };
}

function portraitOfBlock({ primitive, modifiers }: Block): unknown {
  const fields = Object.values(primitive)
    .map((field) => field instanceof Space || field instanceof BlockDef ? portrait(field) : field);
  return [fields, modifiers];
}

/** Saves members as a universe, by way of text, and collects the warnings. */
export function save(
  members: Record<string, Member> | Universe,
  options: SaveOptions = {},
): [Doc, warnings: string[]] {
  const universe = members instanceof Universe ? members : new Universe();
  if (universe !== members) {
    Object.entries(members).forEach(([n, m]) => universe.insert(n, m));
  }
  const warnings: string[] = [];
  const saved = universe.toJSON({ ...options, onWarning: (message) => warnings.push(message) });
  return [JSON.parse(JSON.stringify(saved)), warnings];
}
