import { type GridAab, Rgb, type Vec3 } from "../../math/mod.ts";
import { CUBES_PER_PIECE, type Job, runNow } from "../../_internal/job.ts";
import { CHUNK_VOLUME, chunksOver, partIn } from "../_store/mod.ts";
import type { PackedLight } from "../packed_light.ts";
import type { SpacePhysics } from "../space_physics.ts";
import { asTexels, checkStatuses, texelAt, TexelBox } from "./bytes.ts";
import { Changes } from "./changes.ts";
import { Edits, MOST_CUBES, noteBlocks, noteGlow, spoilAll } from "./edits.ts";
import { guessLight } from "./guess.ts";
import { ALL, LAMPS, Layer, type Settings } from "./layer.ts";
import { type Blocks, type Evaluated, looksAlike } from "./looks.ts";
import { ALL_UNSURE, type ChunkLight, type Site, Sites } from "./sites.ts";
import { outsideTexel, skyTexel, UNLIT_TEXEL, unpackTexel } from "./texels.ts";
import { forEachChange } from "./values.ts";

/** Where `light` events go. */
export interface Outbox {
  readonly active: boolean;
  post(change: { readonly type: "light"; readonly region: GridAab }): void;
  flush(errors?: unknown[]): void;
}

const SITES_PER_PIECE = 64;

/** The settings of each layer; none if light is off. */
function settingsOf({ light, sky, sun }: SpacePhysics): Settings[] {
  if (light.type === "none") return [];
  const rays = { distance: light.maximumDistance, farField: light.farField === true };
  const all = { ...rays, skies: sky.type === "uniform" ? [sky.color] : sky.colors, sun };
  return light.separateLamps ? [all, { ...rays, skies: [Rgb.ZERO], sun: undefined }] : [all];
}

