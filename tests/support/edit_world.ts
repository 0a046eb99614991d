// A space that is edited in every way, beside a model of it and a copy that only events keep up.
import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import {
  AIR,
  type Behavior,
  Block,
  BlockDef,
  GridAab,
  Rgb,
  Rgba,
  Space,
  SpaceTransaction,
  Universe,
  UniverseTransaction,
  type Vec3,
  YieldProgress,
} from "../../mod.ts";
import { areCompatible, DEFINITION, type Edit, EditModel } from "./edit_model.ts";
import { assertConsistent, BLUE, GREEN, RED, SLAB, TICK } from "./world.ts";

const LAMP = Block.builder().color(Rgba.WHITE).lightEmission(new Rgb(4, 2, 1)).build();
export const PLAIN = [RED, GREEN, BLUE, LAMP];

/** What a renderer would keep of some cubes: read only when an event says so. */
class Mirror {
  readonly indices = new Map<Vec3, number | undefined>();
  readonly light = new Map<Vec3, string>();
  readonly palette;

  constructor(space: Space, cubes: readonly Vec3[]) {
    const copy = (type: string, cube: Vec3) =>
      type === "blocks"
        ? this.indices.set(cube, space.getBlockIndex(cube))
        : this.light.set(cube, lightAt(space, cube));
    for (const type of ["blocks", "light"]) for (const cube of cubes) copy(type, cube);
    this.palette = space.blockData();
    space.listen((change) => {
      if (change.type === "palette") this.palette[change.index] = space.blockData()[change.index];
      if (!("region" in change)) return;
      for (const cube of cubes) if (change.region.containsCube(cube)) copy(change.type, cube);
    });
  }
}

function lightAt(space: Space, cube: Vec3): string {
  return space.readLight(GridAab.singleCube(cube)).join();
}

/** Asynchronous work that stops at each checkpoint until it is told to go on. */
class Task {
  isDone = false;
  readonly #controller = new AbortController();
  #stopped!: Promise<void>;
  #stop!: (error?: unknown) => void;
  #resume = () => {};

  constructor(readonly kind: string, work: (progress: YieldProgress) => Promise<unknown>) {
    const { signal } = this.#controller;
    const yielder = () =>
      new Promise<void>((resume) => {
        this.#resume = resume;
        this.#stop();
      });
    this.#expectStop();
    work(new YieldProgress({ signal, yielder }))
      .then(() => undefined, (error) => error === signal.reason ? undefined : error)
      .then((error) => {
        this.isDone = true;
        this.#stop(error);
      });
  }

  async advance(aborts: boolean): Promise<void> {
    await this.#stopped;
    if (this.isDone) return;
    this.#expectStop();
    if (aborts) this.#controller.abort();
    this.#resume();
    await this.#stopped;
  }

  #expectStop(): void {
    this.#stopped = new Promise((resolve, reject) => {
      this.#stop = (error) => error ? reject(error) : resolve();
    });
  }
}

/** What a behavior does in one step. */
export type Script = Edit | "rest" | "throw" | "die";

export class World {
  readonly universe = new Universe();
  readonly space: Space;
  readonly definition = this.universe.insert("paint", new BlockDef(RED));
  readonly blocks = [AIR, ...PLAIN, SLAB, this.definition.toBlock()];
  readonly model: EditModel;
  readonly #tasks: Task[] = [];
  readonly history: [UniverseTransaction, Edit][] = [];
  readonly behaviors: Behavior[] = [0, 1, 2].map((i) => ({
    alive: () => this.#scripts[i] !== "die",
    step: () => {
      const script = this.#scripts[i];
      if (script === "throw") throw script;
      if (typeof script === "object") return this.#transactionOf(script);
    },
  }));
  #scripts: readonly Script[] = [];
  readonly #mirror: Mirror;
  /** How the model has looked after each edit. */
  readonly #moments: string[] = [];

  /** Only `cubes` are edited. */
  constructor(bounds: GridAab, readonly cubes: readonly Vec3[]) {
    const builder = Space.builder(bounds).lightPhysics({ type: "rays", maximumDistance: 3 });
    this.space = this.universe.insert("world", builder.build());
    this.model = new EditModel(cubes, RED);
    this.#mirror = new Mirror(this.space, cubes);
    this.verify();
  }

  /** Executes a transaction, which must fail exactly when the model says so. */
  transact(edit: Edit, transaction = this.#transactionOf(edit)): void {
    const undo = this.model.mark();
    if (this.model.apply(edit)) this.history.push([transaction.execute(), undo()]);
    else assertThrows(() => transaction.execute(), Error, "Cannot");
  }

