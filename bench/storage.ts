import { createRequire } from "node:module";
import { GridAab, Space, type Vec3, Vol } from "../mod.ts";
import { paint } from "../tests/support/scenes.ts";
import { race, seededRandom } from "./_measure.ts";
import { type Row, speedRow } from "./_row.ts";

const require = createRequire(import.meta.url);

const EDGE = 128, VOLUME = EDGE ** 3, CALLS = 1 << 20, ROUNDS = 11;
const BOUNDS = GridAab.fromLowerSize([0, 0, 0], [EDGE, EDGE, EDGE]);
const BLOCKS = Array.from({ length: 16 }, (_, i) => paint(i / 16, 0.5, 0.5));
const PEER = "prismarine-chunk";

interface Column {
  getBlockStateId(position: { x: number; y: number; z: number }): number;
  setBlockStateId(position: { x: number; y: number; z: number }, id: number): void;
}

/** The same cubes as 8×8 columns of 16×16. */
function peerColumns(): Column[] {
  const Chunk = require("prismarine-chunk")(require("prismarine-registry")("1.20.4"));
  return Array.from({ length: 64 }, () => new Chunk({ minY: 0, worldHeight: EDGE }));
}

function newSpace(isLit: boolean): Space {
  const builder = Space.builder(BOUNDS);
  const space = (isLit ? builder : builder.lightPhysics({ type: "none" }))
    .build();
  space.fill(BOUNDS, ([x, y, z]) => BLOCKS[(x + y + z) & 15]);
  return space;
}

export function benchStorage(): Row[] {
  const random = seededRandom();
  const [xs, ys, zs] = [0, 1, 2].map(() =>
    Uint8Array.from({ length: CALLS }, () => random() * EDGE)
  );
  const [dark, lit, columns] = [newSpace(false), newSpace(true), peerColumns()];
  // Each round writes other blocks than the last, so that no write is skipped as needless.
  let turn = 0;

  const setAll = (space: Space) => (): void => {
    const shift = turn++;
    for (let i = 0; i < CALLS; i++) {
      space.set([xs[i], ys[i], zs[i]], BLOCKS[(i + shift) & 15]);
    }
  };
  const [peerFill, fill, litFill] = race(
    ROUNDS,
    () => {
      const shift = turn++;
      for (let x = 0; x < EDGE; x++) {
        for (let y = 0; y < EDGE; y++) {
          for (let z = 0; z < EDGE; z++) {
            const id = 1 + ((x + y + z + shift) & 15);
            columns[x >> 4 << 3 | z >> 4].setBlockStateId({ x: x & 15, y, z: z & 15 }, id);
          }
        }
      }
    },
    ...[dark, lit].map((space) => () => {
      const shift = turn++;
      space.fill(BOUNDS, (cube) => BLOCKS[(cube[0] + cube[1] + cube[2] + shift) & 15]);
    }),
  ).map((total) => total / VOLUME);

  const [set, litSet, peerSet, get, peerGet] = race(ROUNDS, setAll(dark), setAll(lit), () => {
    const shift = turn++;
    for (let i = 0; i < CALLS; i++) {
      const position = { x: xs[i] & 15, y: ys[i], z: zs[i] & 15 };
      columns[xs[i] >> 4 << 3 | zs[i] >> 4].setBlockStateId(position, 1 + ((i + shift) & 15));
    }
  }, () => {
    const wanted = BLOCKS[3];
    let found = 0;
    for (let i = 0; i < CALLS; i++) {
      found += Number(dark.get([xs[i], ys[i], zs[i]]) === wanted);
    }
    return found;
  }, () => {
    let found = 0;
    for (let i = 0; i < CALLS; i++) {
      const position = { x: xs[i] & 15, y: ys[i], z: zs[i] & 15 };
      found += Number(columns[xs[i] >> 4 << 3 | zs[i] >> 4].getBlockStateId(position) === 4);
    }
    return found;
  }).map((total) => total / CALLS);

  // What no `fill` can go below: a new cube for each call of a function that cannot be inlined.
  const callbacks = [0, 1].map((shift) => (cube: Vec3) => BLOCKS[(cube[0] + cube[2] + shift) & 15]);
  callbacks.push((cube) => BLOCKS[cube[1] & 15]);
  const [calls] = race(ROUNDS, () => {
    const callback = callbacks[turn++ % callbacks.length];
    for (let i = 0; i < VOLUME; i++) callback([i >> 14, i >> 7 & 127, i & 127]);
  });

  const array = new Uint16Array(VOLUME);
  const [uniform, arrayFill] = race(
    1001,
    () => lit.fillUniform(BOUNDS, BLOCKS[turn++ & 15]),
    () => array.fill(turn & 15),
  );

  const vol = Vol.fromElements(BOUNDS, array), nd = require("ndarray")(array, [EDGE, EDGE, EDGE]);
  const [volGet, ndGet] = race(41, () => {
    let sum = 0;
    for (let i = 0; i < CALLS; i++) sum += vol.get([xs[i], ys[i], zs[i]])!;
    return sum;
  }, () => {
    let sum = 0;
    for (let i = 0; i < CALLS; i++) sum += nd.get(xs[i], ys[i], zs[i]);
    return sum;
  }).map((total) => total / CALLS);

  return [
    speedRow("Random `get`", get, [peerGet, PEER], 4),
    speedRow("Random `set`, light off", set, [peerSet, PEER], 4),
    speedRow("Random `set`, light on", litSet, [peerSet, PEER], 2),
    speedRow("`fill`, a cube, light off", fill, [peerFill, `${PEER} set loop`], 5),
    speedRow("`fill`, a cube, light on", litFill, [peerFill, `${PEER} set loop`], 5),
    speedRow("`fill`, a cube, light off", fill, [calls / VOLUME, "its callback alone"]),
    speedRow("`fillUniform` of the whole space", uniform, [arrayFill, "typed array `fill`"], 1 / 3),
    speedRow("Random `Vol.get`", volGet, [ndGet, "ndarray"], 1),
  ];
}
