import type { GridAab, Rgb } from "../../math/mod.ts";
import { clamp } from "../../_internal/check.ts";
import type { Sun } from "../space_physics.ts";
import { Queue } from "./queue.ts";
import { ChunkLight, type Site, type Sites } from "./sites.ts";
import { countValues, type Values } from "./values.ts";

/** Layer 0 is all the light. Layer 1, if there is one, is the same under a black sky with no sun. */
export const ALL = 0, LAMPS = 1;

/** No ray is followed further than this, whatever the physics say. */
const LONGEST_RAY = 127;
/** A far lamp counts while its emission, over the square of its distance, is more than this. */
const FAINTEST_FAR_LAMP = 1 / 512;

/** In lit cubes: those of a scene that needs no caution, and of a chunk that is not lit yet. */
const LARGE_SCENE = 8000, LIKELY_LIT_CUBES = 300;
const GREATEST_CAUTION = 12;

export interface Settings {
  readonly distance: number;
  readonly farField: boolean;
  /** One colour for all directions, or one for each octant. */
  readonly skies: readonly Rgb[];
  readonly sun: Sun | undefined;
}

/** An edit whose viewers a kernel must find: those near a cube, or the far ones of any box. */
export interface Question {
  readonly box: GridAab;
  readonly isFar: boolean;
  /** The most light that its first cube gives, or gave before. */
  readonly brightness: number;
}

/** Something that keeps a copy of a layer. */
export interface Follower {
  readonly id: number;
  blocksChanged(site: Site): void;
  valuesChanged(site: Site): void;
  siteRemoved(site: Site): void;
}

/** One solution of the light of a space, and the work that it waits for. */
export class Layer {
  readonly index: number;
  readonly sites: Sites;
  readonly queue = new Queue();
  readonly questions: Question[] = [];
  readonly followers = new Set<Follower>();
  /** Chunks that have been visited, and whose latest light is not shown yet. */
  readonly unshown = new Set<ChunkLight>();
  /** The sites in which something emits; kept for the lamps' layer alone. */
  readonly lamps = new Set<Site>();
  settings: Settings;
  /** Until anything is computed or loaded, an edit has no light to spoil. */
  isBlank = true;
  #litCubes = 0;

  constructor(index: number, sites: Sites, settings: Settings) {
    this.index = index;
    this.sites = sites;
    this.settings = settings;
  }

  /** The most cubes that a ray, or a look at a neighbour, goes along one axis. */
  get reach(): number {
    return Math.max(1, Math.min(this.settings.distance, LONGEST_RAY));
  }

  /** Whether blocks matter at any distance. */
  get needsWholeSpace(): boolean {
    return this.settings.farField || this.settings.sun !== undefined;
  }

  /**
   * By how much to overstate errors. In a small scene a few cubes are a large share of what is
   * seen, and more care costs little.
   */
  get caution(): number {
    const cubes = this.#litCubes + LIKELY_LIT_CUBES * this.queue.stale;
    return clamp((LARGE_SCENE / cubes) ** 2, 1, GREATEST_CAUTION);
  }

  lightAt(site: Site): ChunkLight {
    return site.lights[this.index] ??= new ChunkLight(site);
  }

  sitesInReach(site: Site): Site[] {
    return this.sites.around(site, this.reach + 15 >> 4);
  }

  markStale(site: Site): void {
    if (site.lights[this.index] || !this.sites.isHollow(site)) {
      this.queue.setStale(this.lightAt(site), true);
    }
  }

  /** Whether this layer can have any light around a chunk, or anywhere if none is given. */
  mayHaveLight(site: Site | undefined): boolean {
    if (this.index === ALL || site?.lights[LAMPS]?.latest) return true;
    if (!site) return !this.isBlank;
    const glows = (other: Site): boolean => other.glow > 0 || !!other.lights[LAMPS]?.latest;
    return this.sitesInReach(site).some(glows) ||
      this.settings.farField && this.#seesFarLamps(site);
  }

  /** Takes new values, which the follower with the id `author` has already. */
  setValues(light: ChunkLight, values: Values | undefined, author = 0): void {
    if (!values && !light.latest) return;
    this.#litCubes += countValues(values) - countValues(light.latest);
    light.latest = values;
    for (const follower of this.followers) {
      if (follower.id !== author) follower.valuesChanged(light.site);
    }
  }

  #seesFarLamps({ x, y, z }: Site): boolean {
    let sum = 0;
    for (const lamp of this.lamps) {
      const chunks = Math.max(1, Math.hypot(lamp.x - x, lamp.y - y, lamp.z - z) - 1);
      if ((sum += lamp.glow / (16 * chunks) ** 2) > FAINTEST_FAR_LAMP) return true;
    }
    return false;
  }
}
