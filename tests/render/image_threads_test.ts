import { assertEquals, assertGreater, assertRejects } from "@std/assert";
import { delay } from "@std/async";
import { AIR, Block, Rgb, Rgba, Space, YieldProgress } from "../../mod.ts";
import { renderImage } from "../../render/mod.ts";
import { box, GREY, lamp, RED } from "./image_support.ts";

const OPTIONS = { width: 330, height: 64, ground: true, background: "transparent" } as const;

/** Has each kind of thing that a worker must be sent. */
function scene(): Space {
  const data = Uint8ClampedArray.from({ length: 64 }, (_, i) => i * 37 % 256);
  const blocks = [
    RED,
    lamp(new Rgb(4, 2, 0)),
    Block.fromColor(new Rgba(0, 0.2, 1, 0.3)),
    Block.builder().voxelsFn(4, ([x, y]) => x > y ? GREY : AIR).build(),
    Block.builder().faces({ all: { width: 4, height: 4, data } }).build(),
  ];
  const space = Space.builder(box([0, 0, 0], [20, 3, 3]))
    .sun({ direction: [-1, 2, 1], color: Rgb.ONE }).build();
  space.fill(space.bounds, ([x, y, z]) => y === 0 ? GREY : blocks[(x + 3 * z + y) % 9]);
  space.evaluateLight(0);
  return space;
}

const RealWorker = Worker;

/** Runs `test` with workers that are counted, and that `meddle` may break. */
async function withWorkers(
  meddle: (worker: Worker) => void,
  test: (counts: { alive: number; bands: number }) => Promise<void>,
): Promise<void> {
  const counts = { alive: 0, bands: 0 };
  globalThis.Worker = class extends RealWorker {
    constructor(url: string | URL, options?: WorkerOptions) {
      super(url, options);
      counts.alive++;
      this.addEventListener("message", ({ data }) => counts.bands += data.pixels ? 1 : 0);
      meddle(this);
    }
    override terminate(): void {
      counts.alive--;
      super.terminate();
    }
  };
  try {
    await test(counts);
  } finally {
    globalThis.Worker = RealWorker;
  }
}

/** Holds the calling thread back, once there are workers, until `isReady`. */
function waiting(
  counts: { alive: number },
  isReady: () => boolean,
  signal?: AbortSignal,
): YieldProgress {
  let pauses = 0;
  return new YieldProgress({
    signal,
    async yielder() {
      if (counts.alive === 0 || ++pauses < 40) return;
      while (!isReady()) await delay(2);
    },
  });
}

Deno.test("workers draw the same pixels as one thread, and end with the call", async () => {
  const space = scene(), expected = await renderImage(space, OPTIONS);
  await withWorkers(() => {}, async (counts) => {
    const progress = waiting(counts, () => counts.bands >= 5);
    assertEquals(await renderImage(space, { ...OPTIONS, threads: 3, progress }), expected);
    assertGreater(counts.bands, 4);
    assertEquals(counts.alive, 0);
  });
});

Deno.test("workers that cannot start, fail or hang only lose their share", async () => {
  const space = scene(), expected = await renderImage(space, OPTIONS);
  let faults = 0;
  const onBand = (replace: (band: object) => object | undefined) => (worker: Worker) => {
    const post = worker.postMessage.bind(worker);
    worker.postMessage = (message) => {
      const sent = "top" in message ? (faults++, replace(message)) : message;
      if (sent) post(sent);
    };
  };
  const refuse = (worker: Worker) => {
    faults++;
    worker.terminate();
    throw new Error("No workers here");
  };
  for (const meddle of [refuse, onBand(() => ({ top: 9, bottom: 0 })), onBand(() => undefined)]) {
    faults = 0;
    await withWorkers(meddle, async (counts) => {
      const progress = waiting(counts, () => faults > 0);
      assertEquals(await renderImage(space, { ...OPTIONS, threads: 2, progress }), expected);
      assertEquals([faults, counts.alive], [1, 0]);
    });
  }
});

Deno.test("an abort ends the workers", async () => {
  await withWorkers(() => {}, async (counts) => {
    const controller = new AbortController();
    const progress = waiting(
      counts,
      () => (controller.abort(new Error("Stop")), true),
      controller.signal,
    );
    await assertRejects(
      () => renderImage(scene(), { ...OPTIONS, threads: 2, progress }),
      Error,
      "Stop",
    );
    assertEquals(counts.alive, 0);
  });
});
