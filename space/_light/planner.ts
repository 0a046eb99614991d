// Decides what one kernel does next. Chunks are traced a group at a time. After each group, light
// bounces through the rows that the kernel has until it is quiet. Bricks whose rows have grown too
// noisy join the back of the queue to be traced again, which is nearly always for the last time.
import type { Vec3 } from "../../math/mod.ts";
import { CHUNK, type Placed } from "../_store/mod.ts";
import type { Layer } from "./layer.ts";
import type { Group, Tolerance } from "./queue.ts";
import type { ChunkLight } from "./sites.ts";

/** What all planners of a layer go by. */
export interface Conditions {
  readonly tolerance: Tolerance;
  readonly focus: Vec3 | undefined;
  /** The ids of the mirrors that are at work. */
  readonly keepers: readonly number[];
  /** The groups that they are tracing. */
  readonly claimed: readonly (Group | undefined)[];
}

/** Of this many turns one goes to the rest, however many edits are waiting. */
const URGENT_TURNS = 4;
/** After this many rounds through the rows a group is traced, however much dirt keeps coming. */
const MOST_ROUNDS = 48;
/** In cubes. A batch around the focus reaches at least this far. */
const AROUND_FOCUS = 24;

function distanceTo(point: Vec3, { x, y, z }: Placed, size: number): number {
  const gap = (axis: number, at: number): number =>
    Math.max(0, at * size - point[axis], point[axis] - at * size - size);
  return Math.sqrt(gap(0, x) ** 2 + gap(1, y) ** 2 + gap(2, z) ** 2);
}

/** Orders places along a Z curve, which keeps those close in the order close in space. */
function alongCurve(a: Placed, b: Placed): number {
  const x = Math.clz32(a.x ^ b.x), y = Math.clz32(a.y ^ b.y), z = Math.clz32(a.z ^ b.z);
  // Downwards, as light mostly goes.
  return x <= y && x <= z ? a.x - b.x : z <= y ? a.z - b.z : b.y - a.y;
}

export class Planner {
  /** The group whose chunks are in `#round`, if they are to be traced. */
  group: Group | undefined;
  readonly #layer: Layer;
  /** Last first. */
  #round: ChunkLight[] = [];
  #rounds = 0;
  #turn = 0;
  #hasJumpedQueue = false;
  /** Whether there was a group to trace when it last looked. */
  #isProductive = true;

  constructor(layer: Layer) {
    this.#layer = layer;
  }

