// A task is one command for a kernel that has a result: how it is taken off the queue, how its
// result is booked, and how it is put back if none will come.
import { LAMPS, type Layer, type Question } from "./layer.ts";
import { commandAt } from "./mirror.ts";
import {
  DEPOSIT_WORDS,
  FIND_FAR_VIEWERS,
  FIND_VIEWERS,
  KEEPS_ROWS,
  MAY_DRAFT,
  RELAX,
  REPORT_BRIGHTEST,
  REPORT_DARKEST,
  REPORT_GAINS,
  REPORT_NOISES,
  REPORT_SWING,
  REPORT_UPDATES,
  REPORT_VALUE_WORDS,
  REPORT_VALUES,
  SHADOWS_MOVED,
  SHADOWS_UNKNOWN,
  TRACE,
  UNTOUCHED,
  VALUE_HEADER,
} from "./protocol.ts";
import {
  booksOf,
  DIRT,
  ERROR,
  NOISE,
  SENSITIVITY,
  type Tolerance,
  UNKNOWN_SENSITIVITY,
} from "./queue.ts";
import type { ChunkLight, Site } from "./sites.ts";

export interface Task {
  readonly command: Int32Array;
  /** The chunk whose surroundings the kernel needs, if any. */
  readonly site: Site | undefined;
  /** Roughly how long it takes, in milliseconds. */
  readonly cost: number;
  /** Takes the result from the mirror `author`, and returns the number of cube updates. */
  book(result: Int32Array, author: number): number;
  giveBack(): void;
}

/** About the share of a cube's light that one ray brings. */
const ONE_RAY = 1 / 300;
/** How many times the tolerance an error must be for one tracing to leave some of it. */
const FLICKERING = 12;
/** A white room has this gain. */
const GREATEST_GAIN = 0.98;
/** Lamps' light that is fainter than this all over a chunk is not kept. */
const FAINTEST_KEPT = 2 ** -14;

function floatsOf(words: Int32Array): Float32Array {
  return new Float32Array(words.buffer, words.byteOffset, words.length);
}

function forEachDeposit(
  layer: Layer,
  words: Int32Array,
  start: number,
  visit: (light: ChunkLight, brick: number, amount: number) => void,
): void {
  const floats = floatsOf(words), { caution } = layer;
  for (let at = start; at < words.length; at += DEPOSIT_WORDS) {
    const x = words[at], y = words[at + 1], z = words[at + 2];
    const site = layer.sites.get(x >> 2, y >> 2, z >> 2);
    if (site) {
      visit(layer.lightAt(site), (x & 3) << 4 | (y & 3) << 2 | z & 3, caution * floats[at + 3]);
    }
  }
}

/** Asks who sees an edit. */
export function ask(layer: Layer, question: Question): Task {
  const { queue, sites } = layer, { box, isFar, brightness } = question, [x, y, z] = box.lower;
  const command = Int32Array.of(isFar ? FIND_FAR_VIEWERS : FIND_VIEWERS, x, y, z, ...box.size(), 0);
  floatsOf(command)[7] = brightness;
  queue.visits++;
  return {
    command,
    site: isFar ? undefined : sites.ensure(x >> 4, y >> 4, z >> 4),
    cost: 0.3,
    book(result): number {
      queue.visits--;
      forEachDeposit(layer, result, 0, (light, brick, amount) => {
        if (!isFar) return queue.spoil(light, brick, amount);
        queue.addDoubt(light, amount * (light.books?.[SENSITIVITY + brick] || UNKNOWN_SENSITIVITY));
      });
      return 0;
    },
    giveBack(): void {
      queue.visits--;
      layer.questions.push(question);
    },
  };
}

/** Settles a chunk that can have no light, with no kernel. */
export function darken(layer: Layer, light: ChunkLight): void {
  layer.queue.setStale(light, false);
  layer.setValues(light, light.fit = undefined);
  light.shadowsMoved = false;
  light.books = undefined;
  light.doubt = 0;
  light.keeper = 0;
  layer.queue.recount(light);
  layer.unshown.add(light);
}

