import { Block, Rgb, Rgba, Space, type Vec3 } from "../mod.ts";
import { PlainLight } from "../tests/support/plain_light.ts";
import { hasScene, lightScene } from "./_light_scenes.ts";
import { duration, quantile, seededRandom, times } from "./_measure.ts";
import { limitRow, type Row } from "./_row.ts";
import { bakes } from "./light.ts";

const FLOOR_CUBES = 1500;

/** The same shapes in black under a white sky, so that a cube's light is the sky that it sees. */
function silhouetteOf(space: Space): Space {
  const black = Block.fromColor(Rgba.BLACK), clear = Block.fromColor(Rgba.TRANSPARENT);
  const blocks = space.blockData().map(({ evaluated }) => evaluated.color.a === 1 ? black : clear);
  return Space.builder(space.bounds).skyColor(Rgb.ONE)
    .lightPhysics({ type: "rays", maximumDistance: 30, farField: true })
    .paletteAndContents(blocks, space.readBlockIndices(space.bounds)).build();
}

/** For floor cubes, how far the share of the sky that they see is from that of unlimited rays. */
function skyErrors(space: Space): number[] {
  const plain = new PlainLight(space), random = seededRandom(), errors: number[] = [];
  const { lower } = space.bounds, size = space.bounds.size();
  space.evaluateLight(0);
  while (errors.length < FLOOR_CUBES) {
    const [x, y, z] = size.map((length) => Math.floor(random() * length));
    const cube: Vec3 = [lower[0] + x, lower[1] + y, lower[2] + z];
    if (
      space.getEvaluated(cube).visible ||
      !space.getEvaluated([cube[0], cube[1] - 1, cube[2]]).visible
    ) continue;
    const [, share] = plain.gather((x * size[1] + y) * size[2] + z);
    // A byte stands for the values up to the next.
    errors.push(Math.abs(space.getLighting(cube).value().r * 2 ** (1 / 32) - share));
  }
  return errors;
}

export async function benchFarField(): Promise<Row[]> {
  const rows: Row[] = [], show = (error: number): string => error.toFixed(3);
  for (const scene of ["study.vox", "tree.vox"].filter(hasScene)) {
    const errors = skyErrors(silhouetteOf(await lightScene(scene)));
    const mean = errors.reduce((sum, error) => sum + error) / errors.length;
    rows.push(limitRow(`Far field on ${scene}: error in the sky seen, mean`, mean, 0.02, show));
    rows.push(limitRow("The same, p99", quantile(errors, 0.99), 0.1, show));
  }
  const costs = [["12-terrain", "far"], ["study.vox", "far"], ["tree.vox", "far"], [
    "12-terrain",
    "sun",
  ], ["caves", "lamps"]];
  for (const [scene, setting] of costs.filter(([scene]) => hasScene(scene))) {
    const [plain, more] = bakes([scene], [scene, "ours", 1, setting]).map((bake) =>
      bake.milliseconds
    );
    const name = { far: "farField", sun: "a sun", lamps: "separateLamps" }[setting];
    rows.push({
      work: `Bake ${scene} with ${name}`,
      ours: duration(more),
      baseline: `${duration(plain)} (without)`,
      ratio: `${times(more / plain)} the time`,
      target: setting === "far" ? `at most ${times(1.3)}` : "",
      met: setting === "far" ? more <= 1.3 * plain : undefined,
    });
  }
  return rows;
}
