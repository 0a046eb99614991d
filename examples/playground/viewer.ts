// The camera: it orbits the whole space, or stands in it and looks round. Keys fly it either way.
import * as THREE from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { GridAab, type Space, type Vec3 } from "../../mod.ts";

/** The way each key flies, as the camera sees it. */
const KEYS: Record<string, Vec3> = {
  KeyW: [0, 0, -1],
  KeyS: [0, 0, 1],
  KeyA: [-1, 0, 0],
  KeyD: [1, 0, 0],
  KeyQ: [0, -1, 0],
  KeyE: [0, 1, 0],
};
const CUBES_PER_SECOND = 10, EYE_HEIGHT = 1.75;
/** Orbiting a point this near is looking round. */
const ARM = 0.5;

export class Viewer {
  readonly camera = new THREE.PerspectiveCamera();
  readonly #controls: OrbitControls;
  readonly #held = new Set<string>();
  #flownAt = 0;

  constructor(canvas: HTMLCanvasElement, onChange: () => void) {
    this.#controls = new OrbitControls(this.camera, canvas);
    this.#controls.zoomToCursor = true;
    // Two fingers, or the right button, then move over the ground.
    this.#controls.screenSpacePanning = false;
    this.#controls.addEventListener("change", onChange);
    addEventListener("keydown", ({ code, ctrlKey, metaKey }) => {
      if (code in KEYS && !ctrlKey && !metaKey) this.#held.add(code);
    });
    addEventListener("keyup", ({ code }) => this.#held.delete(code));
    addEventListener("blur", () => this.#held.clear());
  }

  /** Looks at all that the space holds, from outside. */
  overlook(space: Space): void {
    const box = (space.occupiedBounds() ?? GridAab.ORIGIN_CUBE).toFree();
    const distance = 1.5 * Math.max(4, Math.hypot(...box.size())) / Math.min(1, this.camera.aspect);
    const target = this.#controls.target.set(...box.center());
    target.y -= 0.2 * box.size()[1];
    this.camera.position.set(0.52, 0.55, 1).setLength(distance).add(target);
    this.#setLens(35, distance / 500, distance * 20);
    Object.assign(this.#controls, {
      minDistance: ARM,
      maxDistance: distance * 10,
      rotateSpeed: 1,
      panSpeed: 1,
    });
    this.#controls.update();
  }

  /** Stands where the space's players start, or as near to that as there are blocks. */
  enter(space: Space): void {
    const { bounds, eyePosition, lookDirection } = space.spawn, { position } = this.camera;
    const content = (space.occupiedBounds() ?? GridAab.ORIGIN_CUBE).toFree();
    const [x, , z] = bounds.toFree().center(), size = Math.hypot(...content.size());
    position.set(...eyePosition ?? [x, bounds.lower[1] + EYE_HEIGHT, z]);
    const middle = new THREE.Vector3(...content.center());
    position.sub(middle).clampLength(0, size).add(middle);
    const forward = new THREE.Vector3(...lookDirection);
    if (forward.lengthSq() === 0) forward.z = -1;
    this.#controls.target.copy(forward.setLength(ARM).add(position));
    this.#setLens(70, 0.1, 100 + 4 * size);
    Object.assign(this.#controls, {
      minDistance: ARM,
      maxDistance: ARM,
      rotateSpeed: 0.4,
      panSpeed: 20,
    });
    this.#controls.update();
  }

  /** Moves by the keys that are held, for the time since the last call. */
  fly(now: number): void {
    const seconds = Math.min(0.25, (now - this.#flownAt) / 1000), step = new THREE.Vector3();
    this.#flownAt = now;
    if (this.#held.size === 0) return;
    for (const code of this.#held) step.add(new THREE.Vector3(...KEYS[code]));
    step.applyQuaternion(this.camera.quaternion)
      .setLength(seconds * Math.max(CUBES_PER_SECOND, this.#controls.getDistance() / 2));
    this.camera.position.add(step);
    this.#controls.target.add(step);
    this.#controls.update();
  }

  /** The origin and direction of the ray under the pointer. */
  rayAt({ clientX, clientY }: MouseEvent): [Vec3, Vec3] {
    const point = new THREE.Vector2(2 * clientX / innerWidth - 1, 1 - 2 * clientY / innerHeight);
    const caster = new THREE.Raycaster();
    caster.setFromCamera(point, this.camera);
    return [caster.ray.origin.toArray(), caster.ray.direction.toArray()];
  }

  #setLens(fov: number, near: number, far: number): void {
    Object.assign(this.camera, { fov, near, far }).updateProjectionMatrix();
  }
}
