import type { Job } from "../../_internal/job.ts";
import type { MeshData, RegionMesh } from "../../render/mod.ts";
import type { GlbFile } from "./file.ts";

const QUADS_PER_PIECE = 1024;

/** The triangles of one material, kept in the pieces they came in until the file is put together. */
export class VertexSurface {
  readonly kind: keyof RegionMesh;
  readonly #pieces: MeshData[] = [];
  /** The corners of the box round all positions. */
  readonly #min = [Infinity, Infinity, Infinity];
  readonly #max = [-Infinity, -Infinity, -Infinity];
  #vertexCount = 0;

  constructor(kind: keyof RegionMesh) {
    this.kind = kind;
  }

  /** Takes over `mesh`, renumbering its vertices and bringing its colours within 0 to 1. */
  *add(mesh: MeshData, exposure: number): Job {
    const quads = mesh.indices.length / 6;
    if (quads === 0) return;
    for (let first = 0; first < quads; first += QUADS_PER_PIECE) {
      if (first > 0) yield 0;
      this.#adopt(mesh, first, Math.min(quads, first + QUADS_PER_PIECE), exposure);
    }
    this.#vertexCount += 4 * quads;
    this.#pieces.push(mesh);
  }

  /** Adds the arrays and a material to `file`, and returns their primitive, unless it is empty. */
  addTo(file: GlbFile, isBaked: boolean): object | undefined {
    if (this.#vertexCount === 0) return undefined;
    const accessor = (array: keyof MeshData, size: number, settings?: object): number =>
      file.addAccessor(this.#pieces.map((piece) => piece[array]), size, settings);
    if (isBaked) file.use("KHR_materials_unlit");
    return {
      attributes: {
        POSITION: accessor("positions", 3, { min: this.#min, max: this.#max }),
        NORMAL: accessor("normals", 3),
        COLOR_0: accessor("colors", 4),
      },
      indices: accessor("indices", 1),
      material: file.add("materials", {
        name: this.kind,
        alphaMode: this.kind === "opaque" ? undefined : "BLEND",
        pbrMetallicRoughness: { metallicFactor: 0 },
        extensions: isBaked ? { KHR_materials_unlit: {} } : undefined,
      }),
    };
  }

  #adopt(
    { positions, colors, indices }: MeshData,
    from: number,
    to: number,
    exposure: number,
  ): void {
    const min = this.#min, max = this.#max;
    for (let i = 6 * from; i < 6 * to; i++) indices[i] += this.#vertexCount;
    for (let axis = 0; axis < 3; axis++) {
      for (let i = 12 * from + axis; i < 12 * to; i += 3) {
        if (positions[i] < min[axis]) min[axis] = positions[i];
        if (positions[i] > max[axis]) max[axis] = positions[i];
      }
    }
    for (let i = 16 * from; i < 16 * to; i += 4) {
      // Dimming all three channels alike keeps the hue of a lamp, which clipping would turn white.
      const divisor = Math.max(1 / exposure, colors[i], colors[i + 1], colors[i + 2]);
      for (let k = i; k < i + 3; k++) colors[k] /= divisor;
    }
  }
}
