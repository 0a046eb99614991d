import { type GridAab, type Vec3, Vol } from "../../math/mod.ts";
import { assertFunction, checkObject, outOfRange } from "../../_internal/check.ts";
import { describe } from "../../_internal/describe.ts";
import { checkDense } from "../_store/mod.ts";
import type { EvaluatedBlock } from "../evaluated_block.ts";
import type { PackedLight } from "../packed_light.ts";
import type { Store } from "./store.ts";

/** The blocks and light of a space. */
interface Contents<B> {
  readonly store: Store<B>;
  readonly light: {
    get(cube: Vec3): PackedLight;
    read(region: GridAab, target: Uint8Array, options: { source: "all" | "lamps" }): Uint8Array;
  };
}

class CubeView<B> {
  readonly cube: Vec3;
  readonly blockIndex: number;
  readonly block: B;
  readonly evaluated: EvaluatedBlock;
  readonly #contents: Contents<B>;

  constructor(contents: Contents<B>, cube: Vec3) {
    const { store } = this.#contents = contents;
    this.cube = cube;
    this.blockIndex = store.indexAt(cube[0], cube[1], cube[2]);
    this.block = store.palette.blocks[this.blockIndex];
    this.evaluated = store.palette.evaluations[this.blockIndex].block;
  }

  // A getter, so that callers who want only blocks do not pay for light.
  get light(): PackedLight {
    return this.#contents.light.get(this.cube);
  }
}

function checkRegion({ store }: Contents<unknown>, region: GridAab, action: string): void {
  store.checkInside(region, action);
  checkDense(region, action);
}

export function extract<B, T>(
  contents: Contents<B>,
  region: GridAab,
  fn: (cube: CubeView<B>) => T,
): Vol<T> {
  checkRegion(contents, region, "extract");
  assertFunction(fn, "extract");
  return Vol.fromFn(region, (cube) => fn(new CubeView(contents, cube)));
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
  contents: Contents<unknown>,
  region: GridAab,
  target?: Uint16Array,
): Uint16Array {
  checkRegion(contents, region, "read blocks of");
  return contents.store.read(region, checkTarget(target, Uint16Array, region.volume()));
}

export function readLight(
  contents: Contents<unknown>,
  region: GridAab,
  target?: Uint8Array,
  options: { readonly source?: "all" | "lamps" | undefined } = {},
): Uint8Array {
  const action = "read light of";
  checkRegion(contents, region, action);
  const { source = "all" } = checkObject(options, action);
  if (source !== "all" && source !== "lamps") {
    throw outOfRange(source, 'a source of "all" or "lamps"', "read light");
  }
  const bytes = checkTarget(target, Uint8Array, 4 * region.volume());
  return contents.light.read(region, bytes, { source });
}
