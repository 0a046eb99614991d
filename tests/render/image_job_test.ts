import {
  assert,
  assertEquals,
  assertGreater,
  assertRejects,
  assertStrictEquals,
} from "@std/assert";
import { Block, Rgb, Rgba, type Space, YieldProgress } from "../../mod.ts";
import { renderImage, type RenderImageOptions } from "../../render/mod.ts";
import { box, evenlyLit, GREEN, lamp, pixels, RED } from "./image_support.ts";

const SIZE = { width: 160, height: 90 };

function floor(block: Block): Space {
  const space = evenlyLit(box([0, 0, 0], [64, 4, 64]));
  space.fillUniform(box([0, 0, 0], [64, 1, 64]), block);
  return space;
}

/** Calls `onPause` with the fraction done wherever the work could yield. */
function watching(onPause: (fraction: number) => void, signal?: AbortSignal): YieldProgress {
  return new YieldProgress({
    onProgress: ({ fraction }) => onPause(fraction),
    yielder() {},
    signal,
  });
}

Deno.test("a side that is left out makes the picture 16:9", async () => {
  const space = evenlyLit(box([0, 0, 0], [1, 1, 1]));
  const cases = [[{}, 960, 540], [{ width: 32 }, 32, 18], [{ height: 1 }, 2, 1], [
    { width: 1 },
    1,
    1,
  ]] as const;
  for (const [options, ...expected] of cases) {
    const { width, height, data } = await renderImage(space, options);
    assertEquals([width, height, data.length], [...expected, 4 * width * height]);
  }
});

Deno.test("bad arguments are refused by name", async () => {
  const space = floor(RED);
  const cases: [unknown, ErrorConstructor, string][] = [
    [null, TypeError, "options"],
    [{ width: 0 }, RangeError, "width to be an integer from 1 to 16384, got 0"],
    [{ width: 1.5 }, RangeError, "got 1.5"],
    [{ height: NaN }, RangeError, "height"],
    [{ height: 1e9 }, RangeError, "height"],
    [{ width: "64" }, TypeError, 'got "64"'],
    [{ exposure: 0 }, RangeError, "exposure"],
    [{ bloom: -1 }, RangeError, "bloom"],
    [{ background: "white" }, RangeError, 'background to be "sky", "transparent" or an Rgb'],
    [{ background: [1, 1, 1] }, TypeError, "got [1, 1, 1]"],
    [{ background: null }, TypeError, "background"],
    [{ ground: 1 }, TypeError, "ground"],
    [{ threads: 0 }, RangeError, "threads"],
    [{ threads: 1.5 }, RangeError, "threads"],
    [{ progress: () => {} }, TypeError, "progress"],
    [{ camera: [1, 2, 3] }, TypeError, "camera"],
    [{ camera: { fov: 180 } }, RangeError, "camera.fov"],
    [{ camera: { position: [1, 2] } }, TypeError, "camera.position"],
    [{ camera: { target: [1, NaN, 2] } }, RangeError, "got [1, NaN, 2]"],
    [{ camera: { direction: [0, 0, 0] } }, RangeError, "camera.direction"],
    [{ camera: { position: [1, 2, 3], target: [1, 2, 3] } }, RangeError, "camera.target"],
    [{ camera: { direction: [0, -2, 0], up: [0, 1, 0] } }, RangeError, "camera.up"],
    [
      { camera: { position: [0, 0, 0], target: [1, 0, 0], direction: [1, 0, 0] } },
      TypeError,
      "two",
    ],
  ];
  for (const [options, type, text] of cases) {
    await assertRejects(() => renderImage(space, options as RenderImageOptions), type, text);
  }
  await assertRejects(() => renderImage({} as Space), TypeError, "a Space");
});

Deno.test("progress rises from 0 to 1 in small steps", async () => {
  const fractions: number[] = [];
  await renderImage(floor(lamp(Rgb.ONE)), {
    ...SIZE,
    progress: watching((f) => fractions.push(f)),
  });
  assertEquals([fractions[0], fractions.at(-1)], [0, 1]);
  assert(fractions.slice(1).every((f, i) => f >= fractions[i] && f - fractions[i] < 0.1));
});

Deno.test("timers run during a picture that was given no progress", async () => {
  let hasFired = false;
  setTimeout(() => hasFired = true);
  await renderImage(floor(RED));
  assert(hasFired);
});

Deno.test("an abort in any phase rejects with its reason, and ends the reports", async () => {
  for (const when of [0, 0.05, 0.5, 0.98]) {
    const controller = new AbortController(), reason = new Error("Stop");
    let lateReports = 0;
    const progress = watching((fraction) => {
      if (controller.signal.aborted) lateReports++;
      else if (fraction >= when) controller.abort(reason);
    }, controller.signal);
    const error = await assertRejects(() =>
      renderImage(floor(lamp(Rgb.ONE)), { ...SIZE, progress })
    );
    assertStrictEquals(error, reason);
    assertEquals(lateReports, 0);
  }
});

Deno.test("an edit meanwhile shows wholly or not at all", async () => {
  for (const [when, shown] of [[0.05, GREEN], [0.5, RED]] as const) {
    const space = floor(RED);
    const progress = watching((fraction) => {
      if (fraction < when || space.get([0, 0, 0]) === GREEN) return;
      space.fillUniform(box([0, 0, 0], [64, 1, 64]), GREEN);
    });
    const image = await renderImage(space, { ...SIZE, progress });
    assertEquals(image, await renderImage(floor(shown), SIZE));
  }
});

Deno.test("edits that never let up still give a picture of blocks that were there", async () => {
  const space = floor(RED);
  let edits = 0;
  const progress = watching(() => {
    const shade = Block.fromColor(new Rgba(0.3 + ++edits / 1e4, 0, 0, 1));
    space.set([edits * 7 % 64, 1, edits * 13 % 64], shade);
  });
  const colors = pixels(await renderImage(space, { ...SIZE, progress }));
  assertGreater(colors.filter(([red]) => red > 100).length, colors.length / 5);
  assert(colors.every(([, green, blue]) => green + blue === 0));
});

Deno.test("a picture can be drawn while a fill is adding kinds of block", async () => {
  const space = floor(RED);
  const shadeAt = ([x, y, z]: readonly number[]) =>
    Block.fromColor(new Rgba(0.3 + (4 * x + y) / 1024, z / 128, 0, 1));
  const inTurns = () => new YieldProgress({ yielder() {} });
  const [image] = await Promise.all([
    renderImage(space, { ...SIZE, progress: inTurns() }),
    space.fillAsync(space.bounds, shadeAt, inTurns()),
  ]);
  const colors = pixels(image);
  assertGreater(colors.filter(([red]) => red > 100).length, colors.length / 5);
  assert(colors.every(([, , blue]) => blue === 0));
});