/** A visit of the mirror `id` to a chunk. It takes the chunk's dirt with it. */
export function visit(
  layer: Layer,
  light: ChunkLight,
  kind: "trace" | "relax",
  id: number,
  tolerance: Tolerance,
): Task {
  const { queue } = layer, books = booksOf(light), { shadowsMoved } = light;
  const command = commandAt(kind === "trace" ? TRACE : RELAX, light.site, 7);
  const dirt = kind === "relax" ? books.slice(DIRT, ERROR) : undefined;
  // Rays that read very noisy light are still a little off, and would be seen to flicker.
  const isSound = light.isStale || queue.urgent.has(light) ||
    light.worstError <= FLICKERING * tolerance.error;
  let bricks = 0;
  if (light.keeper === id) command[4] = KEEPS_ROWS;
  if (!light.latest && layer.caution === 1) command[4] |= MAY_DRAFT;
  if (dirt) books.fill(0, DIRT, ERROR);
  else {
    const isWhole = light.isStale || light.doubt > tolerance.error;
    for (let brick = 0; brick < 64; brick++) {
      // Those that are nearly due come too, to spare a later visit.
      if (!isWhole && books[ERROR + brick] + books[NOISE + brick] <= 0.75 * tolerance.error) {
        continue;
      }
      books[DIRT + brick] = books[ERROR + brick] = books[NOISE + brick] = 0;
      command[5 + (brick >> 5)] |= 1 << (brick & 31);
      bricks++;
    }
    if (shadowsMoved) command[4] |= SHADOWS_MOVED | (light.knowsShadows ? 0 : SHADOWS_UNKNOWN);
    if (isWhole) light.doubt = 0;
    light.knowsShadows ||= light.isStale;
    light.shadowsMoved = layer.isBlank = false;
    queue.setStale(light, false);
    queue.traced++;
  }
  light.visit = kind;
  queue.visits++;
  queue.recount(light);
  const former = light.latest;
  return {
    command,
    site: light.site,
    cost: 0.1 + 0.04 * bricks,
    book(report, author): number {
      // Light that was written meanwhile is not what the kernel worked from.
      if (light.latest !== former) return this.giveBack(), 0;
      light.visit = undefined;
      queue.visits--;
      bookReport(layer, light, report, author, dirt);
      if (dirt || !former ? light.worstError <= tolerance.error : isSound) light.fit = light.latest;
      layer.unshown.add(light);
      return report[REPORT_UPDATES];
    },
    giveBack(): void {
      light.visit = undefined;
      light.keeper = 0;
      queue.visits--;
      queue.setStale(light, true);
      if (shadowsMoved) queue.moveShadows(light);
      for (const follower of layer.followers) follower.valuesChanged(light.site);
    },
  };
}

function bookReport(
  layer: Layer,
  light: ChunkLight,
  report: Int32Array,
  author: number,
  dirt: Float32Array | undefined,
): void {
  const floats = floatsOf(report), books = booksOf(light), words = report[REPORT_VALUE_WORDS];
  const { caution } = layer;
  let greatest = 1;
  for (let brick = 0; brick < 64; brick++) {
    const noise = floats[REPORT_NOISES + brick];
    if (noise === UNTOUCHED) books[ERROR + brick] += dirt ? dirt[brick] : 0;
    else {
      books[NOISE + brick] = caution * noise;
      books[SENSITIVITY + brick] = 1 / (1 - Math.min(GREATEST_GAIN, floats[REPORT_GAINS + brick]));
      greatest = Math.max(greatest, books[SENSITIVITY + brick]);
    }
  }
  const isKept = 2 * words > VALUE_HEADER &&
    (layer.index !== LAMPS || floats[REPORT_BRIGHTEST] >= FAINTEST_KEPT);
  const values = new Uint16Array(report.buffer, report.byteOffset + 4 * REPORT_VALUES, 2 * words);
  layer.setValues(light, isKept ? values.slice() : undefined, author);
  light.keeper = author;
  layer.queue.recount(light);
  light.darkest = floats[REPORT_DARKEST];
  doubtAround(layer, light.site, floats[REPORT_SWING]);
  forEachDeposit(layer, report, REPORT_VALUES + words, (other, brick, amount) => {
    layer.queue.soil(other, brick, amount, greatest);
  });
}

/**
 * A small bright spot can matter to a dark cube by a single ray, which samples are likely to miss.
 * Few cubes have such a ray, so this counts only in a small scene.
 */
function doubtAround(layer: Layer, site: Site, swing: number): void {
  const amount = swing * ONE_RAY * (layer.caution ** 2 - 1) / 300;
  if (amount < 1e-5) return;
  for (const { lights } of layer.sitesInReach(site)) {
    const other = lights[layer.index];
    if (other?.latest && !other.isStale) layer.queue.addDoubt(other, amount / other.darkest);
  }
}
