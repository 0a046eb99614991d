// A scene of few rectangles and textures: counted, then painted, then cut into triangles.
import { counted, describe } from "../../_internal/describe.ts";
import { type Job, within } from "../../_internal/job.ts";
import { perAxis } from "../../_internal/vec3.ts";
import type { GridAab, Vec3 } from "../../math/mod.ts";
import { BoxScanner, occupiedCells } from "../../render/_mesh/mod.ts";
import { prepareSunlight } from "../../render/_sunlight/mod.ts";
import type { Space } from "../../space/mod.ts";
import type { Atlas } from "./atlas.ts";
import { ChunkPainter, cornerOf } from "./chunk_painter.ts";
import { Display } from "./display.ts";
import type { GlbFile } from "./file.ts";
import { EvenLighting, SpaceLighting } from "./lighting.ts";
import { Looks } from "./looks.ts";
import { primitiveOf } from "./materials.ts";
import { Painter } from "./painter.ts";
import type { Geometry } from "./primitive.ts";
import { CHUNK, Quads, type Run, UNIT } from "./quads.ts";
import type { Settings } from "./settings.ts";
import { type Family, SharedBlocks } from "./shared_blocks.ts";
import { each, Pace } from "./steps.ts";
import { type Plan, Survey } from "./survey.ts";
import { Triangulator } from "./triangulator.ts";

/** Cubes along the edge of what one node holds: as many chunks as 16 bits of units can span. */
const SECTION = 15 * CHUNK;
/** Up to here, a viewer's 32-bit floats place a node exactly. */
const NEAR = 2 ** 17;
/** In an intricate scene, a rectangle of up to this many cube faces counts as small. */
const SMALL_FACES = 4;

export class TexturedScene {
  readonly #space: Space;
  readonly #file: GlbFile;
  readonly #settings: Settings;
  readonly #display: Display;
  readonly #quads = new Quads();
  readonly #pace = new Pace();
  readonly #chunks: Run[] = [];
  readonly #families: [Family, Run][] = [];
  readonly #nodes: number[] = [];
  /** The cube that nodes count from. */
  #origin: Vec3 = [0, 0, 0];

  constructor(space: Space, file: GlbFile, settings: Settings) {
    this.#space = space;
    this.#file = file;
    this.#settings = settings;
    this.#display = new Display(space, settings);
  }

