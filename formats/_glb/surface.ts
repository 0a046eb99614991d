import type { MeshData, RegionMesh } from "../../render/mod.ts";
import type { GlbFile } from "./file.ts";

/** One of the four arrays of a mesh. */
export type Stream = keyof MeshData;

/** The order of a surface's arrays in a file. */
export const STREAMS: readonly Stream[] = ["positions", "normals", "colors", "indices"];

/** The triangles of one material, kept in the pieces they came in until the file is put together. */
export class Surface {
  readonly kind: keyof RegionMesh;
  readonly pieces: MeshData[] = [];
  /** The corners of the box round all positions. */
  readonly min = [Infinity, Infinity, Infinity];
  readonly max = [-Infinity, -Infinity, -Infinity];
  /** How many numbers each array has, over all pieces. Every number takes four bytes. */
  readonly lengths: Record<Stream, number> = { positions: 0, normals: 0, colors: 0, indices: 0 };

  constructor(kind: keyof RegionMesh) {
    this.kind = kind;
  }

  /** Takes over `mesh`, renumbering its vertices and bringing its colours within 0 to 1. */
  add(mesh: MeshData, exposure: number): void {
    const { positions, colors, indices } = mesh, { min, max, lengths } = this;
    if (indices.length === 0) return;
    const firstVertex = lengths.positions / 3;
    for (let i = 0; i < indices.length; i++) indices[i] += firstVertex;
    for (let axis = 0; axis < 3; axis++) {
      for (let i = axis; i < positions.length; i += 3) {
        if (positions[i] < min[axis]) min[axis] = positions[i];
        if (positions[i] > max[axis]) max[axis] = positions[i];
      }
    }
    for (let i = 0; i < colors.length; i += 4) {
      // Dimming all three channels alike keeps the hue of a lamp, which clipping would turn white.
      const divisor = Math.max(1 / exposure, colors[i], colors[i + 1], colors[i + 2]);
      for (let k = i; k < i + 3; k++) colors[k] /= divisor;
    }
    for (const stream of STREAMS) lengths[stream] += mesh[stream].length;
    this.pieces.push(mesh);
  }

  /** Adds the arrays and a material to `file`, and returns the primitive that uses them. */
  addTo(file: GlbFile, isBaked: boolean): object {
    const accessor = (stream: Stream, size: number, settings: object = {}): number =>
      file.add("accessors", {
        bufferView: file.addView(this.pieces.map((piece) => piece[stream]), {
          target: stream === "indices" ? 34963 : 34962,
        }),
        componentType: stream === "indices" ? 5125 : 5126,
        count: this.lengths[stream] / size,
        type: size === 1 ? "SCALAR" : `VEC${size}`,
        ...settings,
      });
    if (isBaked) file.use("KHR_materials_unlit");
    return {
      attributes: {
        POSITION: accessor("positions", 3, { min: this.min, max: this.max }),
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
}
