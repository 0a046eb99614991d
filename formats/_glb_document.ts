// The JSON of a .glb, made by glTF Transform. Its writer copies vertices in one synchronous call,
// which takes seconds for a large scene. So it is given tiny stand-in arrays, and the accessors are
// then pointed at the real ones, which `_glb_container.ts` copies a piece at a time.
import { Document, Extension, Format, type GLTF, WebIO } from "@gltf-transform/core";
import type { WriterContext } from "@gltf-transform/core";
import type { Vec3 } from "../math/mod.ts";
import type { YieldProgress } from "../progress/mod.ts";
import { type Stream, STREAMS, type Surface } from "./_glb_surface.ts";

const UNLIT = "KHR_materials_unlit";
const ARRAY_BUFFER = 34962, ELEMENT_ARRAY_BUFFER = 34963;

const LAYOUTS: Record<Stream, { type: GLTF.AccessorType; size: number; semantic?: string }> = {
  positions: { type: "VEC3", size: 3, semantic: "POSITION" },
  normals: { type: "VEC3", size: 3, semantic: "NORMAL" },
  colors: { type: "VEC4", size: 4, semantic: "COLOR_0" },
  indices: { type: "SCALAR", size: 1 },
};

/** Marks every material as one that viewers show without adding light of their own. */
class AllUnlit extends Extension {
  static override readonly EXTENSION_NAME = UNLIT;
  override readonly extensionName = UNLIT;

  override read(): this {
    return this;
  }

  override write({ jsonDoc }: WriterContext): this {
    for (const material of jsonDoc.json.materials ?? []) material.extensions = { [UNLIT]: {} };
    return this;
  }
}

function buildDocument(surfaces: readonly Surface[], origin: Vec3, isBaked: boolean): Document {
  const document = new Document();
  const node = document.createNode("space").setTranslation([...origin]);
  document.getRoot().setDefaultScene(document.createScene().addChild(node));
  if (surfaces.length === 0) return document;

  if (isBaked) document.createExtension(AllUnlit);
  const buffer = document.createBuffer(), mesh = document.createMesh("space");
  node.setMesh(mesh);
  for (const { kind, min, max } of surfaces) {
    const material = document.createMaterial(kind).setMetallicFactor(0)
      .setAlphaMode(kind === "opaque" ? "OPAQUE" : "BLEND");
    const primitive = document.createPrimitive().setMaterial(material);
    for (const stream of STREAMS) {
      const { type, size, semantic } = LAYOUTS[stream];
      const standIn = new (semantic ? Float32Array : Uint32Array)(2 * size);
      if (stream === "positions") standIn.set([...min, ...max]);
      const accessor = document.createAccessor("", buffer).setType(type).setArray(standIn);
      if (semantic) primitive.setAttribute(semantic, accessor);
      else primitive.setIndices(accessor);
    }
    mesh.addPrimitive(primitive);
  }
  return document;
}

/**
 * The JSON for surfaces that are not empty, whose arrays follow one another in the binary chunk.
 * `origin` is where their position (0, 0, 0) belongs.
 */
export async function describeScene(
  surfaces: readonly Surface[],
  origin: Vec3,
  isBaked: boolean,
  progress: YieldProgress,
): Promise<string> {
  // Each of these two steps takes several milliseconds the first time that it runs.
  const document = buildDocument(surfaces, origin, isBaked);
  await progress.yieldWithoutProgress();
  const { json } = await new WebIO().registerExtensions([AllUnlit])
    .writeJSON(document, { format: Format.GLB });
  await progress.yieldWithoutProgress();
  const views: GLTF.IBufferView[] = [];
  let byteOffset = 0;
  surfaces.forEach(({ lengths }, i) => {
    const { attributes, indices } = json.meshes![0].primitives[i];
    for (const stream of STREAMS) {
      const { size, semantic } = LAYOUTS[stream], byteLength = 4 * lengths[stream];
      const accessor = json.accessors![semantic ? attributes[semantic] : indices!];
      const target = semantic ? ARRAY_BUFFER : ELEMENT_ARRAY_BUFFER;
      accessor.bufferView = views.push({ buffer: 0, byteOffset, byteLength, target }) - 1;
      accessor.byteOffset = 0;
      accessor.count = lengths[stream] / size;
      byteOffset += byteLength;
    }
  });
  if (views.length === 0) return JSON.stringify(json);
  return JSON.stringify({ ...json, bufferViews: views, buffers: [{ byteLength: byteOffset }] });
}
