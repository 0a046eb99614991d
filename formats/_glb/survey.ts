// Counts what a scene would cost, with no light and keeping nothing, and decides how to afford it.
import { grouped } from "../../_internal/describe.ts";
import type { Job } from "../../_internal/job.ts";
import type { GridAab, Vec3 } from "../../math/mod.ts";
import type { BoxScanner } from "../../render/_mesh/mod.ts";
import { QUAD_LENGTH } from "../../render/_surfaces/mod.ts";
import type { EvaluatedBlock, Space } from "../../space/mod.ts";
import type { Decal } from "./decal.ts";
import type { Display } from "./display.ts";
import { isDecal, type Looks } from "./looks.ts";
import { ACTION } from "./settings.ts";
import { each, Pace } from "./steps.ts";

/** About 300 MB of file. */
const MAX_QUADS = 2 ** 22;
/** The cube faces whose light fills four pages. */
const MAX_FACES = 2 ** 26;
/** A node is a draw call. It counts as this many quads, so a block of fewer is never shared. */
const QUADS_PER_NODE = 32;
/** With light baked, copies have their own light, so this many quads of them are worth keeping. */
const COPIES_OF_ONE_KIND = 2 ** 14, COPIES_IN_ALL = 2 ** 17;
/** A picture on at least this many whole faces gets a texture that repeats, so that they merge. */
const LEAST_REPEATS = 8, MAX_REPEATING = 128;
/** How many samples of the sun's shadows a scene gets: in all, and along a cube's edge at most. */
const IN_TEXELS = { budget: 2 ** 20, finest: 16 }, AT_VERTICES = { budget: 2 ** 18, finest: 4 };
const INTRICATE_QUADS = 2 ** 17;

/** How a scene is to be written. */
export interface Plan {
  /** The decals that get a texture of their own. */
  readonly repeating: ReadonlySet<Decal>;
  /** The blocks whose cubes share one geometry, and how many cubes each has. */
  readonly shared: ReadonlyMap<EvaluatedBlock, number>;
  /** Samples of shadows along a cube's edge, in a lightmap and at vertices. */
  readonly texelDensity: number;
  readonly vertexDensity: number;
  /** Whether small rectangles, as of foliage, are so many that each gets the sun at its corners only. */
  readonly isIntricate: boolean;
  /** Whether some shadows get only one sample to a cube. */
  readonly hasCoarseShadows: boolean;
}

/** The finest power of two that gives `faces` no more than about `budget` samples. */
function densityFor(faces: number, { budget, finest }: typeof IN_TEXELS): number {
  let density = finest;
  while (density > 1 && faces * density ** 2 > budget) density /= 2;
  return density;
}

export class Survey {
  readonly #space: Space;
  readonly #looks: Looks;
  readonly #display: Display;
  readonly #pace = new Pace();
  /** The merged rectangles of one colour, and the faces that they cover. */
  #flatQuads = 0;
  #flatFaces = 0;
  readonly #decals = new Map<Decal, { quads: number; faces: number }>();
  readonly #cubes = new Map<EvaluatedBlock, number>();
  /** The area that looks towards the sun, in cube faces: of one colour, and of decals. */
  readonly #sunlit = [0, 0];
  #sunlitQuads = 0;

  constructor(space: Space, looks: Looks, display: Display) {
    this.#space = space;
    this.#looks = looks;
    this.#display = display;
  }

