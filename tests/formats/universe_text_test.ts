import { Buffer } from "node:buffer";
import { assert, assertEquals, assertGreater, assertRejects, assertThrows } from "@std/assert";
import fc from "fast-check";
import { runNow } from "../../_internal/job.ts";
import { gunzip } from "../../formats/_gzip.ts";
import { FormatError, readUniverse, writeUniverse } from "../../formats/mod.ts";
import { Rgba } from "../../math/mod.ts";
import { YieldProgress } from "../../progress/mod.ts";
import { Block, Space, Universe } from "../../space/mod.ts";
import { atom, block, type Doc, gzipOf, space, universe } from "../support/universe_json.ts";

const NAME = 'Küche "α" \\ 🏠';
const DOCUMENT = universe({ [NAME]: space([block(atom([0.5, 1e-7, 0, 1]))]) });
const TEXT = JSON.stringify(DOCUMENT);
const WINDOWS_TEXT = `${JSON.stringify(DOCUMENT, null, "\t")}\n`.replaceAll("\n", "\r\n");

const utf8 = (text: string) => new TextEncoder().encode(text);
const utf16 = (text: string) => Buffer.from(text, "utf16le");
const reversed = (_: string, value: Doc) =>
  value?.constructor === Object ? Object.fromEntries(Object.entries(value).reverse()) : value;

const ORDINARY: Record<string, Uint8Array | ArrayBuffer | string> = {
  "a string with a byte-order mark": `\ufeff${TEXT}`,
  "an ArrayBuffer": utf8(TEXT).slice().buffer,
  "a Buffer": Buffer.from(TEXT),
  "a view with an offset": utf8(`junk${TEXT}junk`).subarray(4, -4),
  "UTF-8 with a mark, tabs and CRLF": utf8(`\ufeff${WINDOWS_TEXT}`),
  "UTF-16 LE": utf16(`\ufeff${WINDOWS_TEXT}`),
  "UTF-16 BE": utf16(`\ufeff${WINDOWS_TEXT}`).swap16(),
  "UTF-16 LE without a mark": utf16(TEXT),
  "UTF-16 BE without a mark": utf16(TEXT).swap16(),
  "gzip": gzipOf(utf8(TEXT)),
  "UTF-16 in gzip": gzipOf(utf16(`\ufeff${WINDOWS_TEXT}`)),
  "keys in reverse order": JSON.stringify(DOCUMENT, reversed),
  "escaped characters": TEXT.replace("ü", "\\u00FC").replace("🏠", "\\ud83c\\udfe0"),
};

for (const [name, input] of Object.entries(ORDINARY)) {
  Deno.test(`readUniverse takes ${name}`, async () => {
    assertEquals((await readUniverse(input)).toJSON(), Universe.fromJSON(DOCUMENT).toJSON());
  });
}

const BAD: [input: Uint8Array | string, offset: number, cause: string][] = [
  ["", 0, "empty"],
  [utf8("\ufeff \r\n"), 0, "empty"],
  [utf8("version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 9\n"), 0, "Git LFS"],
  [utf8("VOX \x96"), 0, "readVox"],
  [gzipOf(gzipOf(utf8(TEXT))), 0, "gzip twice"],
  ["<!DOCTYPE html>", 0, 'got "<"'],
  ['{"é": 1,}', 9, "a key in double quotes"],
  [utf8('\ufeff{"é": 01}'), 11, '"," or "}"'],
  [utf16('\ufeff{"é" 1}'), 12, '":"'],
  ['["a\nb"]', 3, "U+000A"],
  ['["\\x"]', 2, "escape"],
  ['{"a":1,"a":2}', 7, "twice"],
  ["{} {}", 3, "more text"],
  ["[".repeat(1e6), 129, "nested"],
  [Buffer.from('{"Küche":1}', "latin1"), 3, "not valid UTF-8"],
  [Uint8Array.of(0xff, 0xfe, 0, 0, 0x7b, 0, 0, 0), 0, "UTF-32"],
];

for (const [input, offset, cause] of BAD) {
  Deno.test(`readUniverse names byte ${offset} and the cause: ${cause}`, async () => {
    const error = await assertRejects(() => readUniverse(input), FormatError, cause);
    assertEquals(error.offset, offset);
    assert(error.message.includes(`byte ${offset}`));
  });
}

Deno.test("a file cut at any byte is reported as truncated", async () => {
  const bytes = utf8(TEXT);
  for (let length = 1; length < bytes.length; length++) {
    await assertRejects(() => readUniverse(bytes.subarray(0, length)), FormatError, "truncated");
  }
});

