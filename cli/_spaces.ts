import { BlockDef, type Member, Space, type Universe } from "../space/mod.ts";

const MAX_NAMES_LISTED = 10;

/** The spaces that hold the voxels of some block. */
export function voxelSpaces(universe: Universe): Set<Member> {
  const used = new Set<Member>();
  for (const [, member] of universe.entries()) {
    if (member instanceof Space || member instanceof BlockDef) {
      member.visitRefs((ref) => used.add(ref));
    }
  }
  return used;
}

/** The spaces that do not hold a block's voxels. */
export function worlds(universe: Universe): Space[] {
  const voxels = voxelSpaces(universe);
  return universe.spaces().filter((space) => !voxels.has(space));
}

/**
 * The space that a universe is about. No file marks one, so of those that are not a block's voxels
 * it is a character's, or failing that a lit one, then a named one, then the largest.
 */
export function mainSpace(universe: Universe): Space | undefined {
  const inhabited = new Set(
    universe.entries().flatMap(([, member]) =>
      "kind" in member && member.kind === "Character" ? member.data.refs : []
    ),
  );
  const merits: ((space: Space) => number | boolean)[] = [
    (space) => inhabited.has(space),
    (space) => space.physics.light.type !== "none",
    (space) => typeof universe.nameOf(space) === "string",
    (space) => space.bounds.volume(),
  ];
  const compare = (a: Space, b: Space) =>
    merits.map((merit) => Number(merit(b)) - Number(merit(a))).find(Boolean) ?? 0;
  return worlds(universe).sort(compare)[0];
}

/** The space that `--space` names, where a number may stand for an anonymous one, or the main one. */
export function chooseSpace(universe: Universe, name: string | undefined): Space {
  const spaces = universe.spaces();
  const names = spaces.map((space) => universe.nameOf(space));
  const space = name === undefined
    ? mainSpace(universe)
    : spaces[names.indexOf(name)] ?? spaces[names.map(String).indexOf(name)];
  if (space) return space;
  if (spaces.length === 0) throw new Error("Cannot choose a space: the file has none");
  const listed = names.slice(0, MAX_NAMES_LISTED).map((name) => JSON.stringify(name));
  if (names.length > MAX_NAMES_LISTED) listed.push("…");
  const fault = name === undefined ? "each holds a block's voxels" : `none is named "${name}"`;
  throw new Error(`Cannot choose a space: ${fault}; --space takes ${listed.join(", ")}`);
}
