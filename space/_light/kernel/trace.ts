// Lights one brick by its rays, from the light around it as it is now, and makes its rows.
import { cornerOf } from "./chunks";
import { sumContacts } from "./contacts";
import { findFaces, GATHERING } from "./exposure";
import { startFarRays } from "./far";
import {
  ABSORBED,
  BIN_BYTES,
  BIN_SHIFT,
  BINS,
  FACE_SET,
  FROM_SKY,
  LANES,
  LANES_BY_FACES,
  LIGHTS,
  MATERIALS,
  slotOf,
  START,
  SUM,
  SUM_OF_WEIGHTS,
  SUM_ORIGIN,
  weightOf,
} from "./lanes";
import {
  ALBEDO,
  BLOCKED,
  EMISSION,
  FACE_BYTES,
  INTERIOR,
  materialAt,
  SKIES,
  WHOLE,
} from "./materials";
import { outlineAt } from "./outline";
import { ENTERED, FACE, FRONT, NODES, ROOT_BYTES, ROOTS, skyCount } from "./ray_tree";
import { GAIN, headerOf, IS_DRAFT, recordIn, setComputed, storeColor } from "./records";
import {
  allocateRows,
  BRIGHTEST,
  CONSTANT,
  endOfRow,
  ENTRIES,
  ENTRY_BYTES,
  ENTRY_WEIGHT,
  GAP,
  LAST_GAP,
  setEndOfRow,
  SHINE,
  sumRow,
  TRACED,
} from "./rows";
import { largest, lowest, scaled } from "./vectors";
import { startWalk, walk } from "./walk";
import { addressOf, strideX, strideY, toLight, toMaterial } from "./window";

/** The chunk must be in view, and have been given to `lookAround`. */
export function trace(chunk: i32, brick: i32, seesFar: bool, isDraft: bool): void {
  const record = recordIn(chunk, brick), lit = findFaces(chunk, brick);
  const cube = cornerOf(chunk, brick), corner = addressOf(cube);
  if (lit) {
    startLanes(lit, cube, corner);
    startWalk(lit);
    if (seesFar) startFarRays(chunk, brick, cube, lit);
    for (let sky = 0; sky < skyCount; sky++) {
      const root = ROOTS + (isDraft ? skyCount + sky : sky) * ROOT_BYTES;
      walk(corner, outlineAt(brick), root, seesFar);
      finishSky(lit, sky, load<i32>(root, 8));
    }
    writeRows(record, lit);
  }
  setComputed(record, lit);
  store<u8>(headerOf(record), isDraft && lit != 0, IS_DRAFT);
}

function startLanes(lit: u64, cube: v128, corner: i32): void {
  for (let faces = 1; faces < 64; faces++) {
    const fewer = load<u64>(LANES_BY_FACES + 8 * (faces & faces - 1));
    store<u64>(LANES_BY_FACES + 8 * faces, fewer | load<u64>(GATHERING + 8 * ctz(faces)));
  }
  const seed = i32x4.extract_lane(cube, 0) * 0x2c1b3c6d + i32x4.extract_lane(cube, 1) * 0x297a2d39 +
    i32x4.extract_lane(cube, 2) * 0x1b873593;
  for (; lit; lit &= lit - 1) {
    const lane = lowest(lit), slot = LANES + slotOf(lit);
    let faces = 0;
    for (let face = 0; face < 6; face++) {
      faces |= <i32> (load<u64>(GATHERING + 8 * face) >> lane & 1) << face;
    }
    for (let at = 0; at < BINS + BIN_BYTES; at += 16) v128.store(slot + at, i32x4.splat(0));
    const address = corner + (lane & 3) * strideX + (lane >> 2 & 3) * strideY + (lane >> 4) * 2;
    store<i32>(slot, address + toMaterial, MATERIALS);
    store<i32>(slot, 2 * address + toLight, LIGHTS);
    store<i32>(slot, 4 * faces, FACE_SET);
    // Each cube samples its hits at other places, so that the errors of neighbours cancel.
    const start = <f32> (SUM_ORIGIN + ((seed + lane * 0x9e3779b9) >>> 32 - BIN_SHIFT));
    store<f32>(slot, start, START);
    store<f32>(slot, start, SUM_OF_WEIGHTS);
  }
}

/** Sums the contacts of one sky's rays, and gives that sky to what is left of them. */
function finishSky(lit: u64, sky: i32, weights: i32): void {
  for (let lanes = lit; lanes; lanes &= lanes - 1) {
    const slot = LANES + slotOf(lanes);
    store<f64>(slot, load<f64>(slot, ABSORBED) - load<f32>(slot, SUM_OF_WEIGHTS), ABSORBED);
  }
  sumContacts();
  for (; lit; lit &= lit - 1) {
    const slot = LANES + slotOf(lit), all = weightOf(slotOf(lit), weights);
    const open = all - <f32> (load<f64>(slot, ABSORBED) + load<f32>(slot, SUM_OF_WEIGHTS));
    // Less than this is the rounding of translucent hits, which a very bright sky would show.
    const light = scaled(v128.load(SKIES + 16 * sky), select<f32>(open, 0, open > all * 2e-6));
    v128.store(
      slot,
      f32x4.add(v128.load(slot, FROM_SKY), f32x4.replace_lane(light, 3, all)),
      FROM_SKY,
    );
    store<f64>(slot, 0, ABSORBED);
  }
}

