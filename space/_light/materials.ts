import { Face6, type Rgb } from "../../math/mod.ts";
import type { Evaluation } from "../_blocks/mod.ts";
import { bytesOf, type Command } from "./protocol.ts";
import { OPAQUE_TEXEL, visibleTexel } from "./texels.ts";
import type { Palette } from "./dense.ts";
import type { EvaluatedBlock } from "../evaluated_block.ts";
import { octantColors, type Sky } from "../space_physics.ts";

/** Words of a material; see `kernel/layout.ts`. */
const MATERIAL_WORDS = 80, FACE_WORDS = 12;
const SELF = 72, BITS = 76, TEXEL = 77, EMITS = 78, ALBEDO = 79;
/** The kernel stores light divided by this. */
const LIGHT_SCALE = 256;
const MATERIALS_PER_COMMAND = 64;

/** Keeps the kernel's 32-bit sums finite; light saturates far below this. */
function channels({ r, g, b }: Rgb): number[] {
  return [r, g, b].map((value) => Math.min(value, 1e24));
}

/** Writes what a ray gains and loses on entering each face of a block. */
function writeMaterial(
  block: EvaluatedBlock,
  floats: Float32Array,
  words: Int32Array,
): void {
  const emission = channels(block.lightEmission);
  const emits = !block.lightEmission.isZero();
  Face6.ALL.forEach((face, index) => {
    const { r, g, b, a } = block.faceColors.get(face);
    // A translucent block acts twice, at its surface and then in its interior.
    const inside = block.opaque.get(face) ? 0 : 1 - a;
    const glow = (a > 0 ? 1 : 0) + inside;
    floats.set([
      ...[r, g, b, 0].map((value) => LIGHT_SCALE * a * Math.min(value, 1)),
      ...emission.map((value) => value * glow),
      1 - inside * (1 - a),
      ...[1, 1, 1, 0].map((value) => LIGHT_SCALE * inside * a * value),
    ], index * FACE_WORDS);
  });
  const { r, g, b, a } = block.color;
  floats[ALBEDO] = (Math.min(1, Math.max(r, g, b)) + 1 - a) / (2 - a);
  floats.set(a < 1 ? [...emission, 1 - a] : [0, 0, 0, 1], SELF);
  const isSolid = Face6.ALL.every((face) => block.opaque.get(face));
  words[BITS] = (block.visible ? 1 : 0) | (isSolid ? 1 << 16 : 0);
  words[TEXEL] = emits ? visibleTexel(block.lightEmission) : OPAQUE_TEXEL;
  words[EMITS] = emits ? 1 : 0;
}

function encode(evaluations: readonly Evaluation[]): Int32Array {
  const words = new Int32Array(evaluations.length * MATERIAL_WORDS);
  evaluations.forEach(({ block }, index) => {
    const own = words.subarray(
      index * MATERIAL_WORDS,
      (index + 1) * MATERIAL_WORDS,
    );
    writeMaterial(
      block,
      new Float32Array(own.buffer, own.byteOffset, own.length),
      own,
    );
  });
  return words;
}

/** Whether light cannot tell two blocks apart. */
export function lightsAlike(a: Evaluation, b: Evaluation): boolean {
  const other = encode([b]);
  return encode([a]).every((word, index) => word === other[index]);
}

/** Whether a space has so many nearly clear cubes that rays through them will be most of the work. */
export function isHazy({ evaluations, counts }: Palette): boolean {
  const seenThrough = ({ block }: Evaluation): number =>
    block.visible ? (1 - block.color.a) ** 8 : 0;
  return evaluations.reduce(
    (sum, look, index) => sum + counts[index] * seenThrough(look),
    0,
  ) >
    8000;
}

/** The command that gives a kernel the sky. */
export function skyCommand(sky: Sky): Command {
  const colors = octantColors(sky).flatMap((color) => [...channels(color), 0]);
  return { name: "setSky", args: [], data: bytesOf(new Float32Array(colors)) };
}

/** The commands that bring a kernel which knows the palette `known` up to `current`. */
export function* materialCommands(
  known: readonly Evaluation[],
  current: readonly Evaluation[],
  sky: Sky,
): Generator<Command> {
  for (let first = 0; first < current.length; first++) {
    if (known[first] === current[first]) continue;
    const batch = current.slice(first, first + MATERIALS_PER_COMMAND);
    yield {
      name: "setMaterials",
      args: [first, batch.length],
      data: bytesOf(encode(batch)),
    };
    first += batch.length - 1;
  }
  // A ray is dropped once even the brightest source could add only a trace through what dims it.
  const brightest = [
    ...octantColors(sky),
    ...current.map(({ block }) => block.lightEmission),
  ]
    .reduce((most, { r, g, b }) => Math.max(most, r, g, b), 4);
  yield { name: "setCutoff", args: [2 ** -11 / brightest] };
}
