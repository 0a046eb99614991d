// Copies members as they all were at one moment, without holding up the event loop. They are copied
// with pauses, and then again, but only what has changed; the last round has no pause.
import { type Job, runNow } from "../../_internal/job.ts";
import type { Kept, Recipe } from "../_blocks/mod.ts";
import type { Chunk } from "../_store/mod.ts";
import { asGuess, copyChunk, copyLight, type Light } from "./copy.ts";
import {
  type Definition,
  isDefinition,
  type KeptMember,
  type Member,
  type Model,
  type SpaceParts,
  type SpawnParts,
} from "./model.ts";
import { type Contents, type Patch, renumberer, sortedByPlace } from "./patches.ts";
import type { SpacePhysics } from "../space_physics.ts";

const PAUSING_ROUNDS = 3;
const ITEMS_PER_PIECE = 128;

export interface SpaceCopy extends Contents<Recipe> {
  /** The position of air in `blocks`; -1 if no cube is air. */
  readonly empty: number;
  readonly physics: SpacePhysics;
  readonly spawn: SpawnParts;
  readonly light: Light | undefined;
}

/** What a copier needs of the others. */
interface Round {
  readonly model: Model;
  readonly signal: AbortSignal;
  /** Goes up when a member that blocks are made of is found to have changed. */
  readonly partChanges: number;
  reach(members: readonly Member[]): void;
}

/** Follows a definition, or a member that is only kept. */
class ValueCopier {
  value: Recipe | Kept | undefined;
  readonly #member: Definition | KeptMember;

  constructor(member: Definition | KeptMember) {
    this.#member = member;
  }

  get isCurrent(): boolean {
    return this.value === this.#read();
  }

  *update(round: Round): Job {
    const value = this.value = this.#read();
    round.reach("json" in value ? value.refs : round.model.refsOf(value));
    // A definition that is part of itself throws here, since the result could never be loaded.
    if (!("json" in value)) yield* round.model.evaluate(value);
  }

  #read(): Recipe | Kept {
    return isDefinition(this.#member) ? this.#member.block : this.#member.data;
  }
}

class SpaceCopier {
  readonly #space: SpaceParts;
  #physics!: SpacePhysics;
  #spawn!: SpawnParts;
  #revision = -1;
  #blocks: readonly Recipe[] = [];
  #counts!: Float64Array;
  #empty = -1;
  #chunks: Chunk[] = [];
  readonly #copies = new Map<Chunk, Patch & { readonly revision: number }>();
  #usesMembers = false;
  #light: Light | undefined;
  #isLightDisturbed = false;
  /** What the light was copied with. */
  #lightBasis: unknown[] = [];

  constructor(space: SpaceParts) {
    this.#space = space;
  }

  get isCurrent(): boolean {
    const { store, physics, spawn } = this.#space;
    return this.#revision === store.revision && this.#physics === physics && this.#spawn === spawn;
  }

