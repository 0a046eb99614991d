// Turns lit rectangles into quads. One of a single colour stays whole, and its colours go into the
// lightmap. Any other is cut in halves until colours at its corners are enough.
import { clamp } from "../../_internal/check.ts";
import type { Job } from "../../_internal/job.ts";
import type { Vec3 } from "../../math/mod.ts";
import { isFog } from "../../render/_shading.ts";
import { Srgb } from "../../render/_srgb.ts";
import type { Space } from "../../space/mod.ts";
import { Atlas } from "./atlas.ts";
import type { Decal } from "./decal.ts";
import type { Display } from "./display.ts";
import { Grid } from "./grid.ts";
import type { Lighting } from "./lighting.ts";
import { type Coat, type Flat, isDecal } from "./looks.ts";
import { Media } from "./medium.ts";
import { COLORS, type Quads, type Rectangle } from "./quads.ts";
import type { Pace } from "./steps.ts";
import type { Plan } from "./survey.ts";
import { Textures } from "./textures.ts";

/** The versions of a decal are this much apart in brightness, up to the last. */
const GAIN_STEP = Math.SQRT2, MAX_GAIN = 16;
/** The channels of a mean colour are taken to be at least this, so that each can carry light. */
const DARKEST = 1e-3;
/** No version brightens a channel's mean past this, or most pixels would clip. */
const BRIGHTEST = 0.9;

/** u0, v0, u1 and v1 of the rectangle that a decal is stretched over, in units. */
export type Frame = readonly number[];

/** The points (i0, j0) and (i1, j1) of a grid. */
type Span = readonly [i0: number, j0: number, i1: number, j1: number];

export class Painter {
  readonly textures: Textures;
  /** The lightmaps of opaque and of blended surfaces. */
  readonly lightmaps = [new Atlas("light", [3]), new Atlas("light", [4])];
  readonly #quads: Quads;
  readonly #display: Display;
  readonly #plan: Plan;
  readonly #pace: Pace;
  readonly #grid: Grid;
  readonly #media: Media;
  readonly #srgb = new Srgb();
  /** By the number of a paint of one colour. */
  readonly #finishes: number[] = [];
  readonly #color = new Float64Array(3);
  #texels = new Uint8Array(0);

  constructor(space: Space, quads: Quads, display: Display, plan: Plan, pace: Pace) {
    this.textures = new Textures(quads, display, plan.repeating, pace);
    this.#quads = quads;
    this.#display = display;
    this.#plan = plan;
    this.#pace = pace;
    this.#grid = new Grid(pace);
    this.#media = new Media(space, display, pace);
  }

