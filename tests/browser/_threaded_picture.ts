// A program that is bundled and run in each runtime.
import { Block, Rgb, Rgba, Space, YieldProgress } from "../../mod.ts";
import { renderImage } from "../../render/mod.ts";

/** Draws on one thread, and then on two with this one resting so long at each pause. */
export async function compareThreads(
  rest: number,
): Promise<{ isSame: boolean; wasHelped: boolean }> {
  const space = Space.emptyPositive(12, 4, 12);
  space.physics = { ...space.physics, sun: { direction: [1, 2, 1], color: Rgb.ONE } };
  const blocks = [1, 0.4].map((alpha) => Block.fromColor(new Rgba(0.7, 0.3, 0.1, alpha)));
  space.fill(space.bounds, ([x, y, z]) => blocks[y * ((x * 5 + z * z) % 7)]);

  const draw = async (threads: number, rest: number) => {
    let pauses = 0;
    const progress = new YieldProgress({
      yielder() {
        pauses++;
        if (rest > 0) return new Promise((resolve) => setTimeout(resolve, rest));
      },
    });
    const camera = { direction: [-1, -1, -2] } as const;
    const { data } = await renderImage(space, { width: 480, camera, threads, progress });
    return { data, pauses };
  };
  const [one, two] = [await draw(1, 0), await draw(2, rest)];
  return {
    isSame: one.data.every((byte, i) => byte === two.data[i]),
    wasHelped: two.pauses < 0.9 * one.pauses,
  };
}
