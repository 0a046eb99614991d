// Keeps one chunk's light texture as large as its meshes need, and as fresh as the space.
import { perAxis } from "../../_internal/vec3.ts";
import type { GridAab } from "../../math/mod.ts";
import type { Space } from "../../space/mod.ts";
import { LightTexture, type Materials, UNITS_PER_CUBE } from "../_materials/mod.ts";
import type { BlockReader } from "./block_reader.ts";
import type { ChunkMeshes } from "./chunk_meshes.ts";
import { clip } from "./grid.ts";

/** Where light comes from and goes to. */
export interface LightSupply {
  readonly space: Space;
  readonly reader: BlockReader;
  readonly materials: Materials;
}

/** A texture's sides are rounded out to this many cubes, so that few edits outgrow it. */
const STEP = 4;
/** Light is guessed round so many of the latest edits, each of so many cubes at most. */
const EDITS_GUESSED = 8, CUBES_GUESSED = 27;

export class ChunkLight {
  readonly #supply: LightSupply;
  readonly #region: GridAab;
  readonly #meshes: ChunkMeshes;
  /** Absent while light is off. `layout` tells whether another is needed. */
  #held: { texture: LightTexture; box: GridAab; layout: string } | undefined;
  #stale: GridAab | undefined;
  readonly #edits: GridAab[] = [];

  constructor(supply: LightSupply, region: GridAab, meshes: ChunkMeshes) {
    this.#supply = supply;
    this.#region = region;
    this.#meshes = meshes;
  }

  /** Notes that light, or for an edit the blocks, changed in `region`. Returns whether it matters. */
  note(region: GridAab, isEdit: boolean): boolean {
    const isGuessed = isEdit && region.volume() <= CUBES_GUESSED;
    if (isGuessed && this.#edits.push(region) > EDITS_GUESSED) this.#edits.shift();
    const stale = this.#held?.box.intersection(region);
    if (!stale || stale.isEmpty()) return false;
    this.#stale = this.#stale?.union(stale) ?? stale;
    return true;
  }

  update(): void {
    const { space, reader, materials } = this.#supply, { light } = space.physics;
    if (light.type === "none") this.dispose();
    else this.#fit(light.separateLamps === true);
    const texture = this.#held?.texture, stale = this.#stale;
    if (stale) texture?.refresh(space, stale, reader.read(stale, 0));
    for (const edit of this.#edits.splice(0)) texture?.guessAround(edit);
    this.#stale = undefined;
    this.#meshes.uniforms.lightTexture.value = (texture ?? materials.noLight).texture;
  }

  dispose(): void {
    this.#held?.texture.dispose();
    this.#held = this.#stale = undefined;
    this.#meshes.uniforms.lightCorner.value.setW(0);
  }

  #fit(hasLamps: boolean): void {
    const { box: { min, max }, uniforms } = this.#meshes, size = this.#region.size();
    // A quad's cube may lie just behind the box, and light is read one cube beyond that.
    const steps = (units: number): number => units / UNITS_PER_CUBE / STEP;
    const from = min.toArray().map((n) => Math.max(0, STEP * Math.floor(steps(n - 1))) - 1);
    const to = max.toArray().map((n, k) => Math.min(size[k], STEP * Math.ceil(steps(n + 1))) + 1);
    const layout = `${from} ${to} ${hasLamps}`;
    if (layout === this.#held?.layout) return;
    this.dispose();
    const [lower, upper] = [from, to].map((end) => perAxis((k) => this.#region.lower[k] + end[k]));
    const texture = new LightTexture(lower, perAxis((k) => to[k] - from[k]));
    this.#stale = clip(this.#supply.space.bounds, lower, upper)!;
    this.#held = { texture, box: this.#stale, layout };
    uniforms.lightCorner.value.set(from[0], from[1], from[2], 1);
  }
}
