// One pass over the cubes files each exposed face of a plain block under its plane, and copies in
// the ready-made quads of each voxel block. Then each plane's faces are lit and merged. So after
// that pass, the work depends on the number of faces and not on the volume.
import { Face6, type GridAab, type Vec3 } from "../math/mod.ts";
import type { Space } from "../space/mod.ts";
import { FaceSheet } from "./_face_sheet.ts";
import { LightSampler, opaqueFaces } from "./_light_sampler.ts";
import { MeshBuilder } from "./_mesh_builder.ts";
import { isVisible, PaintTable } from "./_mesh_paint.ts";
import { type Layer, VoxelShape } from "./_voxel_quads.ts";
import type { RegionMesh } from "./mesh_data.ts";

/** In place of a paint number, for a block that is made of voxels. */
const VOXELS = -1;

/** Work between pauses, in cubes scanned: a few milliseconds even before the code is compiled. */
const WORK_PER_PIECE = 1024, WORK_PER_FACE = 8;

/** Builds the mesh of one region, which lies within the space. */
export class RegionMesher {
  readonly #sampler: LightSampler;
  readonly #size: Vec3;
  /** The position that the region's lower corner gets. */
  readonly #shift: Vec3;
  /** The sampler's offset of the region's lower cube. */
  readonly #first: number;
  readonly #isLit: boolean;
  readonly #builder = new MeshBuilder();
  readonly #paints = new PaintTable();
  /** By the sampler's block index: a paint number, `VOXELS`, or 0 for nothing to draw. */
  readonly #kinds: Int32Array;
  /** By the sampler's block index: a bit for each opaque face. */
  readonly #opaque: Uint8Array;
  /** By face, then by the cube's position on that face's axis: u and v of each exposed face. */
  readonly #planes: number[][][];
  readonly #faceLight = new Float32Array(12);
  readonly #quadLight = new Float32Array(12);
  readonly #sheets: FaceSheet[] = [];
  /** Starts full, since copying the region was a piece of work too. */
  #work = WORK_PER_PIECE;

