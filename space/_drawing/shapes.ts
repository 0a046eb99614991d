// Turns shapes into runs of pixels. Each takes time in proportion to the part that is in the
// window, so a shape may be far larger than the space.
import { GLYPH_HEIGHT, GLYPH_WIDTH, glyphRow } from "./font.ts";
import type { Pixel } from "../draw_target.ts";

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

export function line(from: Pixel, to: Pixel): Shape {
  const major = Math.abs(to[0] - from[0]) >= Math.abs(to[1] - from[1]) ? 0 : 1, minor = 1 - major;
  // Always from the lower end, so that both directions round alike.
  const [start, end] = from[major] <= to[major] ? [from, to] : [to, from];
  const length = end[major] - start[major] || 1, rise = end[minor] - start[minor];
  return ({ x0, y0, x1, y1 }, run) => {
    const last = Math.min(end[major], major ? y1 : x1);
    for (let along = Math.max(start[major], major ? y0 : x0); along <= last; along++) {
      const across = start[minor] + Math.round((along - start[major]) * rise / length);
      if (major) run(across, across, along);
      else run(along, along, across);
    }
  };
}

export function rectangle([x, y]: Pixel, [width, height]: Pixel, filled: boolean): Shape {
  const right = x + width - 1, bottom = y + height - 1;
  return ({ y0, y1 }, run) => {
    for (let row = Math.max(y, y0); width > 0 && row <= Math.min(bottom, y1); row++) {
      if (filled || row === y || row === bottom) run(x, right, row);
      else for (const side of [x, right]) run(side, side, row);
    }
  };
}

export function circle([x, y]: Pixel, radius: number, filled: boolean): Shape {
  // Pixels whose centres lie within about half a pixel beyond the radius.
  const limit = Math.max(0, radius * radius + radius - 1);
  const reachAt = (dy: number) => dy > radius ? -1 : Math.floor(Math.sqrt(limit - dy * dy));
  return ({ y0, y1 }, run) => {
    for (let row = Math.max(y - radius, y0); row <= Math.min(y + radius, y1); row++) {
      const dy = Math.abs(row - y), outer = reachAt(dy);
      const inner = filled ? 0 : Math.min(outer, reachAt(dy + 1) + 1);
      run(x - outer, x - inner, row);
      run(x + Math.max(inner, 1), x + outer, row);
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
