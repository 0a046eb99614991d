// Evaluating blocks, and transactions with their undo, against the first release.
import * as today from "../mod.ts";
import { firstRelease } from "./_first_release.ts";
import { median, seededRandom, time } from "./_measure.ts";
import { limitRow, type Row, speedRow } from "./_row.ts";

const ROUNDS = 5;

/** Each prepares its input, and returns the work to be timed. */
const WORKS: Record<string, (library: typeof today) => () => unknown> = {
  "Evaluate a 64³ voxel block, and four turns of it"({ AIR, Block, BlockDef, Face6, Rgba }) {
    const colors = Array.from({ length: 99 }, (_, i) => Block.fromColor(new Rgba(i / 99, 0, 0, 1)));
    const hill = Block.builder().voxelsFn(
      64,
      ([x, y, z]) => y < x / 2 ? colors[(x + z) % 99] : AIR,
    );
    const block = new BlockDef(hill.build()).toBlock();
    const turns = Face6.ALL.slice(2).map((face) => block.rotate(face.clockwise()));
    return () => [block, ...turns].map((each) => each.evaluate());
  },
  "Execute and undo a transaction of 32³ cubes"({ AIR, Block, Rgba, Space, SpaceTransaction }) {
    const space = Space.forBlock(32).build(), stone = Block.fromColor(Rgba.WHITE);
    const transaction = new SpaceTransaction();
    for (const cube of space.bounds.cubes()) transaction.set(cube, AIR, stone);
    return () => transaction.execute(space).execute(space);
  },
  "Execute 10,000 transactions of one cube"({ AIR, Block, Rgba, Space, SpaceTransaction }) {
    const space = Space.forBlock(32).build(), stone = Block.fromColor(Rgba.WHITE);
    const cubes = [...space.bounds.cubes()].slice(0, 10_000);
    return () => cubes.map((cube) => SpaceTransaction.setCube(cube, AIR, stone).execute(space));
  },
};

function timeTextured(): number {
  const random = seededRandom();
  const faces = Object.fromEntries(today.Face6.ALL.map(({ name }) => {
    const data = Uint8Array.from({ length: 4 * 128 * 128 }, () => 256 * random());
    return [name, { width: 128, height: 128, data }];
  }));
  return time(() =>
    today.Space.emptyPositive(1, 1, 1).set([0, 0, 0], today.Block.builder().faces(faces).build())
  );
}

export async function benchEdits(): Promise<Row[]> {
  const libraries = [today, await firstRelease()];
  const rows = Object.entries(WORKS).map(([name, prepare]) => {
    const rounds = Array.from(
      { length: ROUNDS },
      () => libraries.map((each) => time(prepare(each))),
    );
    const [ours, first] = libraries.map((_, i) => median(rounds.map((round) => round[i])));
    return speedRow(name, ours, [first, "first release"]);
  });
  const textured = median(Array.from({ length: ROUNDS }, timeTextured));
  return [...rows, limitRow("Build and place a block of six 128² pictures", textured, 8)];
}
