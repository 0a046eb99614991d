// Smooth light for pictures and meshes. The light at a corner of a face is the mean over those of
// the four cubes in front of that corner that light can reach from the face without crossing an
// opaque one. Reaching is mutual, so faces that share a corner agree on it, and nothing leaks round
// a wall or through a diagonal gap.
//
// Faces are numbered as in `Face6.ALL`. A face's axis is `face % 3`, and its u and v axes are the
// next two in the cycle x, y, z.
import { Face6, GridAab, type Vec3 } from "../math/mod.ts";
import { AIR, type EvaluatedBlock, PackedLight, type Space } from "../space/mod.ts";
import { skyOnFaces } from "./_sky.ts";

// A cube's flags. The low six bits say which of its faces are opaque.
const SOLID = 0b111111;
/** It has a light value or, if it is solid, gives off light. */
const LIT = 64;
const OUTSIDE = 128;

/** Ambient occlusion, by how many of the four cubes at a corner are shut off. */
const OCCLUSION = [1, 0.86, 0.74, 0.62];
/** Light that has not been computed is taken from the sky, but is never darker than this. */
const DARKEST_GUESS = 0.25;

/** The linear value of each light byte; made on first use. */
let unpacked: Float32Array;

/** A bit for each face of the block that is opaque. */
export function opaqueFaces({ opaque }: EvaluatedBlock): number {
  return Face6.ALL.reduce((bits, face, i) => opaque.get(face) ? bits | 1 << i : bits, 0);
}

/** Room to read a box of up to this many cubes is kept, which spares the garbage collector. */
const SCRATCH_CUBES = 34 ** 3;
let scratch: ArrayBuffer | undefined;

/** Room for the block indices and light of `volume` cubes, good until the next call. */
function roomFor(volume: number): [Uint16Array, Uint8Array] {
  const buffer = volume > SCRATCH_CUBES
    ? new ArrayBuffer(6 * volume)
    : scratch ??= new ArrayBuffer(6 * SCRATCH_CUBES);
  return [new Uint16Array(buffer, 4 * volume, volume), new Uint8Array(buffer, 0, 4 * volume)];
}

function flagsOf(block: EvaluatedBlock): number {
  const faces = opaqueFaces(block);
  return faces === SOLID && !block.lightEmission.isZero() ? SOLID | LIT : faces;
}

/** A copy of the blocks and light of a region and one cube all round it. */
export class LightSampler {
  /** The kinds of block that are present. Entry 0 is air, and stands for every invisible block. */
  readonly blocks: EvaluatedBlock[] = [AIR.evaluate()];
  /** Each cube's position in `blocks`, by `offsetOf`. Cubes outside the space are air. */
  readonly indices: Uint16Array | Uint32Array;
  /** How far an offset moves for one step along x, y and z. */
  readonly strides: Vec3;
  readonly #lower: Vec3;
  /** Four bytes a cube: packed light, then flags. */
  readonly #texels: Uint8Array;
  readonly #sky: Float32Array;
  readonly #isLightOff: boolean;

  /** `region` may stick out of the space. */
  constructor(space: Space, region: GridAab) {
    unpacked ??= new Float32Array(256).map((_, byte) => byte && 2 ** ((byte - 128) / 16));
    const [sx, sy, sz] = region.size().map((length) => length + 2);
    this.strides = [sy * sz, sz, 1];
    this.#lower = [region.lower[0] - 1, region.lower[1] - 1, region.lower[2] - 1];
    this.indices = new (sx * sy * sz > 0xffff ? Uint32Array : Uint16Array)(sx * sy * sz);
    this.#isLightOff = space.physics.light.type === "none";
    this.#texels = new Uint8Array(this.#isLightOff ? 0 : 4 * this.indices.length).fill(OUTSIDE);
    this.#sky = skyOnFaces(space.physics.sky);

    const [x0, y0, z0] = space.bounds.lower.map((n, axis) => Math.max(n, region.lower[axis] - 1));
    const [x1, y1, z1] = space.bounds.upper.map((n, axis) => Math.min(n, region.upper[axis] + 1));
    if (x0 < x1 && y0 < y1 && z0 < z1) {
      this.#copy(space, GridAab.fromLowerUpper([x0, y0, z0], [x1, y1, z1]));
    }
  }

  /** Where a cube of the region, or one next to it, lies in `indices`. */
  offsetOf(x: number, y: number, z: number): number {
    const lower = this.#lower, strides = this.strides;
    return (x - lower[0]) * strides[0] + (y - lower[1]) * strides[1] + z - lower[2];
  }

