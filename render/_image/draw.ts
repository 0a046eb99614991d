import { type Job, runAsync } from "../../_internal/job.ts";
import type { Vec3 } from "../../math/mod.ts";
import type { Space } from "../../space/mod.ts";
import { Bloom } from "./bloom.ts";
import { captureScene } from "./capture.ts";
import type { ImageSettings } from "./check.ts";
import { groundUnder } from "./ground.ts";
import { outlineOf, withShadow } from "./outline.ts";
import { chooseDirection } from "./side.ts";
import { paintOnThreads } from "./threads.ts";
import { frameView } from "./view.ts";

/** The way that a picture looks at a space when it is given no camera. Light plays no part. */
export function* defaultDirection(space: Space): Job<Vec3> {
  const scene = yield* captureScene(space);
  return yield* chooseDirection(scene, yield* outlineOf(scene));
}

/** The pixels of a picture. */
export async function draw(
  space: Space,
  settings: ImageSettings,
): Promise<Uint8ClampedArray<ArrayBuffer>> {
  const { film, camera, progress } = settings;
  const [copying, aiming, tracing, finishing] = progress.splitWeighted([14, 2, 81, 3]);
  const scene = await runAsync(captureScene(space), copying);

  const shot = await runAsync(
    function* () {
      const outline = yield* outlineOf(scene);
      const isFree = !camera.position && !camera.direction && !camera.up;
      const direction = isFree ? yield* chooseDirection(scene, outline) : camera.direction;
      const ground = settings.ground ? yield* groundUnder(scene) : undefined;
      const shown = ground ? yield* withShadow(outline, scene) : outline;
      const aspect = film.width / film.height;
      const view = yield* frameView({ ...camera, direction }, shown, scene.origin, aspect);
      return { ...film, view, ground };
    }(),
    aiming,
  );

  const { pixels, emitted } = await runAsync(
    paintOnThreads(scene, shot, settings.threads),
    tracing,
  );
  await runAsync(new Bloom(film).apply(pixels, emitted, settings.bloom), finishing);
  return pixels;
}
