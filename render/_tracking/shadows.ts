import type { GridAab, Vec3 } from "../../math/mod.ts";

/** Past this many, boxes are taken together, so that an idle tracker's memory stays flat. */
const MAX_CASTERS = 64;
/** Rays start this near their surface at most, in cubes. */
const MARGIN = 1 / 1024;

/** Whether a ray towards the sun from some point of `receiver` passes through `caster`. */
function mayShade(caster: GridAab, receiver: GridAab, direction: Vec3): boolean {
  let enter = 0, leave = Infinity;
  for (let axis = 0; axis < 3; axis++) {
    const low = caster.lower[axis] - receiver.upper[axis], speed = direction[axis];
    const high = caster.upper[axis] - receiver.lower[axis];
    if (speed === 0) {
      if (low >= 0 || high <= 0) return false;
      continue;
    }
    const a = (low - MARGIN) / speed, b = (high + MARGIN) / speed;
    enter = Math.max(enter, Math.min(a, b));
    leave = Math.min(leave, Math.max(a, b));
  }
  return enter <= leave;
}

/** The boxes whose shadows have changed. */
export class Shadows {
  #casters: GridAab[] = [];

  add(caster: GridAab): void {
    const casters = this.#casters;
    if (casters.some((other) => other.containsBox(caster))) return;
    if (casters.length < MAX_CASTERS) casters.push(caster);
    else {
      const growth = casters.map((other) => other.union(caster).volume() - other.volume());
      const nearest = growth.indexOf(Math.min(...growth));
      casters[nearest] = casters[nearest].union(caster);
    }
  }

  /** Forgets the boxes, and gives those of `receivers` that their shadows may fall on. */
  *take(direction: Vec3, receivers: Iterable<{ readonly region: GridAab }>): Generator<GridAab> {
    const casters = this.#casters;
    if (casters.length === 0) return;
    this.#casters = [];
    for (const { region } of receivers) {
      if (casters.some((caster) => mayShade(caster, region, direction))) yield region;
    }
  }
}