  /**
   * Writes 12 numbers to `out`: the linear light at the corners (u, v) = (0, 0), (1, 0), (0, 1) and
   * (1, 1) of a face of the region's cube at `offset`. Interpolate between them for other points.
   * With light off, all are 1.
   *
   * @param depth For a surface inside a voxel block: how far it lies behind that face, from 0 to 1.
   */
  faceLight(offset: number, face: number, depth: number, out: Float32Array): void {
    const start = this.#isLightOff ? 1 : 0;
    for (let i = 0; i < 12; i++) out[i] = start;
    if (this.#isLightOff) return;
    const axis = face % 3;
    const front = face < 3 ? offset - this.strides[axis] : offset + this.strides[axis];
    const ownShare = depth === 0 || this.#isOpen(offset, front, face) ? depth : 1;
    if (ownShare < 1) this.#addLayer(front, face, 1 - ownShare, out);
    if (ownShare > 0) this.#addLayer(offset, face, ownShare, out);
  }

  #copy(space: Space, box: GridAab): void {
    const [source, lightRoom] = roomFor(box.volume());
    space.readBlockIndices(box, source);
    const light = this.#isLightOff ? undefined : space.readLight(box, lightRoom);
    const visible = PackedLight.STATUSES.indexOf("visible");
    const guessed = PackedLight.STATUSES.indexOf("uninitialized");
    const { blocks, indices } = this, texels = this.#texels;
    const renumbered = new Map<number, number>();
    const blockFlags = [0];
    let previous = -1, index = 0;
    const { lower, upper } = box;
    for (let x = lower[0], from = 0; x < upper[0]; x++) {
      for (let y = lower[1]; y < upper[1]; y++) {
        let to = this.offsetOf(x, y, lower[2]);
        for (const end = from + upper[2] - lower[2]; from < end; from++, to++) {
          if (source[from] !== previous) {
            index = renumbered.get(previous = source[from]) ?? -1;
            if (index < 0) {
              const block = space.getEvaluated([x, y, upper[2] - (end - from)]);
              renumbered.set(previous, index = block.visible ? blocks.push(block) - 1 : 0);
              blockFlags[index] = flagsOf(block);
            }
          }
          indices[to] = index;
          if (!light) continue;
          const r = texels[4 * to] = light[4 * from];
          const g = texels[4 * to + 1] = light[4 * from + 1];
          const b = texels[4 * to + 2] = light[4 * from + 2];
          const status = light[4 * from + 3], flags = blockFlags[index];
          const hasValue = status === visible || (status === guessed && r + g + b > 0);
          texels[4 * to + 3] = hasValue && flags !== SOLID ? flags | LIT : flags;
        }
      }
    }
  }

  /** Whether light can pass from one cube to its neighbour beyond `face`. */
  #isOpen(from: number, to: number, face: number): boolean {
    const texels = this.#texels, opposite = face < 3 ? face + 3 : face - 3;
    return ((texels[4 * from + 3] >> face | texels[4 * to + 3] >> opposite) & 1) === 0;
  }

  /** Adds `share` of the light at the four corners of the cube `a`, in the plane of `face`. */
  #addLayer(a: number, face: number, share: number, out: Float32Array): void {
    const texels = this.#texels, strides = this.strides;
    const u = (face + 1) % 3, v = (face + 2) % 3;
    const isOutside = texels[4 * a + 3] === OUTSIDE;
    for (let corner = 0; corner < 4; corner++) {
      // The cubes round the corner form the ring a, b, d, c.
      const du = corner & 1 ? strides[u] : -strides[u], faceU = corner & 1 ? u + 3 : u;
      const dv = corner & 2 ? strides[v] : -strides[v], faceV = corner & 2 ? v + 3 : v;
      const b = a + du, c = a + dv, d = b + dv;
      const ab = this.#isOpen(a, b, faceU), bd = this.#isOpen(b, d, faceV);
      const ac = this.#isOpen(a, c, faceV), cd = this.#isOpen(c, d, faceU);
      const hasD = (ab && bd) || (ac && cd);
      const reached = 1 | (ab || (hasD && bd) ? 2 : 0) | (ac || (hasD && cd) ? 4 : 0) |
        (hasD ? 8 : 0);

      let red = 0, green = 0, blue = 0, count = 0, shutOff = 0;
      for (let i = 0; i < 4; i++) {
        const at = 4 * (a + (i & 1 ? du : 0) + (i & 2 ? dv : 0)), flags = texels[at + 3];
        if (flags === (SOLID | LIT)) continue; // A lamp casts no shade.
        if ((reached >> i & 1) === 0) shutOff++;
        else if (flags & LIT) {
          red += unpacked[texels[at]];
          green += unpacked[texels[at + 1]];
          blue += unpacked[texels[at + 2]];
          count++;
        }
      }
      if (count === 0 && (texels[4 * a + 3] & SOLID) !== SOLID) {
        const least = isOutside ? 0 : DARKEST_GUESS;
        red = Math.max(least, this.#sky[3 * face]);
        green = Math.max(least, this.#sky[3 * face + 1]);
        blue = Math.max(least, this.#sky[3 * face + 2]);
      }
      const scale = share * OCCLUSION[shutOff] / (count || 1);
      out[3 * corner] += red * scale;
      out[3 * corner + 1] += green * scale;
      out[3 * corner + 2] += blue * scale;
    }
  }
}
