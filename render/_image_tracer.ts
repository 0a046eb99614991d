// Walks rays through a scene. Each step leaves the largest box round the ray that needs no further
// look: an empty brick, an empty cell, or one cube. A voxel block is walked voxel by voxel. Positions
// are integers that only move forwards, so rounding can neither trap a ray nor slip it through a wall.
import type { EvaluatedBlock } from "../space/mod.ts";
import { BRICK, CELL, cellOf, type Scene } from "./_image_scene.ts";
import { type Shader, WITHIN } from "./_image_shader.ts";

/** The cell, from `first` to `last`, that a ray at `position` is in or about to enter. */
function cellAt(position: number, direction: number, first: number, last: number): number {
  const cell = direction < 0 ? Math.ceil(position) - 1 : Math.floor(position);
  return (cell > first ? cell < last ? cell : last : first) | 0;
}

/** Where a ray now in cube `from` has got to, short of leaving its box at the plane `exit`. */
function advance(position: number, direction: number, from: number, exit: number): number {
  const cube = Math.floor(position) | 0;
  return direction < 0
    ? Math.min(from, Math.max(cube, exit))
    : Math.max(from, Math.min(cube, exit - 1));
}

/** Walks the voxels of the cube (x, y, z) from `t`. Returns whether the ray ends in them. */
function crossVoxels(
  shader: Shader,
  { resolution, voxels: { palette, indices } }: EvaluatedBlock,
  x: number,
  y: number,
  z: number,
  face: number,
  t: number,
): boolean {
  const { ray } = shader, last = resolution - 1;
  const ox = (ray[0] - x) * resolution, dx = ray[3] * resolution;
  const oy = (ray[1] - y) * resolution, dy = ray[4] * resolution;
  const oz = (ray[2] - z) * resolution, dz = ray[5] * resolution;
  let i = cellAt(ox + dx * t, dx, 0, last), tx = ((dx < 0 ? i : i + 1) - ox) / dx;
  let j = cellAt(oy + dy * t, dy, 0, last), ty = ((dy < 0 ? j : j + 1) - oy) / dy;
  let k = cellAt(oz + dz * t, dz, 0, last), tz = ((dz < 0 ? k : k + 1) - oz) / dz;
  const gapX = Math.abs(1 / dx), gapY = Math.abs(1 / dy), gapZ = Math.abs(1 / dz);
  for (let empty = -1; ((i | j | k) & ~last) === 0; shader.work++) {
    const index = indices[(i * resolution + j) * resolution + k];
    const end = Math.max(t, Math.min(tx, ty, tz));
    if (index !== empty) {
      const voxel = palette[index];
      if (voxel.color.a === 0 && voxel.lightEmission.isZero()) empty = index;
      else if (shader.cross(voxel, resolution, face, t, end)) return true;
    }
    t = end;
    if (tx <= ty && tx <= tz) {
      i += dx < 0 ? -1 : 1;
      face = dx < 0 ? 3 : 0;
      tx += gapX;
    } else if (ty <= tz) {
      j += dy < 0 ? -1 : 1;
      face = dy < 0 ? 4 : 1;
      ty += gapY;
    } else {
      k += dz < 0 ? -1 : 1;
      face = dz < 0 ? 5 : 2;
      tz += gapZ;
    }
  }
  return false;
}

/** Walks the ray, which starts in or on the scene's box. Returns whether it ends in the scene. */
function crossScene(shader: Shader, scene: Scene, face: number): boolean {
  const { ray } = shader, { slots, bricks, counts, lower, upper } = scene;
  const ox = ray[0], oy = ray[1], oz = ray[2], dx = ray[3], dy = ray[4], dz = ray[5];
  const perX = 1 / dx, perY = 1 / dy, perZ = 1 / dz, ny = counts[1] | 0, nz = counts[2] | 0;
  const x0 = lower[0] | 0, y0 = lower[1] | 0, z0 = lower[2] | 0;
  const x1 = upper[0] | 0, y1 = upper[1] | 0, z1 = upper[2] | 0;
  let x = cellAt(ox, dx, x0, x1 - 1),
    y = cellAt(oy, dy, y0, y1 - 1),
    z = cellAt(oz, dz, z0, z1 - 1);
  for (let t = 0; x >= x0 && x < x1 && y >= y0 && y < y1 && z >= z0 && z < z1; shader.work++) {
    const slot = slots[((x >> 4) * ny + (y >> 4)) * nz + (z >> 4)];
    const size = slot === 0 ? BRICK : bricks[slot - 1].cells[cellOf(x, y, z)] === 0 ? CELL : 1;
    const exitX = (x & -size) + (dx < 0 ? 0 : size), tx = (exitX - ox) * perX;
    const exitY = (y & -size) + (dy < 0 ? 0 : size), ty = (exitY - oy) * perY;
    const exitZ = (z & -size) + (dz < 0 ? 0 : size), tz = (exitZ - oz) * perZ;
    const axis = tx <= ty && tx <= tz ? 0 : ty <= tz ? 1 : 2;
    const exit = axis === 0 ? tx : axis === 1 ? ty : tz, end = exit > t ? exit : t;

    if (size === 1) {
      const { sampler, start } = bricks[slot - 1], { strides } = sampler;
      const offset = start + (x & 15) * strides[0] + (y & 15) * strides[1] + (z & 15);
      const index = sampler.indices[offset];
      if (index !== 0) {
        const block = sampler.blocks[index], { palette, indices } = block.voxels;
        shader.enterCube(sampler, offset, x, y, z);
        const hasEnded = block.resolution === 1
          ? shader.cross(palette[indices[0]], 1, face, t, end)
          : crossVoxels(shader, block, x, y, z, face, t);
        if (hasEnded) return true;
      }
    } else {
      x = advance(ox + dx * end, dx, x, exitX);
      y = advance(oy + dy * end, dy, y, exitY);
      z = advance(oz + dz * end, dz, z, exitZ);
    }

    t = end;
    if (axis === 0) x = dx < 0 ? exitX - 1 : exitX;
    else if (axis === 1) y = dy < 0 ? exitY - 1 : exitY;
    else z = dz < 0 ? exitZ - 1 : exitZ;
    face = ray[axis + 3] < 0 ? axis + 3 : axis;
  }
  return false;
}

/** Follows `shader.ray`, whose direction has length 1, and leaves its light in `shader.gathered`. */
export function trace(shader: Shader, scene: Scene): void {
  const { ray } = shader, { lower, upper } = scene;
  let enter = 0, leave = scene.bricks.length > 0 ? Infinity : 0, face = WITHIN;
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
    if (crossScene(shader, scene, face)) return;
  }
  shader.reachSky();
}
