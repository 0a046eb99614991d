import { GridAab, type Vec3 } from "../math/mod.ts";
import { describe } from "../_internal/describe.ts";

/** A block could not be put in a space. */
export class SetCubeError extends RangeError {
  /** Always `"SetCubeError"`. */
  override readonly name = "SetCubeError";
  /** Whether the place is outside the space, or the space already has 65,536 kinds of block. */
  readonly kind: "outOfBounds" | "tooManyBlocks";
  /** The cubes that were to be changed. */
  readonly region: GridAab | undefined;

  /** `region` is absent for a cube beyond the range of grid coordinates. */
  constructor(kind: "outOfBounds" | "tooManyBlocks", message: string, region?: GridAab) {
    super(message);
    this.kind = kind;
    this.region = region;
  }
}

/** The error for setting `cube`, which lies outside `bounds`. */
export function outOfBounds(cube: Vec3, bounds: GridAab): SetCubeError {
  const isOnGrid = cube.every((value) => value >= -(2 ** 31) && value < 2 ** 31 - 1);
  const message = `Cannot set cube ${describe(cube)}: outside bounds ${bounds}`;
  return new SetCubeError("outOfBounds", message, isOnGrid ? GridAab.singleCube(cube) : undefined);
}
