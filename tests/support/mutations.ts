// Seeded damage to files, for the fuzzer.
import { blob, type Doc, unblob } from "./universe_json.ts";

/** Gives integers from 0 up to, and not including, `limit`. */
export type Random = (limit: number) => number;

export function seededRandom(seed: number): Random {
  return (limit) => {
    let bits = seed = seed + 0x9e3779b9 | 0;
    bits = Math.imul(bits ^ bits >>> 16, 0x85ebca6b);
    bits = Math.imul(bits ^ bits >>> 13, 0xc2b2ae35);
    return Math.floor(((bits ^ bits >>> 16) >>> 0) / 2 ** 32 * limit);
  };
}

export function pick<T>(items: readonly T[], random: Random): T {
  return items[random(items.length)];
}

const INTEGERS = [0, 1, -1, 2, 3, 16, 128, 255, 256, 65535, 65536, 2 ** 31 - 1, -(2 ** 31)];
const NUMBERS = [...INTEGERS, 0.5, 1e-45, 3e38, 1e39, 2 ** 53, 1.7e308, -1.7e308];
const OTHERS = [null, true, false, "", "__proto__", "constructor", "\ud800", [], {}, [[]]];

export function mutateBytes(original: Uint8Array, random: Random): Uint8Array {
  const bytes = Array.from(original);
  const [at, length] = [random(bytes.length), 1 + random(40)];
  const from = random(bytes.length);
  pick([
    () => bytes[at] ^= 1 << random(8),
    () => bytes[at] = random(256),
    () => bytes[at] = pick([...new TextEncoder().encode("0123456789-. e")], random),
    () => bytes.splice(at, 4, ...new Uint8Array(Int32Array.of(pick(INTEGERS, random)).buffer)),
    () => bytes.splice(at, length, ...bytes.slice(from, from + length)),
    () => bytes.splice(at, 0, ...bytes.slice(from, from + length)),
    () => bytes.splice(at, random(2) ? length : Infinity),
  ], random)();
  return Uint8Array.from(bytes);
}

function placesIn(value: Doc): [parent: Doc, key: string][] {
  if (typeof value !== "object" || value === null) return [];
  return Object.keys(value).flatMap((
    key,
  ) => [[value, key] as [Doc, string], ...placesIn(value[key])]);
}

/** Changes one place of a document, which stays JSON, so that the damage gets past the parser. */
export function mutateJson(document: Doc, random: Random): void {
  const places = placesIn(document);
  if (places.length === 0) return;
  const [parent, key] = pick(places, random);
  const copyOf = ([holder, name]: [Doc, string]) => structuredClone(holder[name]);
  pick([
    () => parent[key] = pick(NUMBERS, random),
    () => parent[key] = structuredClone(pick(OTHERS, random)),
    () => parent[key] = copyOf(pick(places, random)),
    () => parent[key] = copyOf(pick(places.filter(([, name]) => name === key), random)),
    () => Array.isArray(parent) ? parent.splice(Number(key), 1) : delete parent[key],
    () => Array.isArray(parent) && parent.push(copyOf([parent, key])),
  ], random)();
}

/** Changes a blob's gzip, or its bytes, which are then packed soundly. */
export function mutateBlob(document: Doc, random: Random): void {
  const [holder] = pick(placesIn(document).filter(([, key]) => key === "Base64Gzip"), random);
  const gzip = Uint8Array.from(atob(holder.Base64Gzip), (character) => character.charCodeAt(0));
  if (random(2)) holder.Gzip = [...mutateBytes(gzip, random)];
  else Object.assign(holder, blob(mutateBytes(unblob(holder), random)));
}
