import { delay } from "@std/async";
import { AIR, type Block, GridAab, Space, Streamer, type Vec3 } from "../../mod.ts";
import type { StreamerOptions } from "../../mod.ts";
import { BLUE, GREEN, RED } from "./world.ts";

export const HOME: Vec3 = [4, 0, 4], AWAY: Vec3 = [1004, 0, 4];

/** Ground below y = 0, with a pattern that tells tiles apart. */
export function groundAt([x, y, z]: Vec3): Block {
  return y >= 0 ? AIR : (x + 2 * z) % 5 === 0 ? RED : GREEN;
}

/** Holds up whoever waits at it, for as long as it is shut. */
class Gate {
  readonly #waiting: (() => void)[] = [];
  isShut = false;

  async pass(): Promise<void> {
    if (this.isShut) await new Promise<void>((resolve) => this.#waiting.push(resolve));
  }

  async untilReached(): Promise<void> {
    while (this.#waiting.length === 0) await delay(0);
  }

  open(): void {
    this.isShut = false;
    for (const resolve of this.#waiting.splice(0)) resolve();
  }
}

/** A streamed world of 8³ tiles whose generator and store can be held up, or made to fail. */
export class World {
  readonly space: Space;
  readonly options: StreamerOptions;
  readonly streamer: Streamer;
  readonly stored: Map<string, Uint8Array>;
  readonly generated: GridAab[] = [];
  readonly gates = { generate: new Gate(), get: new Gate(), set: new Gate() };
  readonly failures: { generate?: Error; get?: Error; set?: Error } = {};
  writes = 0;

  constructor(
    options: Partial<StreamerOptions> = {},
    space = endless(),
    stored = new Map<string, Uint8Array>(),
  ) {
    const pass = async (what: "generate" | "get" | "set"): Promise<void> => {
      await this.gates[what].pass();
      if (this.failures[what]) throw this.failures[what];
    };
    this.space = space;
    this.stored = stored;
    this.options = {
      radius: 3,
      tileSize: [8, 8, 8],
      blocks: { RED, GREEN, BLUE },
      generate: (region) => (this.generated.push(region), pass("generate").then(() => groundAt)),
      store: {
        get: (key) => pass("get").then(() => stored.get(key)),
        set: (key, bytes) => pass("set").then(() => (this.writes++, stored.set(key, bytes))),
      },
      ...options,
    };
    this.streamer = new Streamer(space, this.options);
  }

  /** The block that a new run of the program finds in a cube, with the same store. */
  async reopenedAt(cube: Vec3): Promise<Block> {
    const next = new World({}, endless(), new Map(this.stored));
    await next.streamer.moveTo(cube);
    return next.space.get(cube);
  }
}

export function endless(bounds = GridAab.EVERYWHERE): Space {
  return Space.builder(bounds).lightPhysics({ type: "none" }).build();
}
