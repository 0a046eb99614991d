// A kernel's copy of a layer is only a cache: all that it holds can be sent to it again. A mirror
// knows what one kernel has, and gives the commands that bring it up to date.
import { CHUNK_VOLUME, type Placed } from "../_store/mod.ts";
import type { Follower, Layer, Settings } from "./layer.ts";
import { channelsOf, describeLook, type Evaluated } from "./looks.ts";
import {
  BLOCKS,
  DESCRIPTION_WORDS,
  FAR_FIELD,
  MATERIALS,
  MIXED,
  NO_BLOCKS,
  OPEN,
  SKY,
  VALUE_HEADER,
  VALUES,
} from "./protocol.ts";
import type { Site } from "./sites.ts";

/** Megabytes of a kernel. Tests lower them, to reach with small scenes what large ones go through. */
export const budget = { rows: 64, chunks: 48 };

const MATERIALS_PER_COMMAND = 128;
/** A kernel that must hold the whole space is opened again once it has seen this many chunks go. */
const LEAST_DEPARTED = 512;

let lastId = 0;

export function commandAt(kind: number, { x, y, z }: Placed, words: number): Int32Array {
  const command = new Int32Array(words);
  command[0] = kind, command[1] = x, command[2] = y, command[3] = z;
  return command;
}

/** The settings that a kernel can take only by being opened again. */
function shapeOf({ distance, farField, skies, sun }: Settings): string {
  return `${distance} ${farField} ${skies.length} ${!sun}`;
}

export class Mirror implements Follower {
  /** Changes whenever the kernel is opened, and so loses its rows. */
  id = ++lastId;
  readonly layer: Layer;
  #settings: Settings | undefined;
  #capacity = 0;
  #materials: Evaluated[] = [];
  /** The palette's revision when its comparison with `#materials` began, and how far that is. */
  #revision = -1;
  #compared = 0;
  readonly #resident = new Set<Site>();
  readonly #oldBlocks = new Set<Site>();
  readonly #oldValues = new Set<Site>();
  readonly #dueBlocks: Site[] = [];
  readonly #dueValues: Site[] = [];
  #departed = 0;
  #emptyMegabytes = Infinity;

  constructor(layer: Layer) {
    this.layer = layer;
    layer.followers.add(this);
  }

