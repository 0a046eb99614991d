// Reads a .glb back with glTF Transform, and says what a viewer would draw from it.
import { type Document, Extension, type GLTF, type Material, WebIO } from "@gltf-transform/core";
import { assertEquals } from "@std/assert";
import { decode } from "fast-png";
import { validateBytes } from "gltf-validator";
import { Rgb } from "../../math/mod.ts";

/** Asserts that the Khronos validator has no error and no warning. */
export async function assertValid(bytes: Uint8Array): Promise<void> {
  // The validator's JSDoc makes its optional settings look required.
  const { issues } = await validateBytes(bytes, { maxIssues: 20 } as never);
  assertEquals([issues.numErrors, issues.numWarnings], [0, 0], JSON.stringify(issues.messages));
  assertEquals(issues.truncated, false, JSON.stringify(issues.messages));
}

export function jsonOf(bytes: Uint8Array): GLTF.IGLTF {
  const length = new DataView(bytes.buffer, bytes.byteOffset).getUint32(12, true);
  return JSON.parse(new TextDecoder().decode(bytes.subarray(20, 20 + length)));
}

/** It only allows more types of number, which the reader has in any case. */
class Quantisation extends Extension {
  static override readonly EXTENSION_NAME = "KHR_mesh_quantization";
  override readonly extensionName = "KHR_mesh_quantization";
  override read = () => this;
  override write = () => this;
}

interface Corner {
  readonly point: number[];
  readonly uv: number[];
  readonly color: number[];
}

export interface Triangle {
  readonly corners: Corner[];
  /** As in `Face6.ALL`, by its winding. */
  readonly face: number;
  readonly area: number;
  readonly material: Material;
}

function cross([a, b, c]: number[][], axis: number): number {
  const u = (axis + 1) % 3, v = (axis + 2) % 3;
  return ((b[u] - a[u]) * (c[v] - a[v]) - (b[v] - a[v]) * (c[u] - a[u])) / 2;
}

function trianglesOf(document: Document): Triangle[] {
  return document.getRoot().listNodes().flatMap((node) => {
    const matrix = node.getWorldMatrix();
    return (node.getMesh()?.listPrimitives() ?? []).flatMap((primitive) => {
      const read = (name: string, i: number) => primitive.getAttribute(name)?.getElement(i, []);
      const corners = Array.from(primitive.getIndices()!.getArray()!, (i) => ({
        point: read("POSITION", i)!.map((n, k) => n * matrix[5 * k] + matrix[12 + k]),
        uv: read("TEXCOORD_0", i) ?? [0, 0],
        color: read("COLOR_0", i) ?? [1, 1, 1, 1],
      }));
      return Array.from({ length: corners.length / 3 }, (_, i) => {
        const own = corners.slice(3 * i, 3 * i + 3), points = own.map(({ point }) => point);
        const axis = [0, 1, 2].findIndex((k) => points.every((point) => point[k] === points[0][k]));
        const area = cross(points, axis), material = primitive.getMaterial()!;
        return { corners: own, face: area > 0 ? axis + 3 : axis, area: Math.abs(area), material };
      });
    });
  });
}

export class Model {
  readonly #images = new Map<Uint8Array, ReturnType<typeof decode>>();

  private constructor(readonly json: GLTF.IGLTF, readonly triangles: Triangle[]) {}

  static async read(bytes: Uint8Array): Promise<Model> {
    const io = new WebIO().registerExtensions([Quantisation]);
    io.setLogger({ debug() {}, info() {}, warn() {}, error() {} });
    return new Model(jsonOf(bytes), trianglesOf(await io.readBinary(bytes)));
  }

  get area(): number {
    return this.triangles.reduce((sum, { area }) => sum + area, 0);
  }

  /** The lowest and the highest corner. */
  get box(): number[][] {
    const points = this.triangles.flatMap(({ corners }) => corners.map(({ point }) => point));
    return [Math.min, Math.max].map((pick) =>
      [0, 1, 2].map((k) => points.reduce((most, point) => pick(most, point[k]), points[0][k]))
    );
  }

  /** The linear base colour and alpha at a point of a surface that looks the way of `face`. */
  colorAt(point: readonly number[], face: number, emissive = false): number[] | undefined {
    for (const { corners, area, material, face: own } of this.triangles) {
      if (own !== face || corners[0].point[face % 3] !== point[face % 3]) continue;
      const points = corners.map(({ point }) => point), whole = face < 3 ? -area : area;
      const weights = points.map((_, i) => cross(points.with(i, [...point]), face % 3) / whole);
      if (weights.some((weight) => weight < 0)) continue;
      const blend = (part: "uv" | "color"): number[] =>
        corners[0][part].map((_, k) =>
          weights.reduce((sum, w, i) => sum + w * corners[i][part][k], 0)
        );
      const texel = this.#sample(material, blend("uv"), emissive);
      if (emissive) return material.getEmissiveFactor().map((factor, k) => factor * texel[k]);
      const color = blend("color").map((n, k) => n * texel[k] * material.getBaseColorFactor()[k]);
      if (material.getAlphaMode() !== "MASK" || color[3] >= 0.5) return color;
    }
  }

  #sample(material: Material, [u, v]: number[], emissive: boolean): number[] {
    const png = (emissive ? material.getEmissiveTexture() : material.getBaseColorTexture())
      ?.getImage();
    if (!png) return [1, 1, 1, 1];
    if (!this.#images.has(png)) this.#images.set(png, decode(png, { checkCrc: true }));
    const { width, height, channels, data } = this.#images.get(png)!;
    const texel = (x: number, y: number): number[] => {
      const at = channels * (Math.floor(y) % height * width + Math.floor(x) % width);
      const { r, g, b } = Rgb.fromSrgb8([data[at], data[at + 1], data[at + 2]]);
      return [r, g, b, channels === 4 ? data[at + 3] / 255 : 1];
    };
    if (material.getBaseColorTextureInfo()!.getMagFilter() === 9728) {
      return texel(u * width, v * height);
    }
    const x = u * width - 0.5, y = v * height - 0.5, s = x % 1, t = y % 1;
    const [a, b, c, d] = [texel(x, y), texel(x + 1, y), texel(x, y + 1), texel(x + 1, y + 1)];
    return a.map((_, k) => (1 - t) * (a[k] + s * (b[k] - a[k])) + t * (c[k] + s * (d[k] - c[k])));
  }
}
