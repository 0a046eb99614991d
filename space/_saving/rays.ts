/** One of the directions along which every cube gathers light. */
export interface Ray {
  /** The grid point that it aims at. */
  readonly vector: readonly number[];
  /** Per face, in `Face6.ALL` order, how much the ray counts for a surface facing that way. */
  readonly weights: readonly number[];
  /** Which of the eight sky colours it ends in. */
  readonly octant: number;
  /** For each cube it enters, the position in `Face6.ALL` of the direction it moved in. */
  readonly moves: readonly number[];
}

/** No ray is followed further than this, whatever the physics say. */
const LONGEST_RAY = 127;

function rayTowards(vector: number[], distance: number): Ray {
  // Many rays pass exactly through edges. Rounding to 32 bits here, and preferring z and then y,
  // decides which side they take in the same way as the original, so that worlds look the same.
  const length = Math.fround(Math.sqrt(vector.reduce((sum, v) => sum + v * v, 0)));
  const direction = vector.map((v) => Math.fround(v / length));
  const next = direction.map((d) => 0.5 / Math.abs(d));
  const gaps = direction.map((d) => 1 / Math.abs(d));
  const moves: number[] = [];
  for (;;) {
    const axis = next[0] < next[1] && next[0] < next[2] ? 0 : next[1] < next[2] ? 1 : 2;
    if (next[axis] > distance) break;
    moves.push(direction[axis] < 0 ? axis : axis + 3);
    next[axis] += gaps[axis];
  }
  const facing = [...direction.map((d) => -d), ...direction];
  return {
    vector,
    weights: facing.map((cosine) => Math.round(255 * Math.max(0, cosine)) / 255),
    octant: direction.reduce((bits, d) => 2 * bits + (d >= 0 ? 1 : 0), 0),
    moves,
  };
}

/** The 602 rays: one towards each grid point on the surface of a cube of radius 5. */
export function* raysWithin(maximumDistance: number): Generator<Ray> {
  const distance = Math.min(maximumDistance, LONGEST_RAY);
  for (let x = -5; x <= 5; x++) {
    for (let y = -5; y <= 5; y++) {
      for (let z = -5; z <= 5; z++) {
        if (Math.max(x * x, y * y, z * z) === 25) {
          yield rayTowards([x, y, z], distance);
        }
      }
    }
  }
}
