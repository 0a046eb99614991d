// The rectangles of a scene, between being painted and becoming triangles. They are kept until all
// are known, since the places of their tiles and the corners of their neighbours come last.
import { TextMap } from "../../_internal/text_map.ts";
import type { Vec3 } from "../../math/mod.ts";
import type { Atlas } from "./atlas.ts";
import { Records } from "./records.ts";

/** Positions count in 128ths of a cube, the finest voxels. */
export const UNIT = 128;
/** Cubes along the edge of a chunk, within which faces merge. */
export const CHUNK = 32;

/** A rectangle that looks the way of `face`, in units from its chunk's corner. */
export interface Rectangle {
  readonly face: number;
  readonly plane: number;
  readonly u0: number;
  readonly v0: number;
  readonly u1: number;
  readonly v1: number;
}

/** How a surface meets what is behind it, by glTF's names. */
export type AlphaMode = "OPAQUE" | "MASK" | "BLEND";

/** What the quads of one material have in common, but for the page of the atlas. */
export interface Finish {
  readonly alphaMode: AlphaMode;
  readonly atlas?: Atlas | undefined;
  readonly hasColors: boolean;
  /** Whether it gives off light. If light is not baked, that is `emission` times any texture's. */
  readonly isLamp: boolean;
  readonly emission?: readonly number[] | undefined;
}

// The fields of a quad. `PLACE` is u0, v0, u1 and v1; `TEXELS` is the same in its tile; `COLORS` is
// red, green, blue and alpha at (u0, v0), (u1, v0), (u0, v1) and (u1, v1).
export const FACE = 0, PLANE = 1, PLACE = 2, FINISH = 6, TILE = 7, TEXELS = 8, COLORS = 12;
const QUAD_LENGTH = 28;

/** The quads from `start` up to `end`, whose positions count from the cube `corner`. */
export interface Run {
  readonly corner: Vec3;
  readonly start: number;
  readonly end: number;
}

/** All the quads of a scene, and their finishes. */
export class Quads extends Records {
  readonly finishes: Finish[] = [];
  readonly #numbers = new Map<Atlas | undefined, TextMap<number>>();

  constructor() {
    super(QUAD_LENGTH);
  }

  /** The number of a finish, which equal ones share. */
  numberOf(finish: Finish): number {
    const { atlas, alphaMode, hasColors, isLamp, emission } = finish;
    const numbers = this.#numbers.get(atlas) ?? new TextMap<number>();
    const key = `${alphaMode} ${hasColors} ${isLamp} ${emission}`;
    this.#numbers.set(atlas, numbers);
    return numbers.get(key, () => this.finishes.push(finish) - 1);
  }

  /** Adds a quad with no texels or colours yet, and returns its number. */
  addQuad({ face, plane, u0, v0, u1, v1 }: Rectangle, finish: number): number {
    const quad = this.add(), page = this.page(quad), at = this.offset(quad);
    page[at + FACE] = face;
    page[at + PLANE] = plane;
    page[at + PLACE] = u0;
    page[at + PLACE + 1] = v0;
    page[at + PLACE + 2] = u1;
    page[at + PLACE + 3] = v1;
    page[at + FINISH] = finish;
    return quad;
  }

  /** Stretches the texels from (s0, t0) to (s1, t1) of a tile over a quad. */
  setTexels(quad: number, tile: number, s0: number, t0: number, s1: number, t1: number): void {
    const page = this.page(quad), at = this.offset(quad);
    page[at + TILE] = tile;
    page[at + TEXELS] = s0;
    page[at + TEXELS + 1] = t0;
    page[at + TEXELS + 2] = s1;
    page[at + TEXELS + 3] = t1;
  }
}
