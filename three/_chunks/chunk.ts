import { clamp } from "../../_internal/check.ts";
import { perAxis } from "../../_internal/vec3.ts";
import type { GridAab, Vec3 } from "../../math/mod.ts";
import { AIR } from "../../space/mod.ts";
import { ChunkLight, type LightSupply } from "./chunk_light.ts";
import type { ChunkMesher } from "./chunk_mesher.ts";
import { ChunkMeshes, type Stage } from "./chunk_meshes.ts";
import { CHUNK, clip, sharesFaces } from "./grid.ts";
import type { Look, Looks } from "./look.ts";

/** What the chunks of a view share. */
export interface Workshop extends Stage, LightSupply {
  readonly looks: Looks;
  readonly mesher: ChunkMesher;
}

/** Looks made between glances at the clock. */
const LOOKS_PER_PIECE = 256;

/** A cell of the grid that may hold blocks. Out of view it holds nothing else. */
export class Chunk {
  readonly key: string;
  /** Its cubes that are in the space. */
  readonly region: GridAab;
  /** No block of it lies at or above this height, so meshing skips the sky. */
  top = -Infinity;
  /** From the eye, in cubes, as of the last time that was measured. */
  distance = Infinity;
  isInView = false;
  /** It has both while it has something to draw. */
  meshes: ChunkMeshes | undefined;
  light: ChunkLight | undefined;
  /** The space's indices of the blocks in and round it, when it was last built. */
  indices: readonly number[] = [];
  readonly #shop: Workshop;
  #looks: Look[] = [];
  /** Those of a build that ran out of time. */
  #nextLooks: Look[] = [];

  constructor(shop: Workshop, key: string, position: Vec3) {
    const lower = position.map((n) => n * CHUNK);
    this.#shop = shop;
    this.key = key;
    this.region = clip(shop.space.bounds, lower, lower.map((n) => n + CHUNK))!;
  }

  /** The distance from a point to the nearest of its cubes. */
  distanceFrom(point: Vec3): number {
    const { lower, upper } = this.region;
    let sum = 0;
    for (let k = 0; k < 3; k++) {
      sum += Math.max(0, lower[k] - point[k], point[k] - upper[k]) ** 2;
    }
    return Math.sqrt(sum);
  }

  /** Whether it is all `AIR`, and not some other block that a new definition could make visible. */
  isEmpty(): boolean {
    const { reader, space } = this.#shop;
    return space.get(this.region.lower).equals(AIR) &&
      reader.read(this.region, 0).indices.length === 1;
  }

  /** Whether an edit can change its meshes. One cube next to it cannot, if it touches only air. */
  isShapedBy(edit: GridAab): boolean {
    const { lower, upper } = this.region;
    if (!sharesFaces(this.region, edit)) return false;
    if (edit.volume() > 1 || this.region.containsBox(edit)) return true;
    const touched = perAxis((k) => clamp(edit.lower[k], lower[k], upper[k] - 1));
    return this.#shop.space.getEvaluated(touched).visible;
  }

  /** Builds its meshes and light. Returns false if the time went on making its blocks' looks. */
  build(deadline: number): boolean {
    const shop = this.#shop, { lower, upper } = this.region;
    const content = clip(this.region, lower, [upper[0], this.top, upper[2]])!;
    const { cubes, blocks, indices } = shop.reader.read(content, 1);
    const former = this.#nextLooks, looks: Look[] = this.#nextLooks = [];
    const isReady = blocks.every((block, i) => {
      const mayPause = i > former.length && i % LOOKS_PER_PIECE === 0;
      if (mayPause && performance.now() >= deadline) return false;
      return looks[looks.push(shop.looks.hold(block)) - 1].prepare(deadline);
    });
    shop.looks.release(former);
    if (!isReady) return false;

    const batches = shop.mesher.mesh(cubes, content.size(), looks);
    if (batches.length === 0) this.#hide();
    else {
      (this.meshes ??= new ChunkMeshes(shop, lower)).show(batches);
      (this.light ??= new ChunkLight(shop, this.region, this.meshes)).update();
    }
    shop.looks.release(this.#looks);
    [this.#looks, this.#nextLooks, this.indices] = [looks, [], indices];
    return true;
  }

  /** Frees all that it holds. It can be built again. */
  clear(): void {
    this.#hide();
    this.#shop.looks.release([...this.#looks, ...this.#nextLooks]);
    [this.#looks, this.#nextLooks, this.indices] = [[], [], []];
  }

  #hide(): void {
    this.light?.dispose();
    this.meshes?.dispose();
    this.meshes = this.light = undefined;
  }
}