  step(scripts: readonly Script[], deadline: number): void {
    const { model } = this,
      scriptOf = (at: { behavior: Behavior }) => scripts[this.behaviors.indexOf(at.behavior)];
    for (const seat of model.attached) if (scriptOf(seat) === "die") model.leave(seat, "gone");
    const played = model.attached.map(scriptOf),
      before = new Map(model.blocks),
      undo = model.mark();
    const edits = played.filter((script) => typeof script === "object"), accepted: Edit[] = [];
    for (const edit of edits) {
      const merges = accepted.every((earlier) => areCompatible(earlier, edit));
      if (merges && model.apply(edit, before)) accepted.push(edit);
    }
    const errors: unknown[] = [];
    this.#scripts = scripts;
    const info = this.universe.step(TICK, deadline, { onError: (error) => errors.push(error) });
    assertEquals(errors, played.filter((script) => script === "throw"));
    assertEquals(info.conflicts.length, edits.length - accepted.length);
    this.history.push([info.undo, undo()]);
    for (const cube of this.cubes) {
      assert(this.space.getEvaluated(cube).color.equals(this.space.get(cube).evaluate().color));
    }
  }

  /** Fills from the kinds in turn, and makes the same edits to the model as they are asked for. */
  filler(kinds: readonly number[]): (cube: Vec3) => Block | undefined {
    let calls = 0;
    return (cube) => {
      const block = this.blocks[kinds[calls++ % kinds.length]];
      // Otherwise the fill might pause to evaluate it, between this call and the edit.
      block?.evaluate();
      if (block) this.model.blocks.set(cube.join(), block);
      return block;
    };
  }

  get running(): Task[] {
    return this.#tasks.filter(({ isDone }) => !isDone);
  }

  start(kind: string, pieces: number, work: (progress: YieldProgress) => Promise<unknown>) {
    const task = new Task(kind, work);
    this.#tasks.push(task);
    return this.advance(task, pieces);
  }

  async advance(task: Task | undefined, pieces: number): Promise<void> {
    for (let i = 0; i < pieces && task && !task.isDone; i++) {
      await task.advance(false);
      this.verify();
    }
  }

  /** What is saved must be the world as it was at some moment while it was being saved. */
  async save(progress?: YieldProgress): Promise<void> {
    const first = this.#moments.length - 1;
    const json = progress ? await this.space.toJSONAsync(progress) : this.space.toJSON();
    const copy = Space.fromJSON(json), looks = this.cubes.map((cube) => lookOf(copy.get(cube)));
    assert(this.#moments.includes(looks.join(), first), `No such moment: ${looks}`);
  }

  verify(): void {
    const { space, model, cubes } = this, mirror = this.#mirror;
    const expected = cubes.map((cube) => model.blocks.get(cube.join())!);
    cubes.forEach((cube, i) => assertStrictEquals(space.get(cube), expected[i]));
    assertStrictEquals(this.definition.block, model.blocks.get(DEFINITION));
    const numbers = (list: Iterable<{ behavior: Behavior }>) =>
      Array.from(list, ({ behavior }) => this.behaviors.indexOf(behavior));
    assertEquals(numbers(space.behaviors), numbers(model.attached));
    this.#moments.push(expected.map(lookOf).join());
    // Work that is paused may not have announced what it has done.
    const isRunning = (kind: string) => this.running.some((task) => task.kind === kind);
    if (isRunning("fill")) return;
    cubes.forEach((cube, i) => {
      const { block, evaluated } = mirror.palette[mirror.indices.get(cube)!];
      assertStrictEquals(block, expected[i]);
      assertStrictEquals(evaluated, space.getEvaluated(cube));
      if (isRunning("light")) return;
      assertStrictEquals(mirror.light.get(cube), lightAt(space, cube), `Light of ${cube}`);
    });
  }

  /** Lets saves finish, aborts the rest, and checks all once more. */
  async close(): Promise<void> {
    for (const task of this.#tasks) while (!task.isDone) await task.advance(task.kind !== "save");
    this.verify();
    assertConsistent(this.space);
  }

  #transactionOf({ swaps, conserved, add, remove }: Edit): UniverseTransaction {
    const place = GridAab.singleCube(this.cubes[0]);
    let own = conserved ? new SpaceTransaction() : new SpaceTransaction().nonconserved();
    for (const [key, { old, next }] of swaps) {
      if (key !== DEFINITION) own.set(JSON.parse(`[${key}]`), old, next);
    }
    if (add) own = own.merge(SpaceTransaction.addBehavior(place, add));
    if (remove) own = own.merge(SpaceTransaction.removeBehavior(place, remove));
    const { old, next } = swaps.get(DEFINITION) ?? {};
    return own.bind(this.space).merge(UniverseTransaction.redefine(this.definition, old, next));
  }
}

function lookOf(block: Block): string {
  const { color, resolution } = block.evaluate();
  return `${block.primitive.type} ${resolution} ${color.r} ${color.g} ${color.b} ${color.a}`;
}