  /** Adds the scene to the file, and returns its node. */
  *write(): Job<number> {
    const space = this.#space, file = this.#file, looks = new Looks();
    const scanner = new BoxScanner(space, (block) => looks.describe(block));
    const boxes = yield* occupiedCells(space, CHUNK), content = space.occupiedBounds();
    if (content) {
      const first = cornerOf(content), survey = new Survey(space, looks, this.#display);
      if (first.some((n) => Math.abs(n) > NEAR)) this.#origin = first;
      const plan = yield* within(0, 0.08, survey.plan(scanner, boxes));
      const atlases = yield* within(0.08, 0.7, this.#paint(scanner, looks, plan, boxes, content));
      const area = atlases.reduce((sum, atlas) => sum + atlas.area, 0);
      let done = 0.7;
      for (const atlas of atlases.filter(({ area }) => area > 0)) {
        yield* within(done, done += 0.15 * atlas.area / area, atlas.pack(file));
        yield done;
      }
      yield* within(done, 1, this.#triangulate(first));
    }
    const children = this.#display.isLightmap && this.#nodes.length > 0
      ? [file.add("nodes", { scale: [1 / UNIT, 1 / UNIT, 1 / UNIT], children: this.#nodes })]
      : this.#nodes;
    return file.addRoot(this.#origin, this.#settings.scale, undefined, children);
  }

  *#paint(
    scanner: BoxScanner,
    looks: Looks,
    plan: Plan,
    boxes: readonly GridAab[],
    content: GridAab,
  ): Job<Atlas[]> {
    const space = this.#space, quads = this.#quads, display = this.#display, pace = this.#pace;
    const sun = display.isBaked ? yield* prepareSunlight(space, content) : undefined;
    const light = display.isBaked
      ? new SpaceLighting(space, sun, display.isLightmap, pace)
      : undefined;
    if (light && plan.isIntricate) light.coarseUpTo = SMALL_FACES;
    const { r, g, b } = space.physics.sun?.color ?? { r: 0, g: 0, b: 0 };
    const shared = new SharedBlocks(light, [r, g, b]),
      lighting = light ?? new EvenLighting(() => 1);
    const painter = new Painter(space, quads, display, plan, pace);
    const chunkPainter = new ChunkPainter(painter, looks, plan, shared, pace);
    for (const [box, step] of each(boxes)) {
      const start = quads.count, corner = cornerOf(box);
      light?.enter(corner, box);
      yield* step(chunkPainter.paintChunk(yield* step(scanner.scan(box)), lighting));
      if (quads.count > start) this.#chunks.push({ corner, start, end: quads.count });
    }
    for (const family of shared.families) {
      const start = quads.count;
      yield* within(1, 1, chunkPainter.paintFamily(family));
      if (quads.count > start) {
        this.#families.push([family, { corner: [0, 0, 0], start, end: quads.count }]);
      }
    }
    if (display.isBaked) this.#warn(plan, painter.textures.hasRunOut);
    return [...painter.lightmaps, ...painter.textures.atlases];
  }

  #warn({ shared, hasCoarseShadows }: Plan, hasRunOut: boolean): void {
    const { warn } = this.#settings;
    if (shared.size > 0) {
      const cubes = [...shared.values()].reduce((sum, count) => sum + count);
      const names = [...new Set([...shared.keys()].map(({ displayName }) => displayName))]
        .filter((name) => name !== "").map(describe);
      const some = names.slice(0, 3).join(", ") + (names.length > 3 ? ", …" : "");
      warn(
        `${counted(cubes, "cube")} of ${counted(shared.size, "kind")} of voxel block ` +
          `${some && `(${some}) `}share their geometry to keep the file small, so each is lit ` +
          "evenly, with no shadows within it",
      );
    }
    if (hasCoarseShadows) {
      warn("Some of the sun's shadows are sampled once a cube, to keep the file small");
    }
    if (hasRunOut) {
      warn("Some voxel blocks are not as bright as their light, to keep textures small");
    }
  }

  /** `first` is the lower corner of the chunks. */
  *#triangulate(first: Vec3): Job {
    const triangulator = new Triangulator(this.#quads, this.#file, this.#display.isLightmap);
    const sections = new Map<string, { corner: Vec3; runs: Run[] }>(), total = this.#quads.count;
    for (const run of this.#chunks) {
      yield* triangulator.corners.noteChunk(run);
      const corner = perAxis((k) => run.corner[k] - (run.corner[k] - first[k]) % SECTION);
      if (!sections.has(corner.join())) sections.set(corner.join(), { corner, runs: [] });
      sections.get(corner.join())!.runs.push(run);
      yield 0;
    }
    let done = 0;
    const mesh = (runs: Run[], corner: Vec3, areChunks: boolean): Job<Geometry[]> => {
      const from = done;
      done += runs.reduce((sum, { start, end }) => sum + end - start, 0);
      return within(from / total, done / total, triangulator.mesh(runs, corner, areChunks));
    };
    for (const { corner, runs } of sections.values()) {
      const geometries = yield* mesh(runs, corner, true);
      this.#addNode(
        yield* within(done / total, done / total, this.#addMesh("space", geometries)),
        corner,
      );
    }
    for (const [{ members }, run] of this.#families) {
      const geometries = yield* mesh([run], run.corner, false);
      yield* within(done / total, done / total, this.#addMembers(members, geometries));
    }
  }

  *#addMembers(members: Family["members"], geometries: readonly Geometry[]): Job {
    const meshes = new Map<string, number>();
    for (const { cube, tint } of members) {
      const key = `${tint}`;
      if (!meshes.has(key)) meshes.set(key, yield* this.#addMesh("block", geometries, tint));
      this.#addNode(meshes.get(key)!, cube);
      if (this.#pace.isDue(100)) yield 0;
    }
  }

  *#addMesh(name: string, geometries: readonly Geometry[], tint?: readonly number[]): Job<number> {
    const primitives: string[] = [];
    for (const geometry of geometries) {
      const primitive = primitiveOf(this.#file, geometry, this.#display.isBaked, tint);
      primitives.push(JSON.stringify(primitive));
      if (this.#pace.isDue(300)) yield 0;
    }
    return this.#file.addText("meshes", `{"name":"${name}","primitives":[${primitives.join()}]}`);
  }

  #addNode(mesh: number, cube: Vec3): void {
    const unit = this.#display.isLightmap ? UNIT : 1;
    const translation = perAxis((axis) => unit * (cube[axis] - this.#origin[axis]));
    this.#nodes.push(this.#file.add("nodes", { mesh, translation }));
  }
}
