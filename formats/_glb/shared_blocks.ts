// The cubes of a complex block are nodes that share one geometry. If light is baked, that geometry is
// lit evenly, in sun or in shade, and each node's material dims it to the light of its cube.
import { clamp } from "../../_internal/check.ts";
import type { Job } from "../../_internal/job.ts";
import type { Vec3 } from "../../math/mod.ts";
import type { EvaluatedBlock } from "../../space/mod.ts";
import { EvenLighting, type Lighting, type SpaceLighting } from "./lighting.ts";

/** Tints come in steps of this many to a doubling, so that nodes share materials. */
const TINT_STEPS = 24;
const DARKEST_TINT = 2 ** -10;
/** A block has faces of every direction, which on the whole get this share of the sun. */
const MEAN_COSINE = 0.4;

/** The cubes that share a geometry. */
export interface Family {
  readonly block: EvaluatedBlock;
  readonly lighting: Lighting;
  readonly members: { readonly cube: Vec3; readonly tint: number[] | undefined }[];
}

export class SharedBlocks {
  readonly families: Family[] = [];
  readonly #byLight = new Map<EvaluatedBlock, Map<string, Family>>();
  readonly #lighting: SpaceLighting | undefined;
  readonly #sunColor: readonly number[];

  /** With no `lighting`, light is not baked. */
  constructor(lighting: SpaceLighting | undefined, sunColor: readonly number[]) {
    this.#lighting = lighting;
    this.#sunColor = sunColor;
  }

  /** Adds the cube at `place` in the chunk that the lighting has entered, which starts at `corner`. */
  *add(block: EvaluatedBlock, place: Vec3, corner: Vec3): Job {
    const cube: Vec3 = [corner[0] + place[0], corner[1] + place[1], corner[2] + place[2]];
    if (!this.#lighting) {
      this.#familyOf(block, "", () => 1).members.push({ cube, tint: undefined });
      return;
    }
    const { light, isSunlit } = yield* this.#lighting.atCube(place),
      { shades, sun } = this.#lighting;
    const brightest = Math.max(isSunlit ? 0.25 : 1, ...light);
    const level = Math.SQRT2 ** Math.ceil(2 * Math.log2(0.98 * brightest));
    const direct = this.#sunColor.map((value) => isSunlit ? value : 0);
    const tint = light.map((value, k) => {
      const share = (value + MEAN_COSINE * direct[k]) / (level + MEAN_COSINE * direct[k]);
      const steps = Math.round(TINT_STEPS * Math.log2(clamp(share, DARKEST_TINT, 1)));
      return Number((2 ** (steps / TINT_STEPS)).toPrecision(3));
    });
    const lightOf = (face: number, k: number): number =>
      shades[face] * level + direct[k] * (sun?.cosine(face) ?? 0);
    this.#familyOf(block, `${level} ${isSunlit}`, lightOf).members.push({ cube, tint });
  }

  #familyOf(
    block: EvaluatedBlock,
    key: string,
    lightOf: (face: number, channel: number) => number,
  ): Family {
    const families = this.#byLight.get(block) ?? new Map<string, Family>();
    this.#byLight.set(block, families);
    if (!families.has(key)) {
      families.set(key, { block, lighting: new EvenLighting(lightOf), members: [] });
      this.families.push(families.get(key)!);
    }
    return families.get(key)!;
  }
}
