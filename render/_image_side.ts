// Chooses which corner the default camera looks from. A cut-away room is a blank wall from three of
// them, so each is tried with a few rays, counting the changes of block or face between neighbours.
// Light plays no part, so a scene is seen from the same side before and after it is lit.
import type { Vec3 } from "../math/mod.ts";
import type { Voxel } from "../space/mod.ts";
import type { Scene } from "./_image_scene.ts";
import { Shader } from "./_image_shader.ts";
import { trace } from "./_image_tracer.ts";
import { aimRay, frameView, type Points, THREE_QUARTER, type View } from "./_image_view.ts";
import type { Camera } from "./camera.ts";

const RAYS_PER_SIDE = 48;
/** Another corner must show this many times the detail of the usual one, and this much more. */
const CLEAR_RATIO = 1.5, CLEAR_MARGIN = 2 * RAYS_PER_SIDE;

function* detailSeen(scene: Scene, outline: Points, direction: Vec3): Generator<number, number> {
  const view = yield* frameView({ direction }, outline, scene.origin, 1);
  const shader = new Shader(scene.sky);
  let changes = 0;
  for (let y = 0; y < RAYS_PER_SIDE; y++) {
    let voxel: Voxel | undefined, face = 0;
    for (let x = 0; x < RAYS_PER_SIDE; x++) {
      aimRay(shader.ray, view, (x + 0.5) / RAYS_PER_SIDE, (y + 0.5) / RAYS_PER_SIDE);
      trace(shader, scene);
      if (voxel && shader.hit && (shader.hit !== voxel || shader.hitFace !== face)) changes++;
      voxel = shader.hit;
      face = shader.hitFace;
      if (shader.isPauseDue()) yield 0;
    }
  }
  return changes;
}

/** The usual three-quarter direction, unless one of its mirror images shows clearly more. */
function* chooseDirection(scene: Scene, outline: Points): Generator<number, Vec3> {
  const [x, y, z] = THREE_QUARTER;
  const usual = yield* detailSeen(scene, outline, THREE_QUARTER);
  let best = THREE_QUARTER, toBeat = Math.max(usual * CLEAR_RATIO, usual + CLEAR_MARGIN);
  for (const direction of [[-x, y, z], [x, y, -z], [-x, y, -z]] as const) {
    const detail = yield* detailSeen(scene, outline, direction);
    if (detail > toBeat) [best, toBeat] = [direction, detail];
  }
  return best;
}

/** As `frameView`, but first chooses a corner if the camera leaves its direction free. */
export function* chooseView(
  camera: Camera,
  scene: Scene,
  outline: Points,
  aspect: number,
): Generator<number, View> {
  const isFree = !camera.position && !camera.direction && !camera.up;
  const direction = isFree ? yield* chooseDirection(scene, outline) : camera.direction;
  return yield* frameView({ ...camera, direction }, outline, scene.origin, aspect);
}