  /** Adds the quads of a rectangle, whose position counts from the cube `corner`. */
  *paint(rectangle: Rectangle, coat: Coat, frame: Frame, lighting: Lighting, corner: Vec3): Job {
    const grid = this.#grid, { texelDensity, vertexDensity } = this.#plan;
    if (!isDecal(coat) && !this.#display.isBaked) this.#addUnlit(rectangle, coat);
    else if (!isDecal(coat) && this.#display.isLightmap) {
      const { medium } = coat, isHard = medium?.collision === "hard";
      yield* lighting.fill(grid, rectangle, texelDensity, isFog(medium?.color.a ?? 1, isHard));
      yield* medium ? this.#media.shade(grid, corner, medium) : this.#shade(coat);
      yield* grid.thin();
      yield* this.#addChart(coat);
    } else {
      yield* lighting.fill(grid, rectangle, vertexDensity, false);
      yield* isDecal(coat) ? this.#addDecal(coat, frame) : this.#addFlat(coat);
    }
    if (this.#pace.isDue(100)) yield 0;
  }

  /** Turns the light in the grid into the colours of a paint. */
  *#shade({ reflectance, glow, alpha }: Pick<Flat, "reflectance" | "glow" | "alpha">): Job {
    const { data, width, height } = this.#grid, color = this.#color, display = this.#display;
    const emitted = Math.max(glow[0], glow[1], glow[2]);
    for (let j = 0, at = 0; j < height; j++) {
      for (let i = 0; i < width; i++, at += 4) {
        for (let k = 0; k < 3; k++) color[k] = reflectance[k] * data[at + k] + glow[k];
        display.tone(color, emitted);
        for (let k = 0; k < 3; k++) data[at + k] = color[k];
        data[at + 3] = alpha;
      }
      if (this.#pace.isDue(2 * width)) yield 0;
    }
  }

  *#addChart(coat: Flat): Job {
    const { data, width, height, rectangle } = this.#grid, channels = coat.isOpaque ? 3 : 4;
    if (4 * width * height > this.#texels.length) this.#texels = new Uint8Array(8 * width * height);
    const texels = this.#texels, srgb = this.#srgb, atlas = this.lightmaps[channels - 3];
    for (let j = 0, from = 0, to = 0; j < height; j++) {
      for (let i = 0; i < width; i++, from += 4) {
        for (let k = 0; k < 3; k++) texels[to++] = srgb.encode(data[from + k]);
        if (channels === 4) texels[to++] = 255 * data[from + 3] + 0.5;
      }
      if (this.#pace.isDue(width)) yield 0;
    }
    // The rectangle runs between the middles of the outer texels, so it meets its neighbours' light.
    const quad = this.#quads.addQuad(rectangle, this.#finishOf(coat, atlas));
    const tile = atlas.add(width, height, texels);
    this.#quads.setTexels(quad, tile, 0.5, 0.5, width - 0.5, height - 0.5);
  }

  #addUnlit(rectangle: Rectangle, coat: Flat): void {
    const quads = this.#quads, quad = quads.addQuad(rectangle, this.#finishOf(coat));
    const page = quads.page(quad), at = quads.offset(quad) + COLORS, color = this.#color;
    for (let k = 0; k < 3; k++) color[k] = coat.reflectance[k];
    this.#display.tone(color, 0);
    for (let i = 0; i < 16; i++) page[at + i] = i % 4 === 3 ? coat.alpha : color[i % 4];
  }

  *#addFlat(coat: Flat): Job {
    yield* this.#shade(coat);
    for (const span of yield* this.#spans()) {
      this.#setColors(this.#quads.addQuad(this.#part(span), this.#finishOf(coat)), span, [1, 1, 1]);
      if (this.#pace.isDue(20)) yield 0;
    }
  }

  *#addDecal(decal: Decal, frame: Frame): Job {
    const { isBaked, exposure } = this.#display, grid = this.#grid;
    const hasColors = isBaked && !decal.glow;
    const reflectance = decal.mean.map((value) => Math.max(value, DARKEST));
    if (hasColors) yield* this.#shade({ reflectance, glow: [0, 0, 0], alpha: 1 });
    const whole: Span = [0, 0, grid.width - 1, grid.height - 1];
    for (const span of hasColors ? yield* this.#spans() : [whole]) {
      const light = hasColors
        ? this.#gainsFor(reflectance, span)
        : isBaked
        ? this.#roughLight()
        : [exposure, exposure, exposure];
      const texture = yield* this.textures.of(decal, light);
      const part = this.#part(span), quad = this.#quads.addQuad(part, texture.finish);
      const s = (u: number): number => (u - frame[0]) / (frame[2] - frame[0]) * decal.width;
      const t = (v: number): number => (v - frame[1]) / (frame[3] - frame[1]) * decal.height;
      this.#quads.setTexels(quad, texture.tile, s(part.u0), t(part.v0), s(part.u1), t(part.v1));
      if (hasColors) {
        this.#setColors(quad, span, reflectance.map((value, k) => value * texture.light[k]));
      }
      if (this.#pace.isDue(100)) yield 0;
    }
  }

  /** Cuts the grid into parts whose colours are a blend of those at their corners. */
  *#spans(): Job<Span[]> {
    const grid = this.#grid, spans: Span[] = [];
    const waiting: Span[] = [[0, 0, grid.width - 1, grid.height - 1]];
    for (let span; (span = waiting.pop());) {
      const [i0, j0, i1, j1] = span, i = i0 + i1 >> 1, j = j0 + j1 >> 1;
      if ((i === i0 && j === j0) || (yield* grid.isBlend(i0, j0, i1, j1))) spans.push(span);
      else if (i1 - i0 > j1 - j0) waiting.push([i0, j0, i, j1], [i, j0, i1, j1]);
      else waiting.push([i0, j0, i1, j], [i0, j, i1, j1]);
      if (this.#pace.isDue(10)) yield 0;
    }
    return spans;
  }

  #part([i0, j0, i1, j1]: Span): Rectangle {
    const grid = this.#grid, { face, plane } = grid.rectangle;
    return { face, plane, u0: grid.uOf(i0), v0: grid.vOf(j0), u1: grid.uOf(i1), v1: grid.vOf(j1) };
  }

  /** Where a corner of a span starts in the grid. */
  #cornerOf(span: Span, corner: number): number {
    return 4 * (span[corner & 2 ? 3 : 1] * this.#grid.width + span[corner & 1 ? 2 : 0]);
  }

  /** Gives a quad the colours at the corners of a span, as shares of `whole`. */
  #setColors(quad: number, span: Span, whole: ArrayLike<number>): void {
    const page = this.#quads.page(quad), { data } = this.#grid;
    for (let corner = 0, to = this.#quads.offset(quad) + COLORS; corner < 4; corner++) {
      const from = this.#cornerOf(span, corner);
      for (let k = 0; k < 3; k++) page[to++] = Math.min(1, data[from + k] / whole[k]);
      page[to++] = data[from + 3];
    }
  }

  /** The least gains at which vertex colours need only darken a decal of this mean colour. */
  #gainsFor(reflectance: readonly number[], span: Span): number[] {
    const { data } = this.#grid;
    const most = reflectance.map((value) => clamp(BRIGHTEST / value, 1, MAX_GAIN));
    let gain = 1;
    for (let i = 0; i < 12; i++) {
      const k = i % 3, needed = data[this.#cornerOf(span, i % 4) + k] / reflectance[k];
      while (gain < Math.min(most[k], 0.98 * needed)) gain *= GAIN_STEP;
    }
    return most.map((limit) => Math.min(limit, gain));
  }

  /** The exposed light in the middle of the grid, to the nearest step, so that few versions serve. */
  #roughLight(): number[] {
    const { data, width, height } = this.#grid, at = 4 * ((height >> 1) * width + (width >> 1));
    return [0, 1, 2].map((k) => {
      const light = clamp(data[at + k] * this.#display.exposure, 1 / 64, MAX_GAIN);
      return GAIN_STEP ** Math.round(2 * Math.log2(light));
    });
  }

  #finishOf(coat: Flat, atlas?: Atlas): number {
    if (this.#finishes[coat.number] === undefined) {
      const { isBaked, exposure } = this.#display, isLamp = coat.glow.some((value) => value > 0);
      const emission = isLamp && !isBaked ? coat.glow.map((value) => value * exposure) : undefined;
      const alphaMode = coat.isOpaque ? "OPAQUE" : "BLEND";
      const finish = { alphaMode, atlas, hasColors: !atlas, isLamp, emission } as const;
      this.#finishes[coat.number] = this.#quads.numberOf(finish);
    }
    return this.#finishes[coat.number];
  }
}
