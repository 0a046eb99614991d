import { describe } from "../../_internal/describe.ts";
import { Space, stateOf } from "../space.ts";
import { type Job, within } from "../../_internal/job.ts";
import { kindOf } from "./context.ts";
import { FORMAT_VERSION, saveSettings } from "./options.ts";
import { addOccupying, obstacleIn } from "./portability.ts";
import { shareBy } from "./shares.ts";
import { type HandleOf, writeBlock, writeForeign } from "./write_block.ts";
import { writeSpace } from "./write_space.ts";
import { BlockDef } from "../block_def.ts";
import { ForeignMember, type Member } from "../foreign_data.ts";
import type {
  CubespaceJson,
  JsonObject,
  LightScale,
  MemberJson,
  NameJson,
  SaveOptions,
  SpaceJson,
  UniverseJson,
} from "../saved_json.ts";
import type { MemberName } from "../universe.ts";

/** Writes members, and whatever they turn out to refer to, which gets the free anonymous names. */
class MemberWriter {
  /** The members that some handle leads to. */
  readonly referenced = new Set<Member>();
  readonly #names: Map<Member, MemberName>;
  readonly #taken: Set<MemberName>;
  readonly #scale: LightScale;
  /** Members that have a name and are not written yet. */
  readonly #waiting: Member[];
  readonly #finishing: Job[] = [];
  #nextAnonymous = 0;

  constructor(entries: readonly [MemberName, Member][], scale: LightScale) {
    this.#names = new Map(entries.map(([name, member]) => [member, name]));
    this.#taken = new Set(this.#names.values());
    this.#waiting = [...this.#names.keys()];
    this.#scale = scale;
  }

  *writeAll(): Job<MemberJson[]> {
    const volumeOf = (member: Member) =>
      member instanceof Space ? member.bounds.volume() : 0;
    const writeWaiting = () =>
      shareBy(this.#waiting.splice(0), volumeOf, (m) => this.#write(m));
    let members = yield* within(0, 0.95, writeWaiting());
    while (this.#waiting.length > 0) {
      members = members.concat(yield* within(0.95, 0.95, writeWaiting()));
    }
    for (const job of this.#finishing) yield* within(0.95, 0.95, job);
    return members;
  }

  #nameOf(member: Member): NameJson {
    let name = this.#names.get(member);
    if (name === undefined) {
      while (this.#taken.has(this.#nextAnonymous)) this.#nextAnonymous++;
      this.#names.set(member, name = this.#nextAnonymous++);
      this.#waiting.push(member);
    }
    return typeof name === "string" ? { Specific: name } : { Anonym: name };
  }

  readonly #handleOf: HandleOf = (member) => {
    this.referenced.add(member);
    return { type: "HandleV1", ...this.#nameOf(member) };
  };

  *#write(member: Member): Job<MemberJson> {
    let value: JsonObject;
    if (member instanceof BlockDef) {
      // A definition that is part of itself throws here, since the result could never be loaded.
      member.block.evaluate();
      value = writeBlock(member.block, this.#handleOf);
    } else if (member instanceof ForeignMember) {
      value = writeForeign(member.data, this.#handleOf);
      if (this.#scale === "0.10") addOccupying(value);
    } else {
      const state = stateOf(member as Space);
      value = yield* writeSpace(
        state,
        this.#scale,
        this.#handleOf,
        this.#finishing,
      );
    }
    return { name: this.#nameOf(member), member_type: kindOf(member), value };
  }
}

/** Saves a universe, given its names and members. */
export function* saveUniverse(
  entries: readonly [MemberName, Member][],
  options?: SaveOptions | string,
): Job<UniverseJson> {
  const { lightScale, onWarning } = saveSettings(options);
  const members = yield* new MemberWriter(entries, lightScale).writeAll();
  for (const member of lightScale === "0.9" ? members : []) {
    const obstacle = yield* within(1, 1, obstacleIn(member));
    if (!obstacle) continue;
    const name = describe(Object.values(member.name)[0]);
    onWarning(
      `Member ${name} is saved with ${obstacle}, which all-is-cubes 0.9 cannot open`,
    );
  }
  const cubespace = { version: FORMAT_VERSION, light_scale: lightScale };
  return { type: "UniverseV1", cubespace, members };
}

/** Saves a lone space, which carries the members that it refers to under our own key. */
export function* saveSpace(
  space: Space,
  options?: SaveOptions | string,
): Job<SpaceJson> {
  const { lightScale } = saveSettings(options);
  const writer = new MemberWriter([[0, space]], lightScale);
  const [{ name, value }, ...members] = yield* writer.writeAll();
  const cubespace: CubespaceJson = {
    version: FORMAT_VERSION,
    light_scale: lightScale,
    ...writer.referenced.has(space) && { name },
    ...members.length > 0 && { members },
  };
  return { ...value as unknown as SpaceJson, cubespace };
}
