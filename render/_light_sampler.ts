import type { Job } from "../_internal/job.ts";
import type { GridAab, Vec3 } from "../math/mod.ts";
import { AIR, type EvaluatedBlock, PackedLight, type Space } from "../space/mod.ts";
import { faceLight, type LightPatch, LIT, OUTSIDE, SOLID } from "./_face_light.ts";
import { skyOnFaces } from "./_sky.ts";

/** A bit for each face of the block that is opaque. */
export function opaqueFaces({ opaque }: EvaluatedBlock): number {
  const { nx, ny, nz, px, py, pz } = opaque;
  return +nx | +ny << 1 | +nz << 2 | +px << 3 | +py << 4 | +pz << 5;
}

/** Room to read a box of up to this many cubes is kept, which spares the garbage collector. */
const SCRATCH_CUBES = 34 ** 3;
const KINDS_PER_PIECE = 256;
let scratch: ArrayBuffer | undefined;

/** Room for the block indices and light of `volume` cubes, good until the next call. */
function roomFor(volume: number): [Uint16Array, Uint8Array] {
  const buffer = volume > SCRATCH_CUBES
    ? new ArrayBuffer(6 * volume)
    : scratch ??= new ArrayBuffer(6 * SCRATCH_CUBES);
  return [new Uint16Array(buffer, 4 * volume, volume), new Uint8Array(buffer, 0, 4 * volume)];
}

/** The flags that a cube has from its block alone. */
export function flagsOf(block: EvaluatedBlock): number {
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
  readonly patch: LightPatch;
  readonly #lower: Vec3;

  /** `region` may stick out of the space. It pauses only if there are many kinds of block. */
  static *of(space: Space, region: GridAab): Job<LightSampler> {
    const sampler = new LightSampler(space, region);
    const box = region.expand(1).intersection(space.bounds);
    if (box) yield* sampler.#copy(space, box);
    return sampler;
  }

  private constructor(space: Space, region: GridAab) {
    const [sx, sy, sz] = region.size().map((length) => length + 2);
    this.strides = [sy * sz, sz, 1];
    this.#lower = [region.lower[0] - 1, region.lower[1] - 1, region.lower[2] - 1];
    this.indices = new (sx * sy * sz > 0xffff ? Uint32Array : Uint16Array)(sx * sy * sz);
    const { light, sky } = space.physics;
    const texels = new Uint8Array(light.type === "none" ? 0 : 4 * this.indices.length);
    this.patch = { texels: texels.fill(OUTSIDE), strides: this.strides, sky: skyOnFaces(sky) };
  }

  /** Where a cube of the region, or one next to it, lies in `indices`. */
  offsetOf(x: number, y: number, z: number): number {
    const lower = this.#lower, strides = this.strides;
    return (x - lower[0]) * strides[0] + (y - lower[1]) * strides[1] + z - lower[2];
  }

  /** `faceLight` for the region's cube at `offset`. */
  faceLight(offset: number, face: number, depth: number, out: Float32Array): void {
    faceLight(this.patch, offset, face, depth, out);
  }

  *#copy(space: Space, box: GridAab): Job {
    const [room, lightRoom] = roomFor(box.volume());
    let source = space.readBlockIndices(box, room);
    const { blocks, indices, patch: { texels } } = this;
    let light = texels.length === 0 ? undefined : space.readLight(box, lightRoom);
    const visible = PackedLight.STATUSES.indexOf("visible");
    const guessed = PackedLight.STATUSES.indexOf("uninitialized");
    const renumbered = new Map<number, number>();
    const blockFlags = [0];
    let previous = -1, index = 0, pauses = 0;
    const { lower, upper } = box;
    for (let x = lower[0], from = 0; x < upper[0]; x++) {
      if (renumbered.size > KINDS_PER_PIECE * (pauses + 1)) {
        // Another copy may use the room meanwhile.
        if (pauses++ === 0) [source, light] = [source.slice(), light?.slice()];
        yield 0;
      }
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
}
