// Which chunks a view has, and which of them is worked on next. There is a chunk wherever the space
// may hold blocks, and those within the view's distance are built.
import { Box3, Vector3 } from "three";
import { perAxis, vec3Equals } from "../../_internal/vec3.ts";
import type { GridAab, Vec3 } from "../../math/mod.ts";
import type { Space, SpaceChange } from "../../space/mod.ts";
import { UNITS_PER_CUBE } from "../_materials/mod.ts";
import { BlockReader } from "./block_reader.ts";
import { Chunk, type Workshop } from "./chunk.ts";
import { ChunkMesher } from "./chunk_mesher.ts";
import type { Stage } from "./chunk_meshes.ts";
import { ChunkQueue } from "./chunk_queue.ts";
import { cellsOver, CHUNK } from "./grid.ts";
import { Looks } from "./look.ts";

/** Where a space is seen from, in its own coordinates. */
export interface Viewpoint {
  readonly eye: Vec3;
  /** Where the rays come from: the eye or, if they are parallel, a point far behind it. */
  readonly raysFrom: Vec3;
  /** How far is seen, in cubes. */
  readonly distance: number;
}

/** A chunk stays until it is this far out of view, so that pacing about builds nothing. */
const SLACK = 8;
/** An edit of up to this many cubes is someone's action. It goes before a tile that streams in. */
const SMALL_EDIT = 512;
/** The most chunks that one cube is part of. They change in one frame, or a hole would show. */
const CHUNKS_PER_EDIT = 4;
/** Past this many cells, a region is searched by what the space holds. */
const MOST_CELLS = 512;

export class ChunkSet {
  readonly #shop: Workshop;
  readonly #chunks = new Map<string, Chunk>();
  readonly #drawn = new Set<Chunk>();
  /** Those that wait to be built, in order of urgency: small edits, large edits, and the unseen. */
  readonly #toBuild = [new ChunkQueue(), new ChunkQueue(), new ChunkQueue()] as const;
  readonly #toRelight = new ChunkQueue();
  /** Those that may hold nothing any more, and are then forgotten. */
  readonly #toCheck = new Set<Chunk>();
  readonly #changedBlocks = new Set<number>();
  #measured: Viewpoint | undefined;
  #sortedFor: Vec3 | undefined;
  #bounds: Box3 | undefined;

  constructor(space: Space, stage: Stage) {
    const reader = new BlockReader(space), looks = new Looks(stage.materials.atlas);
    this.#shop = { ...stage, space, reader, looks, mesher: new ChunkMesher() };
    for (const region of space.occupiedRegions()) this.#addChunks(region);
  }

  /** How many chunks in view wait for a mesh or for light. */
  get waiting(): number {
    return this.#toBuild.reduce((sum, queue) => sum + queue.size, this.#toRelight.size);
  }

