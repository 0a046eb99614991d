// Runs in the page: what the tests of `SpaceView` work with.
import * as THREE from "three";
import * as core from "../../mod.ts";
import { renderImage } from "../../render/mod.ts";
import { SpaceView, type SpaceViewOptions } from "../../three/mod.ts";
import * as scenes from "../support/scenes.ts";
import * as views from "../support/views.ts";

type Pixels = { width: number; height: number; data: Uint8ClampedArray<ArrayBuffer> };

/** A renderer with default settings, looking at a view in an otherwise empty scene. */
class Rig {
  readonly scene = new THREE.Scene();
  readonly camera = new THREE.PerspectiveCamera(50, 4 / 3, 0.1, 500);
  readonly renderer: THREE.WebGLRenderer;
  readonly view: SpaceView;
  #target: core.Vec3 = [0, 0, 0];

  constructor(
    readonly space: core.Space,
    { width = 160, antialias = false, ...options }: SpaceViewOptions & {
      width?: number;
      antialias?: boolean;
    } = {},
  ) {
    this.renderer = new THREE.WebGLRenderer({ antialias });
    this.renderer.setSize(width, width * 3 / 4);
    this.scene.add(this.view = new SpaceView(space, options));
    this.view.sun.shadow.mapSize.setScalar(1024);
    const { sky } = space.physics;
    if (sky.type === "uniform") {
      this.scene.background = new THREE.Color(sky.color.r, sky.color.g, sky.color.b);
    }
  }

  look(position: core.Vec3, target: core.Vec3): this {
    this.camera.position.set(...position);
    this.camera.lookAt(...this.#target = target);
    return this;
  }

  /** Updates the view and draws one frame. */
  shoot(name?: string, camera: THREE.Camera = this.camera): Pixels {
    this.view.update(camera, Infinity);
    this.renderer.render(this.scene, camera);
    const { width, height } = this.renderer.domElement, gl = this.renderer.getContext();
    const upward = new Uint8ClampedArray(4 * width * height), data = upward.slice();
    gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, upward);
    for (let y = 0; y < height; y++) {
      data.set(upward.subarray(4 * width * y, 4 * width * (y + 1)), 4 * width * (height - 1 - y));
    }
    return keep(name, { width, height, data });
  }

  /** What `renderImage` makes of the same camera. */
  async picture(name?: string): Promise<Pixels> {
    const { width, height } = this.renderer.domElement, { position, fov } = this.camera;
    const camera = { position: position.toArray(), target: this.#target, fov };
    return keep(name, await renderImage(this.space, { width, height, camera, bloom: 0 }));
  }

  /** The red, green and blue of the pixel that shows a point of the scene. */
  colorAt({ width, height, data }: Pixels, point: core.Vec3): number[] {
    const { x, y } = new THREE.Vector3(...point).project(this.camera);
    const at = 4 * (Math.floor((1 - y) / 2 * height) * width + Math.floor((1 + x) / 2 * width));
    return [...data.subarray(at, at + 3)];
  }
}

const kept: Record<string, string> = {};

function keep(name: string | undefined, pixels: Pixels): Pixels {
  if (name === undefined) return pixels;
  const canvas = Object.assign(document.createElement("canvas"), {
    width: pixels.width,
    height: pixels.height,
  });
  canvas.getContext("2d")!.putImageData(new ImageData(pixels.data, pixels.width), 0, 0);
  kept[name] = canvas.toDataURL();
  return pixels;
}

/** Over all pixels, of the largest difference in a channel: the mean, the 90th centile, the most. */
function difference(a: Pixels, b: Pixels): { mean: number; p90: number; most: number } {
  const gaps = new Uint8Array(a.width * a.height).map((_, i) =>
    Math.max(...[0, 1, 2].map((k) => Math.abs(a.data[4 * i + k] - b.data[4 * i + k])))
  ).sort();
  const mean = gaps.reduce((sum, gap) => sum + gap, 0) / gaps.length;
  return { mean, p90: gaps[Math.floor(0.9 * gaps.length)], most: gaps.at(-1)! };
}

/** How many pixels pass a test of their red, green and blue. */
function count({ data }: Pixels, test: (r: number, g: number, b: number) => boolean): number {
  let found = 0;
  for (let at = 0; at < data.length; at += 4) {
    found += +test(data[at], data[at + 1], data[at + 2]);
  }
  return found;
}

/** Counts the buffers, textures and other objects that WebGL holds for a renderer from here on. */
function watchObjects(renderer: THREE.WebGLRenderer): () => number {
  const gl = renderer.getContext() as unknown as Record<string, (...args: unknown[]) => unknown>;
  const live = new Set();
  for (const kind of ["Buffer", "Texture", "VertexArray", "Program", "Framebuffer"]) {
    const create = gl[`create${kind}`].bind(gl), remove = gl[`delete${kind}`].bind(gl);
    gl[`create${kind}`] = () => [create()].find((made) => live.add(made));
    gl[`delete${kind}`] = (made) => (live.delete(made), remove(made));
  }
  return () => live.size;
}

export const kit = {
  ...core,
  ...scenes,
  ...views,
  THREE,
  Rig,
  difference,
  count,
  watchObjects,
  kept,
};
Object.assign(globalThis, { kit });
