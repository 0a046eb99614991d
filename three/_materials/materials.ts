// three.js's own Lambert and shadow materials, with our code put in at their hooks. So they follow
// the scene's lights, shadows, fog, clipping and tone mapping, and cost one program for each pass.
import {
  type Color,
  type Data3DTexture,
  type IUniform,
  type Material,
  Matrix4,
  MeshDepthMaterial,
  MeshDistanceMaterial,
  MeshLambertMaterial,
  NoToneMapping,
  RGBADepthPacking,
  UnsignedByteType,
  Vector2,
  Vector4,
  type WebGLRenderer,
} from "three";
import { skyOnFaces } from "../../render/_sky.ts";
import type { Sky } from "../../space/mod.ts";
import { Atlas } from "./atlas.ts";
import { lightFragment } from "./glsl_light.ts";
import { PICTURE_FRAGMENT } from "./glsl_picture.ts";
import { QUAD_COMMON, QUAD_VERTEX } from "./glsl_quad.ts";
import { findSun, sunFragment, useSunCoord } from "./glsl_sun.ts";
import { LightTexture } from "./light_texture.ts";

/** Solid surfaces, cut-outs among them, or those that are blended with what lies behind. */
export type Pass = "solid" | "blended";

/** What all the materials of one chunk share. */
export interface ChunkUniforms {
  readonly lightTexture: IUniform<Data3DTexture>;
  /** Where the texture starts in the chunk, in cubes; then 1, or 0 if light is off. */
  readonly lightCorner: IUniform<Vector4>;
  /** From the chunk to the sun's shadow map. Made on the CPU, it is exact far from the origin. */
  readonly chunkToSun: IUniform<Matrix4>;
}

/** Code to put after each of three.js's chunks that is named. */
type Additions = Readonly<Record<string, string>>;

