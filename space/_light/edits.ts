// An edit is only noted when it is made, so that making it stays cheap. It is followed, to all the
// light that it can affect, before any more light is computed.
import { GridAab, type Vec3 } from "../../math/mod.ts";
import { CHUNK } from "../_store/mod.ts";
import { LAMPS, type Layer } from "./layer.ts";
import { SIDES, type Site, type Sites } from "./sites.ts";
import { unpackTexel } from "./texels.ts";
import { findValue, texelOf } from "./values.ts";
import { channelsOf } from "./looks.ts";

/** Up to this many cubes are followed ray by ray; more make all that is in reach stale. */
export const MOST_CUBES = 48;
const SITES_PER_PIECE = 8;
/** With more boxes than this to ask about, or a wider one, the far field is traced everywhere. */
const MOST_QUESTIONS = 96, WIDEST_BOX = 128;
/** How many boxes of one batch are followed to any distance one by one, and not as one. */
const MOST_BOXES = 8;

/** Whether any cube of a chunk is within `reach` of a box. */
function isInReach({ x, y, z }: Site, { lower, upper }: GridAab, reach: number): boolean {
  const gap = (axis: number, position: number): number =>
    Math.max(0, lower[axis] - CHUNK * position - CHUNK, CHUNK * position - upper[axis]);
  return gap(0, x) ** 2 + gap(1, y) ** 2 + gap(2, z) ** 2 <= reach ** 2;
}

/** Makes a test of whether a box can hide the sun from a chunk, or is beside it. */
function shadowOf({ lower, upper }: GridAab, direction: Vec3): (site: Site) => boolean {
  const first = lower.map((value) => value - CHUNK - 1), last = upper.map((value) => value + 1);
  return ({ x, y, z }) => {
    let from = 0, to = Infinity;
    for (let axis = 0; axis < 3 && from <= to; axis++) {
      const corner = CHUNK * (axis === 0 ? x : axis === 1 ? y : z),
        speed = direction[axis] || 1e-300;
      const a = (first[axis] - corner) / speed, b = (last[axis] - corner) / speed;
      from = Math.max(from, Math.min(a, b)), to = Math.min(to, Math.max(a, b));
    }
    return from <= to;
  };
}

/** The sum of the brightest channels that a chunk's cubes emit. */
function glowOf(site: Site, { blocks }: Sites): number {
  const chunk = blocks.chunks.get(site.x, site.y, site.z);
  if (!chunk) return 0;
  let sum = 0, last = -1, glow = 0;
  blocks.forEachRow(site, blocks.bounds, (cell, _x, _y, _z, length) => {
    for (let i = cell; i < cell + length; i++) {
      const index = chunk.cells ? chunk.cells[i] : chunk.index;
      if (index !== last) {
        const { r, g, b } = blocks.palette.evaluations[last = index].block.lightEmission;
        glow = Math.max(r, g, b);
      }
      sum += glow;
    }
  });
  return sum;
}

/** Makes all of a layer stale. */
export function spoilAll(layer: Layer, shadowsMoved: boolean): void {
  for (const site of layer.sites.all()) {
    layer.markStale(site);
    const light = site.lights[layer.index];
    if (light && shadowsMoved) layer.queue.moveShadows(light);
  }
}

/** Makes a chunk's own cubes stale, and those beside them. */
export function noteBlocks(site: Site, sites: Sites, layers: readonly Layer[]): void {
  site.hadBlocks = sites.hasBlocks(site);
  const beside = site.hadBlocks ? sites.ensureBeside(site) : [];
  for (const layer of layers) {
    for (const follower of layer.followers) follower.blocksChanged(site);
    for (const other of beside) if (!other.lights[layer.index]) layer.markStale(other);
  }
  if (layers[LAMPS]) noteGlow(site, layers[LAMPS]);
}

export function noteGlow(site: Site, layer: Layer): void {
  site.glow = glowOf(site, layer.sites);
  if (site.glow > 0) layer.lamps.add(site);
  else layer.lamps.delete(site);
}

export class Edits {
  readonly sites = new Set<Site>();
  readonly cubes: Vec3[] = [];
  /** Around the edits that have been followed near by, but not yet to any distance. */
  readonly #boxes: GridAab[] = [];

  /** Whether an edit that has not been followed can affect a chunk. */
  mayAffect(site: Site, layer: Layer): boolean {
    if (this.sites.size + layer.questions.length === 0) return false;
    if (layer.needsWholeSpace) return true;
    return layer.sitesInReach(site).some((other) => !other.edit.isEmpty) ||
      layer.questions.some(({ box }) => isInReach(site, box, layer.reach));
  }

