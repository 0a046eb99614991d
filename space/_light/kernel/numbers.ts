// A cell's light is stored as 16-bit floats with 5 bits of exponent and no sign, which cover 2^-31
// to 2 and widen to 32 bits in two instructions. It is divided by 256 to fit, which materials undo.

const EXPONENT_BIAS: i32 = 96 << 23;
/** Read from memory, since V8 would build a constant afresh in every pass of a loop. */
export const BIAS = memory.data<i32>([
  EXPONENT_BIAS,
  EXPONENT_BIAS,
  EXPONENT_BIAS,
  EXPONENT_BIAS,
]);

/** For each packed byte, its value as a short float. */
const SHORT_LIGHT = memory.data(512);

export function widenLight(cell: usize, bias: v128): v128 {
  return v128.or(i32x4.shl(v128.load16x4_u(cell), 12), bias);
}

/**
 * Each value is stored a little low, by at most 0.05 %. Were one exact, a sealed and perfectly white
 * room could stay evenly lit at that value for ever after its lamp is gone.
 */
export function tabulateLight(): void {
  let value: f64 = 0.99999 / 256 / 256;
  for (let byte: usize = 1; byte < 256; byte++) {
    value *= 1.0442737824274138; // 2^(1/16)
    store<u16>(
      SHORT_LIGHT + 2 * byte,
      (reinterpret<i32>(<f32> value) - EXPONENT_BIAS) >> 12,
    );
  }
}

/** Writes the colour of a texel into a cell. */
export function storeLight(cell: usize, texel: u32): void {
  store<u16>(cell, load<u16>(SHORT_LIGHT + 2 * (texel & 255)));
  store<u16>(cell, load<u16>(SHORT_LIGHT + 2 * ((texel >> 8) & 255)), 2);
  store<u16>(cell, load<u16>(SHORT_LIGHT + 2 * ((texel >> 16) & 255)), 4);
}

/** floor(16 · log2(v) + 128) for three channels: the exponent, then a search of the mantissa. */
export function packColor(color: v128): u32 {
  const value = f32x4.pmax(color, f32x4.splat(0));
  const mantissa = v128.or(
    v128.and(value, i32x4.splat(0x7fffff)),
    f32x4.splat(1),
  );
  let bytes = i32x4.shl(
    i32x4.sub(i32x4.shr_u(value, 23), i32x4.splat(127 - 8)),
    4,
  );
  let reached = f32x4.splat(1);
  let factor: f32 = Mathf.SQRT2;
  for (let units = 8; units > 0; units >>= 1) {
    const next = f32x4.mul(reached, f32x4.splat(factor));
    const fits = f32x4.ge(mantissa, next);
    reached = v128.bitselect(next, reached, fits);
    bytes = i32x4.add(bytes, v128.and(fits, i32x4.splat(units)));
    factor = sqrt<f32>(factor);
  }
  const shorts = i16x8.narrow_i32x4_s(bytes, bytes);
  return i32x4.extract_lane(i8x16.narrow_i16x8_u(shorts, shorts), 0) & 0xffffff;
}
