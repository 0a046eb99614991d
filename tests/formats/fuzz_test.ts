// Whatever the bytes, a reader succeeds or throws FormatError, and what it reads can be saved.
// For a long run, set FUZZ_RUNS, and FUZZ_SEED to begin somewhere new.
import { crc32, deflateRawSync, inflateRawSync } from "node:zlib";
import { assert, assertEquals, assertLessOrEqual } from "@std/assert";
import { FormatError, readUniverse, readVox, writeUniverse, writeVox } from "../../formats/mod.ts";
import { GridAab } from "../../math/mod.ts";
import { YieldProgress } from "../../progress/mod.ts";
import { Space } from "../../space/mod.ts";
import {
  mutateBlob,
  mutateBytes,
  mutateJson,
  pick,
  type Random,
  seededRandom,
} from "../support/mutations.ts";
import { fixtureBlocks, paint, rowOf, slab, textured } from "../support/saved_blocks.ts";
import * as json from "../support/universe_json.ts";
import * as vox from "../support/vox_builder.ts";

const RUNS = Number(Deno.env.get("FUZZ_RUNS") ?? 400);
const FIRST_SEED = Number(Deno.env.get("FUZZ_SEED") ?? 1);
const MAX_VOLUME = 1 << 18;
/** Work is cut into pieces of about a millisecond, so their number bounds time without a clock. */
const MAX_PIECES = 3000;

function limits() {
  let pieces = 0;
  const yielder = () => assertLessOrEqual(++pieces, MAX_PIECES, "too much work");
  return { maxVolume: MAX_VOLUME, progress: new YieldProgress({ yielder }), onWarning() {} };
}

function fuzz<T>(
  name: string,
  damaged: (random: Random) => Uint8Array,
  read: (bytes: Uint8Array) => Promise<T>,
  check: (result: T) => Promise<void> | void,
  runs = RUNS,
): void {
  Deno.test(`fuzzing ${name} finds only success or FormatError`, async () => {
    let refused = 0;
    for (let seed = FIRST_SEED; seed < FIRST_SEED + runs; seed++) {
      const onRefusal = (error: unknown) => {
        if (!(error instanceof FormatError)) throw error;
        assert(error.path !== undefined || error.offset !== undefined, error.message);
        refused++;
      };
      await read(damaged(seededRandom(seed))).then(check, onRefusal).catch((cause) => {
        throw new Error(`Failed with FUZZ_SEED=${seed}`, { cause });
      });
    }
    assert(runs < 100 || (refused > runs / 20 && refused < runs - runs / 20), `${refused} refused`);
  });
}

function otherDialects(): json.Doc {
  const { air, atom, block, body, character, handle, indirect, recur } = json;
  const old = json.space([air(), block(atom([1, 1, 1, 1], { display_name: "old" }))]);
  old.physics = { gravity: [0, 0, 0], sky_color: [1, 1, 1], light: { type: "NoneV1" } };
  const move = { type: "Move", direction: "NY", resolution: 4, distance: 1, velocity: 1 };
  return json.universe({
    old,
    glow: block(recur("old", 2, { light_emission: [1, 2, 3] })),
    head: block(
      indirect("glow"),
      { type: "DisplayNameV1", display_name: "new" },
      move,
      { type: "ActivationActionV1", activation_action: { ...move, type: "StartMoveV1" } },
      { type: "AnimationHintV1", redefinition: "Shape", replacement: "None" },
      { type: "TagV1", tag: { type: "TagHandleV1", handle: handle("tag") } },
    ),
    tag: { type: "TagDefV1" },
    me: { ...character("old", { type: "ExternalActionV1", icon: air() }), ...body(), body: null },
  });
}

/** What loads only with a warning. */
function repairable(): json.Doc {
  const world = json.space([json.air(), json.block(json.atom([2, -1, 0]))]);
  const document = json.universe({ world: { ...world, spawn: null, physics: { gravity: null } } });
  delete document.members[0].member_type;
  return document;
}

const fixture = (name: string) =>
  Deno.readFileSync(new URL(`../fixtures/${name}`, import.meta.url));
const UNIVERSES = [
  new TextDecoder().decode(fixture("version_1.alliscubesjson")),
  JSON.stringify(repairable()),
  JSON.stringify(rowOf(textured(2), slab(paint(1)), fixtureBlocks().slab)),
  JSON.stringify(otherDialects()),
  JSON.stringify(json.universe({ unlabelled: json.litSpace([140, 138, 137, 3]) })),
];

fuzz(
  "readUniverse",
  (random) => {
    const document = JSON.parse(pick(UNIVERSES, random));
    const kind = random(8);
    if (kind === 0) mutateBlob(document, random);
    for (let count = kind > 1 ? 1 + random(3) : 0; count > 0; count--) mutateJson(document, random);
    const bytes = new TextEncoder().encode(JSON.stringify(document));
    const file = random(4) === 0 ? json.gzipOf(bytes) : bytes;
    return kind === 1 ? mutateBytes(file, random) : file;
  },
  (bytes) => readUniverse(bytes, { ...limits(), blocks: fixtureBlocks() }),
  async (universe) => {
    const volume = universe.spaces().reduce((sum, { bounds }) => sum + bounds.volume(), 0);
    assertLessOrEqual(volume, MAX_VOLUME);
    for (const lightScale of ["0.9", "0.10"] as const) {
      const bytes = await writeUniverse(universe, { ...limits(), lightScale });
      assertEquals(
        (await readUniverse(bytes, limits())).entries().length,
        universe.entries().length,
      );
    }
  },
);

