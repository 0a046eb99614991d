import { perAxis } from "../../_internal/vec3.ts";
import type { GridAab, Vec3 } from "../../math/mod.ts";
import { AIR, type Space } from "../../space/mod.ts";
import { LightTexture, UNITS_PER_CUBE } from "../_materials/mod.ts";
import { type BlockReader, CHUNK, clip } from "./block_reader.ts";
import type { ChunkMesher } from "./chunk_mesher.ts";
import { ChunkMeshes, type Stage } from "./chunk_meshes.ts";
import type { Look, Looks } from "./look.ts";

/** What the chunks of a view share. */
export interface Workshop extends Stage {
  readonly space: Space;
  readonly reader: BlockReader;
  readonly looks: Looks;
  readonly mesher: ChunkMesher;
}

/** A light texture's sides are rounded out to this many cubes, so that few edits outgrow it. */
const LIGHT_STEP = 4;
/** The most cubes in an edit round which light is guessed. */
const MOST_GUESSED = 27;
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
  meshes: ChunkMeshes | undefined;
  /** The space's indices of the blocks in and round it, when it was last built. */
  indices: readonly number[] = [];
  readonly #shop: Workshop;
  #looks: Look[] = [];
  /** Those of a build that ran out of time. */
  #nextLooks: Look[] = [];
  #light: { texture: LightTexture; box: GridAab; shape: string } | undefined;
  #staleLight: GridAab | undefined;
  /** The small edits since its light was last brought up to date. */
  #edits: GridAab[] = [];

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
      (this.meshes ??= new ChunkMeshes(shop, this.region.lower)).show(batches);
    }
    shop.looks.release(this.#looks);
    [this.#looks, this.#nextLooks, this.indices] = [looks, [], indices];
    this.relight();
    return true;
  }

  /** Notes that blocks or light have changed in `region`. Returns whether that concerns it. */
  noteLight(region: GridAab, isEdit = false): boolean {
    const stale = this.#light?.box.intersection(region);
    if (!stale || stale.isEmpty()) return false;
    if (isEdit && region.volume() <= MOST_GUESSED) this.#edits = [...this.#edits.slice(-7), region];
    this.#staleLight = this.#staleLight?.union(stale) ?? stale;
    return true;
  }

  /** Brings its light texture up to date with the space, and with what its meshes span. */
  relight(): void {
    if (!this.meshes) return;
    const { space, reader, materials } = this.#shop, { light } = space.physics;
    const { box: { min, max }, uniforms } = this.meshes,
      corner = this.region.lower;
    if (light.type === "none") this.#dropLight();
    else {
      // A quad's cube may lie just behind the box, and light is read one cube beyond that.
      const step = LIGHT_STEP * UNITS_PER_CUBE, size = this.region.size();
      const from = min.toArray().map((n) =>
        Math.max(0, LIGHT_STEP * Math.floor((n - 1) / step)) - 1
      );
      const to = max.toArray().map((n, k) =>
        Math.min(size[k], LIGHT_STEP * Math.ceil((n + 1) / step)) + 1
      );
      const shape = `${from} ${to} ${light.separateLamps}`;
      if (shape !== this.#light?.shape) {
        this.#dropLight();
        const lower = perAxis((k) => corner[k] + from[k]),
          upper = perAxis((k) => corner[k] + to[k]);
        const texture = new LightTexture(
          lower,
          perAxis((k) => to[k] - from[k]),
        );
        this.#light = {
          texture,
          box: this.#staleLight = clip(space.bounds, lower, upper)!,
          shape,
        };
        uniforms.lightCorner.value.set(from[0], from[1], from[2], 1);
      }
    }
    const stale = this.#staleLight;
    if (stale) {
      this.#light?.texture.refresh(space, stale, reader.read(stale, 0));
    }
    for (const edit of this.#edits.splice(0)) this.#light?.texture.guessAround(edit);
    this.#staleLight = undefined;
    uniforms.lightTexture.value = (this.#light?.texture ?? materials.noLight).texture;
  }

  /** Frees all that it holds. It can be built again. */
  clear(): void {
    this.#hide();
    this.#shop.looks.release([...this.#looks, ...this.#nextLooks]);
    [this.#looks, this.#nextLooks, this.indices] = [[], [], []];
  }

  #hide(): void {
    this.#dropLight();
    this.meshes?.dispose();
    this.meshes = undefined;
  }

  #dropLight(): void {
    this.#light?.texture.dispose();
    this.#light = this.#staleLight = undefined;
    this.meshes?.uniforms.lightCorner.value.setW(0);
  }
}
