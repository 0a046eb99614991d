import { GridAab, Gridgid, GridMatrix, Rgb, Rgba, type Vec3 } from "../../math/mod.ts";
import { checkInteger, GRID_MAX, isInt32 } from "../../_internal/check.ts";
import { describe, isList } from "../../_internal/describe.ts";
import { checkCube } from "../../_internal/vec3.ts";
import { circle, line, type Pixel, rectangle, type Shape, text, type Window } from "./shapes.ts";

/** Keeps a mistyped size from using up all memory. */
const MAX_MARKS = 2 ** 23;

/** A cube, and the block that it is to hold. */
export type Mark<B> = readonly [cube: Vec3, block: B];

/** What a plane draws on, and with. */
interface Canvas<B> {
  isBlock(paint: unknown): paint is B;
  fromColor(color: Rgba): B;
  /** Takes the marks of one call, later ones over earlier ones. */
  write(marks: readonly Mark<B>[]): void;
}

interface Image {
  readonly width: number;
  readonly height: number;
  readonly data: ArrayLike<number>;
}

/** One entry of a brush: its offset, and the block it leaves at each pixel. */
type Bristle<B> = readonly [offset: Vec3, blockAt: (x: number, y: number) => B | undefined];

function checkPixel(pixel: Pixel, action: string): Pixel {
  const isPair = isList(pixel) && pixel.length === 2;
  if (isPair && isInt32(pixel[0]) && isInt32(pixel[1])) return [pixel[0], pixel[1]];
  throw new (isPair ? RangeError : TypeError)(
    `Cannot ${action}: expected two 32-bit integers [x, y], got ${describe(pixel)}`,
  );
}

function toBlock<B>(paint: unknown, canvas: Canvas<B>): B {
  if (canvas.isBlock(paint)) return paint;
  if (paint instanceof Rgba) return canvas.fromColor(paint);
  if (paint instanceof Rgb) return canvas.fromColor(paint.withAlpha(1));
  throw new TypeError(`Cannot draw: expected a colour, a Block or a brush, got ${describe(paint)}`);
}

function toBristles<B>(paint: unknown, canvas: Canvas<B>): Bristle<B>[] {
  return Array.from(Array.isArray(paint) ? paint : [[[0, 0, 0], paint]], (entry): Bristle<B> => {
    if (!Array.isArray(entry) || entry.length !== 2) {
      throw new TypeError(
        `Cannot draw: expected [offset, paint] in a brush, got ${describe(entry)}`,
      );
    }
    const block = toBlock(entry[1], canvas);
    return [checkCube(entry[0], "offset a brush"), () => block];
  });
}

/** A window around every pixel whose cube, `base + x * across + y * down`, can lie in `clip`. */
function windowOf(base: Vec3, across: Vec3, down: Vec3, { lower, upper }: GridAab): Window {
  for (const [a, b] of [[0, 1], [0, 2], [1, 2]]) {
    const determinant = across[a] * down[b] - across[b] * down[a];
    if (determinant === 0) continue;
    const corners = [lower, upper].flatMap((p) =>
      [lower, upper].map((q) => [p[a] - base[a], q[b] - base[b]])
    );
    const xs = corners.map(([u, v]) => Math.round((u * down[b] - v * down[a]) / determinant));
    const ys = corners.map(([u, v]) => Math.round((v * across[a] - u * across[b]) / determinant));
    return { x0: Math.min(...xs), y0: Math.min(...ys), x1: Math.max(...xs), y1: Math.max(...ys) };
  }
  // The transform flattens the plane to a line or a point, so any pixel may land inside.
  return { x0: -Infinity, y0: -Infinity, x1: Infinity, y1: Infinity };
}

/** The `DrawTarget` of spaces and transactions alike. */
export class Plane<B> {
  readonly #matrix: GridMatrix;
  readonly #clip: GridAab;
  readonly #canvas: Canvas<B>;

  constructor(transform: GridMatrix | Gridgid, clip: GridAab | undefined, canvas: Canvas<B>) {
    const matrix = transform instanceof Gridgid ? transform.toMatrix() : transform;
    if (!(matrix instanceof GridMatrix)) {
      throw new TypeError(
        `Cannot draw: expected a GridMatrix or a Gridgid, got ${describe(transform)}`,
      );
    }
    this.#matrix = matrix;
    this.#clip = clip ?? GridAab.EVERYWHERE;
    this.#canvas = canvas;
  }

  pixel(at: Pixel, paint: unknown): this {
    return this.fillRect(checkPixel(at, "draw pixel"), [1, 1], paint);
  }

