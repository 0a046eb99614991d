import { grouped } from "../_internal/describe.ts";
import { isPartlyClear } from "../formats/_vox/mod.ts";
import type { Vec3 } from "../math/mod.ts";
import {
  BlockDef,
  type EvaluatedBlock,
  type Member,
  type MemberName,
  Space,
  type Universe,
} from "../space/mod.ts";
import type { Flags } from "./_arguments.ts";
import { readInput } from "./_input.ts";
import { load } from "./_load.ts";
import { print } from "./_print.ts";
import type { Run } from "./_run.ts";
import { chooseSpace, mainSpace, voxelSpaces } from "./_spaces.ts";

/** The figures of one space. `docs/cli.md` describes them, as `--json` prints them. */
interface SpaceInfo {
  readonly name: MemberName;
  readonly role: "main" | "voxels" | "other";
  readonly bounds: { readonly lower: Vec3; readonly upper: Vec3 };
  readonly size: Vec3;
  readonly volume: number;
  readonly cells: number;
  readonly emissive: number;
  readonly translucent: number;
  readonly blocks: number;
  readonly light: "none" | "rays";
}

function describeSpace(space: Space, name: MemberName, role: SpaceInfo["role"]): SpaceInfo {
  const { bounds } = space;
  const visible = space.blockData().filter(({ count, evaluated }) => count && evaluated.visible);
  const cubes = (test: (block: EvaluatedBlock) => boolean) =>
    visible.reduce((sum, { evaluated, count }) => test(evaluated) ? sum + count : sum, 0);
  return {
    name,
    role,
    bounds: { lower: bounds.lower, upper: bounds.upper },
    size: bounds.size(),
    volume: bounds.volume(),
    cells: cubes(() => true),
    emissive: cubes((block) => !block.lightEmission.isZero()),
    translucent: cubes(isPartlyClear),
    blocks: visible.length,
    light: space.physics.light.type,
  };
}

function describeSpaces(universe: Universe, only: string | undefined): SpaceInfo[] {
  const [main, voxels] = [mainSpace(universe), voxelSpaces(universe)];
  const spaces = only === undefined ? universe.spaces() : [chooseSpace(universe, only)];
  return spaces.sort((a, b) => Number(b === main) - Number(a === main)).map((space) => {
    const role = space === main ? "main" : voxels.has(space) ? "voxels" : "other";
    return describeSpace(space, universe.nameOf(space)!, role);
  });
}

function kindOf(member: Member): string {
  return member instanceof Space ? "Space" : member instanceof BlockDef ? "Block" : member.kind;
}

function countMembers(universe: Universe): Record<string, number> {
  const counts = new Map<string, number>();
  for (const [, member] of universe.entries()) {
    counts.set(kindOf(member), (counts.get(kindOf(member)) ?? 0) + 1);
  }
  return Object.fromEntries(counts);
}

function linesOf(space: SpaceInfo): string[] {
  const { lower, upper } = space.bounds;
  const role = { main: " (main)", voxels: " (a block's voxels)", other: "" }[space.role];
  return [
    "",
    `Space ${JSON.stringify(space.name)}${role}`,
    `  Bounds  [${lower.join(", ")}]..[${upper.join(", ")}]`,
    `  Size    ${space.size.join("x")}, volume ${grouped(space.volume)}`,
    `  Cells   ${grouped(space.cells)} visible, ${grouped(space.emissive)} emissive, ` +
    `${grouped(space.translucent)} translucent`,
    `  Blocks  ${grouped(space.blocks)} distinct`,
    `  Light   ${space.light}`,
  ];
}

/** `cubespace info`. */
export async function info(run: Run, [file]: string[], flags: Flags): Promise<void> {
  run.progress.setLabel("Reading");
  const input = await readInput(file), { format, fileLength: bytes } = input;
  const { universe, frames } = await load(run, input, flags, run.progress);
  const [members, spaces] = [countMembers(universe), describeSpaces(universe, flags.space)];
  if (flags.json) {
    const json = JSON.stringify({ file, format, bytes, frames, members, spaces }, undefined, 2);
    return print("stdout", json.split("\n"));
  }
  const lines = [
    `${file}: ${format === "vox" ? "MagicaVoxel scene" : "universe"}, ${grouped(bytes)} bytes`,
  ];
  if (frames !== undefined) lines.push(`Frames: 0 to ${grouped(frames - 1)}`);
  if (format === "universe") {
    const counts = Object.entries(members).map(([kind, count]) => `${grouped(count)} ${kind}`);
    lines.push(`Members: ${counts.join(", ") || "none"}`);
  }
  print("stdout", lines.concat(spaces.flatMap(linesOf)));
}
