// How a surface looks. Pictures, lightmaps and views share these rules, so that they agree:
//
//   light = FACE_SHADE[face] * LightSampler.faceLight + Sunlight.soft
//   pixel = sRGB(toneMap(colour * light + emission))

/** Baked light has no direction, so each face takes a share of it: that gives shapes their form. */
export const FACE_SHADE: readonly number[] = [0.72, 0.6, 0.86, 0.72, 1, 0.86];

/** Ambient occlusion, by how many of the four cubes at a corner are shut off. */
export const OCCLUSION: readonly number[] = [1, 0.86, 0.74, 0.62];

/** Colours whose brightest channel is below this are shown exactly. */
export const KNEE = 0.76;
/** How quickly light beyond the knee fades to white, and how far a lamp may. */
export const WHITENING = 0.05, WHITEST_LAMP = 0.03;

/** With less alpha than this, hard matter is clear glass, to a degree, and other matter is fog. */
const CLEAR_BELOW = 0.15;
/** What glass takes from the channels it lacks: for each unit of its density, and when clear. */
const TINT = 2, CLEAR_TINT = 0.5;

/** What the sheen on clear glass covers when seen square on and edge on, and how pale it is. */
export const SHEEN = 0.24, GRAZING_SHEEN = 0.6, SHEEN_COLOR = 0.33;

/** Whether translucent matter is fog, which has no surface and does not tint. */
export function isFog(alpha: number, isHard: boolean): boolean {
  return !isHard && alpha < CLEAR_BELOW;
}

/** From 0 to 1: how much help translucent matter needs to be seen. Fog gets none. */
export function clarityOf(alpha: number, isHard: boolean): number {
  return isHard && alpha < CLEAR_BELOW ? 1 - alpha / CLEAR_BELOW : 0;
}

/**
 * Through `d` cubes of translucent matter, a channel keeps `(1 - alpha) ** d`, and of that
 * `exp(-d * tintStrength * (1 - channel / brightest channel))`. So grey matter does not tint.
 */
export function tintStrength(alpha: number, isHard: boolean): number {
  if (isFog(alpha, isHard)) return 0;
  return CLEAR_TINT * clarityOf(alpha, isHard) - TINT * Math.log1p(-alpha);
}

/** Leaves a value below the knee alone, and bends a greater one smoothly towards 1. */
function rollOff(value: number): number {
  return value <= KNEE ? value : 1 - (1 - KNEE) ** 2 / (value + 1 - 2 * KNEE);
}

/**
 * Exposes the first three numbers of `color` and brings them within 0 to 1. Rolling all channels
 * off together keeps the hue but turns bright orange salmon, and rolling each off alone turns it
 * lemon, so this takes the mean of the two. Very bright light fades to white, but a lamp keeps its
 * hue however bright it is.
 *
 * @param emitted The brightest channel of the part of `color` that is emission.
 */
export function toneMap(color: Float64Array | Float32Array, exposure: number, emitted = 0): void {
  const brightest = Math.max(color[0], color[1], color[2]);
  const exposed = Math.min(brightest * exposure, 1e6);
  if (exposed <= KNEE) {
    for (let k = 0; k < 3; k++) color[k] *= exposure;
    return;
  }
  const peak = rollOff(exposed), lost = WHITENING * (exposed - peak), white = lost / (1 + lost);
  const lamp = Math.min(1, emitted * exposure), lampWhite = Math.min(white, WHITEST_LAMP);
  for (let k = 0; k < 3; k++) {
    const share = color[k] / brightest;
    const lit = white * peak + (1 - white) * (share * peak + rollOff(share * exposed)) / 2;
    color[k] = lit + lamp * (peak * (share + lampWhite * (1 - share)) - lit);
  }
}