  /** Round all that is drawn, in cubes. */
  get bounds(): Box3 {
    if (this.#bounds) return this.#bounds;
    const bounds = new Box3(), corner = new Vector3(), point = new Vector3();
    for (const { meshes, region } of this.#drawn) {
      corner.fromArray(region.lower);
      for (const end of [meshes!.box.min, meshes!.box.max]) {
        bounds.expandByPoint(point.copy(corner).addScaledVector(end, 1 / UNITS_PER_CUBE));
      }
    }
    return this.#bounds = bounds;
  }

  /** Notes what a change of blocks or light leaves to do. */
  note(change: SpaceChange): void {
    if (change.type === "palette") this.#changedBlocks.add(change.index);
    if (change.type !== "blocks" && change.type !== "light") return;
    const { region } = change;
    const cells = region.size().reduce((count, n) => count * Math.ceil(n / CHUNK), 1);
    const isLarge = cells > MOST_CELLS, isEdit = change.type === "blocks";
    const parts = !isEdit ? [] : isLarge ? this.#shop.space.occupiedRegions() : [region];
    for (const part of parts) this.#addChunks(part);
    const near = isLarge
      ? this.#chunks.values()
      : cellsOver(region, 1).flatMap((position) => this.#chunks.get(position.join()) ?? []);
    const queue = this.#toBuild[region.volume() <= SMALL_EDIT ? 0 : 1];
    for (const chunk of near) {
      if (chunk.light?.note(region, isEdit) && !this.#isQueued(chunk)) this.#toRelight.add(chunk);
      if (isEdit && chunk.isShapedBy(region)) this.#edit(chunk, queue);
    }
  }

  /** Makes all light textures again, for another kind of light. */
  relightAll(): void {
    for (const chunk of this.#drawn) {
      if (!this.#isQueued(chunk)) this.#toRelight.add(chunk);
    }
  }

  /** Passes the group's settings for shadows on to the meshes. */
  followGroup(): void {
    for (const chunk of this.#drawn) chunk.meshes!.followGroup();
  }

  /** Works until `deadline`, but always gets something done. Returns how many chunks it built. */
  update(viewpoint: Viewpoint, deadline: number): number {
    this.#follow(viewpoint);
    const [edited, filled, unseen] = this.#toBuild;
    let meshed = 0;
    const build = (queue: ChunkQueue, until: number, atLeast: number): void => {
      while (queue.size > 0 && (meshed < atLeast || performance.now() < until)) {
        const chunk = queue.next()!;
        if (!chunk.build(until)) return;
        queue.delete(chunk);
        this.#noteBuilt(chunk, viewpoint);
        meshed++;
      }
    };
    // Light and large edits may never end, so at first each gets only half of the time left.
    const halfway = (): number => (performance.now() + deadline) / 2;
    build(edited, deadline, CHUNKS_PER_EDIT);
    this.#relight(halfway());
    build(filled, halfway(), 1);
    build(unseen, deadline, 1);
    build(filled, deadline, 0);
    if (performance.now() < deadline) this.#relight(deadline);
    this.#forgetEmpty(deadline);
    return meshed;
  }

  dispose(): void {
    for (const chunk of this.#chunks.values()) this.#leaveView(chunk);
    this.#chunks.clear();
    this.#toCheck.clear();
  }

  /** Catches up with the eye, and with blocks that look different. */
  #follow(viewpoint: Viewpoint): void {
    const { eye, distance, raysFrom } = viewpoint, last = this.#measured;
    if (
      !last || last.distance !== distance || !eye.every((n, k) => Math.abs(n - last.eye[k]) <= 0.5)
    ) {
      this.#measured = viewpoint;
      for (const chunk of this.#chunks.values()) this.#measure(chunk);
      for (const queue of this.#toBuild) queue.restart();
    }
    if (this.#changedBlocks.size > 0) {
      for (const chunk of this.#chunks.values()) {
        if (!chunk.indices.some((index) => this.#changedBlocks.has(index))) {
          continue;
        }
        chunk.light?.note(this.#shop.space.bounds, false);
        this.#edit(chunk, this.#toBuild[1]);
      }
      this.#changedBlocks.clear();
    }
    const cube = perAxis((axis) => Math.floor(raysFrom[axis]));
    if (this.#sortedFor && vec3Equals(cube, this.#sortedFor)) return;
    this.#sortedFor = cube;
    for (const chunk of this.#drawn) chunk.meshes!.sortFor(cube);
  }

  #measure(chunk: Chunk): void {
    if (!this.#measured) return;
    const { eye, distance } = this.#measured;
    chunk.distance = chunk.distanceFrom(eye);
    if (chunk.isInView && chunk.distance > distance + SLACK) {
      this.#leaveView(chunk);
    } else if (!chunk.isInView && chunk.distance <= distance) {
      chunk.isInView = true;
      this.#toBuild[2].add(chunk);
    }
  }

  #leaveView(chunk: Chunk): void {
    for (const queue of [...this.#toBuild, this.#toRelight]) {
      queue.delete(chunk);
    }
    if (this.#drawn.delete(chunk)) this.#bounds = undefined;
    chunk.isInView = false;
    chunk.clear();
  }

  /** Notes that `region` may hold blocks, and makes the chunks that it lacks. */
  #addChunks(region: GridAab): void {
    for (const position of cellsOver(region, 0)) {
      const key = position.join();
      let chunk = this.#chunks.get(key);
      if (!chunk) {
        this.#chunks.set(key, chunk = new Chunk(this.#shop, key, position));
        this.#measure(chunk);
      }
      chunk.top = Math.max(chunk.top, region.upper[1]);
    }
  }

  #isQueued(chunk: Chunk): boolean {
    return this.#toBuild.some((queue) => queue.has(chunk));
  }

  #edit(chunk: Chunk, queue: ChunkQueue): void {
    if (!chunk.isInView) this.#toCheck.add(chunk);
    if (!chunk.isInView || this.#toBuild[0].has(chunk)) return;
    for (const other of [...this.#toBuild, this.#toRelight]) {
      if (other !== queue) other.delete(chunk);
    }
    queue.add(chunk);
  }

  #noteBuilt(chunk: Chunk, { raysFrom }: Viewpoint): void {
    this.#bounds = undefined;
    chunk.meshes?.sortFor(raysFrom);
    if (chunk.meshes) this.#drawn.add(chunk);
    else {
      this.#drawn.delete(chunk);
      this.#toCheck.add(chunk);
    }
  }

  #relight(deadline: number): void {
    for (let chunk; (chunk = this.#toRelight.next());) {
      this.#toRelight.delete(chunk);
      chunk.light?.update();
      if (performance.now() >= deadline) return;
    }
  }

  #forgetEmpty(deadline: number): void {
    for (const chunk of this.#toCheck) {
      this.#toCheck.delete(chunk);
      if (chunk.meshes || !chunk.isEmpty()) continue;
      this.#leaveView(chunk);
      this.#chunks.delete(chunk.key);
      if (performance.now() >= deadline) return;
    }
  }
}
