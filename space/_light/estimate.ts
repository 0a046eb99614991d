// A first guess at the light: sky for each cube by a surface that has no solid block above it.
//
// A first bake starts from it too. Rounding gives the model several settled states in very dim
// places, and this start leads to the one that the original's worlds have.
import type { Job } from "../../_internal/job.ts";
import { CHUNK } from "./queue.ts";
import type { LightScene } from "./scene.ts";
import { skyTexel } from "./sky.ts";
import {
  NO_RAYS_TEXEL,
  OPAQUE_TEXEL,
  UNINITIALIZED_TEXEL,
  VISIBLE_TEXEL,
} from "./texels.ts";

const INVISIBLE = 0, SHOWS = 1, DARK = 2;
const CHUNKS_PER_PIECE = 8;

/** Moves each channel of a visible texel towards that of `goal`, by at most so many units. */
function moved(texel: number, goal: number, units: number): number {
  if ((texel & ~0xffffff) !== VISIBLE_TEXEL) return texel;
  let result = VISIBLE_TEXEL;
  for (let shift = 0; shift < 24; shift += 8) {
    const byte = texel >> shift & 255;
    result |=
      Math.max(byte - units, Math.min(byte + units, goal >> shift & 255)) <<
      shift;
  }
  return result;
}

/** In place of a number of units to move a chunk's light by: replace it, statuses and all. */
const REPLACE = -1;

class Estimator {
  /** For each cube of a chunk's top face, whether a dark block lies above. */
  readonly isCovered = new Uint8Array(CHUNK * CHUNK);
  readonly #scene: LightScene;
  readonly #skyTexel: number;
  /** By palette index; of full length, since edits between pieces may add blocks. */
  readonly #kinds = new Uint8Array(65536);

  constructor(scene: LightScene, skyTexel: number) {
    this.#scene = scene;
    this.#skyTexel = skyTexel;
    scene.grid.palette.evaluations.forEach(({ isDark, block }, index) => {
      this.#kinds[index] = isDark ? DARK : block.visible ? SHOWS : INVISIBLE;
    });
  }

  /** Goes down through the chunk with this lower corner, and moves its texels by `units`. */
  descend(x0: number, y0: number, z0: number, units: number): void {
    const {
      grid: { contents, sizeX, sizeY, sizeZ },
      texels: { words, blank },
    } = this.#scene;
    const kinds = this.#kinds, isCovered = this.isCovered, slab = sizeY * sizeZ;
    const z1 = Math.min(sizeZ, z0 + CHUNK);
    for (let x = x0; x < Math.min(sizeX, x0 + CHUNK); x++) {
      // A step off the edge of the space becomes a look at the cube itself.
      const left = x > 0 ? slab : 0, right = x < sizeX - 1 ? slab : 0;
      for (let y = Math.min(sizeY, y0 + CHUNK) - 1; y >= y0; y--) {
        const down = y > 0 ? sizeZ : 0, up = y < sizeY - 1 ? sizeZ : 0;
        let at = (x * slab + y * sizeZ + z0) | 0, column = (x - x0) * CHUNK;
        for (let z = z0; z < z1; z++, at++, column++) {
          const kind = kinds[contents[at]];
          if (kind === DARK) isCovered[column] = 1;
          if (units === 0) continue;
          let texel = OPAQUE_TEXEL;
          if (kind !== DARK) {
            const around = kind | kinds[contents[at - left]] |
              kinds[contents[at + right]] |
              kinds[contents[at - down]] | kinds[contents[at + up]] |
              kinds[contents[z > 0 ? at - 1 : at]] |
              kinds[contents[z < sizeZ - 1 ? at + 1 : at]];
            texel = isCovered[column] === 1
              ? UNINITIALIZED_TEXEL
              : this.#skyTexel;
            if (around === INVISIBLE) texel = NO_RAYS_TEXEL;
          }
          words[at] = (units === REPLACE
            ? texel
            : moved(words[at] ^ blank, texel, units)) ^ blank;
        }
      }
    }
  }
}

/** Guesses the light of every chunk that must be traced. `status` is a texel with no colour. */
export function* estimateLight(scene: LightScene, status: number): Job {
  scene.texels.stage = "guessed";
  yield* sweep(
    scene,
    status,
    (chunk) => scene.queue.dirt[chunk] === Infinity ? REPLACE : 0,
  );
}

/** Moves the light of some chunks towards the guess, each by at most its number of packed units. */
export function moveTowardsEstimate(
  scene: LightScene,
  moves: ReadonlyMap<number, number>,
): Job {
  return sweep(scene, VISIBLE_TEXEL, (chunk) => moves.get(chunk) ?? 0);
}

function* sweep(
  scene: LightScene,
  status: number,
  unitsFor: (chunk: number) => number,
): Job {
  const { queue, texels } = scene;
  const estimator = new Estimator(
    scene,
    skyTexel(scene.sky, 1, true) & 0xffffff | status,
  );
  const [countX, countY, countZ] = queue.chunks.size();
  let work = 0;
  for (let x = 0; x < countX; x++) {
    for (let z = 0; z < countZ; z++) {
      const unitsAt = (y: number): number => unitsFor(queue.indexOf(x, y, z));
      let lowest = 0;
      while (lowest < countY && unitsAt(lowest) === 0) lowest++;
      estimator.isCovered.fill(0);
      for (let y = countY - 1; y >= lowest; y--) {
        estimator.descend(x * CHUNK, y * CHUNK, z * CHUNK, unitsAt(y));
        texels.include(x * CHUNK, y * CHUNK, z * CHUNK, CHUNK);
        if (++work % CHUNKS_PER_PIECE === 0) yield 0;
      }
    }
    yield 0;
  }
}
