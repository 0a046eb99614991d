import { type GridAab, type Vec3, Vol } from "../../math/mod.ts";
import { assertFunction } from "../../_internal/check.ts";
import { describe } from "../../_internal/describe.ts";
import type { SpaceState } from "../_state.ts";
import type { Block } from "../block.ts";
import type { EvaluatedBlock } from "../evaluated_block.ts";
import type { PackedLight } from "../packed_light.ts";
import type { Extract } from "../space_views.ts";
import { checkDense } from "../_store/mod.ts";

class CubeView implements Extract {
  readonly cube: Vec3;
  readonly blockIndex: number;
  readonly block: Block;
  readonly evaluated: EvaluatedBlock;
  readonly #state: SpaceState;

  constructor(state: SpaceState, cube: Vec3) {
    this.#state = state;
    this.cube = cube;
    this.blockIndex = state.store.indexAt(cube[0], cube[1], cube[2]);
    this.block = state.store.palette.blocks[this.blockIndex];
    this.evaluated = state.store.palette.evaluations[this.blockIndex].block;
  }

  // A getter, so that callers who want only blocks do not pay for light.
  get light(): PackedLight {
    return this.#state.light.get(this.cube);
  }
}

export function extract<T>(state: SpaceState, region: GridAab, fn: (cube: Extract) => T): Vol<T> {
  state.store.checkInside(region, "extract");
  checkDense(region, "extract");
  assertFunction(fn, "extract");
  return Vol.fromFn(region, (cube) => fn(new CubeView(state, cube)));
}

/** `target` if it is the right kind and length, or a new array when there is none. */
function checkTarget<A extends Uint8Array | Uint16Array>(
  target: A | undefined,
  type: new (length: number) => A,
  length: number,
): A {
  if (target === undefined) return new type(length);
  if (target instanceof type && target.length === length) return target;
  throw new RangeError(
    `Cannot read into ${describe(target)}: expected a ${type.name} of length ${length}`,
  );
}

export function readBlockIndices(
  state: SpaceState,
  region: GridAab,
  target?: Uint16Array,
): Uint16Array {
  state.store.checkInside(region, "read blocks of");
  checkDense(region, "read blocks of");
  return state.store.read(region, checkTarget(target, Uint16Array, region.volume()));
}

export function readLight(state: SpaceState, region: GridAab, target?: Uint8Array): Uint8Array {
  state.store.checkInside(region, "read light of");
  checkDense(region, "read light of");
  return state.light.read(region, checkTarget(target, Uint8Array, 4 * region.volume()));
}