function inject(shader: string, after: Additions): string {
  return shader.replace(/#include <(\w+)>/g, (line, name) => `${line}\n${after[name] ?? ""}`);
}

// A face's normal comes from its number, and is the same all over it.
const NORMALS = "#undef FLAT_SHADED\n#ifndef HAS_NORMAL\n#define HAS_NORMAL\n#endif\n";

const SURFACE = /* glsl */ `
vec4 paint;
vec3 glow;
float detail = readPicture(paint, glow);
#ifdef BLENDED
  // A slanting ray goes further through matter of one colour.
  vec3 ray = isOrthographic ? vec3(0, 0, 1) : normalize(vViewPosition);
  float way = 1.0 / max(dot(normalize(vNormal), ray), 0.4), isMatter = step(vPictureHead.x * vPictureHead.y, 1.0);
  paint *= mix(1.0, (1.0 - pow(max(1.0 - paint.a, 1e-6), way)) / max(paint.a, 1e-6), isMatter);
  // Blending multiplies by alpha, so a glow with little or no cover needs some in order to show.
  float cover = max(paint.a, max3(glow) / (1.0 + max3(glow)));
  if (cover == 0.0) discard;
  diffuseColor.a *= cover;
#else
  // Under a half, so that cut edges overlap; and lower far off, so that thin things do not melt.
  if (paint.a < vPictureHead.w * (0.4 - 0.1 * min(detail, 1.0))) discard;
  float cover = max(paint.a, 1e-4);
#endif
diffuseColor.rgb *= paint.rgb / cover;
totalEmissiveRadiance += glow / cover;
`;

const BAKED_LIGHT =
  "reflectedLight.indirectDiffuse += diffuseColor.rgb * bakedLight(onQuad(vPlace));";
const TONE =
  "if (hasOwnTone) gl_FragColor.rgb = pictureTone(gl_FragColor.rgb, max3(totalEmissiveRadiance));";

/** Makes the materials of one view, and holds what they share. */
export class Materials {
  readonly atlas: Atlas = new Atlas();
  /** Stands in for a chunk's light while light is off. */
  readonly noLight: LightTexture = new LightTexture([0, 0, 0], [1, 1, 1]);
  readonly #shared;
  readonly #viewport = new Vector4();
  /** Instanced meshes have their own, or three.js would look for a program at every change. */
  readonly #shadows = [false, true].map(() => ({
    depth: this.#forShadows(new MeshDepthMaterial({ depthPacking: RGBADepthPacking })),
    distance: this.#forShadows(new MeshDistanceMaterial()),
  }));

  /** @param worldToSun The matrix of the sun's shadow, which the renderer keeps up to date. */
  constructor(daylight: Color, worldToSun: Matrix4) {
    this.#shared = {
      atlas: this.atlas.uniform,
      daylight: { value: daylight },
      skyOnFaces: { value: new Float32Array(18) },
      halfViewport: { value: new Vector2(1, 1) },
      hasOwnTone: { value: true },
      worldToSun: { value: worldToSun },
      sunLift: { value: 0 },
    };
  }

  setDaylight(daylight: Color): void {
    this.#shared.daylight.value = daylight;
  }

  setSky(sky: Sky): void {
    this.#shared.skyOnFaces.value.set(skyOnFaces(sky));
  }

  /** How far a surface is lifted, in units, so that it does not shade itself from the sun. */
  setSunLift(lift: number): void {
    this.#shared.sunLift.value = lift;
  }

  chunkUniforms(): ChunkUniforms {
    return {
      lightTexture: { value: this.noLight.texture },
      lightCorner: { value: new Vector4(0, 0, 0, 0) },
      chunkToSun: { value: new Matrix4() },
    };
  }

  /** Call just before a mesh of a chunk is drawn. */
  prepare(renderer: WebGLRenderer, chunk: ChunkUniforms, chunkToWorld: Matrix4): void {
    const shared = this.#shared, { z, w } = renderer.getCurrentViewport(this.#viewport);
    this.atlas.prepare(renderer);
    shared.halfViewport.value.set(z / 2, w / 2);
    // Light above 1 is left as it is for a renderer that maps it, or a target that can hold it.
    const type = renderer.getRenderTarget()?.texture.type ?? UnsignedByteType;
    shared.hasOwnTone.value = renderer.toneMapping === NoToneMapping && type === UnsignedByteType;
    chunk.chunkToSun.value.multiplyMatrices(shared.worldToSun.value, chunkToWorld);
  }

  /** A new material for one chunk's surfaces, which the caller disposes. */
  create(pass: Pass, chunk: ChunkUniforms): Material {
    const material = new MeshLambertMaterial(), isBlended = pass === "blended";
    material.name = `SpaceView ${pass}`;
    material.transparent = isBlended;
    material.depthWrite = !isBlended;
    material.customProgramCacheKey = () => `SpaceView ${pass}`;
    material.onBeforeCompile = (shader) => {
      Object.assign(shader.uniforms, this.#shared, chunk);
      const head = NORMALS + (isBlended ? "#define BLENDED\n" : "");
      shader.vertexShader = head +
        inject(shader.vertexShader, {
          common: `${QUAD_COMMON}${QUAD_VERTEX}uniform mat4 worldToSun;`,
          beginnormal_vertex: "objectNormal = faceNormal(int(quadWord) & 7);",
          begin_vertex: "transformed = quadCorner();",
          shadowmap_vertex: findSun(),
        });
      shader.fragmentShader = head +
        inject(shader.fragmentShader, {
          common: QUAD_COMMON + PICTURE_FRAGMENT + lightFragment() + sunFragment() +
            "uniform bool hasOwnTone;",
          color_fragment: SURFACE,
          lights_lambert_fragment: useSunCoord(),
          lights_fragment_end: BAKED_LIGHT,
          opaque_fragment: TONE,
        });
    };
    return material;
  }

  /** The materials that draw solid surfaces into shadow maps. */
  shadows(isInstanced: boolean): { depth: Material; distance: Material } {
    return this.#shadows[+isInstanced];
  }

  dispose(): void {
    this.atlas.dispose();
    this.noLight.dispose();
    for (const material of this.#shadows.flatMap(Object.values)) {
      material.dispose();
    }
  }

  #forShadows(material: Material): Material {
    material.customProgramCacheKey = () => "SpaceView shadow";
    material.onBeforeCompile = (shader) => {
      shader.uniforms.atlas = this.atlas.uniform;
      // As for a small shadow map: on a larger one the overlap is still a fraction of a texel.
      shader.uniforms.halfViewport = { value: new Vector2(256, 256) };
      shader.vertexShader = inject(shader.vertexShader, {
        common: QUAD_COMMON + QUAD_VERTEX,
        begin_vertex: "transformed = quadCorner();",
      });
      shader.fragmentShader = inject(shader.fragmentShader, {
        common: QUAD_COMMON + PICTURE_FRAGMENT,
        alphatest_fragment: "if (isHole(vPlace)) discard;",
      });
    };
    return material;
  }
}
