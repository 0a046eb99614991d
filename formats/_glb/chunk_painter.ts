// Goes through what shows of a chunk, and hands it to the painter a rectangle at a time.
import type { Job } from "../../_internal/job.ts";
import { perAxis } from "../../_internal/vec3.ts";
import type { GridAab, Vec3 } from "../../math/mod.ts";
import type { Scan } from "../../render/_mesh/mod.ts";
import { QUAD_LENGTH } from "../../render/_surfaces/mod.ts";
import type { Lighting } from "./lighting.ts";
import { isDecal, type Looks, type Piece } from "./looks.ts";
import type { Painter } from "./painter.ts";
import { CHUNK, UNIT } from "./quads.ts";
import type { Family, SharedBlocks } from "./shared_blocks.ts";
import type { Pace } from "./steps.ts";
import type { Plan } from "./survey.ts";

/** The lower corner of the chunk that holds a box. */
export function cornerOf({ lower }: GridAab): Vec3 {
  return perAxis((axis) => CHUNK * Math.floor(lower[axis] / CHUNK));
}

/** A blended face must go if a neighbour covers it, so it cannot be part of what cubes share. */
function canShare({ layer }: Piece): boolean {
  return layer.depth > 0 || !(layer.isTranslucent || layer.isCutOut && layer.cells.isPicture);
}

export class ChunkPainter {
  readonly #painter: Painter;
  readonly #looks: Looks;
  readonly #plan: Plan;
  readonly #shared: SharedBlocks;
  readonly #pace: Pace;

  constructor(painter: Painter, looks: Looks, plan: Plan, shared: SharedBlocks, pace: Pace) {
    this.#painter = painter;
    this.#looks = looks;
    this.#plan = plan;
    this.#shared = shared;
    this.#pace = pace;
  }

  /** Paints the scan of a box that lies in one chunk. */
  *paintChunk(scan: Scan, lighting: Lighting): Job {
    const { box } = scan,
      corner = cornerOf(box),
      start = perAxis((axis) => box.lower[axis] - corner[axis]);
    for (let at = 0; at < scan.quads.length; at += QUAD_LENGTH) {
      yield* this.#paintFaces(scan.quads, at, start, lighting, corner);
    }
    for (let at = 0; at < scan.parts.length; at += 5) {
      const block = scan.blockOf(at),
        place = perAxis((axis) => start[axis] + scan.parts[at + axis]);
      const open = yield* this.#looks.openFaces(scan, at), isShared = this.#plan.shared.has(block);
      const pieces = this.#looks.piecesOf(block);
      if (isShared) yield* this.#shared.add(block, place, corner);
      for (const piece of pieces) {
        const isHidden = piece.layer.depth === 0 && (open >> piece.layer.face & 1) === 0;
        if (isHidden || (isShared && canShare(piece))) continue;
        yield* this.#paintPiece(piece, place, lighting, corner);
      }
      if (this.#pace.isDue(100 + pieces.length)) yield 0;
    }
  }

  /** Paints what the cubes of a family share, in the cube at the origin. */
  *paintFamily({ block, lighting }: Family): Job {
    for (const piece of this.#looks.piecesOf(block).filter(canShare)) {
      yield* this.#paintPiece(piece, [0, 0, 0], lighting, [0, 0, 0]);
    }
  }

  /** Paints merged whole faces. A decal that lies in an atlas cannot repeat, so its faces part again. */
  *#paintFaces(quads: Int32Array, at: number, start: Vec3, lighting: Lighting, corner: Vec3): Job {
    const face = quads[at], coat = this.#looks.coat(quads[at + 6]);
    const position = (field: number, turn: number): number =>
      UNIT * (quads[at + field] + start[(face + turn) % 3]);
    const plane = position(1, 0), u0 = position(2, 1), v0 = position(3, 2);
    const u1 = position(4, 1), v1 = position(5, 2);
    const isWhole = !isDecal(coat) || this.#plan.repeating.has(coat);
    const width = isWhole ? u1 - u0 : UNIT, height = isWhole ? v1 - v0 : UNIT;
    for (let u = u0; u < u1; u += width) {
      for (let v = v0; v < v1; v += height) {
        const rectangle = { face, plane, u0: u, v0: v, u1: u + width, v1: v + height };
        yield* this.#painter.paint(rectangle, coat, [u, v, u + UNIT, v + UNIT], lighting, corner);
      }
    }
  }

  *#paintPiece({ layer, coat }: Piece, place: Vec3, lighting: Lighting, corner: Vec3): Job {
    const { face, depth, rectangles, box } = layer;
    const plane = UNIT * (place[face % 3] + (face < 3 ? depth : 1 - depth));
    const position = (value: number, i: number): number =>
      UNIT * (place[(face + 1 + i % 2) % 3] + value);
    const frame = box.map(position), corners = rectangles.map(position);
    for (let at = 0; at < corners.length; at += 4) {
      const [u0, v0, u1, v1] = corners.slice(at, at + 4);
      yield* this.#painter.paint({ face, plane, u0, v0, u1, v1 }, coat, frame, lighting, corner);
    }
  }
}
