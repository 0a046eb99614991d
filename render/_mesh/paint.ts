import { TextMap } from "../../_internal/text_map.ts";
import type { Voxel } from "../../space/mod.ts";

/** How a surface is drawn: its vertex colour is `reflectance * light + glow`, with `alpha`. */
export interface Paint {
  readonly reflectance: readonly number[];
  readonly glow: readonly number[];
  readonly alpha: number;
  readonly isOpaque: boolean;
}

/** Whether a voxel has any surface to draw. */
export function isVisible({ color, lightEmission }: Voxel): boolean {
  return color.a > 0 || !lightEmission.isZero();
}

/** Whether `front` hides the face of `voxel` that it touches: it is opaque, or more of the same. */
export function hides(front: Voxel, voxel: Voxel): boolean {
  return front.color.a === 1 ||
    (front.color.equals(voxel.color) && front.lightEmission.equals(voxel.lightEmission));
}

/** The paint for a visible voxel whose material goes on for `thickness` cubes behind the surface. */
export function paintOf({ color: c, lightEmission: e }: Voxel, thickness: number): Paint {
  const cover = thickness === 1 ? c.a : -Math.expm1(thickness * Math.log1p(-c.a));
  const glow = [e.r, e.g, e.b].map((value) => value * (c.a === 0 ? thickness : cover / c.a));
  // Blending multiplies by alpha, so a glow with little or no cover needs some in order to show.
  const peak = Math.max(...glow);
  const alpha = Math.max(cover, peak / (1 + peak));
  return {
    reflectance: [c.r, c.g, c.b].map((value) => value * (cover / alpha)),
    glow: glow.map((value) => value / alpha),
    alpha,
    isOpaque: c.a === 1,
  };
}

/** Text that is the same for voxels that look the same. */
export function keyOf({ color: c, lightEmission: e }: Voxel): string {
  return `${c.r} ${c.g} ${c.b} ${c.a} ${e.r} ${e.g} ${e.b}`;
}

/** Numbers paints from 1. Blocks that differ only in name share a number, so their faces merge. */
export class PaintTable {
  readonly #paints: Paint[] = [];
  readonly #numbers = new TextMap<number>();

  /** The number for a voxel's surface, with `thickness` cubes of the same behind it. */
  numberOf(voxel: Voxel, thickness: number): number {
    const key = `${keyOf(voxel)} ${thickness}`;
    return this.#numbers.get(key, () => this.#paints.push(paintOf(voxel, thickness)));
  }

  get(number: number): Paint {
    return this.#paints[number - 1];
  }
}
