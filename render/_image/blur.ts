import type { Job } from "../../_internal/job.ts";

/** Replaces `count` values, `stride` apart, with running means. Beyond the ends they count as 0. */
function blurLine(
  values: Float32Array,
  start: number,
  stride: number,
  count: number,
  radius: number,
  sums: Float64Array,
): void {
  for (let i = 0; i < count; i++) sums[i + 1] = sums[i] + values[start + i * stride];
  for (let i = 0; i < count; i++) {
    const sum = sums[Math.min(count, i + radius + 1)] - sums[Math.max(0, i - radius)];
    values[start + i * stride] = sum / (2 * radius + 1);
  }
}

/** Rows of cells, each of `channels` numbers. */
export interface Sheet {
  readonly columns: number;
  readonly rows: number;
  readonly channels: number;
  readonly values: Float32Array;
}

/** Blurs `source`, which it uses up, by as far as three times `radius`, and adds that to `sheet`. */
export function* addBlurred(
  sheet: Sheet,
  source: Float32Array,
  radius: number,
  weight: number,
): Job {
  const { columns, rows, channels, values } = sheet, stride = channels * columns;
  const sums = new Float64Array(Math.max(columns, rows) + 1);
  // Three box blurs come close to a Gaussian.
  for (let pass = 0; pass < 3 * channels; pass++) {
    const k = pass % channels;
    for (let y = 0; y < rows; y++) {
      blurLine(source, y * stride + k, channels, columns, radius, sums);
      if (y % 32 === 0) yield 0;
    }
    for (let x = 0; x < columns; x++) {
      blurLine(source, channels * x + k, stride, rows, radius, sums);
      if (x % 32 === 0) yield 0;
    }
  }
  for (let y = 0; y < rows; y++) {
    for (let i = y * stride; i < (y + 1) * stride; i++) values[i] += weight * source[i];
    yield 0;
  }
}

/** A channel between the middles of the cells, at a point that counts in cells from the corner. */
export function sampleSheet(sheet: Sheet, x: number, y: number, channel: number): number {
  const { columns, rows, channels, values } = sheet;
  const column = Math.max(0, x - 0.5), left = Math.floor(column), u = column - left;
  const row = Math.max(0, y - 0.5), top = Math.floor(row), v = row - top;
  const across = left + 1 < columns ? channels : 0, down = top + 1 < rows ? channels * columns : 0;
  const at = channels * (top * columns + left) + channel;
  const upper = values[at] + u * (values[at + across] - values[at]);
  const lower = values[at + down] + u * (values[at + down + across] - values[at + down]);
  return upper + v * (lower - upper);
}
