// all-is-cubes has no textured blocks, so one is saved as a voxel block. The space that stands in
// for it has the exact pictures under our own key, and is not loaded where that key is understood.
import { Face6, GridAab, Rgb } from "../../math/mod.ts";
import { clamp } from "../../_internal/check.ts";
import type { Job } from "../../_internal/job.ts";
import { type Base, copyFaces, RESOLUTIONS, type Skin, voxelsOfSkin } from "../_blocks/mod.ts";
import { openBlob, packBlob, unpackBytes } from "./blob.ts";
import type { ReadContext } from "./context.ts";
import type { JsonNode } from "./node.ts";
import { bytesOf } from "./patches.ts";
import { writePhysics, writeSpawn } from "./write_space.ts";
import { writeAtom } from "./write_block.ts";
import type { JsonObject } from "../saved_json.ts";
import { SpacePhysics } from "../space_physics.ts";

/** Fine enough for the voxels on edges to be thin, and coarse enough for 0.9 to evaluate. */
export function standInResolution({ pictures }: Skin): number {
  return clamp(Math.max(...pictures.values().map(({ width }) => width)), 16, 64);
}

/** A skin alone, for data that only this library reads. */
export function* writeSkin({ pictures: byFace, lightEmission, collision }: Skin): Job<JsonObject> {
  const pictures: JsonObject[] = [], faces: number[] = [];
  for (const { width: size, data } of byFace.values()) {
    const position = byFace.values().findIndex((other) =>
      other.data === data ||
      (other.width === size && other.data.every((byte, at) => byte === data[at]))
    );
    if (position < faces.length) faces.push(faces[position]);
    else {
      const pixels = yield* packBlob([new Uint8Array(data)]);
      faces.push(pictures.push({ size, pixels }) - 1);
    }
  }
  const textured = { pictures, faces, light_emission: lightEmission.toJSON(), collision };
  return { cubespace: { textured } };
}

/** A skin with the space of voxels that is nearest to it. */
export function* writeStandIn(skin: Skin): Job<JsonObject> {
  const { resolution, palette, indices } = yield* voxelsOfSkin(skin, standInResolution(skin));
  const bounds = GridAab.forBlock(resolution), blocks: JsonObject[] = [];
  for (const voxel of palette) {
    if (blocks.push({ type: "BlockV1", primitive: writeAtom(voxel) }) % 256 === 0) yield 0;
  }
  return {
    type: "SpaceV1",
    bounds: { lower: [...bounds.lower], upper: [...bounds.upper] },
    physics: writePhysics(SpacePhysics.DEFAULT_FOR_BLOCK),
    blocks,
    contents: yield* packBlob([bytesOf(indices)]),
    light: null,
    spawn: writeSpawn({ bounds, lookDirection: [0, 0, -1] }, []),
    ...yield* writeSkin(skin),
  };
}

/** The pictures in a member, if it stands in for a textured block. */
export function skinNodeOf(member: JsonNode): JsonNode | undefined {
  return member.optional("cubespace")?.optional("textured");
}

/** `spend` is told the cost of each picture, in voxels, before it is unpacked. */
export function* readSkin(
  node: JsonNode,
  context: ReadContext,
  spend: (voxels: number) => void,
): Job<Base> {
  const list = node.at("pictures"), pictures: unknown[] = [];
  if (list.length < 1 || list.length > 6) list.expected("1 to 6 pictures");
  for (const item of list.items()) {
    const width = item.at("size").oneOf(RESOLUTIONS), length = 4 * width * width;
    spend(length);
    const data = yield* unpackBytes(yield* openBlob(item.at("pixels"), context.warn, length));
    pictures.push({ width, height: width, data });
  }
  const faces = node.at("faces").items(6).map((item, face) => [
    Face6.ALL[face].name,
    pictures[item.integer(0, pictures.length - 1)],
  ]);
  const emission = node.optional("light_emission");
  return {
    type: "faces",
    pictures: copyFaces(Object.fromEntries(faces)),
    lightEmission: emission ? context.rgb(emission) : Rgb.ZERO,
    collision: node.at("collision").oneOf(["hard", "none"]),
  };
}