  *update(round: Round): Job {
    const { store, physics, spawn } = this.#space, former = this.#blocks;
    [this.#revision, this.#physics, this.#spawn] = [store.revision, physics, spawn];
    const blocks = this.#blocks = store.palette.blocks.slice();
    [this.#counts, this.#empty] = [store.palette.counts.slice(), store.empty];
    const chunks = this.#chunks = store.chunks.all();
    round.reach(spawn.inventory?.refs ?? []);
    for (let i = 0, work = 0; i < chunks.length; i++) {
      const chunk = chunks[i], { revision } = chunk;
      if (this.#copies.get(chunk)?.revision === revision) continue;
      this.#copies.set(chunk, { ...copyChunk(store, chunk, store.bounds), revision });
      if (++work % ITEMS_PER_PIECE === 0) yield 0;
    }
    for (let i = 0, work = 0; i < blocks.length; i++) {
      if (blocks[i] === former[i]) continue;
      if (++work % ITEMS_PER_PIECE === 0) yield 0;
      const refs = round.model.refsOf(blocks[i]);
      if (refs.length === 0) continue;
      this.#usesMembers = true;
      round.reach(refs);
      yield* round.model.evaluate(blocks[i]);
    }
  }

  /** Follows changed definitions, and copies the light unless it is unchanged. Returns if it did. */
  *updateLight(round: Round): Job<boolean> {
    if (this.isLightCurrent(round)) return false;
    const space = this.#space;
    if (this.#usesMembers) {
      yield* space.prepareBlocks();
      space.refreshBlocks();
    }
    [this.#lightBasis, this.#isLightDisturbed] = [this.#basis(round), false];
    if (space.physics.light.type === "none") return false;
    // Edits between the pieces could keep this from ever ending.
    for (const _ of space.light.prepareToSave()) {
      yield 0;
      if (!this.isLightCurrent(round)) break;
    }
    space.notifier.listen(({ type }) => this.#isLightDisturbed ||= type === "light", round.signal);
    this.#light = yield* copyLight(space, space.store.bounds, this.isLightCurrent(round));
    return true;
  }

  isLightCurrent(round: Round): boolean {
    return !this.#isLightDisturbed &&
      this.#basis(round).every((part, index) => part === this.#lightBasis[index]);
  }

  /** Makes a guess of all light, if anything that it depends on has changed since it was copied. */
  close(round: Round): void {
    this.#isLightDisturbed = this.#physics.light.type !== "none" && !this.isLightCurrent(round);
  }

  /** What was there at the last update, without the free slots of the palette. Call it once. */
  *finish(): Job<SpaceCopy> {
    const copies: Patch[] = [];
    for (const chunk of this.#chunks) {
      if (copies.push(this.#copies.get(chunk)!) % (32 * ITEMS_PER_PIECE) === 0) yield 0;
    }
    const patches = yield* sortedByPlace(copies);
    const blocks: Recipe[] = [], numbers = new Int32Array(this.#blocks.length);
    this.#blocks.forEach((block, index) => {
      if (this.#counts[index] > 0) numbers[index] = blocks.push(block) - 1;
    });
    const renumber = renumberer((index) => numbers[index]);
    for (const patch of blocks.length < numbers.length ? patches : []) {
      patch.values = renumber(patch.values);
      yield 0;
    }
    const [physics, spawn, { bounds }] = [this.#physics, this.#spawn, this.#space.store];
    let light = physics.light.type === "none" ? undefined : this.#light;
    if (this.#isLightDisturbed) light = yield* asGuess(light, { bounds, blocks, patches });
    return { bounds, blocks, patches, empty: numbers[this.#empty] ?? -1, physics, spawn, light };
  }

  #basis({ partChanges }: Round): unknown[] {
    const { store, physics } = this.#space;
    return [store.revision, store.palette.revision, physics, this.#usesMembers && partChanges];
  }
}

/** Members, and all that they refer to, as they were at one moment. */
export class Moment implements Round {
  readonly model: Model;
  readonly #stop = new AbortController();
  readonly signal = this.#stop.signal;
  partChanges = 0;
  readonly #copiers = new Map<Member, ValueCopier | SpaceCopier>();
  /** The members that something refers to. */
  readonly #parts = new Set<Member>();

  private constructor(model: Model) {
    this.model = model;
  }

  /** `roots` is asked again in each round; its last answer belongs to the moment. */
  static *of(roots: () => Iterable<Member>, model: Model, withLight: boolean): Job<Moment> {
    const moment = new Moment(model);
    try {
      for (let round = 0, isBusy = true; isBusy && round < PAUSING_ROUNDS; round++) {
        isBusy = yield* moment.#update(roots());
        for (const copier of withLight ? moment.#copiers.values() : []) {
          if (copier instanceof SpaceCopier && (yield* copier.updateLight(moment))) isBusy = true;
          yield 0;
        }
      }
      runNow(moment.#update(roots()));
      for (const copier of withLight ? moment.#copiers.values() : []) {
        if (copier instanceof SpaceCopier) copier.close(moment);
      }
      return moment;
    } finally {
      moment.#stop.abort();
    }
  }

  reach(members: readonly Member[]): void {
    for (const member of members) {
      this.#parts.add(member);
      this.#follow(member);
    }
  }

  /** The block of a definition, or the data of a member that is only kept. */
  contentOf(member: Member): Recipe | Kept {
    return (this.#copiers.get(member) as ValueCopier).value!;
  }

  spaceOf(member: Member): Job<SpaceCopy> {
    return (this.#copiers.get(member) as SpaceCopier).finish();
  }

  #follow(member: Member): void {
    if (this.#copiers.has(member)) return;
    const space = this.model.partsOf(member);
    this.#copiers.set(
      member,
      space ? new SpaceCopier(space) : new ValueCopier(member as Definition | KeptMember),
    );
  }

  /** Returns whether anything had to be copied. */
  *#update(roots: Iterable<Member>): Job<boolean> {
    for (const root of roots) this.#follow(root);
    let isBusy = false;
    for (const [member, copier] of this.#copiers) {
      if (copier.isCurrent) continue;
      if (this.#parts.has(member)) this.partChanges++;
      isBusy = true;
      yield* copier.update(this);
      yield 0;
    }
    return isBusy;
  }
}