  line(from: Pixel, to: Pixel, paint: unknown): this {
    const shape = line(checkPixel(from, "draw line"), checkPixel(to, "draw line"));
    return this.#draw(shape, toBristles(paint, this.#canvas));
  }

  fillRect(corner: Pixel, size: Pixel, paint: unknown): this {
    return this.#rectangle(corner, size, true, toBristles(paint, this.#canvas));
  }

  strokeRect(corner: Pixel, size: Pixel, paint: unknown): this {
    return this.#rectangle(corner, size, false, toBristles(paint, this.#canvas));
  }

  fillCircle(center: Pixel, radius: number, paint: unknown): this {
    return this.#circle(center, radius, true, paint);
  }

  strokeCircle(center: Pixel, radius: number, paint: unknown): this {
    return this.#circle(center, radius, false, paint);
  }

  image(image: Image, corner: Pixel): this {
    const { width, height, data } = image ?? {};
    if (!isList(data) || data.length !== 4 * width * height) {
      throw new TypeError(
        `Cannot draw image: expected 4 bytes for each of width × height pixels, got ${
          describe({ width, height, bytes: data?.length })
        }`,
      );
    }
    const [left, top] = checkPixel(corner, "draw image");
    const blocks = new Map<string, B>();
    const blockAt = (x: number, y: number): B | undefined => {
      const at = 4 * ((y - top) * width + (x - left));
      if (data[at + 3] === 0) return undefined;
      const bytes = [data[at], data[at + 1], data[at + 2], data[at + 3]], key = bytes.join();
      if (!blocks.has(key)) blocks.set(key, this.#canvas.fromColor(Rgba.fromSrgb8(bytes)));
      return blocks.get(key);
    };
    return this.#rectangle(corner, [width, height], true, [[[0, 0, 0], blockAt]]);
  }

  text(characters: string, corner: Pixel, paint: unknown): this {
    if (typeof characters !== "string") {
      throw new TypeError(`Cannot draw text: expected a string, got ${describe(characters)}`);
    }
    return this.#draw(
      text(characters, checkPixel(corner, "draw text")),
      toBristles(paint, this.#canvas),
    );
  }

  #rectangle(corner: Pixel, size: Pixel, filled: boolean, bristles: Bristle<B>[]): this {
    const action = "draw rectangle";
    for (const side of checkPixel(size, action)) checkInteger(side, 0, GRID_MAX, action);
    return this.#draw(rectangle(checkPixel(corner, action), size, filled), bristles);
  }

  #circle(center: Pixel, radius: number, filled: boolean, paint: unknown): this {
    checkInteger(radius, 0, GRID_MAX, "draw circle of this radius");
    return this.#draw(
      circle(checkPixel(center, "draw circle"), radius, filled),
      toBristles(paint, this.#canvas),
    );
  }

  #draw(shape: Shape, bristles: readonly Bristle<B>[]): this {
    const { x: across, y: down } = this.#matrix, clip = this.#clip;
    const strokes = bristles.map(([offset, blockAt]) => {
      const base = this.#matrix.transformCube(offset);
      return { base, blockAt, window: windowOf(base, across, down, clip) };
    });
    const forEachRun = (window: Window, visit: (x0: number, x1: number, y: number) => void) =>
      shape(window, (first, last, y) => {
        const x0 = Math.max(first, window.x0), x1 = Math.min(last, window.x1);
        if (x0 <= x1 && y >= window.y0 && y <= window.y1) visit(x0, x1, y);
      });

    let count = 0;
    for (const { window } of strokes) {
      forEachRun(window, (x0, x1) => {
        if ((count += x1 - x0 + 1) <= MAX_MARKS) return;
        throw new RangeError(`Cannot draw: the shape marks more than ${MAX_MARKS} cubes`);
      });
    }
    // Gathered first, so that a bad pixel of an image leaves a transaction as it was.
    const marks: Mark<B>[] = [];
    for (const { base, blockAt, window } of strokes) {
      forEachRun(window, (x0, x1, y) => {
        for (let x = x0; x <= x1; x++) {
          const along = (axis: number) => base[axis] + x * across[axis] + y * down[axis] + 0;
          const cube: Vec3 = [along(0), along(1), along(2)];
          const block = cube.every(isInt32) && clip.containsCube(cube) && blockAt(x, y);
          if (block) marks.push([cube, block]);
        }
      });
    }
    this.#canvas.write(marks);
    return this;
  }
}