  constructor(space: Space, region: GridAab, origin: Vec3) {
    const { blocks } = this.#sampler = new LightSampler(space, region);
    const [x, y, z] = region.lower;
    this.#size = region.size();
    this.#shift = [x - origin[0], y - origin[1], z - origin[2]];
    this.#first = this.#sampler.offsetOf(x, y, z);
    this.#isLit = space.physics.light.type !== "none";
    this.#opaque = Uint8Array.from(blocks, opaqueFaces);
    this.#kinds = Int32Array.from(blocks, ({ resolution, voxels: { palette, indices } }) => {
      const voxel = palette[indices[0]];
      return resolution > 1 ? VOXELS : isVisible(voxel) ? this.#paints.numberOf(voxel, 1) : 0;
    });
    this.#planes = Face6.ALL.map((_, face) => new Array(this.#size[face % 3]));
  }

  build(): RegionMesh {
    const pieces = this.buildInPieces();
    for (;;) {
      const step = pieces.next();
      if (step.done) return step.value;
    }
  }

  /** As `build`, with pauses. The space has been copied, so it may change during them. */
  *buildInPieces(): Generator<void, RegionMesh> {
    if (this.#kinds.every((kind) => kind === 0)) return this.#builder.finish();
    const [sizeX, sizeY, sizeZ] = this.#size;
    for (let x = 0; x < sizeX; x++) {
      if (this.#isPauseDue(sizeY * sizeZ)) yield;
      for (let y = 0; y < sizeY; y++) this.#scanRow(x, y);
    }
    for (const face of [0, 3, 1, 4, 2, 5]) {
      const planes = this.#planes[face];
      for (let w = 0; w < planes.length; w++) {
        if (!planes[w]) continue;
        if (this.#isPauseDue(WORK_PER_FACE * planes[w].length / 2)) yield;
        this.#mergePlane(face, w, planes[w]);
      }
    }
    return this.#builder.finish();
  }

  /** Counts work that is about to be done, and says whether it starts a new piece. */
  #isPauseDue(work: number): boolean {
    if ((this.#work += work) <= WORK_PER_PIECE) return false;
    this.#work = work;
    return true;
  }

  #scanRow(x: number, y: number): void {
    const { indices, strides } = this.#sampler, kinds = this.#kinds, planes = this.#planes;
    const strideX = strides[0], strideY = strides[1], length = this.#size[2];
    for (let z = 0, at = this.#first + x * strideX + y * strideY; z < length; z++, at++) {
      const kind = kinds[indices[at]];
      if (kind === 0) continue;
      if (kind === VOXELS) {
        this.#addVoxelBlock(at, x, y, z);
        continue;
      }
      if (this.#shows(kind, indices[at - strideX], 3)) (planes[0][x] ??= []).push(y, z);
      if (this.#shows(kind, indices[at - strideY], 4)) (planes[1][y] ??= []).push(z, x);
      if (this.#shows(kind, indices[at - 1], 5)) (planes[2][z] ??= []).push(x, y);
      if (this.#shows(kind, indices[at + strideX], 0)) (planes[3][x] ??= []).push(y, z);
      if (this.#shows(kind, indices[at + strideY], 1)) (planes[4][y] ??= []).push(z, x);
      if (this.#shows(kind, indices[at + 1], 2)) (planes[5][z] ??= []).push(x, y);
    }
  }

  /** Whether a plain block can be seen through that face of its neighbour which touches it. */
  #shows(kind: number, neighbour: number, touchingFace: number): boolean {
    return (this.#opaque[neighbour] >> touchingFace & 1) === 0 && this.#kinds[neighbour] !== kind;
  }

  #mergePlane(face: number, w: number, cells: readonly number[]): void {
    const sampler = this.#sampler, { indices, strides } = sampler, size = this.#size;
    const axis = face % 3, axisU = (axis + 1) % 3, axisV = (axis + 2) % 3;
    const sheet = this.#sheets[axis] ??= new FaceSheet(size[axisU], size[axisV], this.#isLit);
    const { light } = sheet, start = this.#first + w * strides[axis];
    for (let i = 0; i < cells.length; i += 2) {
      const at = start + cells[i] * strides[axisU] + cells[i + 1] * strides[axisV];
      const lightAt = sheet.add(cells[i], cells[i + 1], this.#kinds[indices[at]]);
      if (!this.#isLit) continue;
      sampler.faceLight(at, face, 0, this.#faceLight);
      light.set(this.#faceLight, lightAt);
    }
    const plane = face < 3 ? w : w + 1;
    sheet.merge((u0, v0, u1, v1, number, lightAt) => {
      const paint = this.#paints.get(number);
      this.#builder.add({ face, plane, u0, v0, u1, v1, paint }, this.#shift, light, lightAt);
    });
  }

  #addVoxelBlock(at: number, x: number, y: number, z: number): void {
    const { blocks, indices, strides } = this.#sampler;
    const shape = VoxelShape.of(blocks[indices[at]]);
    const shift: Vec3 = [this.#shift[0] + x, this.#shift[1] + y, this.#shift[2] + z];
    let isEnclosed = true;
    for (let face = 0; face < 6; face++) {
      const neighbour = indices[face < 3 ? at - strides[face] : at + strides[face - 3]];
      if (this.#opaque[neighbour] >> (face + 3) % 6 & 1) continue;
      isEnclosed = false;
      this.#addLayer(shape.boundary(face, blocks[neighbour]), at, shift);
    }
    if (isEnclosed) return;
    for (const layer of shape.inner) this.#addLayer(layer, at, shift);
  }

  /** Lights each corner of each quad from the corners of its cube. */
  #addLayer(layer: Layer, at: number, shift: Vec3): void {
    if (layer.length === 0) return;
    const { face, plane } = layer[0], whole = this.#faceLight, light = this.#quadLight;
    this.#sampler.faceLight(at, face, face < 3 ? plane : 1 - plane, whole);
    for (const quad of layer) {
      for (let corner = 0; corner < 4; corner++) {
        const u = corner & 1 ? quad.u1 : quad.u0, v = corner & 2 ? quad.v1 : quad.v0;
        for (let k = 0; k < 3; k++) {
          const low = whole[k] + u * (whole[3 + k] - whole[k]);
          const high = whole[6 + k] + u * (whole[9 + k] - whole[6 + k]);
          light[3 * corner + k] = low + v * (high - low);
        }
      }
      this.#builder.add(quad, shift, light, 0);
    }
  }
}
