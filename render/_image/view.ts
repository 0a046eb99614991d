import { outOfRange } from "../../_internal/check.ts";
import type { Job } from "../../_internal/job.ts";
import type { Vec3 } from "../../math/mod.ts";
import type { Camera } from "../camera.ts";
import type { View } from "./ray.ts";

/** The way the camera usually looks. */
export const THREE_QUARTER: Vec3 = [-0.62, -0.5, -0.86];
const AXES: readonly Vec3[] = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
/** Angles of the picture's shorter side, in degrees. */
const FRAMING_FOV = 28, WIDEST_FOV = 70;
/** The share of the picture's width or height that a framed scene takes. */
const FILL = 0.92;

/** The x, y and z of each point in turn. */
export type Points = Float64Array;

/** Unit vectors: right, up and forward. */
type Basis = readonly [Vec3, Vec3, Vec3];

const dot = (a: Vec3, b: Vec3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const scale = (v: Vec3, k: number): Vec3 => [v[0] * k, v[1] * k, v[2] * k];
const move = (p: Vec3, v: Vec3, k: number): Vec3 => [
  p[0] + v[0] * k,
  p[1] + v[1] * k,
  p[2] + v[2] * k,
];
const halfTangent = (degrees: number): number => Math.tan(degrees * Math.PI / 360);

function unit([x, y, z]: Vec3): Vec3 {
  const length = Math.hypot(x, y, z);
  return [x / length, y / length, z / length];
}

function cross([ax, ay, az]: Vec3, [bx, by, bz]: Vec3): Vec3 {
  return [ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx];
}

function basisOf(direction: Vec3, up: Vec3 | undefined): Basis {
  const forward = unit(direction);
  let right = cross(forward, unit(up ?? [0, 1, 0]));
  if (Math.hypot(...right) < 1e-9) {
    if (up) throw outOfRange(up, "camera.up to be at an angle to the view", "render image");
    right = [1, 0, 0];
  }
  right = unit(right);
  return [right, cross(right, forward), forward];
}

/** The least and greatest of something, after a pause: a pass over the points is slow when cold. */
type Range = Job<[number, number]>;

/** The range of the points' dot products with `v`. */
function* range(points: Points, [x, y, z]: Vec3): Range {
  yield 0;
  let least = Infinity, greatest = -Infinity;
  for (let i = 0; i < points.length; i += 3) {
    const value = points[i] * x + points[i + 1] * y + points[i + 2] * z;
    if (value < least) least = value;
    if (value > greatest) greatest = value;
  }
  return [least, greatest];
}

/** Where the points appear along `side`, as tangents. Points behind the eye are infinitely far. */
function* spread(points: Points, eye: Vec3, side: Vec3, forward: Vec3): Range {
  yield 0;
  const [ex, ey, ez] = eye, [sx, sy, sz] = side, [fx, fy, fz] = forward;
  let least = Infinity, greatest = -Infinity;
  for (let i = 0; i < points.length; i += 3) {
    const x = points[i] - ex, y = points[i + 1] - ey, z = points[i + 2] - ez;
    const tangent = (x * sx + y * sy + z * sz) / Math.max(0, x * fx + y * fy + z * fz);
    if (tangent < least) least = tangent;
    if (tangent > greatest) greatest = tangent;
  }
  return [least, greatest];
}

/**
 * The nearest eye that has all points within `tangents` across and up. It slides the four sides of
 * the view inwards until each touches a point. With a `target`, the eye stays in line with that.
 */
function* nearestEye(points: Points, basis: Basis, tangents: number[], target?: Vec3): Job<Vec3> {
  const forward = basis[2];
  let eye: Vec3 = [0, 0, 0];
  let depth = target ? dot(target, forward) - 1 : Infinity;
  for (const [i, tangent] of tangents.entries()) {
    const lowSide = move(basis[i], forward, tangent), highSide = move(basis[i], forward, -tangent);
    const [low] = yield* range(points, lowSide);
    const [, high] = yield* range(points, highSide);
    const middle = target ? dot(target, basis[i]) : (low + high) / 2;
    eye = move(eye, basis[i], middle);
    depth = Math.min(depth, (low - middle) / tangent, (middle - high) / tangent);
  }
  // Through a wide lens, the scene could otherwise touch the eye.
  const [nearest] = yield* range(points, forward);
  return move(eye, forward, Math.min(depth, nearest - 0.01));
}

/**
 * Completes a checked camera so that it frames `points` in a picture `aspect` times as wide as it is
 * high. The points and the result count from `origin`, which keeps distant spaces precise.
 */
export function* frameView(
  camera: Camera,
  points: Points,
  origin: Vec3,
  aspect: number,
): Job<View> {
  const position = camera.position && move(camera.position, origin, -1);
  const target = camera.target && move(camera.target, origin, -1);
  let direction = camera.direction;
  if (camera.position && camera.target) direction = move(camera.target, camera.position, -1);
  else if (position && !direction) {
    let towards = scale(position, -1);
    for (const axis of AXES) {
      const [least, greatest] = yield* range(points, axis);
      towards = move(towards, axis, (least + greatest) / 2);
    }
    if (towards.some((n) => n !== 0)) direction = towards;
  }
  const basis = basisOf(direction ?? THREE_QUARTER, camera.up);
  const [right, up] = basis;
  let forward = basis[2];

  const shorterSide = Math.min(1, aspect);
  let tangent = halfTangent(FRAMING_FOV) / shorterSide;
  if (camera.fov) tangent = halfTangent(camera.fov);
  else if (position) {
    const [left, rightmost] = yield* spread(points, position, right, forward);
    const [bottom, top] = yield* spread(points, position, up, forward);
    const needed = Math.max(-left / aspect, rightmost / aspect, -bottom, top) / FILL;
    tangent = Math.min(needed, halfTangent(WIDEST_FOV) / shorterSide);
  }

  const eye = position ??
    (yield* nearestEye(points, basis, [FILL * tangent * aspect, FILL * tangent], target));
  if (!position && !target) {
    // The scene touches two opposite sides. Shifting the lens centres it between the other two.
    for (const side of [right, up]) {
      const [least, greatest] = yield* spread(points, eye, side, basis[2]);
      forward = move(forward, side, (least + greatest) / 2);
    }
  }
  return Float64Array.of(
    ...eye,
    ...forward,
    ...scale(right, tangent * aspect),
    ...scale(up, tangent),
  );
}
