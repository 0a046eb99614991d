// The "vertex" style: the triangles of `meshRegion`, a chunk at a time.
import { grouped } from "../../_internal/describe.ts";
import type { Job } from "../../_internal/job.ts";
import { perAxis } from "../../_internal/vec3.ts";
import type { GridAab, Vec3 } from "../../math/mod.ts";
import { BoxMesh, BYTES_PER_QUAD, FlatScanner, occupiedCells } from "../../render/_mesh/mod.ts";
import { prepareSunlight, type Sunlight } from "../../render/_sunlight/mod.ts";
import type { Space } from "../../space/mod.ts";
import { hasLight } from "./display.ts";
import type { GlbFile } from "./file.ts";
import { ACTION, type Settings } from "./settings.ts";
import { VertexSurface } from "./vertex_surface.ts";
import { each } from "./steps.ts";

/** The format states its length in 32 bits. The rest is left for the JSON. */
const MAX_QUADS = (2 ** 32 - 2 ** 24) / BYTES_PER_QUAD;
/** Voxel blocks that would have more quads than this are drawn with textures instead. */
export const MAX_VOXEL_QUADS = 2 ** 20;
/** Up to here, a 32-bit float holds the corners of the smallest voxels exactly. */
const MAX_EXACT = 2 ** 17;

/** Why a space's blocks cannot all be drawn as triangles. */
export type Obstacle = "pictures" | "voxels";

function originFor(bounds: GridAab, content: GridAab): Vec3 {
  const box = bounds.size().every((length) => length <= MAX_EXACT) ? bounds : content;
  return [...box.lower, ...box.upper].some((n) => Math.abs(n) > MAX_EXACT) ? box.lower : [0, 0, 0];
}

export class VertexScene {
  readonly #space: Space;
  readonly #scanner: FlatScanner;
  readonly #isBaked: boolean;
  #boxes: GridAab[] = [];
  #sun: Sunlight | undefined;

  constructor(space: Space) {
    this.#space = space;
    this.#scanner = new FlatScanner(space);
    this.#isBaked = hasLight(space);
  }

  /** Counts the quads, keeping none. Throws a `RangeError` if there are too many. */
  *count(): Job<Obstacle | undefined> {
    const space = this.#space, scanner = this.#scanner;
    // Without light, a chunk is quicker to mesh and its faces merge further.
    this.#boxes = yield* occupiedCells(space, this.#isBaked ? 16 : 32);
    let least = 0, most = 0, voxelQuads = 0;
    for (const [box, step] of each(this.#boxes)) {
      const scan = yield* step(scanner.scan(box));
      if (scanner.hasPictures) return "pictures";
      const mesh = yield* step(BoxMesh.plan(scan, scanner.paints, MAX_VOXEL_QUADS - voxelQuads));
      if ((voxelQuads += mesh.partQuadCount) > MAX_VOXEL_QUADS) return "voxels";
      this.#check(least += mesh.quadCount);
      most += mesh.faceCount + mesh.partQuadCount;
    }
    if (least > 0) this.#sun = yield* prepareSunlight(space, space.occupiedBounds()!);
    if (most <= MAX_QUADS || !this.#isBaked) return undefined;
    let count = 0;
    for (const box of this.#boxes) this.#check(count += (yield* this.#meshOf(box)).quadCount);
  }

  /** Adds the counted scene to `file`, and returns its node. */
  *write(file: GlbFile, { exposure, scale }: Settings): Job<number> {
    const { bounds } = this.#space,
      origin = originFor(bounds, this.#space.occupiedBounds() ?? bounds);
    // What lies too far from the origin for its floats gets a node of its own.
    const groups = new Map<string, { offset: Vec3; surfaces: VertexSurface[] }>();
    for (const [box, step] of each(this.#boxes)) {
      const offset = perAxis((axis) => {
        const distance = box.lower[axis] - origin[axis];
        return Math.abs(distance) <= MAX_EXACT ? 0 : distance - distance % MAX_EXACT;
      });
      const surfaces = groups.get(offset.join())?.surfaces ??
        [new VertexSurface("opaque"), new VertexSurface("transparent")];
      groups.set(offset.join(), { offset, surfaces });
      const zero = perAxis((axis) => origin[axis] + offset[axis]);
      const mesh = yield* step(BoxMesh.write([yield* step(this.#meshOf(box))], zero));
      for (const surface of surfaces) yield* step(surface.add(mesh[surface.kind], exposure));
    }
    let ownMesh: number | undefined;
    const children: number[] = [];
    for (const { offset, surfaces } of groups.values()) {
      const primitives = surfaces.flatMap((surface) => surface.addTo(file, this.#isBaked) ?? []);
      if (primitives.length === 0) continue;
      const mesh = file.add("meshes", { name: "space", primitives });
      if (offset.every((n) => n === 0)) ownMesh = mesh;
      else children.push(file.add("nodes", { mesh, translation: offset }));
      yield 1;
    }
    return file.addRoot(origin, scale, ownMesh, children);
  }

  *#meshOf(box: GridAab): Job<BoxMesh> {
    const mesh = yield* BoxMesh.plan(
      yield* this.#scanner.scan(box),
      this.#scanner.paints,
      Infinity,
    );
    yield* mesh.light(this.#space, this.#sun);
    return mesh;
  }

  #check(quads: number): void {
    if (quads <= MAX_QUADS) return;
    throw new RangeError(
      `Cannot ${ACTION}: the surfaces of ${this.#space} need more than 4 GiB, as over ` +
        `${grouped(MAX_QUADS)} rectangles; use style: "lightmap", whose faces merge further, ` +
        "or copy a part of the space to another and write that",
    );
  }
}