/** How many bins a lane's hits have passed; at least one if it has any. */
function sampleCount(slot: i32): i32 {
  const passed = (load<i32>(slot, SUM_OF_WEIGHTS) & 0x7fffff) >> BIN_SHIFT;
  return load<i32>(slot, BINS) ? max(1, passed) : 0;
}

/** Writes the entries of a lane's row from its bins, and returns the sum of their albedos. */
function writeEntries(slot: i32, cube: i32, entry: i32, count: i32): v128 {
  const materials = cube + toMaterial, lights = 2 * cube + toLight;
  let albedos = f32x4.splat(0), hit = 0, chance = load<i32>(slot, START) * 0x9e3779b9;
  for (let bin = slot + BINS; bin < slot + BINS + 4 * count; bin += 4, entry += ENTRY_BYTES) {
    // A bin in which no hit began is covered by the one before.
    hit = select(load<i32>(bin), hit, load<i32>(bin) != 0);
    if (hit < NODES) store<u64>(entry, load<u64>(hit));
    else {
      const entered = load<i32>(hit, ENTERED),
        material = materialAt(load<u16>(materials + entered));
      let face = material + load<i32>(hit, FACE), source = load<i32>(hit, FRONT);
      const interior = load<f32>(face, INTERIOR);
      if (interior > 0) {
        chance += 0x9e3779b9;
        const pick = <f32> (chance >>> 16) / 65536 * load<f32>(face, BLOCKED);
        const isInside = pick * load<f32>(material, WHOLE + ALBEDO) < interior;
        face = select(material + WHOLE, face, isInside), source = select(entered, source, isInside);
      }
      store<i32>(entry, load<i32>(lights + 2 * source));
      store<i32>(entry, face, 4);
    }
    albedos = f32x4.add(albedos, v128.load(load<i32>(entry, 4), ALBEDO));
  }
  return albedos;
}

/** Makes the rows from the light that the rays have read, and only then stores the new light. */
function writeRows(record: i32, lit: u64): void {
  let bytes = 0, gains = f32x4.splat(0);
  for (let lanes = lit; lanes; lanes &= lanes - 1) {
    bytes += ENTRIES + ENTRY_BYTES * sampleCount(LANES + slotOf(lanes));
  }
  const rows = allocateRows(headerOf(record), bytes);
  for (let lanes = lit, row = rows; lanes; lanes &= lanes - 1) {
    const slot = LANES + slotOf(lanes), cube = load<i32>(slot, MATERIALS) - toMaterial;
    const count = sampleCount(slot), end = row + ENTRIES + ENTRY_BYTES * count;
    const own = ownMaterial(cube), fromSky = v128.load(slot, FROM_SKY);
    const divisor = f32x4.extract_lane(fromSky, 3) / f32x4.extract_lane(own, 3);
    const mean = f32x4.div(f32x4.add(v128.load(slot, SUM), fromSky), f32x4.splat(divisor));
    const light = f32x4.pmin(f32x4.add(own, mean), f32x4.splat(BRIGHTEST));
    const blocked = load<f32>(slot, SUM_OF_WEIGHTS) - load<f32>(slot, START);
    const weight = blocked / (divisor * <f32> max(1, count));
    gains = f32x4.add(gains, scaled(writeEntries(slot, cube, row + ENTRIES, count), weight));
    store<f32>(row, weight, ENTRY_WEIGHT);
    const constant = f32x4.sub(f32x4.add(own, mean), sumRow(row, end));
    v128.store(row, f32x4.replace_lane(constant, 3, weight), CONSTANT);
    v128.store(row, v128.load(LAST_GAP), GAP);
    v128.store(row, light, TRACED);
    setEndOfRow(row, end);
    store<f32>(row, shineOf(cube, load<i32>(slot, FACE_SET) >> 2), SHINE);
    row = end;
  }
  for (let lanes = lit, row = rows; lanes; lanes &= lanes - 1, row = endOfRow(row)) {
    storeColor(record + 16 * lowest(lanes), v128.load(row, TRACED));
  }
  store<f32>(headerOf(record), largest(gains) / <f32> popcnt(lit), GAIN);
}

/** What a cube's own block gives its rays, then the share of them that gets out. */
function ownMaterial(cube: i32): v128 {
  if (!(load<u16>(cube) & 1)) return f32x4(0, 0, 0, 1);
  return v128.load(materialAt(load<u16>(cube + toMaterial)), WHOLE + EMISSION);
}

/** How much of a cube's light its faces pass on, in all. Beside a lamp it stands for the lamp. */
function shineOf(cube: i32, faces: i32): f32 {
  if (load<u16>(cube) & 1) return 6;
  let shine: f32 = 0;
  for (; faces; faces &= faces - 1) {
    const face = ctz(faces), axis = face < 3 ? face : face - 3;
    const stride = axis == 0 ? strideX : axis == 1 ? strideY : 2;
    const behind = face < 3 ? cube + stride : cube - stride;
    if (!(load<u16>(behind) & 1)) shine += 1;
    else {shine += largest(
        v128.load(materialAt(load<u16>(behind + toMaterial)) + face * FACE_BYTES, ALBEDO),
      );}
  }
  return shine;
}
