// A walk in a straight line through endless hills, with light queued or computed. Each walk has a new process.
import process from "node:process";
import { AIR, GridAab, Space, Streamer, type Vec3 } from "../mod.ts";
import { paint } from "../tests/support/scenes.ts";
import { duration, heldMegabytes, median, probe, times } from "./_measure.ts";
import { limitRow, type Row } from "./_row.ts";
import { longestStall } from "./stalls.ts";

/** Computing light is most of a lit walk's work, so that one sees less. */
const RADIUS = 64, LIT_RADIUS = 24, STRIDE = 8, CUBES_PER_EDIT = 200;

interface Walk {
  /** The processor time of the way out. */
  milliseconds: number;
  /** What the world holds at the far end. */
  megabytes: number;
  longestStall: number;
  edits: number;
  editsFound: number;
}

const blocks = { stone: paint(0.4, 0.4, 0.4), grass: paint(0.2, 0.45, 0.1), post: paint(1, 0, 0) };

function generate({ lower }: GridAab) {
  const heights = Int8Array.from({ length: 32 * 32 }, (_, i) => {
    // The hills repeat, because the sine of a billion is slow to compute.
    const x = (lower[0] & 0xffff) + (i >> 5), z = (lower[2] & 0xffff) + (i & 31);
    return 14 * Math.sin(x / 23) * Math.cos(z / 27) + 4 * Math.sin((x + 2 * z) / 17);
  });
  return (cube: Vec3) => {
    const depth = heights[(cube[0] & 31) << 5 | cube[2] & 31] - cube[1];
    return depth > 0 ? blocks.stone : depth === 0 ? blocks.grass : undefined;
  };
}

/** Walks of any length end at the same place, so that they have the same tiles to hold. */
export async function probeWalk(length: number, end: number, isLit: boolean): Promise<Walk> {
  const before = await heldMegabytes(), space = Space.empty(GridAab.EVERYWHERE);
  const radius = isLit ? LIT_RADIUS : RADIUS;
  const streamer = new Streamer(space, { radius, generate, blocks, store: new Map() });
  const go = async (from: number, to: number, atEdit: (x: number) => void): Promise<void> => {
    for (let step = 0; step <= Math.abs(to - from); step += STRIDE) {
      const x = from + Math.sign(to - from) * step;
      await streamer.moveTo([end + x, 0, end]);
      if (isLit && to > from && x % 32 === 0) await space.evaluateLightAsync(0);
      if (x % CUBES_PER_EDIT === 0) atEdit(end + x);
    }
  };
  // Neither the first tiles nor compiling are part of the walk.
  await go(-length - 2000, -length - STRIDE, (x) => space.set([x, 40, end], blocks.post));

  let edits = 0, editsFound = 0;
  const [stall, milliseconds] = await longestStall(async () => {
    const usage = process.cpuUsage();
    await go(-length, 0, (x) => {
      edits += +space.set([x, 30, end], blocks.post) + +space.set([x, -30, end], AIR);
    });
    const { user, system } = process.cpuUsage(usage);
    return (user + system) / 1000;
  });
  const megabytes = await heldMegabytes() - before;
  await go(0, -length, (x) => {
    editsFound += +(space.get([x, 30, end]) === blocks.post) +
      +(space.get([x, -30, end]) === AIR && space.get([x, -31, end]) === blocks.stone);
  });
  return { milliseconds, megabytes, longestStall: stall, edits, editsFound };
}

export function benchStreaming(): Row[] {
  const walk = (length: number, end = 0, light = "queued") =>
    probe<Walk>("walk", `${length}`, `${end}`, light);
  const shorts = [walk(1000), walk(1000), walk(1000)], long = walk(10_000), far = walk(10_000, 1e9);
  const lit = [walk(10_000, 0, "computed"), walk(1000, 0, "computed")];
  const compare = (
    work: string,
    figure: "milliseconds" | "megabytes",
    limit: number,
    walks = [long, ...shorts],
  ): Row => {
    const show = figure === "megabytes" ? (size: number) => `${size.toFixed(1)} MB` : duration;
    const [ours, ...others] = walks.map((walk) => walk[figure]), ratio = ours / median(others);
    return {
      work,
      ours: show(ours),
      baseline: `${show(median(others))} (1,000 cubes)`,
      ratio: `${times(ratio)} as much`,
      target: times(limit),
      met: ratio <= limit,
    };
  };
  const found = (work: string, { edits, editsFound }: Walk): Row => {
    const met = editsFound === edits;
    return { work, ours: `${editsFound}`, baseline: "", ratio: "", target: `${edits}`, met };
  };
  return [
    compare(`A walk of 10,000 cubes, radius ${RADIUS}`, "milliseconds", 11),
    compare("Its memory at the end", "megabytes", 1.2),
    limitRow("Its longest stall", long.longestStall, 8),
    found("Edits found on the way back", long),
    limitRow("The same a billion cubes out", far.milliseconds, 1.25 * long.milliseconds),
    limitRow("Its longest stall there", far.longestStall, 8),
    found("Edits found there", far),
    compare(`The walk with its light computed, radius ${LIT_RADIUS}`, "milliseconds", 11, lit),
    compare("Its memory at the end", "megabytes", 1.2, lit),
  ];
}