fuzz(
  "a file of version 2",
  (random) => {
    const document = JSON.parse(new TextDecoder().decode(fixture("version_2.alliscubesjson")));
    (random(2) ? mutateBlob : mutateJson)(document, random);
    return new TextEncoder().encode(JSON.stringify(document));
  },
  (bytes) => readUniverse(bytes, { ...limits(), maxVolume: undefined }),
  async (universe) => {
    const bytes = await writeUniverse(universe, limits());
    const copy = await readUniverse(bytes, { ...limits(), maxVolume: undefined });
    assertEquals(copy.entries().length, universe.entries().length);
  },
  RUNS / 4,
);

/** The fixture's head without its flag for deflate, and its body unpacked. */
function openRegion(): [head: Uint8Array, body: Uint8Array] {
  const bytes = fixture("region_1.bin");
  const endOfCounts = (count: number) =>
    [...bytes.keys()].filter((at) => at > 3 && bytes[at] < 128)[count - 1] + 1;
  const body = inflateRawSync(bytes.subarray(endOfCounts(7), -4));
  return [bytes.slice(0, endOfCounts(6)).with(3, bytes[3] & ~1), body];
}

fuzz(
  "loadRegion",
  (random) => {
    const [head, body] = openRegion(), kind = random(8);
    const length = [body.length & 127 | 128, body.length >> 7];
    const parts = kind === 0
      ? [mutateBytes(head, random), body]
      : kind === 1
      ? [head.with(3, head[3] | 1), length, mutateBytes(deflateRawSync(body), random)]
      : [head, mutateBytes(body, random)];
    // With the right checksum, so that the damage gets past it.
    const bytes = Uint8Array.from(parts.flatMap((part) => [...part]));
    return Uint8Array.of(...bytes, ...new Uint8Array(Uint32Array.of(crc32(bytes)).buffer));
  },
  // deno-lint-ignore require-await
  async (bytes) => {
    const space = Space.builder(GridAab.EVERYWHERE)
      .lightPhysics({ type: "rays", maximumDistance: 4, separateLamps: true }).build();
    try {
      return { space, region: space.loadRegion(bytes, { blocks: fixtureBlocks() }) };
    } catch (error) {
      assertEquals(space.occupiedBounds(), undefined);
      throw error;
    }
  },
  ({ space, region }) => {
    const bytes = space.saveRegion(region);
    space.loadRegion(bytes);
    assertEquals(space.saveRegion(region), bytes);
  },
  RUNS / 2,
);

const MODEL = vox.model([3, 2, 2], [[0, 0, 0, 1], [2, 1, 1, 2], [1, 0, 1, 255]]);
const VOX_FILES = [
  vox.voxFile(MODEL),
  vox.voxFile(MODEL, vox.palette({ 0: [255, 0, 0] })),
  vox.voxFile(
    MODEL,
    vox.dot(2),
    vox.transform(0, 1),
    vox.group(1, [2, 4, 2]),
    vox.transform(2, 3, { _t: "10 -20 3", _r: "17" }, { layer: 0 }),
    vox.shape(3, [[0, 0], [1, 5]]),
    vox.transform(4, 5, [{ _t: "1 2 3" }, { _f: "4" }]),
    vox.shape(5, 1),
    vox.layer(0, false),
    vox.material(1, { _type: "_emit", _emit: "0.5", _flux: "2" }),
    vox.material(2, { _type: "_glass", _trans: "0.25" }),
  ),
  vox.voxFile(MODEL, vox.chunk("RGBA", vox.ints(-1, -2)), vox.chunk("IMAP", [2, 1])),
  vox.voxFile(
    vox.packedVoxels([3, 2, 2], [1, 0, 0, 2, 2, 2, 0, 0, 9, 9, 9, 255]),
    vox.scene([0, {}]),
  ),
  vox.voxFile(vox.scene(), vox.layer(0, true)),
  vox.voxFile(
    vox.withInt(vox.withInt(MODEL, 4, 24), 36, 9),
    vox.chunk("MATT", vox.ints(1, 1, 0, 1, 0)),
  ),
  vox.voxFile(
    vox.chunk("SIZE", vox.ints(300, 1, 1)),
    MODEL.slice(24),
    MODEL.slice(24),
    vox.shape(1, 1),
  ),
];

fuzz(
  "readVox",
  (random) => {
    let bytes = pick(VOX_FILES, random);
    for (let count = 1 + random(3); count > 0; count--) bytes = mutateBytes(bytes, random);
    return bytes;
  },
  // A frame past a file's models is the caller's fault, so only the first is asked for.
  (bytes) => readVox(bytes, { ...limits(), keepPalette: bytes.length % 2 === 0, frame: 0 }),
  async (space) => {
    assertLessOrEqual(space.bounds.volume(), MAX_VOLUME);
    const copy = await readVox(await writeVox(space, limits()), limits());
    assertEquals(copy.bounds, space.bounds);
  },
);
