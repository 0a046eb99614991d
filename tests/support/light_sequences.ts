// Seeded edit sequences, each of which must end with the light of a fresh bake.
import { AIR, type Block, Rgb, Space, Tick, type Vec3, YieldProgress } from "../../mod.ts";
import { lightDifference, unlitCopy } from "./light.ts";
import { box, glowing, paint } from "./scenes.ts";

const TICK = Tick.fromSeconds(1 / 60);
const METHODS = ["evaluateLight", "step", "mixed", "keepLit"] as const;
const SETTINGS = ["", "far", "sun", "lamps", "far sun lamps"];

function generator(seed: number) {
  let state = Math.imul(seed + 1, 0x9e3779b9);
  const random = () => {
    state = state + 0x6d2b79f5 | 0;
    const mixed = Math.imul(state ^ state >>> 15, 1 | state);
    return (Math.imul(mixed ^ mixed >>> 13, 0x85ebca6b) >>> 0) / 2 ** 32;
  };
  const integer = (least: number, most: number) =>
    least + Math.floor(random() * (most - least + 1));
  const pick = <T>(choices: readonly T[]) => choices[integer(0, choices.length - 1)];
  const vector = (part: (axis: number) => number): Vec3 => [part(0), part(1), part(2)];
  return { random, integer, pick, vector };
}

/** Rooms on a floor, and a function that makes the next edit. */
function makeScene(seed: number, setting: string) {
  const { random, integer, pick, vector } = generator(seed);
  const size = vector((axis) => axis === 1 ? integer(7, 12) : integer(9, 20));
  const bounds = box(vector(() => integer(-20, 20)), size);
  const sky = () =>
    pick([Rgb.ZERO, new Rgb(0.3, 0.3, 0.4), new Rgb(0.9, 0.9, 1), new Rgb(4, 3, 2)]);
  const sun = () => ({
    direction: vector((axis) => axis === 1 ? 0.2 + random() : 2 * random() - 1),
    color: new Rgb(3, 2.5, 2),
  });
  const farField = setting.includes("far");
  const space = Space.builder(bounds).skyColor(sky()).sun(
    setting.includes("sun") ? sun() : undefined,
  )
    .lightPhysics({
      type: "rays",
      maximumDistance: pick(farField ? [4, 8, 30] : [8, 30, 30]),
      farField,
      separateLamps: setting.includes("lamps"),
    }).build();
  const wall = () => {
    const albedo = pick([0.2, 0.5, 0.8, 0.9, 0.97, 1, 1]);
    return paint(albedo, albedo * pick([1, 1, 0.6]), albedo * pick([1, 1, 0.3]));
  };
  const within = (region: typeof bounds) =>
    vector((i) => integer(region.lower[i], region.upper[i] - 1));
  const someBox = (least: number, most: number) => {
    const edges = vector((i) => Math.min(size[i], integer(least, most)));
    return box(vector((i) => bounds.lower[i] + integer(0, size[i] - edges[i])), edges);
  };
  space.fillUniform(box(bounds.lower, [size[0], 1, size[2]]), wall());
  const rooms = Array.from({ length: integer(1, 2) }, () => someBox(4, 11));
  for (const room of rooms) {
    space.fillUniform(room, wall());
    space.fillUniform(room.expand(-1), AIR);
  }

  const undoing: [Vec3, Block][] = [];
  const set = (cube: Vec3, block: Block) => {
    undoing.push([cube, space.get(cube)]);
    space.set(cube, block);
  };
  const inWall = () => {
    const room = pick(rooms), cube = within(room.expand(-1)), axis = integer(0, 2);
    return vector((i) => i === axis ? pick([room.lower[i], room.upper[i] - 1]) : cube[i]);
  };
  const lamp = () =>
    pick([glowing(5, 5, 5), glowing(30, 15, 3), glowing(0, 1, 2, 0.5), glowing(200, 0, 50)]);
  const glass = () => paint(0.4, 0.7, 0.9, pick([0.02, 0.08, 0.3, 0.7]));
  const undo = () => {
    if (undoing.length > 0) space.set(...undoing.splice(integer(0, undoing.length - 1), 1)[0]);
  };
  const edits = [
    ...[undo, undo, undo, undo],
    () => set(inWall(), AIR),
    () => set(inWall(), AIR),
    () => set(inWall(), glass()),
    () => set(within(pick(rooms).expand(-1)), lamp()),
    () => set(within(pick(rooms).expand(-1)), lamp()),
    () => set(within(bounds), lamp()),
    () => set(within(bounds), wall()),
    () => space.fillUniform(someBox(1, 5), pick([AIR, wall(), glass()])),
    () => {
      const color = sky(), next = space.physics.sun && sun();
      space.physics = {
        ...space.physics,
        ...random() < 0.5 ? { sky: { type: "uniform", color } } : { sun: next },
      };
    },
  ];
  for (let i = integer(0, 3); i > 0; i--) pick(edits)();
  return { space, edit: () => pick(edits)(), integer };
}

/** Runs a sequence, and returns how each kind of light differs from a fresh bake's. */
export async function runSequence(seed: number) {
  const method = METHODS[seed % METHODS.length], setting = SETTINGS[seed % SETTINGS.length];
  const { space, edit, integer } = makeScene(seed, setting);
  const step = (time: number) => space.step(TICK, performance.now() + time).info.light.queueCount;
  // Workers take long to start, so most sequences do without.
  const keeper = method === "keepLit"
    ? space.keepLit({ threads: seed % 28 === 3 ? 2 : 1 })
    : undefined;
  const abortedBake = async () => {
    const controller = new AbortController();
    let reports = integer(2, 12);
    const progress = new YieldProgress({
      signal: controller.signal,
      onProgress: () => --reports || controller.abort(),
    });
    await space.evaluateLightAsync(0, progress).catch((error) => {
      if (!controller.signal.aborted) throw error;
    });
  };
  const settle = async () => {
    if (keeper) await keeper.settled();
    else if (method === "step") { while (step(1) > 0); }
    else space.evaluateLight(0);
  };
  await settle();
  for (let count = integer(1, 8); count > 0; count--) {
    edit();
    const choice = integer(0, 5);
    if (choice < 3 || method === "evaluateLight") await settle();
    else if (choice === 3) step(0.3);
    else if (method === "mixed") {
      await (choice === 4 ? space.evaluateLight(integer(2, 20)) : abortedBake());
    }
  }
  const result = method === "mixed" && seed % 3 === 0 ? Space.fromJSON(space.toJSON()) : space;
  await settle();
  await keeper?.[Symbol.asyncDispose]();
  if (result !== space) result.evaluateLight(0);

  const fresh = unlitCopy(space), { bounds, physics } = space;
  fresh.evaluateLight(0);
  const differences = [lightDifference(result.readLight(bounds), fresh.readLight(bounds))];
  if (setting.includes("lamps")) {
    const night = unlitCopy(space),
      lamps = result.readLight(bounds, undefined, { source: "lamps" });
    night.physics = { ...physics, sky: { type: "uniform", color: Rgb.ZERO }, sun: undefined };
    night.evaluateLight(0);
    differences.push(lightDifference(lamps, night.readLight(bounds)));
  }
  return { name: `${seed} (${method}, ${setting || "default"})`, differences };
}
