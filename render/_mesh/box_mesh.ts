// A mesh is planned before it is written, so that its size is known before any memory is spent on it.
// Planning finds the merged faces of one-colour blocks and the ready-made layers of the others.
import type { Job } from "../../_internal/job.ts";
import { perAxis } from "../../_internal/vec3.ts";
import type { GridAab, Vec3 } from "../../math/mod.ts";
import type { EvaluatedBlock, Space } from "../../space/mod.ts";
import { LightSampler } from "../_light_sampler.ts";
import type { Sunlight } from "../_sunlight/mod.ts";
import { IntList, QUAD_LENGTH } from "../_surfaces/mod.ts";
import type { RegionMesh } from "../mesh_data.ts";
import type { Scan } from "./box_scanner.ts";
import { CornerLight } from "./corner_light.ts";
import { LitSheet } from "./lit_sheet.ts";
import type { PaintTable } from "./paint.ts";
import { QuadWriter } from "./quad_writer.ts";
import { type Layer, VoxelShape } from "./voxel_shape.ts";

/** Faces lit, or quads written, between pauses: a few milliseconds even before code is compiled. */
const WORK_PER_PIECE = 128;
const PART_LENGTH = 5;
/** More would not fit the heap, and have too many quads in any case. */
const MAX_PARTS = 2 ** 22;

/** A voxel block or textured block in its place. */
interface Part {
  readonly cube: Vec3;
  readonly paints: PaintTable;
  readonly boundary: readonly Layer[];
  readonly inner: readonly Layer[];
}

/** The plan of one box's mesh. */
export class BoxMesh {
  /** How many faces of one-colour blocks show. Merged, they are never more quads than this. */
  faceCount = 0;
  /** How many quads the voxel blocks and textured blocks have. */
  partQuadCount = 0;
  readonly #box: GridAab;
  readonly #paints: PaintTable;
  readonly #parts: Part[] = [];
  #opaquePartQuads = 0;
  #quads: Int32Array;
  #light: CornerLight | undefined;
  /** If it is lit, the bits of 12 floats for each of `#quads`. */
  readonly #quadLight = new IntList();
  #work = 0;

  private constructor(box: GridAab, paints: PaintTable, quads: Int32Array) {
    this.#box = box;
    this.#paints = paints;
    this.#quads = quads;
    for (let at = 0; at < quads.length; at += QUAD_LENGTH) {
      this.faceCount += (quads[at + 4] - quads[at + 2]) * (quads[at + 5] - quads[at + 3]);
    }
  }

  /**
   * Plans the scan of a `FlatScanner`, with no light. It stops once `partQuadCount` passes `maxPartQuads`, and is then good
   * for nothing but its counts.
   */
  static *plan(scan: Scan, paints: PaintTable, maxPartQuads: number): Job<BoxMesh> {
    const mesh = new BoxMesh(scan.box, paints, scan.quads.slice());
    yield* mesh.#findParts(scan, maxPartQuads);
    return mesh;
  }