Deno.test("a gzip may have several members, and each is checked", async () => {
  const text = utf8(TEXT), whole = (await readUniverse(text)).toJSON();
  for (let cut = 0; cut <= text.length; cut += 23) {
    const [first, second] = [gzipOf(text.subarray(0, cut)), gzipOf(text.subarray(cut))];
    const joined = Uint8Array.of(...first, ...second, ...gzipOf(new Uint8Array()));
    assertEquals((await readUniverse(joined)).toJSON(), whole);
    const damaged = joined.with(first.length - 6, joined[first.length - 6] ^ 1);
    await assertRejects(() => readUniverse(damaged), FormatError, "checksum");
  }
});

Deno.test("a gzip's members count towards the limit together", () => {
  const member = gzipOf(new Uint8Array(600)),
    refusal = (_: number, reason: string) => new Error(reason);
  const unpack = (limit: number) =>
    runNow(gunzip(Uint8Array.of(...member, ...member), limit, refusal));
  assertEquals(unpack(1200).length, 1200);
  assertThrows(() => unpack(1199), Error, "over the limit");
});

Deno.test("a gzip that is cut, changed or too large is refused", async () => {
  const gzip = gzipOf(utf8(TEXT)),
    claiming = (length: number) =>
      Uint8Array.of(...gzip.subarray(0, -4), ...new Uint8Array(Uint32Array.of(length).buffer));
  for (let length = 2; length < gzip.length; length += 7) {
    await assertRejects(() => readUniverse(gzip.subarray(0, length)), FormatError, "truncated");
  }
  await assertRejects(() => readUniverse(gzip.with(-6, gzip.at(-6)! ^ 1)), FormatError, "checksum");
  await assertRejects(() => readUniverse(claiming(6e8)), FormatError, "500 MB");
  await assertRejects(() => readUniverse(claiming(9)), FormatError, "only 9 bytes");
});

Deno.test("any JSON in a kept part comes back as JSON.parse reads it", async () => {
  const long = `${"a".repeat(32767)}🏠"\n${"é".repeat(300_000)}`;
  const values = fc.sample(fc.jsonValue({ stringUnit: "binary" }), { seed: 1, numRuns: 200 });
  const data = [...values, JSON.parse('{"__proto__":{"a":1}}')];
  const text = JSON.stringify(universe({ extra: { type: "NotesV1", long, data } }), null, 1);
  const bytes = await writeUniverse(await readUniverse(utf8(text), { onWarning() {} }));
  const members = (text: string) => JSON.stringify(JSON.parse(text).members);
  assertEquals(members(new TextDecoder().decode(bytes)), members(text));
});

Deno.test("arguments of the wrong type are TypeErrors", async () => {
  await assertRejects(() => readUniverse(DOCUMENT), TypeError, "Uint8Array");
  await assertRejects(() => readUniverse(TEXT, { progress: {} as Doc }), TypeError, "progress");
  await assertRejects(() => writeUniverse(Space.emptyPositive(1, 1, 1) as Doc), TypeError, "Space");
});

async function largeFile(): Promise<[Universe, Uint8Array]> {
  const large = new Universe();
  large.insert("world", Space.emptyPositive(64, 64, 64))
    .set([1, 2, 3], Block.builder().voxelsFn(2, () => Block.fromColor(Rgba.WHITE)).build());
  return [large, await writeUniverse(large)];
}

Deno.test("writeUniverse writes what JSON.stringify gives", async () => {
  const [large, bytes] = await largeFile();
  assertEquals(new TextDecoder().decode(bytes), JSON.stringify(large));
});

Deno.test("reading and writing report rising progress, and stop at once when aborted", async () => {
  const [large, bytes] = await largeFile();
  const jobs = [
    (progress: YieldProgress) => writeUniverse(large, { progress }),
    (progress: YieldProgress) => readUniverse(bytes, { progress }),
  ];
  for (const job of jobs) {
    const fractions: number[] = [];
    await job(new YieldProgress({ onProgress: ({ fraction }) => fractions.push(fraction) }));
    assertEquals(fractions, fractions.toSorted((a, b) => a - b));
    assertEquals([fractions[0], fractions.at(-1)], [0, 1]);
    assertGreater(new Set(fractions).size, 10);

    const [controller, reason] = [new AbortController(), new Error("enough")];
    let pauses = 0;
    const yielder = () => void (++pauses === 12 && controller.abort(reason));
    const progress = new YieldProgress({ signal: controller.signal, yielder });
    assertEquals([await assertRejects(() => job(progress)), pauses], [reason, 12]);
  }
});