  /** The next chunk for the mirror `id`, and whether its rays are needed. */
  next(id: number, conditions: Conditions): [ChunkLight, "trace" | "relax"] | undefined {
    const urgent = (): [ChunkLight, "trace"] | undefined => {
      for (const light of this.#layer.queue.urgent) {
        if (needsRays(light, conditions.tolerance) && isFreeFor(id, light, conditions)) {
          return [light, "trace"];
        }
      }
    };
    return (++this.#turn % URGENT_TURNS > 0 ? urgent() : undefined) ??
      this.#fromRound(id, conditions) ??
      urgent();
  }

  #fromRound(id: number, conditions: Conditions): [ChunkLight, "trace" | "relax"] | undefined {
    const { tolerance } = conditions;
    do {
      for (let light; (light = this.#round.pop());) {
        if (this.group && needsRays(light, tolerance)) return [light, "trace"];
        if (!this.group && light.keeper === id && needsRows(light, tolerance)) {
          return [light, "relax"];
        }
      }
    } while (this.#plan(id, conditions));
  }

  #plan(id: number, conditions: Conditions): boolean {
    const { queue } = this.#layer, dirty: ChunkLight[] = [];
    queue.clock++;
    this.group = undefined;
    // Chunks that are still to be traced will bring more dirt, so it need not all go yet.
    const { tolerance } = conditions, isRough = queue.waiting > 0 && this.#isProductive;
    const rough = isRough ? { ...tolerance, dirt: 3 * tolerance.dirt } : tolerance;
    for (const light of queue.dirty) {
      if (light.visit) continue;
      if (!conditions.keepers.includes(light.keeper)) queue.giveUpOnRows(light);
      else if (light.keeper === id && needsRows(light, rough) && !this.#isEarly(light)) {
        dirty.push(light);
      }
    }
    if (dirty.length === 0 || ++this.#rounds > MOST_ROUNDS) {
      this.#rounds = 0;
      if ((this.#isProductive = this.#planGroup(id, conditions))) return true;
      if (isRough) return this.#plan(id, conditions);
    }
    const direction = this.#rounds % 2 ? -1 : 1;
    this.#round = dirty.sort((a, b) => direction * alongCurve(a.site, b.site));
    return dirty.length > 0;
  }

  /** Whether a neighbour that was queued before is still to be traced, and will bring more dirt. */
  #isEarly({ site, dirtySince }: ChunkLight): boolean {
    const { queue, sites, index } = this.#layer;
    if (queue.stale + queue.visits + queue.urgent.size === 0) return false;
    for (let n = 0; n < 27; n++) {
      const x = site.x + n % 3 - 1, y = site.y + (n / 3 | 0) % 3 - 1, z = site.z + (n / 9 | 0) - 1;
      const other = sites.get(x, y, z)?.lights[index];
      const isAwaited = other &&
        (other.isStale || other.visit === "trace" || queue.urgent.has(other));
      if (isAwaited && other.staleSince <= dirtySince) return true;
    }
    return false;
  }

  #planGroup(id: number, conditions: Conditions): boolean {
    const { queue } = this.#layer, { tolerance, focus, claimed } = conditions;
    const groups = queue.groups.all().sort((a, b) => a.since - b.since || alongCurve(a, b));
    if (groups.length === 0) return false;
    const oldest = groups[0].since, near = this.#hasJumpedQueue ? undefined : focus;
    const isDue = (light: ChunkLight): boolean =>
      needsRays(light, tolerance) && !queue.urgent.has(light);
    const isMine = (light: ChunkLight): boolean => isDue(light) && isFreeFor(id, light, conditions);
    const unclaimed = groups.filter((group) => !claimed.includes(group));
    // With nothing else left, a thread takes another's chunks, from the other end.
    for (
      const [choices, accepts] of [[unclaimed, isMine], [groups, isMine], [groups, isDue]] as const
    ) {
      const [group, lights] = near ? nearest(choices, accepts, near) : first(choices, accepts);
      if (!group) continue;
      this.#hasJumpedQueue = near !== undefined &&
        (group.since > oldest || lights.some(({ staleSince }) => staleSince > oldest));
      if (!near) group.since = queue.clock;
      this.#round = choices === unclaimed ? lights.reverse() : lights;
      this.group = group;
      return true;
    }
    return false;
  }
}

function needsRays(light: ChunkLight, { error }: Tolerance): boolean {
  return !light.visit && (light.isStale || light.shadowsMoved || light.worstError > error);
}

function needsRows(light: ChunkLight, { dirt }: Tolerance): boolean {
  return !light.visit && !light.isStale && light.worstDirt > dirt;
}

/** Whether a mirror can trace a chunk without wasting rows that another has. */
function isFreeFor(id: number, light: ChunkLight, { keepers }: Conditions): boolean {
  return light.keeper === id || !keepers.includes(light.keeper);
}

type Batch = [Group | undefined, ChunkLight[]];

function first(groups: readonly Group[], accepts: (light: ChunkLight) => boolean): Batch {
  for (const group of groups) {
    const lights = [...group.lights].filter(accepts);
    if (lights.length > 0) return [group, lights.sort((a, b) => alongCurve(a.site, b.site))];
  }
  return [undefined, []];
}

/** The chunk nearest to a point, and those of its group that are not much further. */
function nearest(
  groups: readonly Group[],
  accepts: (light: ChunkLight) => boolean,
  point: Vec3,
): Batch {
  const distanceOf = ({ site }: ChunkLight): number => distanceTo(point, site, CHUNK);
  let best: Group | undefined, least = Infinity;
  for (const group of groups) {
    if (distanceTo(point, group, 4 * CHUNK) >= least) continue;
    for (const light of group.lights) {
      if (distanceOf(light) < least && accepts(light)) [best, least] = [group, distanceOf(light)];
    }
  }
  const limit = Math.max(AROUND_FOCUS, 1.5 * least);
  const lights = [...best?.lights ?? []].filter((light) =>
    distanceOf(light) <= limit && accepts(light)
  );
  return [best, lights.sort((a, b) => distanceOf(a) - distanceOf(b))];
}
