import { counted } from "../../_internal/describe.ts";
import { type Job, within } from "../../_internal/job.ts";
import { Forecast } from "./forecast.ts";
import type { Member, Model, Name } from "./model.ts";
import { Moment } from "./moment.ts";
import { type SaveSettings, saveSettings } from "./options.ts";
import { obstaclesIn } from "./portability.ts";
import { rising } from "./shares.ts";
import { MemberWriter } from "./write_members.ts";
import type { JsonObject, MemberJson, SpaceJson, UniverseJson } from "../saved_json.ts";

type Entries = readonly (readonly [Name, Member])[];

/** Writes members as they were at one moment, and warns of what loading will not give back. */
function* saveMembers(
  entriesNow: () => Entries,
  model: Model,
  { lightScale, onWarning }: SaveSettings,
): Job<[MemberJson[], MemberWriter]> {
  let entries: Entries = [];
  const roots = () => (entries = entriesNow()).map(([, member]) => member);
  const moment = yield* within(0, 0.1, rising(Moment.of(roots, model, true)));
  const forecast = new Forecast(model);
  const writer = new MemberWriter(moment, { lightScale, withStandIns: true, forecast });
  for (const [index, [name, member]] of entries.entries()) {
    writer.add(name, member);
    if (index % 1024 === 1023) yield 0.1;
  }
  const members = yield* within(0.1, 1, rising(writer.writeAll()));

  const { behaviors } = writer;
  if (behaviors > 0) {
    onWarning(
      `${counted(behaviors, "behavior")} with persistence() ${behaviors === 1 ? "is" : "are"} ` +
        "not saved: keep space.behaviors.persistent() yourself, and add them again after loading",
    );
  }
  const tooLarge = forecast.warning();
  if (tooLarge) onWarning(tooLarge);
  return [members, writer];
}

export function* saveUniverse(
  universe: { entries(): Entries },
  model: Model,
  options: unknown,
): Job<UniverseJson> {
  const settings = saveSettings(options), { lightScale, onWarning } = settings;
  const [members, { version }] = yield* saveMembers(() => universe.entries(), model, settings);
  for (const obstacle of yield* within(1, 1, obstaclesIn(members, lightScale))) onWarning(obstacle);
  return { type: "UniverseV1", cubespace: { version, light_scale: lightScale }, members };
}

/** Saves a lone space, which carries the members that it refers to under our own key. */
export function* saveSpace(space: Member, model: Model, options: unknown): Job<SpaceJson> {
  const settings = saveSettings(options);
  const [all, writer] = yield* saveMembers(() => [[0, space]], model, settings);
  const value = all[0].value as JsonObject;
  const cubespace = {
    version: writer.version,
    light_scale: settings.lightScale,
    ...value.cubespace as JsonObject | undefined,
    ...writer.referenced.has(space) && { name: all[0].name },
    ...all.length > 1 && { members: all.slice(1) },
  };
  return { ...value as unknown as SpaceJson, cubespace };
}
