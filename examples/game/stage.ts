// The three.js side: a `SpaceView` among a camera, a sky, fog and a few things of our own.
import type { Space, Vec3 } from "@cubespace/core";
import { SpaceView } from "@cubespace/core/three";
import * as THREE from "three";
import { paletteAt } from "./day.ts";
import type { Player } from "./player.ts";
import { fadeIntoSky, Sky } from "./sky.ts";

const WATER = new THREE.Color(0x1d5f8a);

export class Stage {
  readonly view: SpaceView;
  readonly camera = new THREE.PerspectiveCamera(65, 1, 0.1, 1000);
  readonly #renderer: THREE.WebGLRenderer;
  readonly #distance: number;
  readonly #scene = new THREE.Scene();
  readonly #fog = new THREE.Fog(0);
  readonly #sky = new Sky();
  readonly #torch = new THREE.PointLight(0xffc080, 0, 16, 1);
  readonly #outline = new THREE.LineSegments(
    new THREE.EdgesGeometry(new THREE.BoxGeometry(1.01, 1.01, 1.01).translate(0.5, 0.5, 0.5)),
    new THREE.LineBasicMaterial({ color: 0, transparent: true, opacity: 0.6 }),
  );

  constructor(canvas: HTMLCanvasElement, space: Space, viewDistance: number) {
    this.view = new SpaceView(space, { viewDistance });
    this.#distance = viewDistance;
    fadeIntoSky(viewDistance);
    this.#renderer = new THREE.WebGLRenderer({ canvas, alpha: true, antialias: true });
    // The scene's own lights add to the space's. This one keeps caves short of pitch black.
    const glimmer = new THREE.AmbientLight(0xa0b4ff, 0.08);
    this.#scene.add(this.view, this.#sky, this.#outline, glimmer, this.camera.add(this.#torch));
    this.#scene.fog = this.#fog;
    addEventListener("resize", () => this.#resize());
    this.#resize();
  }

  draw(player: Player, hour: number, target: Vec3 | undefined, holdsTorch: boolean): void {
    const camera = this.camera, fog = this.#fog, palette = paletteAt(hour);
    camera.position.set(...player.eye);
    camera.rotation.copy(player.rotation);
    this.#torch.intensity = holdsTorch ? 4 : 0;
    this.#outline.visible = target !== undefined;
    if (target) this.#outline.position.set(...target);

    this.view.daylight.copy(palette.daylight);
    if (player.isInWater()) {
      palette.horizon.copy(WATER).multiply(palette.daylight);
      for (const color of [palette.zenith, palette.daylight]) color.lerp(palette.horizon, 0.9);
      [fog.near, fog.far] = [-8, 24];
    } else [fog.near, fog.far] = [0, 3.5 * this.#distance];
    fog.color.copy(palette.horizon);
    this.#sky.show(hour, palette);

    this.view.update(camera);
    this.#renderer.render(this.#scene, camera);
  }

  #resize(): void {
    this.#renderer.setPixelRatio(Math.min(devicePixelRatio, 1.5));
    this.#renderer.setSize(innerWidth, innerHeight);
    this.camera.aspect = innerWidth / innerHeight;
    this.camera.updateProjectionMatrix();
  }
}