  /** Does a piece of the work. Returns false if there was none. */
  follow(sites: Sites, layers: readonly Layer[]): boolean {
    if (this.sites.size + this.#boxes.length === 0) return false;
    for (const cube of this.cubes.splice(0)) {
      const site = sites.get(cube[0] >> 4, cube[1] >> 4, cube[2] >> 4);
      if (!site || site.edit.isEmpty) continue;
      site.isBulkEdit ||= layers.some(({ questions, isBlank }) =>
        isBlank || questions.length > MOST_CUBES
      );
      if (!site.isBulkEdit) { for (const layer of layers) this.#followCube(cube, layer); }
    }
    let count = 0;
    for (const site of this.sites) {
      this.sites.delete(site);
      const box = site.edit.take(site);
      noteBlocks(site, sites, layers);
      for (const layer of layers) if (site.isBulkEdit) spoilAround(site, box, layer);
      this.#addBox(box);
      site.isBulkEdit = false;
      if (++count === SITES_PER_PIECE) break;
    }
    for (const box of this.sites.size === 0 ? this.#boxes.splice(0) : []) {
      for (const layer of layers) if (!layer.isBlank) spoilAfar(box, layer);
    }
    return true;
  }

  #followCube(cube: Vec3, layer: Layer): void {
    const { sites, queue } = layer;
    for (let side = -3; side <= 3; side++) {
      const [x, y, z] = cube.map((at, axis) =>
        Math.abs(side) === axis + 1 ? at + Math.sign(side) : at
      );
      if (!sites.blocks.contains(x, y, z)) continue;
      const light = layer.lightAt(sites.ensure(x >> 4, y >> 4, z >> 4));
      queue.spoil(light, (x & 12) << 2 | y & 12 | (z & 12) >> 2, Infinity);
    }
    const box = GridAab.singleCube(cube);
    layer.questions.push({ box, isFar: false, brightness: brightnessOf(cube, layer) });
  }

  /** Joins a box with the one that it adds least to, if that is little or there are many. */
  #addBox(box: GridAab): void {
    const boxes = this.#boxes;
    const waste = boxes.map((other) => other.union(box).volume() - other.volume() - box.volume());
    const best = waste.indexOf(Math.min(...waste));
    if (boxes.length < MOST_BOXES && !(waste[best] <= box.volume())) boxes.push(box);
    else boxes[best] = boxes[best].union(box);
  }
}

function spoilAround(site: Site, box: GridAab, layer: Layer): void {
  layer.queue.setStale(layer.lightAt(site), true);
  for (const other of layer.isBlank ? [] : layer.sitesInReach(site)) {
    const isStale = other.lights[layer.index]?.isStale;
    if (!isStale && isInReach(other, box, layer.reach)) layer.markStale(other);
  }
}

/** The most light that an edited cube gives now, or may have given before. */
function brightnessOf([x, y, z]: Vec3, { sites, index, settings }: Layer): number {
  const { r, g, b } = sites.blocks.evaluationAt(x, y, z).block.lightEmission;
  const sun = settings.sun ? channelsOf(settings.sun.color) : [];
  const beside = SIDES.map(([dx, dy, dz]) => {
    const values = sites.get(x + dx >> 4, y + dy >> 4, z + dz >> 4)?.lights[index]?.latest;
    const at = values ? findValue(values, x + dx, y + dy, z + dz) : -1;
    // A lamp takes up about a third of the view of the cubes beside it.
    return at < 0 ? 0 : 3 * 2 ** (Math.max(...unpackTexel(texelOf(values!, at)).packed) / 16 - 8);
  });
  return Math.min(1e24, Math.max(r, g, b, ...sun, ...beside));
}

function spoilAfar(box: GridAab, layer: Layer): void {
  const { sites, questions, settings: { sun, farField } } = layer;
  if (farField) {
    const isSmall = box.size().every((size) => size <= WIDEST_BOX);
    if (isSmall && questions.length < MOST_QUESTIONS) {
      questions.push({ box, isFar: true, brightness: brightnessOf(box.lower, layer) });
    } else spoilAll(layer, false);
  }
  for (const other of sun ? sites.all().filter(shadowOf(box, sun.direction)) : []) {
    const light = other.lights[layer.index];
    if (light) layer.queue.moveShadows(light);
  }
}
