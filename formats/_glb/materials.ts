import type { GlbFile } from "./file.ts";
import type { Geometry } from "./primitive.ts";

const NAMES = { OPAQUE: "opaque", MASK: "cut-out", BLEND: "transparent" };

/**
 * The primitive that draws some geometry. Its material is unlit if light is baked, and else matte.
 *
 * @param tint Multiplies the colours of all but lamps.
 */
export function primitiveOf(
  file: GlbFile,
  { attributes, indices, finish, page }: Geometry,
  isBaked: boolean,
  tint?: readonly number[],
): object {
  const { alphaMode, atlas, isLamp, emission } = finish;
  const [colors, glow] = atlas?.pages[page].textures.map((index) => ({ index })) ?? [];
  // glTF's emission ends at 1, and an extension multiplies it.
  const strength = Math.max(1, ...emission ?? []);
  const extension = isBaked
    ? "KHR_materials_unlit"
    : strength > 1 && "KHR_materials_emissive_strength";
  if (extension) file.use(extension);
  const material = file.addOnce("materials", {
    name: isLamp ? "lamp" : NAMES[alphaMode],
    alphaMode: alphaMode === "OPAQUE" ? undefined : alphaMode,
    pbrMetallicRoughness: {
      baseColorFactor: tint && !isLamp ? [...tint, 1] : undefined,
      baseColorTexture: colors,
      metallicFactor: 0,
    },
    emissiveFactor: emission?.map((value) => value / strength),
    emissiveTexture: glow,
    extensions: extension
      ? { [extension]: isBaked ? {} : { emissiveStrength: strength } }
      : undefined,
  });
  return { attributes, indices, material };
}