  /** Throws a `RangeError`, as soon as that is certain, if the scene is too large. */
  *plan(scanner: BoxScanner, boxes: readonly GridAab[]): Job<Plan> {
    let parts = 0;
    for (const [box, step] of each(boxes)) {
      const scan = yield* step(scanner.scan(box));
      yield* step(this.#countQuads(scan.quads));
      for (let at = 0; at < scan.parts.length; at += 5, parts++) {
        const block = scan.blockOf(at);
        this.#cubes.set(block, (this.#cubes.get(block) ?? 0) + 1);
      }
      this.#check(this.#flatQuads + parts);
    }
    const { isBaked, isLightmap } = this.#display;
    // Light at vertices can keep every face apart.
    let quads = isBaked && !isLightmap ? this.#flatFaces : this.#flatQuads;
    const repeating = new Set(
      [...this.#decals].filter(([, { faces }]) => faces >= LEAST_REPEATS)
        .sort((a, b) => b[1].faces - a[1].faces).slice(0, MAX_REPEATING).map(([decal]) => decal),
    );
    for (const [decal, count] of this.#decals) {
      quads += repeating.has(decal) && !isBaked ? count.quads : count.faces;
    }
    const shared = new Map<EvaluatedBlock, number>();
    this.#check(quads + (yield* this.#chooseShared(shared)));
    const [flat, decals] = this.#sunlit;
    // Two samples a cube are the least that place a shadow's edge, so they may pass the budget.
    const least = 4 * flat <= MAX_FACES / 4 ? 2 : 1;
    const texelDensity = Math.max(densityFor(flat, IN_TEXELS), least);
    const vertexDensity = isLightmap ? densityFor(decals, AT_VERTICES) : 1;
    const isIntricate = this.#sunlitQuads > INTRICATE_QUADS;
    const hasCoarseShadows = isLightmap &&
      (isIntricate || Math.min(texelDensity, vertexDensity) === 1);
    return { repeating, shared, texelDensity, vertexDensity, isIntricate, hasCoarseShadows };
  }

  *#countQuads(quads: Int32Array): Job {
    for (let at = 0; at < quads.length; at += QUAD_LENGTH) {
      const faces = (quads[at + 4] - quads[at + 2]) * (quads[at + 5] - quads[at + 3]);
      const coat = this.#looks.coat(quads[at + 6]);
      if (isDecal(coat)) {
        if (!this.#decals.has(coat)) this.#decals.set(coat, { quads: 0, faces: 0 });
        this.#decals.get(coat)!.quads++;
        this.#decals.get(coat)!.faces += faces;
      } else {
        this.#flatQuads++;
        this.#flatFaces += faces;
      }
      if (this.#facesSun(quads[at])) {
        this.#sunlit[isDecal(coat) ? 1 : 0] += faces;
        this.#sunlitQuads++;
      }
      if (this.#pace.isDue(2)) yield 0;
    }
  }

  /** Shares the blocks whose copies would cost most, and returns the quads that all pieces cost. */
  *#chooseShared(shared: Map<EvaluatedBlock, number>): Job<number> {
    const kinds = [];
    for (const [block, cubes] of this.#cubes) {
      const pieces = this.#looks.piecesOf(block);
      const quads = pieces.reduce((sum, { layer }) => sum + layer.rectangles.length / 4, 0);
      kinds.push({ block, cubes, pieces, quads, spare: (cubes - 1) * quads });
      if (this.#pace.isDue(5 + pieces.length)) yield 1;
    }
    const worthy = kinds.filter(({ quads, cubes }) => quads >= QUADS_PER_NODE && cubes > 1);
    let copied = kinds.reduce((sum, { cubes, quads }) => sum + cubes * quads, 0), nodes = 0;
    for (const { block, cubes, spare } of worthy.sort((a, b) => b.spare - a.spare)) {
      if (this.#display.isBaked && spare <= COPIES_OF_ONE_KIND && copied <= COPIES_IN_ALL) break;
      shared.set(block, cubes);
      copied -= spare;
      nodes += cubes;
    }
    for (const { block, cubes, pieces } of kinds) {
      for (
        const { layer: { face, box: [u0, v0, u1, v1] }, coat } of shared.has(block) ? [] : pieces
      ) {
        if (this.#facesSun(face)) {
          this.#sunlit[isDecal(coat) ? 1 : 0] += cubes * (u1 - u0) * (v1 - v0);
        }
      }
      if (this.#pace.isDue(5 + pieces.length)) yield 1;
    }
    return copied + QUADS_PER_NODE * nodes;
  }

  #facesSun(face: number): boolean {
    const direction: Vec3 = this.#space.physics.sun?.direction ?? [0, 0, 0];
    return (face < 3 ? -direction[face] : direction[face - 3]) > 0;
  }

  #check(quads: number): void {
    const hasTooMuchLight = this.#display.isLightmap && this.#flatFaces > MAX_FACES;
    if (quads <= MAX_QUADS && !hasTooMuchLight) return;
    throw new RangeError(
      `Cannot ${ACTION}: the surfaces of ${this.#space} need more than ` +
        (hasTooMuchLight
          ? `${grouped(MAX_FACES)} texels of light; use style: "plain", or `
          : `${grouped(MAX_QUADS)} rectangles; use fewer or simpler blocks, or `) +
        "copy a part of the space to another and write that",
    );
  }
}