  /** Makes the triangles of boxes, with `origin` at position (0, 0, 0). */
  static *write(meshes: readonly BoxMesh[], origin: Vec3): Job<RegionMesh> {
    const all = meshes.reduce((sum, mesh) => sum + mesh.quadCount, 0);
    const solid = meshes.reduce((sum, mesh) => sum + mesh.#opaqueCount(), 0);
    const opaque = new QuadWriter(solid), transparent = new QuadWriter(all - solid);
    for (const mesh of meshes) {
      const shift = perAxis((axis) => mesh.#box.lower[axis] - origin[axis]);
      for (const part of mesh.#parts) yield* mesh.#writePart(part, shift, opaque, transparent);
      yield* mesh.#writeFaces(shift, opaque, transparent);
    }
    return { opaque: opaque.mesh, transparent: transparent.mesh };
  }

  /** How many quads it has in all. Light can only add to them. */
  get quadCount(): number {
    return this.#quads.length / QUAD_LENGTH + this.partQuadCount;
  }

  /** Lights it, if the space has light or a sun. Faces then merge only where that changes no colour. */
  *light(space: Space, sun: Sunlight | undefined): Job {
    if (this.quadCount === 0 || (space.physics.light.type === "none" && !sun)) return;
    const sampler = yield* LightSampler.of(space, this.#box);
    const light = this.#light = new CornerLight(sampler, this.#box, sun), size = this.#box.size();
    const unlit = this.#quads, lit = new IntList(), sheets: LitSheet[] = [], place = [0, 0, 0];
    yield 0;
    for (let at = 0; at < unlit.length; at += QUAD_LENGTH) {
      const face = unlit[at], plane = unlit[at + 1], axisU = (face + 1) % 3, axisV = (face + 2) % 3;
      const sheet = sheets[face % 3] ??= new LitSheet(size[axisU], size[axisV]);
      place[face % 3] = face < 3 ? plane : plane - 1;
      for (let u = unlit[at + 2]; u < unlit[at + 4]; u++) {
        for (let v = unlit[at + 3]; v < unlit[at + 5]; v++) {
          place[axisU] = u;
          place[axisV] = v;
          sheet.add(u, v, unlit[at + 6]);
          light.enter(place, face, face < 3 ? 0 : 1);
          light.write(0, 0, 1, 1, sheet.light, sheet.lightAt(u, v));
        }
        if (this.#isPauseDue(unlit[at + 5] - unlit[at + 3])) yield 0;
      }
      const isLastOfPlane = unlit[at + QUAD_LENGTH] !== face ||
        unlit[at + QUAD_LENGTH + 1] !== plane;
      if (isLastOfPlane) this.#mergeLit(sheet, face, plane, lit);
    }
    this.#quads = lit.view();
  }

  #mergeLit(sheet: LitSheet, face: number, plane: number, quads: IntList): void {
    const start = quads.length, bits = new Int32Array(sheet.light.buffer), kept = this.#quadLight;
    sheet.merge(face, plane, quads);
    const out = kept.reserve((quads.length - start) / QUAD_LENGTH * 12);
    for (let at = start; at < quads.length; at += QUAD_LENGTH) {
      const from = sheet.lightAt(quads.data[at + 2], quads.data[at + 3]);
      for (let i = 0; i < 12; i++) out[kept.length++] = bits[from + i];
    }
  }

  *#findParts({ parts, blockOf }: Scan, maxQuads: number): Job {
    if (parts.length > MAX_PARTS * PART_LENGTH) this.partQuadCount = Infinity;
    const inners = new Map<EvaluatedBlock, Layer[]>();
    for (let at = 0; at < parts.length && this.partQuadCount <= maxQuads; at += PART_LENGTH) {
      const block = blockOf(at), shape = VoxelShape.of(block), boundary: Layer[] = [];
      for (let face = 0; face < 6; face++) {
        if ((parts[at + 4] >> face & 1) === 0) continue;
        const layer = yield* shape.boundary(face, blockOf(at, face));
        if (layer.quads.length > 0) boundary.push(layer);
      }
      if (!inners.has(block)) inners.set(block, yield* shape.inner(maxQuads));
      const inner = inners.get(block)!, cube: Vec3 = [parts[at], parts[at + 1], parts[at + 2]];
      this.#parts.push({ cube, paints: shape.paints, boundary, inner });
      for (const { quads, opaqueCount } of [...boundary, ...inner]) {
        this.partQuadCount += quads.length / QUAD_LENGTH;
        this.#opaquePartQuads += opaqueCount;
      }
      if (this.#isPauseDue(1 + (inner.length >> 5))) yield 0;
    }
  }

  #opaqueCount(): number {
    let count = this.#opaquePartQuads;
    for (let at = 6; at < this.#quads.length; at += QUAD_LENGTH) {
      if (this.#paints.get(this.#quads[at]).isOpaque) count++;
    }
    return count;
  }

  *#writeFaces(shift: Vec3, opaque: QuadWriter, transparent: QuadWriter): Job {
    const quads = this.#quads, light = this.#light && new Float32Array(this.#quadLight.data.buffer);
    const writeSome = (start: number, end: number): void => {
      for (let at = start; at < end; at += QUAD_LENGTH) {
        const paint = this.#paints.get(quads[at + 6]), out = paint.isOpaque ? opaque : transparent;
        if (light) out.addLit(quads, at, 1, shift, paint, light, 12 * at / QUAD_LENGTH);
        else out.add(quads, at, 1, shift, paint);
      }
    };
    for (let at = 0, step = QUAD_LENGTH * WORK_PER_PIECE; at < quads.length; at += step) {
      writeSome(at, Math.min(at + step, quads.length));
      yield 0;
    }
  }

  *#writePart(part: Part, boxShift: Vec3, opaque: QuadWriter, transparent: QuadWriter): Job {
    const shift = perAxis((axis) => boxShift[axis] + part.cube[axis]), light = this.#light;
    const corners = new Float32Array(12);
    for (const { quads, size } of [...part.boundary, ...part.inner]) {
      light?.enter(part.cube, quads[0], quads[1] / size);
      for (let at = 0; at < quads.length; at += QUAD_LENGTH) {
        const paint = part.paints.get(quads[at + 6]), out = paint.isOpaque ? opaque : transparent;
        if (light) {
          const u0 = quads[at + 2] / size, v0 = quads[at + 3] / size;
          light.write(u0, v0, quads[at + 4] / size, quads[at + 5] / size, corners, 0);
          out.addLit(quads, at, 1 / size, shift, paint, corners, 0);
        } else out.add(quads, at, 1 / size, shift, paint);
        if (this.#isPauseDue(1)) yield 0;
      }
    }
  }

  #isPauseDue(work: number): boolean {
    if ((this.#work += work) < WORK_PER_PIECE) return false;
    this.#work = 0;
    return true;
  }
}
