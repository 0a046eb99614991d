// Shares a picture's bands between this thread and workers. This thread never waits: when no band is
// free, it takes on one that a worker has, and the first to finish wins. So a worker that fails, hangs
// or never starts only loses its share.
import { clamp } from "../../_internal/check.ts";
import type { Job } from "../../_internal/job.ts";
import { startWorker, type WorkerPort } from "../../_internal/worker.ts";
import type { Look } from "../_look.ts";
import { type Band, type Painted, Painter, type Shot } from "./painter.ts";
import type { Scene } from "./scene.ts";
import type { Reply, Request } from "./worker.ts";
import { WORKER_SOURCE } from "./worker_source.ts";

const MOST_THREADS = 12;
/** Each band traces two rows of its neighbours again, and the last bands leave threads idle. */
const FEWEST_ROWS = 8, MOST_ROWS = 32, BANDS_PER_THREAD = 8;
/** What is sent in one message, in bytes. An object costs about as much to copy as `OBJECT` bytes. */
const MESSAGE = 1 << 19, OBJECT = 2048, BRICK_BYTES = 48_000;

/** The bands of a picture, and what has been painted of it. */
class Canvas {
  readonly whole: Painted;
  readonly #painter: Painter;
  readonly #shot: Shot;
  /** The bands that nobody has, last first. */
  readonly free: Band[] = [];
  readonly unfinished: Set<Band>;
  rowsDone = 0;

  constructor(painter: Painter, shot: Shot, threads: number) {
    const { cellSize } = painter.bloom;
    const wanted = clamp(shot.height / threads / BANDS_PER_THREAD, FEWEST_ROWS, MOST_ROWS);
    const rows = cellSize * Math.ceil(wanted / cellSize);
    for (let top = 0; top < shot.height; top += rows) {
      this.free.unshift({ top, bottom: Math.min(shot.height, top + rows) });
    }
    this.unfinished = new Set(this.free);
    this.whole = painter.blank(shot.height);
    this.#painter = painter;
    this.#shot = shot;
  }

  put(band: Band, { pixels, emitted }: Painted): void {
    if (!this.unfinished.delete(band)) return;
    this.whole.pixels.set(pixels, 4 * this.#shot.width * band.top);
    this.whole.emitted.set(emitted, this.#painter.bloom.lengthFor(band.top));
    this.rowsDone += band.bottom - band.top;
  }
}

/** A worker that takes bands from the canvas until there are none. It never throws. */
class BandWorker {
  readonly #canvas: Canvas;
  #port: WorkerPort | undefined;
  #band: Band | undefined;

  constructor(canvas: Canvas) {
    this.#canvas = canvas;
    try {
      this.#port = startWorker<Reply>(
        WORKER_SOURCE,
        (reply) => this.#take(reply),
        () => this.stop(),
      );
    } catch {
      // The other threads do its share.
    }
  }

  send(request: Request): void {
    try {
      this.#port?.postMessage(request);
    } catch {
      this.stop();
    }
  }

  stop(): void {
    this.#port?.terminate();
    if (this.#band) this.#canvas.free.push(this.#band);
    this.#port = this.#band = undefined;
  }

  #take(reply: Reply): void {
    if (!this.#port || reply === "failed") return this.stop();
    if (reply !== "ready") this.#canvas.put(this.#band!, reply);
    this.#band = this.#canvas.free.pop();
    if (this.#band) this.send(this.#band);
  }
}

function bytesOf({ kinds, indices, pictures = [] }: Look): number {
  const ofPictures = pictures.reduce((sum, { data }) => sum + OBJECT + data.length, 0);
  return OBJECT + kinds.byteLength + indices.byteLength + ofPictures;
}

function* batches<T>(items: T[], bytes: (item: T) => number): Iterable<T[]> {
  for (let start = 0, end = 0, sum = 0; end < items.length; start = end, sum = 0) {
    do sum += bytes(items[end++]); while (end < items.length && sum < MESSAGE);
    yield items.slice(start, end);
  }
}

function* partsOf({ looks, bricks, ...scene }: Scene, shot: Shot): Iterable<Request> {
  for (const batch of batches(looks, bytesOf)) yield { looks: batch };
  for (const batch of batches(bricks, ({ kinds }) => BRICK_BYTES + kinds.byteLength)) {
    yield { bricks: batch };
  }
  yield { scene, shot };
}

/** Paints a whole picture. Its workers end when it does, or is aborted. */
export function* paintOnThreads(scene: Scene, shot: Shot, threads: number): Job<Painted> {
  const painter = new Painter(scene, shot), workers: BandWorker[] = [];
  if (threads === 1) {
    yield* painter.prepare();
    return yield* painter.paint({ top: 0, bottom: shot.height });
  }
  const canvas = new Canvas(painter, shot, Math.min(threads, MOST_THREADS));
  try {
    for (let count = Math.min(threads, MOST_THREADS, canvas.free.length); count > 1; count--) {
      yield 0;
      workers.push(new BandWorker(canvas));
    }
    for (const part of partsOf(scene, shot)) {
      for (const worker of workers) {
        yield 0;
        worker.send(part);
      }
    }
    yield* painter.prepare();
    while (canvas.unfinished.size > 0) {
      const band = canvas.free.pop() ?? [...canvas.unfinished][0], painting = painter.paint(band);
      while (canvas.unfinished.has(band)) {
        const step = painting.next();
        if (step.done) canvas.put(band, step.value);
        yield canvas.rowsDone / shot.height;
      }
    }
    return canvas.whole;
  } finally {
    for (const worker of workers) worker.stop();
  }
}
