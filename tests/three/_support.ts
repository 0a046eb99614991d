import { type Data3DTexture, type Material, PerspectiveCamera, Vector3 } from "three";
import { GridAab, Space, type Vec3 } from "../../mod.ts";
import { SpaceView, type SpaceViewOptions } from "../../three/mod.ts";
import { meshesOf } from "../support/views.ts";

export function cameraAt(position: Vec3): PerspectiveCamera {
  const camera = new PerspectiveCamera();
  camera.position.set(...position);
  return camera;
}

export function unlitSpace(bounds: GridAab = GridAab.EVERYWHERE): Space {
  return Space.builder(bounds).lightPhysics({ type: "none" }).build();
}

export function builtView(
  space: Space,
  eye: Vec3 = [0, 0, 0],
  options?: SpaceViewOptions,
): SpaceView {
  const view = new SpaceView(space, options);
  view.update(cameraAt(eye), Infinity);
  view.updateMatrixWorld();
  return view;
}

/** The corners of the chunks that are drawn. */
export function drawnChunks(view: SpaceView): string[] {
  return [...new Set(meshesOf(view).map(({ position }) => position.toArray().join()))].sort();
}

/** The textures that a renderer would give to a material's shader. */
export function texturesOf(
  material: Material | Material[],
): Record<"lightTexture" | "atlas", Data3DTexture> {
  const shader = {
    uniforms: {} as Record<string, { value: Data3DTexture }>,
    vertexShader: "",
    fragmentShader: "",
  };
  (material as Material).onBeforeCompile(shader as never, undefined as never);
  return { lightTexture: shader.uniforms.lightTexture.value, atlas: shader.uniforms.atlas.value };
}

/** The area of all that is drawn, in square cubes, not counting instances. */
export function areaOf(view: SpaceView): number {
  let area = 0;
  for (const { geometry: { index, attributes: { position } } } of meshesOf(view)) {
    for (let i = 0; i < index!.count; i += 3) {
      const [a, b, c] = [0, 1, 2].map((k) =>
        new Vector3().fromBufferAttribute(position, index!.getX(i + k))
      );
      area += b.sub(a).cross(c.sub(a)).length() / 2 / 128 ** 2;
    }
  }
  return area;
}
