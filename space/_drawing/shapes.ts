// Turns shapes into runs of pixels. Each takes time in proportion to the part that is in the
// window, so a shape may be far larger than the space.
import { GLYPH_HEIGHT, GLYPH_WIDTH, glyphRow } from "./font.ts";

export type Pixel = readonly [x: number, y: number];

/** The pixels from (x0, y0) to (x1, y1), both included. */
export interface Window {
  readonly x0: number;
  readonly y0: number;
  readonly x1: number;
  readonly y1: number;
}

/** Takes the pixels from `first` to `last` of row `y`, which may stick out of the window. */
export type Run = (first: number, last: number, y: number) => void;

export type Shape = (window: Window, run: Run) => void;

/** The least number from `low` to `high` that passes a test which all later ones pass; or `high + 1`. */
function firstWhere(low: number, high: number, passes: (value: number) => boolean): number {
  while (low <= high) {
    const middle = Math.floor((low + high) / 2);
    if (passes(middle)) high = middle - 1;
    else low = middle + 1;
  }
  return low;
}

export function line(from: Pixel, to: Pixel): Shape {
  const major = Math.abs(to[0] - from[0]) >= Math.abs(to[1] - from[1]) ? 0 : 1, minor = 1 - major;
  // Always from the lower end, so that both directions round alike.
  const [start, end] = from[major] <= to[major] ? [from, to] : [to, from];
  const length = end[major] - start[major] || 1, rise = end[minor] - start[minor];
  const acrossAt = (along: number): number =>
    start[minor] + Math.round((along - start[major]) * rise / length);
  return ({ x0, y0, x1, y1 }, run) => {
    const [low, high] = major ? [x0, x1] : [y0, y1];
    const from = Math.max(start[major], major ? y0 : x0),
      to = Math.min(end[major], major ? y1 : x1);
    const enters = firstWhere(
      from,
      to,
      (at) => rise < 0 ? acrossAt(at) <= high : acrossAt(at) >= low,
    );
    const leaves = firstWhere(
      from,
      to,
      (at) => rise < 0 ? acrossAt(at) < low : acrossAt(at) > high,
    );
    for (let along = enters; along < leaves; along++) {
      const across = acrossAt(along);
      if (major) run(across, across, along);
      else run(along, along, across);
    }
  };
}

export function rectangle([x, y]: Pixel, [width, height]: Pixel, filled: boolean): Shape {
  const right = x + width - 1, bottom = y + height - 1;
  return ({ x0, y0, x1, y1 }, run) => {
    if (width === 0 || height === 0 || right < x0 || x > x1) return;
    if (!filled && x < x0 && right > x1) return [y, bottom].forEach((row) => run(x, right, row));
    for (let row = Math.max(y, y0); row <= Math.min(bottom, y1); row++) {
      if (filled || row === y || row === bottom) run(x, right, row);
      else for (const side of [x, right]) run(side, side, row);
    }
  };
}

export function circle([x, y]: Pixel, radius: number, filled: boolean): Shape {
  // Pixels whose centres lie within about half a pixel beyond the radius.
  const limit = Math.max(0, radius * radius + radius - 1);
  const reachAt = (dy: number) => dy > radius ? -1 : Math.floor(Math.sqrt(limit - dy * dy));
  const holeAt = (dy: number) => filled ? 0 : Math.min(reachAt(dy), reachAt(dy + 1) + 1);
  return ({ x0, y0, x1, y1 }, run) => {
    // The rows that meet the window are those from `least` to `most` away from the centre.
    const least = firstWhere(0, radius, (dy) => holeAt(dy) <= Math.max(x - x0, x1 - x));
    const most = firstWhere(0, radius, (dy) => reachAt(dy) < Math.max(x0 - x, x - x1)) - 1;
    for (const [top, bottom] of [[y - most, y - least], [y + Math.max(least, 1), y + most]]) {
      for (let row = Math.max(top, y0); row <= Math.min(bottom, y1); row++) {
        const outer = reachAt(Math.abs(row - y)), inner = holeAt(Math.abs(row - y));
        run(x - outer, x - inner, row);
        run(x + Math.max(inner, 1), x + outer, row);
      }
    }
  };
}

export function text(characters: string, [x, y]: Pixel): Shape {
  return (_window, run) =>
    characters.split(/\r?\n/).forEach((letters, lineNumber) => {
      const top = y + lineNumber * (GLYPH_HEIGHT + 1);
      Array.from(letters).forEach((letter, position) => {
        const left = x + position * (GLYPH_WIDTH + 1);
        for (let row = 0; row < GLYPH_HEIGHT; row++) {
          for (const { index, 0: ink } of glyphRow(letter, row).matchAll(/#+/g)) {
            run(left + index, left + index + ink.length - 1, top + row);
          }
        }
      });
    });
}
