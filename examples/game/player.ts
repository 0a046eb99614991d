// A body that walks, jumps, swims and flies, and is stopped by `space.sweep`.
import { Aab, type Space, type Vec3 } from "@cubespace/core";
import { Euler, Vector3 } from "three";
import { blocks } from "./blocks.ts";

const BODY = new Aab(-0.3, 0.3, 0, 1.8, -0.3, 0.3), EYE_HEIGHT = 1.62;
/** Kept between the body and what stops it, so that rounding never puts it inside. */
const GAP = 1e-4;
/** In cubes a second. */
const SPEED = { walk: 4.6, swim: 2.8, fly: 14, jump: 7.2, sink: 1 };

/** What the player wants to do. Each direction is from -1 to 1. */
export interface Intent {
  readonly right: number;
  readonly forward: number;
  readonly up: number;
  readonly isRunning: boolean;
}

export class Player {
  /** Of the feet. */
  readonly position = new Vector3();
  readonly rotation = new Euler(0, 0, 0, "YXZ");
  isFlying = false;
  readonly #space: Space;
  readonly #velocity = new Vector3();
  #isOnGround = false;
  #isAtWall = false;

  constructor(space: Space) {
    this.#space = space;
  }

  get box(): Aab {
    return BODY.translate(this.position.toArray());
  }

  get eye(): Vec3 {
    return [this.position.x, this.position.y + EYE_HEIGHT, this.position.z];
  }

  get gaze(): Vec3 {
    return new Vector3(0, 0, -1).applyEuler(this.rotation).toArray();
  }

  /** Whether there is water this far above the feet. */
  isInWater(height = EYE_HEIGHT): boolean {
    const cube = new Vector3(0, height, 0).add(this.position).floor();
    return this.#space.get(cube.toArray()) === blocks.water;
  }

  /** Puts the feet somewhere, at rest. */
  placeAt(position: Vec3): void {
    this.position.set(...position);
    this.#velocity.set(0, 0, 0);
  }

  /** In radians. */
  turn(right: number, down: number): void {
    this.rotation.y -= right;
    this.rotation.x = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, this.rotation.x - down));
  }

  step({ right, forward, up, isRunning }: Intent, seconds: number): void {
    const velocity = this.#velocity, { isFlying } = this, isSwimming = this.isInWater(0.3);
    const speed = isFlying ? SPEED.fly : isSwimming ? SPEED.swim : SPEED.walk;
    const wanted = new Vector3(right, 0, -forward).clampLength(0, 1)
      .applyEuler(new Euler(0, this.rotation.y)).multiplyScalar(isRunning ? 1.6 * speed : speed);

    if (isFlying) wanted.y = up * speed;
    else if (up > 0 && (isSwimming ? this.#isAtWall : this.#isOnGround)) {
      wanted.y = velocity.y = SPEED.jump;
    } else if (isSwimming) wanted.y = up * speed || -SPEED.sink;
    else wanted.y = velocity.y += this.#space.physics.gravity[1] * seconds;

    velocity.lerp(wanted, 1 - Math.exp(-(isSwimming ? 4 : 12) * seconds));
    this.#slide(velocity.clone().multiplyScalar(seconds));
  }

  /** Moves until something is in the way, then goes on along it. */
  #slide(motion: Vector3): void {
    this.#isOnGround = this.#isAtWall = false;
    for (let hit; (hit = this.#space.sweep(this.box, motion.toArray()));) {
      const normal = new Vector3(...hit.face.normalVector());
      this.position.addScaledVector(motion, hit.t).addScaledVector(normal, GAP);
      motion.multiplyScalar(1 - hit.t).projectOnPlane(normal);
      this.#velocity.projectOnPlane(normal);
      this.#isOnGround ||= normal.y > 0;
      this.#isAtWall ||= normal.y === 0;
    }
    this.position.add(motion);
  }
}
