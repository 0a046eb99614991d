// What keeping blocks in chunks costs and saves, against the first release's one dense array.
import * as ours from "../mod.ts";
import { firstRelease, type Library } from "./_first_release.ts";
import { heldMegabytes, probe, race, seededRandom, times } from "./_measure.ts";
import { type Row, speedRow } from "./_row.ts";
import { caveWorld } from "./_scenes.ts";

type Core = Pick<Library, "Block" | "GridAab" | "Rgb" | "Rgba" | "Space">;
type Works = Record<string, [calls: number, work: () => unknown]>;

const FIRST = "first release";

/** It uses nothing from outside itself: see `worksFor`. */
function works({ Block, GridAab, Rgba, Space }: Core, isLit: boolean, random: () => number): Works {
  const edge = 128, calls = 1 << 18, bounds = GridAab.fromLowerSize([0, 0, 0], [edge, edge, edge]);
  const blocks = Array.from({ length: 16 }, (_, i) => Block.fromColor(new Rgba(i / 16, 0, 0, 1)));
  const [xs, ys, zs] = [0, 1, 2].map(() =>
    Uint8Array.from({ length: calls }, () => random() * edge)
  );
  const empty = () =>
    (isLit ? Space.builder(bounds) : Space.builder(bounds).lightPhysics({ type: "none" })).build();
  const space = empty(), plain = empty();
  space.fill(bounds, (cube) => blocks[cube[0] + cube[1] + cube[2] & 15]);
  // Each round writes other blocks than the last, so that no write is skipped as needless.
  let turn = 0;
  return {
    "Random `get`": [calls, () => {
      let found = 0;
      for (let i = 0; i < calls; i++) found += +(space.get([xs[i], ys[i], zs[i]]) === blocks[3]);
      return found;
    }],
    "`get` in order": [calls, () => {
      let found = 0;
      for (let i = 0; i < calls; i++) {
        found += +(space.get([i >> 14, i >> 7 & 127, i & 127]) === blocks[3]);
      }
      return found;
    }],
    "Random `set`": [calls, () => {
      const shift = turn++;
      for (let i = 0; i < calls; i++) space.set([xs[i], ys[i], zs[i]], blocks[i + shift & 15]);
    }],
    "`fill`, a cube": [edge ** 3, () => {
      const shift = turn++;
      space.fill(bounds, (cube) => blocks[cube[0] + cube[1] + cube[2] + shift & 15]);
    }],
    "`fill` of a new space with hills, a cube": [edge ** 3, () => {
      empty().fill(bounds, (cube) => {
        return cube[1] < 40 + (cube[0] + cube[2] >> 2) ? blocks[cube[1] >> 5] : undefined;
      });
    }],
    "`fillUniform` of the whole space": [1, () => plain.fillUniform(bounds, blocks[turn++ & 15])],
    "`fillUniform` of 5³ cubes": [1000, () => {
      const block = blocks[turn++ & 15];
      for (let i = 0; i < 1000; i++) {
        space.fillUniform(
          GridAab.fromLowerSize([xs[i] >> 1, ys[i] >> 1, zs[i] >> 1], [5, 5, 5]),
          block,
        );
      }
    }],
  };
}

let copies = 0;

/** Each release gets its own copy of the code, as in a program that uses only that one. */
function worksFor(library: Core, isLit: boolean): Works {
  // V8 would share what it learns between functions of the same text.
  return new Function(`return ${works} // ${copies++}`)()(library, isLit, seededRandom());
}

/** The megabytes that a lit terrain holds at rest. */
export async function probeRest(release: string): Promise<number> {
  const library = release === FIRST ? await firstRelease() : ours;
  const before = await heldMegabytes(), space = caveWorld(library);
  space.evaluateLight(0);
  const held = await heldMegabytes() - before;
  if (space.getLighting([0, 63, 0]).status === "uninitialized") throw new Error("It was not lit");
  return held;
}

export async function benchSparse(): Promise<Row[]> {
  const rows: Row[] = [], first = await firstRelease();
  for (const isLit of [false, true]) {
    const now = worksFor(ours, isLit), then = worksFor(first, isLit);
    for (const [name, [calls, work]] of Object.entries(now)) {
      if (isLit && name.includes("`get`")) continue;
      const [a, b] = race(11, work, then[name][1]),
        label = `${name}, light ${isLit ? "on" : "off"}`;
      const target = name.includes("fillUniform") ? undefined : 0.8;
      rows.push(speedRow(label, a / calls, [b / calls, FIRST], target));
    }
  }
  const [held, heldBefore] = ["ours", FIRST].map((release) => probe<number>("rest", release));
  rows.push({
    work: "Memory of a lit 256×64×256 terrain with caves, at rest",
    ours: `${held.toFixed(1)} MB`,
    baseline: `${heldBefore.toFixed(1)} MB (${FIRST})`,
    ratio: `${times(held / heldBefore)} as much`,
    target: times(0.5),
    met: held <= heldBefore / 2,
  });
  return rows;
}
