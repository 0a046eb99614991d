// Turns the options of `render` into those of `renderImage`.
import { perAxis } from "../_internal/vec3.ts";
import { type Camera, renderImage, type RenderImageOptions } from "../render/mod.ts";
import { Space, type Spawn } from "../space/mod.ts";
import { type Flags, UsageError } from "./_arguments.ts";
import { reasonOf } from "./_print.ts";

/** A player's, in cubes and degrees. */
const EYE_HEIGHT = 1.6, SPAWN_FOV = 70;

export function viewOf(flags: Flags, space: Space): RenderImageOptions {
  const { position, target, direction, up, fov, exposure, bloom, background, ground } = flags;
  const given = { position, target, direction, up, fov };
  const camera = flags.view === "spawn" ? fromSpawn(space.spawn, given) : given;
  return { ...flags.size, camera, exposure, bloom, background, ground };
}

/** The spawn fills in what is not given. */
function fromSpawn({ bounds, eyePosition, lookDirection }: Spawn, given: Camera): Camera {
  const { lower, upper } = bounds, middle = perAxis((axis) => (lower[axis] + upper[axis]) / 2);
  const eye = eyePosition ?? [middle[0], Math.min(lower[1] + EYE_HEIGHT, upper[1]), middle[2]];
  const look = lookDirection.some(Boolean) ? lookDirection : [0, 0, -1] as const;
  return {
    ...given,
    position: given.position ?? eye,
    direction: given.direction ?? (given.target ? undefined : look),
    fov: given.fov ?? SPAWN_FOV,
  };
}

/** Draws one pixel of nothing, so that a bad camera is refused before the long work. */
export async function checkView(flags: Flags): Promise<void> {
  const space = Space.emptyPositive(1, 1, 1);
  try {
    // The real spawn is not known yet.
    await renderImage(space, {
      ...viewOf({ ...flags, view: "overview" }, space),
      width: 1,
      height: 1,
    });
  } catch (cause) {
    const reason = reasonOf(cause);
    const named = new Set(reason.match(/\b(position|target|direction|up|fov|exposure|bloom)\b/g));
    const blamed = [...named].filter((name) => name in flags).map((name) => `--${name}`);
    throw new UsageError(blamed.length ? `${blamed.join(", ")}: ${reason}` : reason, { cause });
  }
  if (flags.view === "spawn" && flags.target && flags.direction) {
    throw new UsageError("--view spawn sets the position, so give --target or --direction");
  }
}
