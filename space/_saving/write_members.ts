import { type Job, within } from "../../_internal/job.ts";
import type { Base, Skin } from "../_blocks/mod.ts";
import type { Forecast } from "./forecast.ts";
import { kindOf, type Member, type Name } from "./model.ts";
import type { Moment } from "./moment.ts";
import { addOccupying } from "./portability.ts";
import { shareBy } from "./shares.ts";
import { standInResolution, writeSkin, writeStandIn } from "./skins.ts";
import { type Handles, writeBlock, writeKept } from "./write_block.ts";
import { writeSpace } from "./write_space.ts";
import type { JsonObject, LightScale, MemberJson, NameJson } from "../saved_json.ts";

export interface WriterSettings {
  readonly lightScale: LightScale;
  /** Whether textured blocks get voxels too, for readers that do not know them. */
  readonly withStandIns: boolean;
  readonly forecast?: Forecast;
}

/** Writes members, and whatever they turn out to refer to, which gets the free anonymous names. */
export class MemberWriter implements Handles {
  /** The members that some handle leads to. */
  readonly referenced = new Set<Member>();
  /** The oldest format version that holds what has been written. */
  version = 1;
  /** How many behaviors that have data to persist were left out. */
  behaviors = 0;
  readonly #moment: Moment;
  readonly #settings: WriterSettings;
  readonly #names = new Map<Member, Name>();
  readonly #taken = new Set<Name>();
  /** Members that have a name and are not written yet. */
  readonly #waiting: Member[] = [];
  /** By the key of a bare textured block, the skin that takes the place of a member for it. */
  readonly #skins = new Map<string, Skin>();
  #nextAnonymous = 0;

  constructor(moment: Moment, settings: WriterSettings) {
    this.#moment = moment;
    this.#settings = settings;
  }

  add(name: Name, member: Member): void {
    this.#names.set(member, name);
    this.#taken.add(name);
    this.#waiting.push(member);
  }

  handleOf(member: Member): JsonObject {
    this.referenced.add(member);
    return { type: "HandleV1", ...this.#nameOf(member) };
  }

  standInFor(skin: Base & Skin): JsonObject {
    const { model } = this.#moment, key = model.keyOf(model.block(skin, []));
    if (!this.#skins.has(key)) this.#skins.set(key, skin);
    const space = this.handleOf(this.#skins.get(key)!);
    return { type: "RecurV1", space, resolution: standInResolution(skin) };
  }

  *writeAll(): Job<MemberJson[]> {
    const sizeOf = (member: Member) => this.#moment.model.partsOf(member)?.store.chunks.size ?? 0;
    const writeWaiting = () => shareBy(this.#waiting.splice(0), sizeOf, (m) => this.#write(m));
    let members = yield* within(0, 0.95, writeWaiting());
    while (this.#waiting.length > 0) {
      members = members.concat(yield* within(0.95, 0.95, writeWaiting()));
    }
    return members;
  }

  #nameOf(member: Member): NameJson {
    if (!this.#names.has(member)) {
      while (this.#taken.has(this.#nextAnonymous)) this.#nextAnonymous++;
      this.add(this.#nextAnonymous, member);
    }
    const name = this.#names.get(member)!;
    return typeof name === "string" ? { Specific: name } : { Anonym: name };
  }

  *#write(member: Member): Job<MemberJson> {
    const value = yield* this.#valueOf(member);
    return { name: this.#nameOf(member), member_type: kindOf(member), value };
  }

  *#valueOf(member: Member): Job<JsonObject> {
    const { lightScale, withStandIns, forecast } = this.#settings, moment = this.#moment;
    if ("pictures" in member) {
      forecast?.addSkin(member as Skin);
      return yield* (withStandIns ? writeStandIn : writeSkin)(member as Skin);
    }
    if (moment.model.partsOf(member)) {
      const copy = yield* moment.spaceOf(member);
      if (forecast) {
        this.behaviors += moment.model.countPersistent(member);
        yield* forecast.addSpace(copy);
      }
      const value = yield* writeSpace(copy, lightScale, this);
      if (value.cubespace) this.version = 2;
      return value;
    }
    const content = moment.contentOf(member);
    if (!("json" in content)) {
      if (forecast) yield* forecast.addBlock(content);
      return writeBlock(content, this);
    }
    const value = writeKept<JsonObject>(content, this);
    if (lightScale === "0.10") addOccupying(value);
    return value;
  }
}
