// Chooses which corner the default camera looks from. A cut-away room is a blank wall from three of
// them, so each is tried with a few rays, counting the changes of colour or face between neighbours.
// Light plays no part, so a scene is seen from the same side before and after it is lit.
import type { Job } from "../../_internal/job.ts";
import type { Vec3 } from "../../math/mod.ts";
import { Lighting } from "./lighting.ts";
import { Pace } from "./pace.ts";
import { aimRay } from "./ray.ts";
import type { Scene } from "./scene.ts";
import { Shader } from "./shader.ts";
import { Tracer } from "./tracer.ts";
import { frameView, type Points, THREE_QUARTER } from "./view.ts";

const RAYS_PER_SIDE = 48;
/** Another corner must show this many times the detail of the usual one, and this much more. */
const CLEAR_RATIO = 1.5, CLEAR_MARGIN = 2 * RAYS_PER_SIDE;

function* detailSeen(scene: Scene, outline: Points, direction: Vec3): Job<number> {
  const view = yield* frameView({ direction }, outline, scene.origin, 1);
  const shader = new Shader(new Lighting(scene, undefined)), tracer = new Tracer(scene, shader, 0);
  const pace = new Pace();
  let changes = 0;
  for (let y = 0; y < RAYS_PER_SIDE; y++) {
    for (let x = 0, last = 0; x < RAYS_PER_SIDE; x++) {
      aimRay(shader.ray, view, (x + 0.5) / RAYS_PER_SIDE, (y + 0.5) / RAYS_PER_SIDE);
      tracer.trace();
      if (last && shader.hit && shader.hit !== last) changes++;
      last = shader.hit;
      if (pace.isPauseDue(shader.work)) yield 0;
    }
  }
  return changes;
}

/** The usual three-quarter direction, unless one of its mirror images shows clearly more. */
export function* chooseDirection(scene: Scene, outline: Points): Job<Vec3> {
  const [x, y, z] = THREE_QUARTER;
  const usual = yield* detailSeen(scene, outline, THREE_QUARTER);
  let best = THREE_QUARTER, toBeat = Math.max(usual * CLEAR_RATIO, usual + CLEAR_MARGIN);
  for (const direction of [[-x, y, z], [x, y, -z], [-x, y, -z]] as const) {
    const detail = yield* detailSeen(scene, outline, direction);
    if (detail > toBeat) [best, toBeat] = [direction, detail];
  }
  return best;
}