  blocksChanged(site: Site): void {
    if (this.#resident.has(site)) this.#oldBlocks.add(site);
    else if (this.#settings && this.layer.needsWholeSpace) this.#admit(site);
  }

  valuesChanged(site: Site): void {
    if (this.#resident.has(site)) this.#oldValues.add(site);
    else if (this.#settings && this.layer.needsWholeSpace) this.#admit(site);
  }

  siteRemoved(site: Site): void {
    if (!this.#resident.delete(site)) return;
    if (++this.#departed > Math.max(LEAST_DEPARTED, this.#resident.size)) this.close();
  }

  /** Notes how much memory the kernel uses for all but rows. */
  noteMemory(megabytes: number): void {
    this.#emptyMegabytes = Math.min(this.#emptyMegabytes, megabytes);
    if (!this.layer.needsWholeSpace && megabytes > this.#emptyMegabytes + budget.chunks) {
      this.close();
    }
  }

  /** Gives up what the kernel has. */
  close(): void {
    this.id = ++lastId;
    this.#settings = undefined;
    for (const sites of [this.#resident, this.#oldBlocks, this.#oldValues]) sites.clear();
    this.#dueBlocks.length = this.#dueValues.length = 0;
  }

  /**
   * Lists the chunks to send before a task at `site`: those that have changed, and any that its
   * rays can meet. Later edits wait for the next task, so that they cannot hold this one up for ever.
   */
  prepareFor(site: Site | undefined): void {
    if (site && !this.layer.needsWholeSpace) {
      for (const other of this.layer.sitesInReach(site)) {
        if (!this.#resident.has(other)) this.#admit(other);
      }
    }
    for (const each of this.#oldBlocks) this.#dueBlocks.push(each);
    for (const each of this.#oldValues) this.#dueValues.push(each);
    this.#oldBlocks.clear();
    this.#oldValues.clear();
  }

  /** The next command that gives the kernel the layer's settings and materials, if it lacks any. */
  nextSetting(): Int32Array | undefined {
    const { settings, sites: { blocks: { palette } } } = this.layer, former = this.#settings;
    const fits = former === settings || former && shapeOf(former) === shapeOf(settings);
    if (!fits || palette.evaluations.length > this.#capacity) return this.#open();
    if (former !== settings) return this.#skyCommand();
    return this.#materialsCommand();
  }

  /** The next command that gives it a chunk. Values come last, since they need the blocks. */
  nextChunk(): Int32Array | undefined {
    if (this.#dueBlocks.length > 0) return this.#blocksCommand(this.#dueBlocks.pop()!);
    if (this.#dueValues.length > 0) return this.#valuesCommand(this.#dueValues.pop()!);
  }

  #admit(site: Site): void {
    this.#resident.add(site);
    if (site.hadBlocks) this.#oldBlocks.add(site);
    if (site.lights[this.layer.index]?.latest) this.#oldValues.add(site);
  }

  #open(): Int32Array {
    const { settings, sites, needsWholeSpace } = this.layer, { bounds, palette } = sites.blocks;
    if (this.#settings) this.close();
    this.#settings = { ...settings };
    this.#capacity = 2 ** Math.ceil(Math.log2(Math.max(256, palette.evaluations.length)));
    this.#materials = [];
    this.#revision = -1;
    this.#departed = 0;
    this.#emptyMegabytes = Infinity;
    if (needsWholeSpace) { for (const site of sites.all()) this.#admit(site); }
    const { distance, skies, farField } = settings;
    return Int32Array.of(
      ...[OPEN, distance, skies.length, farField ? FAR_FIELD : 0, this.#capacity, budget.rows],
      ...[...bounds.lower, ...bounds.upper.map((at) => at - 1), 0],
    );
  }

  #skyCommand(): Int32Array {
    const { skies, sun } = this.#settings = this.layer.settings;
    const command = new Int32Array(44), floats = new Float32Array(command.buffer);
    command[0] = SKY;
    skies.forEach((color, index) => floats.set(channelsOf(color), 4 + 4 * index));
    if (!sun) return command;
    const longest = Math.max(...sun.direction.map(Math.abs));
    const direction = sun.direction.map((part) => part / longest);
    floats.set(direction.map((part) => part / Math.hypot(...direction)), 36);
    floats.set(channelsOf(sun.color), 40);
    return command;
  }

  #materialsCommand(): Int32Array | undefined {
    const { evaluations, revision } = this.layer.sites.blocks.palette, known = this.#materials;
    if (revision !== this.#revision) [this.#revision, this.#compared] = [revision, 0];
    let first = this.#compared;
    while (first < evaluations.length && known[first] === evaluations[first]) first++;
    let end = first;
    while (
      end < first + MATERIALS_PER_COMMAND && known[end] !== evaluations[end] && evaluations[end]
    ) end++;
    this.#compared = end;
    if (first === end) return undefined;
    const command = new Int32Array(4 + (end - first) * DESCRIPTION_WORDS);
    const floats = new Float32Array(command.buffer);
    command.set([MATERIALS, first, end - first]);
    for (let index = first; index < end; index++) {
      known[index] = evaluations[index];
      describeLook(known[index].block, command, floats, 4 + (index - first) * DESCRIPTION_WORDS);
    }
    return command;
  }

  #blocksCommand(site: Site): Int32Array {
    const { blocks } = this.layer.sites, chunk = blocks.chunks.get(site.x, site.y, site.z);
    const cells = chunk?.cells, command = commandAt(BLOCKS, site, cells ? 5 + CHUNK_VOLUME / 2 : 5);
    command[4] = cells ? MIXED : chunk ? chunk.index : NO_BLOCKS;
    if (!cells) return command;
    const indices = new Uint16Array(command.buffer, 20);
    if (blocks.capacityOf(site.x, site.y, site.z) === CHUNK_VOLUME) indices.set(cells);
    else {
      blocks.forEachRow(site, blocks.bounds, (cell, x, y, z, length) => {
        const at = (x & 15) << 8 | (y & 15) << 4 | z & 15;
        for (let i = 0; i < length; i++) indices[at + i] = cells[cell + i];
      });
    }
    return command;
  }

  #valuesCommand({ x, y, z }: Site): Int32Array {
    // The site may have gone, and another have come in its place.
    const values = this.layer.sites.get(x, y, z)?.lights[this.layer.index]?.latest;
    const command = commandAt(VALUES, { x, y, z }, 4 + (values?.length ?? VALUE_HEADER) / 2);
    if (values) new Uint16Array(command.buffer, 16).set(values);
    return command;
  }
}
