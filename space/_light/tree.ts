import type { Job } from "../../_internal/job.ts";
import { bytesOf, type Command } from "./protocol.ts";
import type { LightScene } from "./scene.ts";
import { LONGEST_RAY, type Ray, raysWithin } from "./rays.ts";

/** The most cubes that a ray, or a look at a neighbour, goes along one axis. */
export function reachOf(maximumDistance: number): number {
  return Math.max(1, Math.min(maximumDistance, LONGEST_RAY));
}

/** Rays that have made the same moves so far. */
interface Fork {
  readonly rays: readonly Ray[];
  readonly depth: number;
  readonly step: number;
  readonly position: readonly number[];
}

/** Words of a bundle; see `kernel/tree.ts`. */
const BUNDLE_WORDS = 12, BUNDLE_SKIP = 2;

/** The first step from `from` at which two rays differ, or `limit`. */
function partingOf(
  a: readonly number[],
  b: readonly number[],
  from: number,
  limit: number,
): number {
  while (from < limit && a[from] === b[from]) from++;
  return from;
}

/** The rays merged by their common beginnings, written depth first as the kernel takes them. */
class TreeWriter {
  readonly bundles: number[] = [];
  readonly steps: number[] = [];

  /** Writes the moves that all of the fork's rays make together, then each way that they part. */
  *write({ rays, depth, step, position }: Fork): Job {
    const { bundles, steps } = this;
    const at = bundles.length, first = steps.length;
    const { moves, octant } = rays[0];
    const cube = [...position];
    let end = moves.length;
    for (const ray of rays.slice(1)) {
      end = partingOf(moves, ray.moves, step, end);
    }
    for (; step < end; step++) {
      const move = moves[step];
      cube[move % 3] += move < 3 ? -1 : 1;
      steps.push(
        cube[0] & 255 | (cube[1] & 255) << 8 | (cube[2] & 255) << 16 |
          move << 24,
      );
    }
    const weights = [0, 0, 0, 0, 0, 0];
    let faces = 0;
    for (const ray of rays) {
      for (let face = 0; face < 6; face++) {
        weights[face] += Math.round(255 * ray.weights[face]);
        if (weights[face] > 0) faces |= 1 << face;
      }
    }
    bundles.push(first, steps.length, 0, depth, faces, octant, ...weights);
    if (rays.length > 4) yield 0;
    for (let move = 0; move < 6 && rays.length > 1; move++) {
      const branch = rays.filter((ray) => ray.moves[step] === move);
      if (branch.length > 0) {
        yield* this.write({
          rays: branch,
          depth: depth + 1,
          step,
          position: cube,
        });
      }
    }
    bundles[at + BUNDLE_SKIP] = bundles.length / BUNDLE_WORDS;
  }
}

/** The 72 rays of a draft: on each side, 12 that are spread about as all 602 are. */
function isInDraft({ vector }: Ray): boolean {
  const [least, middle] = vector.map(Math.abs).sort();
  return (least === 1 && middle === 4) || (least === 2 && middle === 2);
}

let latest: { key: string; command: Command } | undefined;

/** The command that gives a kernel its rays. Rays that end in different skies are kept apart. */
export function* treeCommand(
  { maximumDistance, sky }: LightScene,
  isDraft: boolean,
): Job<Command> {
  const octants = sky.type === "uniform" ? 1 : 8;
  const key = `${maximumDistance} ${octants} ${isDraft}`;
  if (latest?.key === key) return latest.command;
  const groups = Array.from({ length: octants }, (): Ray[] => []);
  let count = 0;
  for (const ray of raysWithin(maximumDistance)) {
    const octant = ray.octant % octants;
    if (!isDraft || isInDraft(ray)) groups[octant].push({ ...ray, octant });
    if (++count % 16 === 0) yield 0;
  }
  const tree = new TreeWriter();
  for (const rays of groups) {
    yield* tree.write({ rays, depth: 0, step: 0, position: [0, 0, 0] });
  }
  const words = new Int32Array(tree.bundles.length + tree.steps.length);
  words.set(tree.bundles);
  words.set(tree.steps, tree.bundles.length);
  const args = [tree.bundles.length / BUNDLE_WORDS, tree.steps.length, octants];
  latest = { key, command: { name: "setTree", args, data: bytesOf(words) } };
  return latest.command;
}