function isSame(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

/** The light of a space, and the record of what must be computed again. It computes none itself. */
export class LightField {
  /** None while light is off. Forgetting all light makes new ones. */
  layers: Layer[] = [];
  /** Light near this point is computed first. */
  focus: Vec3 | undefined = undefined;
  /** Called when there is new work. */
  readonly wakers = new Set<() => void>();
  readonly #blocks: Blocks;
  readonly #outbox: Outbox;
  readonly #changes = new Changes();
  #physics: SpacePhysics;
  /** Absent while light is off. */
  #sites: Sites | undefined = undefined;
  #edits = new Edits();

  constructor(blocks: Blocks, physics: SpacePhysics, outbox: Outbox) {
    this.#blocks = blocks;
    this.#physics = physics;
    this.#outbox = outbox;
    this.#startAfresh();
  }

  /** About how many cubes wait for light; 0 exactly when it is settled. */
  get queueCount(): number {
    let chunks = this.#edits.sites.size;
    for (const { queue, questions } of this.layers) chunks += queue.size + questions.length;
    return Math.min(chunks * CHUNK_VOLUME, this.#blocks.bounds.volume());
  }

  get(cube: Vec3): PackedLight {
    const isInside = this.#blocks.holds(cube, "get the light of cube");
    if (!this.#sites) return unpackTexel(UNLIT_TEXEL);
    if (!isInside) return unpackTexel(outsideTexel(this.#physics.sky, this.#blocks.bounds, cube));
    return unpackTexel(texelAt(this.#sites, cube[0], cube[1], cube[2]));
  }

  /**
   * Copies the light of a region into `target`, four bytes a cube. With `marksQueued`, cubes that
   * are queued count as uninitialized, as they do in files.
   */
  read(
    region: GridAab,
    target: Uint8Array,
    { source = "all", marksQueued = false }: { source?: "all" | "lamps"; marksQueued?: boolean } =
      {},
  ): Uint8Array {
    if (source === "lamps" && !this.layers[LAMPS]) {
      throw new RangeError(`Cannot read the light of lamps in ${region}: separateLamps is not on`);
    }
    const texels = asTexels(target), isQueued = (site: Site): boolean => this.#isQueued(site);
    if (!this.#sites) texels.fill(UNLIT_TEXEL);
    else {
      const box = new TexelBox(this.#sites, region, texels);
      box.read(source === "lamps" ? LAMPS : ALL, marksQueued ? isQueued : undefined);
    }
    if (texels.buffer !== target.buffer) target.set(new Uint8Array(texels.buffer));
    return target;
  }

  /** Follows the edits, so that `read` can tell what is queued. */
  *prepareToSave(): Job {
    while (this.followEdits()) yield 0;
  }

  /** Disjoint boxes, each within a chunk, outside which cubes are plainly `noRays` or `opaque`. */
  *storedRegions(): Generator<GridAab> {
    for (const site of this.#sites?.all() ?? []) yield partIn(site, this.#blocks.bounds);
  }

  /** Forgets all light and queues nothing, for saved light to be written. */
  clear(): void {
    const sites = this.#startAfresh();
    for (const { x, y, z } of sites ? this.#blocks.chunks.all() : []) {
      const site = sites!.ensure(x, y, z);
      site.hadBlocks = true;
      if (this.layers[LAMPS]) noteGlow(site, this.layers[LAMPS]);
    }
    for (const layer of this.layers) layer.isBlank = false;
  }

  /** Takes light as `read` gives it, and queues what is uninitialized. What is queued stays so. */
  write(region: GridAab, bytes: Uint8Array, lampBytes?: Uint8Array): void {
    runNow(this.writeInPieces(region, bytes, lampBytes));
  }

  *writeInPieces(region: GridAab, bytes: Uint8Array, lampBytes?: Uint8Array): Job {
    const sites = this.#sites, [all, lamps] = this.layers, texels = asTexels(bytes);
    if (!sites) return;
    for (let at = 0; at < texels.length; at += CUBES_PER_PIECE) {
      checkStatuses(region, texels, at, at + CUBES_PER_PIECE);
      yield 0;
    }
    const box = new TexelBox(sites, region, texels), chunks = chunksOver(region);
    const lampBox = lampBytes && new TexelBox(sites, region, asTexels(lampBytes));
    let done = 0;
    for (const [x, y, z] of chunks.cubes()) {
      yield done++ / chunks.volume();
      if (!sites.get(x, y, z) && box.isOpenAir({ x, y, z })) continue;
      const site = sites.ensure(x, y, z), isUnfinished = box.write(site, all);
      if (lamps) lampBox?.write(site, lamps);
      if (site.unsure) this.#setUnsure(site, region, false);
      this.#noteChange(site, partIn(site, region));
      if (isUnfinished) all.queue.setStale(all.lightAt(site), true);
      if (isUnfinished && all.settings.sun) all.queue.moveShadows(all.lightAt(site));
      if (lamps && (isUnfinished || !lampBox)) lamps.markStale(site);
    }
    this.#wake();
  }

  /** Queues the layers whose settings differ. Light that is switched on starts as a guess. */
  setPhysics(physics: SpacePhysics): void {
    const settings = settingsOf(physics), wasOn = this.layers.length > 0;
    this.#physics = physics;
    if (wasOn !== settings.length > 0) {
      if (wasOn) this.#startAfresh();
      else this.#guess();
      this.#changes.take();
      return this.#outbox.post({ type: "light", region: this.#blocks.bounds });
    }
    this.layers = settings.map((next, index) => {
      const layer = this.layers[index] ?? this.#addLamps(next), former = layer.settings;
      if (isSame(former, next)) return layer;
      layer.settings = next;
      spoilAll(layer, !isSame(former.sun?.direction, next.sun?.direction));
      return layer;
    });
    this.#wake();
  }

  /** Forgets all light, after every cube has been replaced, and queues what needs computing. */
  *reset(): Job {
    for (const site of this.#outbox.active ? this.#sites?.all() ?? [] : []) this.#noteChange(site);
    const sites = this.#startAfresh();
    if (!sites) return;
    for (const [count, { x, y, z }] of this.#blocks.chunks.all().entries()) {
      const site = sites.ensure(x, y, z);
      noteBlocks(site, sites, this.layers);
      for (const layer of this.layers) layer.markStale(site);
      if (site.lights[ALL]) site.unsure = ALL_UNSURE;
      this.#noteChange(site);
      if (count % SITES_PER_PIECE === 0) yield 1;
    }
  }

  /** Replaces all light with a guess, and queues it. */
  estimate(): void {
    this.#guess();
    this.announce();
  }

  cubeChanged(x: number, y: number, z: number): void {
    const sites = this.#sites;
    if (sites === undefined) return;
    const site = sites.get(x >> 4, y >> 4, z >> 4) ?? sites.ensure(x >> 4, y >> 4, z >> 4);
    if (site.edit.isEmpty) this.#startEdit(site);
    site.edit.add(x, y, z);
    if (site.unsure !== ALL_UNSURE) {
      (site.unsure ??= new Uint16Array(256))[(x & 15) << 4 | y & 15] |= 1 << (z & 15);
    }
    if (this.#edits.cubes.length < MOST_CUBES) this.#edits.cubes.push([x, y, z]);
    else site.isBulkEdit = true;
    if (this.#outbox.active) this.#changes.in(site.x, site.y, site.z).add(x, y, z);
  }

  regionChanged(region: GridAab): void {
    const sites = this.#sites, chunks = chunksOver(region);
    if (!sites) return;
    if (this.#edits.cubes.length + region.volume() <= MOST_CUBES) {
      for (const [x, y, z] of region.cubes()) this.cubeChanged(x, y, z);
      return;
    }
    for (const { x, y, z } of this.#blocks.chunks.within(chunks)) sites.ensure(x, y, z);
    for (const site of sites.within(chunks)) {
      if (site.hadBlocks || sites.hasBlocks(site)) this.#editPart(site, region);
      else if (!site.edit.isEmpty) this.#forgetEdit(site);
    }
  }

  /** `former` has the index and the former evaluation of each block that was evaluated again. */
  blocksRedefined(former: ReadonlyMap<number, Evaluated>): void {
    const sites = this.#sites, { palette: { evaluations }, chunks, bounds } = this.#blocks;
    const changed = [...sites ? former : []]
      .filter(([index, { block }]) => !looksAlike(block, evaluations[index].block))
      .map(([index]) => index);
    if (changed.length === 0) return;
    const isChanged = new Set(changed);
    for (const { x, y, z, cells, index } of chunks.all()) {
      const holdsAny = !cells
        ? isChanged.has(index)
        : changed.length < 16
        ? changed.some((index) => cells.includes(index))
        : cells.some((index) => isChanged.has(index));
      if (holdsAny) this.#editPart(sites!.ensure(x, y, z), bounds);
    }
  }

  /** Does a piece of the work of following edits. Returns false if there was none. */
  followEdits(): boolean {
    return this.#sites !== undefined && this.#edits.follow(this.#sites, this.layers);
  }

  /** Posts `light` events for what users can see has changed. */
  postChanges(): void {
    for (const region of this.#changes.take()) this.#outbox.post({ type: "light", region });
  }

  /** Shows the light that has been computed, and tells listeners. Throws `errors` with theirs. */
  announce(errors?: unknown[]): void {
    for (const layer of this.layers) {
      for (const light of layer.unshown) this.#show(light, layer);
    }
    this.postChanges();
    this.#outbox.flush(errors);
  }

  #show(light: ChunkLight, layer: Layer): void {
    const { site } = light;
    if (!layer.queue.has(light)) light.fit = light.latest;
    if (light.fit === light.latest) layer.unshown.delete(light);
    if (this.#outbox.active && light.shown !== light.fit) {
      const span = this.#changes.in(site.x, site.y, site.z);
      forEachChange(light.shown, light.fit, (cell) => span.add(cell >> 8, cell >> 4, cell));
    }
    light.shown = light.fit;
    const hasEdits = !site.edit.isEmpty || light.isStale || layer.queue.urgent.has(light);
    if (layer.index === ALL && site.unsure && !hasEdits && light.visit !== "trace") {
      this.#trust(site);
    }
    if (
      light.latest || light.shown || layer.queue.has(light) || site.lights[layer.index] !== light
    ) return;
    if (layer.index === LAMPS || !site.unsure) site.lights[layer.index] = undefined;
    this.#removeIfBare(site);
  }

  /** Notes that no cube of a chunk is unsure any more. */
  #trust(site: Site): void {
    const unsure = site.unsure!;
    site.unsure = undefined;
    if (!this.#outbox.active) return;
    const span = this.#changes.in(site.x, site.y, site.z);
    this.#blocks.forEachRow(site, this.#blocks.bounds, (_cell, x, y, z, length) => {
      const bits = unsure[(x & 15) << 4 | y & 15] & (1 << length) - 1 << (z & 15);
      if (bits === 0) return;
      span.add(x, y, 31 - Math.clz32(bits));
      span.zs |= bits;
    });
  }

  #removeIfBare(site: Site): void {
    const isBare = !site.hadBlocks && site.edit.isEmpty && !site.lights[ALL] &&
      !(this.layers[LAMPS] && site.lights[LAMPS]);
    if (!isBare) return;
    this.#sites!.delete(site);
    for (const { followers } of this.layers) for (const each of followers) each.siteRemoved(site);
  }

  #startEdit(site: Site): void {
    this.#edits.sites.add(site);
    this.#wake();
  }

  #editPart(site: Site, region: GridAab): void {
    const part = partIn(site, region);
    if (site.edit.isEmpty) this.#startEdit(site);
    site.edit.addBox(part);
    site.isBulkEdit = true;
    if (part.volume() === CHUNK_VOLUME) site.unsure = ALL_UNSURE;
    else if (site.unsure !== ALL_UNSURE) this.#setUnsure(site, part, true);
    this.#noteChange(site, part);
  }

  /** For a chunk whose blocks came and went before light had heard of them. */
  #forgetEdit(site: Site): void {
    this.#noteChange(site, site.edit.take(site));
    this.#edits.sites.delete(site);
    site.unsure = undefined;
    site.isBulkEdit = false;
    this.#removeIfBare(site);
  }

  #setUnsure(site: Site, region: GridAab, isUnsure: boolean): void {
    const unsure = site.unsure = site.unsure === ALL_UNSURE
      ? ALL_UNSURE.slice()
      : site.unsure ?? new Uint16Array(256);
    this.#blocks.forEachRow(site, region, (_cell, x, y, z, length) => {
      const row = (x & 15) << 4 | y & 15, bits = (1 << length) - 1 << (z & 15);
      unsure[row] = isUnsure ? unsure[row] | bits : unsure[row] & ~bits;
    });
  }

  #noteChange(site: Site, box?: GridAab): void {
    if (!this.#outbox.active) return;
    this.#changes.in(site.x, site.y, site.z).addBox(box ?? partIn(site, this.#blocks.bounds));
  }

  #isQueued(site: Site): boolean {
    return !this.#sites!.isHollow(site) && this.layers.some((layer) => {
      const light = site.lights[layer.index];
      return light && (layer.queue.has(light) || light.latest !== light.shown) ||
        this.#edits.mayAffect(site, layer);
    });
  }

  #wake(): void {
    for (const wake of this.wakers) wake();
  }

  #startAfresh(): Sites | undefined {
    const settings = settingsOf(this.#physics);
    const sites = this.#sites = settings.length > 0 ? new Sites(this.#blocks) : undefined;
    this.layers = settings.map((each, index) => new Layer(index, sites!, each));
    this.#edits = new Edits();
    this.#wake();
    return sites;
  }

  #addLamps(settings: Settings): Layer {
    const layer = new Layer(LAMPS, this.#sites!, settings);
    for (const site of layer.sites.all()) {
      site.lights[LAMPS] = undefined;
      noteGlow(site, layer);
    }
    spoilAll(layer, false);
    return layer;
  }

  #guess(): void {
    runNow(this.reset());
    if (!this.#sites) return;
    const [layer] = this.layers;
    for (const [site, values] of guessLight(this.#sites, skyTexel(this.#physics.sky, 1, true))) {
      const light = site.lights[ALL];
      site.unsure = undefined;
      if (light) layer.setValues(light, light.fit = light.shown = values);
      if (values) layer.isBlank = false;
      this.#noteChange(site);
    }
  }
}
