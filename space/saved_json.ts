import type { Vec3 } from "../math/mod.ts";

/** Anything that `JSON.parse` can give. */
export type Json = null | boolean | number | string | Json[] | JsonObject;

/** A JSON object. */
export interface JsonObject {
  /** Its fields. */
  [key: string]: Json;
}

/** How the bytes of saved light are to be understood: as all-is-cubes 0.9 or 0.10 does. */
export type LightScale = "0.9" | "0.10";

/** How to save a space or a universe. */
export interface SaveOptions {
  /** `"0.9"`, the default, keeps light exactly. `"0.10"` rounds it, by 3.5 % at most. */
  readonly lightScale?: LightScale | undefined;
  /** Told of what is left out, or that 0.9 cannot open. `console.warn` by default. */
  readonly onWarning?: ((message: string) => void) | undefined;
}

/** The name of a saved member. */
export type NameJson = { Specific: string } | { Anonym: number };

/** One member of a saved universe. */
export interface MemberJson {
  /** What handles call it. */
  name: NameJson;
  /** `"Space"`, `"Block"` for a definition, or a kind that is only kept, such as `"Character"`. */
  member_type: string;
  /** The member itself. */
  value: Json;
}

/** What this library adds to saved data. all-is-cubes skips it. */
export interface CubespaceJson {
  /** The oldest version of the format that holds the data: 1 or 2. */
  version: number;
  /** The scale of all light in the document. */
  light_scale: LightScale;
  /** In a lone space, the members that it refers to. */
  members?: MemberJson[];
  /** In a lone space that is itself referred to, what handles call it. */
  name?: NameJson;
}

/** A saved universe. `docs/formats.md` describes it. */
export interface UniverseJson {
  /** The tag. */
  type: "UniverseV1";
  /** The format version and light scale. */
  cubespace: CubespaceJson;
  /** The members, followed by anything they refer to that was never inserted. */
  members: MemberJson[];
}

/** A saved space, with everything it refers to. `docs/formats.md` describes it. */
export interface SpaceJson {
  /** The tag. */
  type: "SpaceV1";
  /** The format version, light scale and referenced members. */
  cubespace: CubespaceJson;
  /** The cubes that can hold blocks. */
  bounds: { lower: Vec3; upper: Vec3 };
  /** Gravity, sky and light. */
  physics: JsonObject;
  /** The palette. */
  blocks: JsonObject[];
  /** A 16-bit little-endian position in `blocks` for each cube; by chunks if there are over 2^30. */
  contents: { Base64Gzip: string };
  /** Four bytes for each cube; `null` with light off. */
  light: { Base64Gzip: string } | null;
  /** Where a player starts. */
  spawn: JsonObject;
}
