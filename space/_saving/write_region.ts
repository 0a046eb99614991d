import { deflateSync } from "fflate/browser";
import { type GridAab, GridRotation } from "../../math/mod.ts";
import { checkOptions, outOfRange, wrongType } from "../../_internal/check.ts";
import { runNow } from "../../_internal/job.ts";
import type { Recipe } from "../_blocks/mod.ts";
import { ByteWriter, joinBytes } from "./bytes.ts";
import { canonical, copyContents, copyLight } from "./copy.ts";
import { crc32 } from "../../_internal/crc32.ts";
import type { Model, SpaceParts } from "./model.ts";
import { Moment } from "./moment.ts";
import { Names, unrotated } from "./names.ts";
import { indexType } from "./patches.ts";
import * as format from "./region_format.ts";
import { writeSparse } from "./sparse.ts";
import { writeBlock } from "./write_block.ts";
import { MemberWriter } from "./write_members.ts";

const ACTION = "save region";
/** Shorter data does not gain from packing. */
const SHORTEST_PACKED = 48;

/** Blocks in the JSON of a universe file, with the members that they are made of. */
function writeInFull(blocks: readonly Recipe[], model: Model): string {
  const moment = runNow(Moment.of(() => blocks.flatMap(model.refsOf), model, false));
  const writer = new MemberWriter(moment, { lightScale: "0.9", withStandIns: false });
  const written = blocks.map((block) => writeBlock(block, writer));
  return JSON.stringify({ blocks: written, members: runNow(writer.writeAll()) });
}

function writePalette(
  out: ByteWriter,
  blocks: readonly Recipe[],
  named: Names,
  model: Model,
): void {
  const full: Recipe[] = [];
  out.count(blocks.length);
  for (const block of blocks) {
    const isAir = model.keyOf(block) === model.keyOf(model.air);
    const [name, isEqual] = (isAir ? undefined : named.find(block)) ?? [];
    const [, rotation] = unrotated(block, model);
    // A rotation that does nothing, as a file may have, would not come back from a name.
    if (name === undefined || (!isEqual && rotation === GridRotation.IDENTITY)) {
      out.byte(isAir ? format.AIR_ENTRY : format.FULL_ENTRY);
      if (!isAir) full.push(block);
      continue;
    }
    if (/\p{Surrogate}/u.test(name)) throw outOfRange(name, "a name that is valid text", ACTION);
    const turn = GridRotation.ALL.indexOf(rotation ?? GridRotation.IDENTITY);
    out.byte(isEqual ? format.NAMED_ENTRY : format.ROTATED_ENTRY + turn);
    out.text(name);
  }
  if (full.length > 0) out.text(writeInFull(full, model));
}

export function saveRegion(
  space: SpaceParts,
  region: GridAab,
  model: Model,
  options: unknown = {},
): Uint8Array<ArrayBuffer> {
  space.store.checkInside(region, ACTION);
  const { blocks: given, light: wantsLight = false } = checkOptions(options, ACTION);
  if (typeof wantsLight !== "boolean") throw wrongType(wantsLight, "light to be a boolean", ACTION);
  const named = new Names(given, model, ACTION);
  named.check();
  const { blocks, patches } = runNow(canonical(copyContents(space, region), model));
  const isLit = wantsLight && space.physics.light.type !== "none";
  const light = isLit ? runNow(copyLight(space, region, false)) : undefined;

  const body = new ByteWriter();
  writePalette(body, blocks, named, model);
  runNow(writeSparse(body, patches, region, indexType(blocks.length).BYTES_PER_ELEMENT));
  if (light) runNow(writeSparse(body, light.all, region, 4));
  if (light?.lamps) runNow(writeSparse(body, light.lamps, region, 4));
  const plain = joinBytes(body.parts());
  const packed = plain.length < SHORTEST_PACKED ? plain : deflateSync(plain, { level: 3, mem: 2 });
  const isDeflated = packed.length + 2 < plain.length;

  const head = new ByteWriter();
  for (const byte of [...format.MAGIC, format.VERSION]) head.byte(byte);
  head.byte(
    (isDeflated ? format.DEFLATED : 0) | (light ? format.HAS_LIGHT : 0) |
      (light?.lamps ? format.HAS_LAMPS : 0),
  );
  for (const start of region.lower) head.signed(start);
  for (const length of region.size()) head.count(length);
  if (isDeflated) head.count(plain.length);
  const parts = [...head.parts(), isDeflated ? packed : plain];
  return joinBytes([...parts, Uint32Array.of(parts.reduce((crc, part) => crc32(part, crc), 0))]);
}
