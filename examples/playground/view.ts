// Shows a space with `SpaceView`, and draws a frame only when something has changed.
import * as THREE from "three";
import type { Rgb, Space, Vec3 } from "../../mod.ts";
import { SpaceView } from "../../three/mod.ts";
import { Viewer } from "./viewer.ts";

const FRAME_MS = 1000 / 60, MESHING_MS_PER_FRAME = 8;
const DAY = new THREE.Color(1, 1, 1), NIGHT = new THREE.Color(0.02, 0.03, 0.07);

function skyGradient({ physics: { sky } }: Space, daylight: THREE.Color): string {
  const css = ({ r, g, b }: Rgb) => new THREE.Color(r, g, b).multiply(daylight).getStyle();
  const [top, bottom] = sky.type === "uniform"
    ? [sky.color.scale(0.125), sky.color.scale(0.025)]
    : [sky.colors[6].scale(0.5), sky.colors[0].scale(0.5)];
  return `linear-gradient(${css(top)}, ${css(bottom)})`;
}

export class View {
  readonly viewer: Viewer;
  readonly #renderer: THREE.WebGLRenderer;
  readonly #scene = new THREE.Scene();
  readonly #outline = new THREE.Box3Helper(new THREE.Box3(), "white");
  #shown?: { space: Space; view: SpaceView; stop: AbortController };
  /** Whether the next frame must be drawn, to answer the user. */
  #isStale = true;
  /** Whether the space looks different. That can wait until `#restUntil`. */
  #hasChanged = false;
  #restUntil = 0;
  #drawnAt?: number;

  constructor(canvas: HTMLCanvasElement) {
    this.#renderer = new THREE.WebGLRenderer({ canvas, antialias: true, alpha: true });
    this.#renderer.setAnimationLoop(() => this.#frame());
    this.viewer = new Viewer(canvas, () => this.#isStale = true);
    this.#scene.add(this.#outline);
    this.#fitWindow();
    addEventListener("resize", () => this.#fitWindow());
    canvas.addEventListener("webglcontextrestored", () => this.#isStale = true);
  }

  /** Replaces what is shown, and points the camera at it. */
  show(space: Space): void {
    this.#shown?.stop.abort();
    this.#shown?.view.removeFromParent();
    const stop = new AbortController(), view = new SpaceView(space, { signal: stop.signal });
    space.listen(() => this.#hasChanged = true, { signal: stop.signal });
    this.#shown = { space, view, stop };
    this.#scene.add(view);
    this.viewer.overlook(space);
    this.setNight(false);
    this.highlight(undefined);
  }

  setNight(isNight: boolean): void {
    const { space, view } = this.#shown!;
    view.daylight.copy(isNight ? NIGHT : DAY);
    this.#renderer.domElement.style.background = skyGradient(space, view.daylight);
    this.#isStale = true;
  }

  /** Outlines a cube, or none. */
  highlight(cube: Vec3 | undefined): void {
    const { box } = this.#outline;
    this.#isStale ||= this.#outline.visible || cube !== undefined;
    this.#outline.visible = cube !== undefined;
    box.max.copy(box.min.fromArray(cube ?? [0, 0, 0]).subScalar(0.02)).addScalar(1.04);
  }

  #frame(): void {
    if (!this.#shown) return;
    const now = performance.now(), { camera } = this.viewer;
    // On a slow GPU, drawing every bit of new light would leave no time to compute it.
    if (this.#drawnAt) this.#restUntil = now + 2 * (now - this.#drawnAt - FRAME_MS);
    this.#drawnAt = undefined;

    this.viewer.fly(now);
    const { meshed, waiting } = this.#shown.view.update(camera, now + MESHING_MS_PER_FRAME);
    this.#hasChanged ||= meshed > 0;
    if (this.#isStale || (this.#hasChanged && now >= this.#restUntil)) {
      this.#renderer.render(this.#scene, camera);
      this.#isStale = false;
      this.#hasChanged = waiting > 0;
      this.#drawnAt = now;
    }
    this.#renderer.domElement.ariaBusy = `${this.#hasChanged}`;
  }

  #fitWindow(): void {
    this.#renderer.setDrawingBufferSize(innerWidth, innerHeight, Math.min(devicePixelRatio, 2));
    this.viewer.camera.aspect = innerWidth / innerHeight;
    this.viewer.camera.updateProjectionMatrix();
    this.#isStale = true;
  }
}
