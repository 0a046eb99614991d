import { checkBytes } from "../_internal/check.ts";
import { runAsync } from "../_internal/job.ts";
import type { YieldProgress } from "../progress/mod.ts";
import { type LoadOptions, Universe } from "../space/mod.ts";
import { progressOf, refuseLfsPointer } from "./_input.ts";
import { gunzip, isGzip } from "./_gzip.ts";
import { parseJson } from "./_json_parse.ts";
import { decodeText, errorAtByte, type JsonText, MAX_BYTES } from "./_json_text.ts";

/** Options for {@linkcode readUniverse}. */
export interface ReadUniverseOptions extends LoadOptions {
  /** Reports progress, and cancels through its signal. Without it, reading still yields. */
  readonly progress?: YieldProgress | undefined;
}

/**
 * Reads an `.alliscubesjson` file written by this library or by all-is-cubes 0.6 or later. Bytes
 * may be UTF-8 or UTF-16, plain or in gzip, and must not change until the result settles. Parts that
 * are not modelled, such as characters, are kept for saving. Light that was queued is queued again.
 *
 * @throws {FormatError} If the file is damaged, passes a limit, or is of a newer format version.
 *
 * @example
 * ```ts
 * import { FormatError, readUniverse } from "@cubespace/core/formats";
 * import { assertEquals, assertRejects } from "@std/assert";
 *
 * const universe = await readUniverse('{"type":"UniverseV1","members":[]}');
 * assertEquals(universe.spaces(), []);
 * await assertRejects(() => readUniverse('{"type":"Univ'), FormatError, "truncated");
 * ```
 */
export async function readUniverse(
  bytesOrText: Uint8Array | ArrayBuffer | string,
  options: ReadUniverseOptions = {},
): Promise<Universe> {
  const action = "read universe";
  let input = typeof bytesOrText === "string" ? bytesOrText : checkBytes(bytesOrText, action);
  const progress = progressOf(options, action);
  const [unpacking, decoding, parsing, loading] = progress.splitWeighted([1, 1, 4, 94]);
  await unpacking.progress(0);
  if (typeof input !== "string" && isGzip(input)) {
    input = await runAsync(gunzip(input, MAX_BYTES, errorAtByte), unpacking);
  }
  refuseLfsPointer(input, action);
  const source: JsonText = typeof input === "string"
    ? { text: input, encoding: "utf-8" }
    : await decodeText(input, decoding);
  return await Universe.fromJSONAsync(await parseJson(source, parsing), loading, options);
}
