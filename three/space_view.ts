import * as THREE from "three";
import { checkSignal, onAbort } from "../_internal/abort.ts";
import {
  assertNumber,
  checkInstance,
  checkObject,
  outOfRange,
  wrongType,
} from "../_internal/check.ts";
import { Space, type SpacePhysics } from "../space/mod.ts";
import { ChunkSet } from "./_chunks/mod.ts";
import { Materials, UNITS_PER_CUBE } from "./_materials/mod.ts";
import { SunLight } from "./_sun.ts";
import { type Camera, type Color, type DirectionalLight, Group } from "./_three_names.ts";
import { viewpointOf } from "./_viewpoint.ts";

/** Options of {@linkcode SpaceView}. */
export interface SpaceViewOptions {
  /** How far from the camera blocks are drawn, in cubes. By default, as far as the camera sees. */
  readonly viewDistance?: number | undefined;
  /** Disposes the view when it aborts. */
  readonly signal?: AbortSignal | undefined;
}

/** What one {@linkcode SpaceView.update} did, counted in chunks of 32³ cubes. */
export interface ViewUpdate {
  /** How many were given new meshes. A change of light needs none. */
  readonly meshed: number;
  /** How many in view still wait for a mesh or for their light. At 0 the view is up to date. */
  readonly waiting: number;
}

/** How long an update works when it is given no deadline. */
const DEFAULT_MILLISECONDS = 4;

/** What a light texture's layout depends on. */
function lightKindOf({ light }: SpacePhysics): string {
  return light.type === "rays" && light.separateLamps ? "lamps" : light.type;
}

/**
 * A three.js group that draws a space and follows its changes. One cube is one unit. It shows the
 * light that the space holds and computes none: see `Space.keepLit`. Its `layers`, `castShadow` and
 * `receiveShadow` hold for all its meshes.
 *
 * @example
 * ```ts
 * import { Block, Rgba, Space } from "@cubespace/core";
 * import { SpaceView } from "@cubespace/core/three";
 * import { PerspectiveCamera, Scene } from "three";
 *
 * const space = Space.emptyPositive(16, 16, 16);
 * const view = new SpaceView(space), camera = new PerspectiveCamera();
 * new Scene().add(view);
 *
 * space.set([1, 2, 3], Block.fromColor(new Rgba(1, 0.5, 0, 1)));
 * // In each frame, before renderer.render(scene, camera):
 * console.log(view.update(camera)); // { meshed: 1, waiting: 0 }
 * view.dispose();
 * ```
 */
export class SpaceView extends Group {
  /**
   * Multiplies the light of sky and sun, at no cost: white is day and black is night. Lamps keep
   * their light if the space's physics has `separateLamps`, and otherwise it is dimmed too.
   */
  readonly daylight: Color = new THREE.Color(1, 1, 1);
  /**
   * The light that stands for the space's sun, and is a child of the view while there is one. The
   * view aims and colours it; its `castShadow`, `visible` and `shadow.mapSize` are yours to set.
   * While it casts shadows, it turns the renderer's shadow maps on.
   */
  readonly sun: DirectionalLight;
  readonly #space: Space;
  readonly #options: SpaceViewOptions;
  readonly #sunLight: SunLight;
  readonly #materials: Materials;
  readonly #chunks: ChunkSet;
  readonly #life = new AbortController();
  #physics: SpacePhysics | undefined;
  #shadowSettings = "";

  /** Starts listening to `space`. It needs no GPU or DOM, and builds nothing until `update`. */
  constructor(space: Space, options: SpaceViewOptions = {}) {
    super();
    const action = "create a view";
    checkInstance(space, Space, "a Space", action);
    checkObject(options, action);
    const { viewDistance, signal } = options;
    if (viewDistance !== undefined) {
      assertNumber(viewDistance, "set viewDistance");
      if (!(viewDistance > 0)) {
        throw outOfRange(viewDistance, "a number above 0", "set viewDistance");
      }
    }
    checkSignal(signal, action);
    this.castShadow = this.receiveShadow = true;
    this.#space = space;
    this.#options = { viewDistance, signal };
    this.#sunLight = new SunLight(this);
    const { shadow } = this.sun = this.#sunLight.light;
    const materials = this.#materials = new Materials(this.daylight, shadow.matrix);
    this.#chunks = new ChunkSet(space, { group: this, materials, sunCamera: shadow.camera });
    space.listen((change) => this.#chunks.note(change), { signal: this.#life.signal });
    onAbort(this.#life.signal, onAbort(signal, () => this.dispose()));
    if (signal?.aborted) this.dispose();
  }

  /**
   * Brings the view up to date for a camera: edits first, then the nearest chunks. Call it in every
   * frame, before rendering. However late it is, it shows one small edit whole or builds one chunk.
   * After `dispose` it does nothing.
   *
   * @param deadline When to stop, on the `performance.now()` clock: by default in 4 ms. `Infinity`
   * builds all that is in view.
   */
  update(camera: Camera, deadline: number = performance.now() + DEFAULT_MILLISECONDS): ViewUpdate {
    const action = "update a view";
    if (camera?.isCamera !== true) {
      throw wrongType(camera, "a three.js camera", action);
    }
    assertNumber(deadline, action);
    if (Number.isNaN(deadline)) {
      throw outOfRange(deadline, "a deadline", action);
    }
    if (this.#life.signal.aborted) return { meshed: 0, waiting: 0 };

    const chunks = this.#chunks, { physics } = this.#space;
    if (physics !== this.#physics) {
      if (this.#physics && lightKindOf(physics) !== lightKindOf(this.#physics)) chunks.relightAll();
      this.#materials.setSky(physics.sky);
      this.#physics = physics;
    }
    // JavaScript can assign it, as it can the colour of any material.
    this.#materials.setDaylight(this.daylight);
    const shadowSettings = `${this.castShadow} ${this.receiveShadow}`;
    if (shadowSettings !== this.#shadowSettings) chunks.followGroup();
    this.#shadowSettings = shadowSettings;

    const viewpoint = viewpointOf(camera, this, this.#options.viewDistance);
    const meshed = chunks.update(viewpoint, deadline);
    const lift = this.#sunLight.update(physics.sun, this.daylight, chunks, viewpoint);
    this.#materials.setSunLift(lift * UNITS_PER_CUBE);
    return { meshed, waiting: chunks.waiting };
  }

  /** Another view of the same space, with the same options and transform, and no other children. */
  override clone(): this {
    const view = new SpaceView(this.#space, this.#options).copy(this, false);
    view.daylight.copy(this.daylight);
    return view as this;
  }

  /** Stops following the space, removes its meshes and its sun, and frees all their GPU memory. */
  override dispose(): void {
    if (this.#life.signal.aborted) return;
    this.#life.abort();
    this.#chunks.dispose();
    this.#sunLight.dispose();
    this.#materials.dispose();
    this.dispatchEvent({ type: "dispose" });
  }
}
