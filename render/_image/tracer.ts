// Walks rays through a scene. Each step leaves the largest box round the ray that needs no further
// look: many empty bricks, an empty cell, or one cube. Positions are integers that only move
// forwards, so rounding can neither trap a ray nor slip it through a wall.
import { KIND_LENGTH, type Look } from "../_look.ts";
import { crossVoxels, PictureTracer } from "./block_tracer.ts";
import { findBrick } from "./brick_tree.ts";
import { cellAt } from "./ray.ts";
import { BRICK, type Brick, CELL, cellOf, cubeOf, PLAIN, type Scene } from "./scene.ts";
import { type Shader, WITHIN } from "./shader.ts";

/** Where a ray now in cube `from` has got to, short of leaving its box at the plane `exit`. */
function advance(position: number, direction: number, from: number, exit: number): number {
  const cube = Math.floor(position);
  return (direction < 0
    ? Math.min(from, Math.max(cube, exit))
    : Math.max(from, Math.min(cube, exit - 1))) | 0;
}

/** The plane by which a ray leaves the empty bricks round `cube`: 2^`shift` along this axis. */
function exitOf(cube: number, direction: number, base: number, shift: number): number {
  return BRICK * (base + (((cube >> 4) - base >> shift) + (direction < 0 ? 0 : 1) << shift));
}

export class Tracer {
  readonly #scene: Scene;
  readonly #shader: Shader;
  readonly #pixelAngle: number;
  readonly #pictures = new PictureTracer();

  /** `pixelAngle` is how wide a pixel is at a distance of 1. */
  constructor(scene: Scene, shader: Shader, pixelAngle: number) {
    this.#scene = scene;
    this.#shader = shader;
    this.#pixelAngle = pixelAngle;
  }

  /** Follows the shader's ray, whose direction has length 1. Its origin may be moved along it. */
  trace(): void {
    const shader = this.#shader, { ray } = shader, { lower, upper, bricks } = this.#scene;
    let enter = 0, leave = bricks.length > 0 ? Infinity : 0, face = WITHIN;
    for (let axis = 0; axis < 3; axis++) {
      // With no direction exactly 0, no distance is ever 0 / 0.
      if (Math.abs(ray[axis + 3]) < 1e-30) ray[axis + 3] = 1e-30;
      const direction = ray[axis + 3];
      const near = ((direction < 0 ? upper[axis] : lower[axis]) - ray[axis]) / direction;
      const far = ((direction < 0 ? lower[axis] : upper[axis]) - ray[axis]) / direction;
      if (near >= enter) {
        enter = near;
        face = direction < 0 ? axis + 3 : axis;
      }
      leave = Math.min(leave, far);
    }
    shader.begin();
    if (enter < leave) {
      for (let axis = 0; axis < 3; axis++) {
        // From very far away, rounding could leave the ray outside the box.
        ray[axis] = Math.max(lower[axis], Math.min(upper[axis], ray[axis] + enter * ray[axis + 3]));
      }
    }
    shader.end(enter < leave && this.#crossScene(face, enter));
  }

  /** Walks the ray, which starts in or on the scene's box, `travelled` from the eye. True if it ends. */
  #crossScene(face: number, travelled: number): boolean {
    const shader = this.#shader,
      { ray } = shader,
      { tree, bricks, looks, lower, upper } = this.#scene;
    const ox = ray[0], oy = ray[1], oz = ray[2], dx = ray[3], dy = ray[4], dz = ray[5];
    const perX = 1 / dx, perY = 1 / dy, perZ = 1 / dz, { base } = tree;
    const x0 = lower[0] | 0, y0 = lower[1] | 0, z0 = lower[2] | 0;
    const x1 = upper[0] | 0, y1 = upper[1] | 0, z1 = upper[2] | 0;
    let x = cellAt(ox, dx, x0, x1 - 1),
      y = cellAt(oy, dy, y0, y1 - 1),
      z = cellAt(oz, dz, z0, z1 - 1);
    let brick: Brick | undefined, previous: Look | undefined;
    for (let t = 0; x >= x0 && x < x1 && y >= y0 && y < y1 && z >= z0 && z < z1; shader.work++) {
      const found = brick ? 0 : findBrick(tree, x >> 4, y >> 4, z >> 4);
      let size = 0, exitX: number, exitY: number, exitZ: number;
      if (found < 0) {
        exitX = exitOf(x, dx, base[0], ~found);
        exitY = exitOf(y, dy, base[1], ~found);
        exitZ = exitOf(z, dz, base[2], ~found);
      } else {
        brick ??= bricks[found];
        size = brick.cells[cellOf(x, y, z)] === 0 ? CELL : 1;
        exitX = (x & -size) + (dx < 0 ? 0 : size);
        exitY = (y & -size) + (dy < 0 ? 0 : size);
        exitZ = (z & -size) + (dz < 0 ? 0 : size);
      }
      const tx = (exitX - ox) * perX, ty = (exitY - oy) * perY, tz = (exitZ - oz) * perZ;
      const axis = tx <= ty && tx <= tz ? 0 : ty <= tz ? 1 : 2;
      const exit = axis === 0 ? tx : axis === 1 ? ty : tz, end = exit > t ? exit : t;

      const number = size === 1 ? brick!.cubes[cubeOf(x, y, z)] : 0;
      const place = number === 0 ? PLAIN : brick!.looks[number];
      const look = place === PLAIN ? undefined : looks[place];
      if (number !== 0) {
        shader.lighting.enterCube(brick!, x, y, z);
        const footprint = (travelled + t) * this.#pixelAngle;
        const hasEnded = !look
          ? shader.cross(brick!.kinds, KIND_LENGTH * number, 1, face, t, end)
          : look.pictures
          ? look !== previous && this.#pictures.cross(shader, look, x, y, z, face, t, footprint)
          : crossVoxels(shader, look, x, y, z, face, t);
        if (hasEnded) return true;
      } else if (size !== 1) {
        x = advance(ox + dx * end, dx, x, exitX);
        y = advance(oy + dy * end, dy, y, exitY);
        z = advance(oz + dz * end, dz, z, exitZ);
      }

      t = end;
      previous = look;
      if (axis === 0) x = dx < 0 ? exitX - 1 : exitX;
      else if (axis === 1) y = dy < 0 ? exitY - 1 : exitY;
      else z = dz < 0 ? exitZ - 1 : exitZ;
      if (((axis === 0 ? exitX : axis === 1 ? exitY : exitZ) & 15) === 0) brick = undefined;
      face = ray[axis + 3] < 0 ? axis + 3 : axis;
    }
    return false;
  }
}
