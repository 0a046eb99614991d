import assert from "node:assert/strict";
import * as math from "@cubespace/core/math";
import { near, same, sameJson } from "./_support.js";

const { Aab, Face6, Face7, FaceMap, GridAab, Gridgid, GridMatrix, GridRotation } = math;
const { raycast, Rgb, Rgba, Vol, VolLengthError } = math;

const grid = GridAab.fromLowerSize([1, 2, 3], [2, 1, 2]);
sameJson(grid, { lower: [1, 2, 3], upper: [3, 3, 5] });
same([...grid.cubes()], [[1, 2, 3], [1, 2, 4], [2, 2, 3], [2, 2, 4]]);
same([grid.containsCube([2, 2, 4]), grid.containsCube([3, 2, 4])], [true, false]);
same(String(grid.expand(1).translate([1, 0, 0])), "[1, 1, 2]..[5, 4, 6]");
same(grid.intersection(GridAab.ORIGIN_CUBE), undefined);
assert.ok(GridAab.fromJSON(grid.toJSON()).equals(grid));

const free = new Aab(0, 1, 0.5, 2, -1, 1);
same([free.size(), free.center(), free.contains([1, 2, 1])], [[1, 1.5, 2], [0.5, 1.25, 0], true]);
sameJson(free.scale(2).roundUpToGrid(), { lower: [0, 1, -2], upper: [2, 4, 2] });
assert.ok(free.contains(free.randomPoint()));
assert.notDeepEqual(free.randomPoint(), free.randomPoint());

sameJson(Face6.ALL, ["NX", "NY", "NZ", "PX", "PY", "PZ"]);
sameJson([Face6.PX.cross(Face6.PY), Face7.WITHIN, Face6.NY.opposite()], ["PZ", "Within", "PY"]);
sameJson([Face6.PY.clockwise(), Face6.PZ.clockwise(), Face6.PX.r180()], ["RZYx", "RyXZ", "RXyz"]);
sameJson(Face6.PY.faceTransform(8), { rotation: "RZxy", translation: [8, 8, 0] });
same(FaceMap.fromFn((face) => face.discriminant).values(), [1, 2, 3, 4, 5, 6]);

const motion = new Gridgid(GridRotation.fromName("RZYx"), [10, 0, 0]);
same([motion.transformPoint([1, 2, 3]), motion.transformCube([1, 2, 3])], [[7, 2, 1], [6, 2, 1]]);
assert.ok(motion.multiply(motion.inverse()).equals(Gridgid.IDENTITY));
assert.ok(
  motion.toMatrix().equals(GridMatrix.fromOrigin([10, 0, 0], Face6.PZ, Face7.PY, Face6.NX)),
);

const vol = Vol.fromFn(grid, ([x, , z]) => x * 10 + z);
same([vol.asLinear(), vol.get([2, 2, 3]), vol.get([0, 0, 0])], [[13, 14, 23, 24], 23, undefined]);
vol.subdivide()[1].set([2, 2, 4], 0);
same([vol.get([2, 2, 4]), grid.toVol().index([2, 2, 3])], [0, 2]);
assert.throws(() => Vol.fromElements(grid, [1]), VolLengthError);

near(Rgba.fromSrgb8([128, 0, 255, 51]).r, 0.21586, 1e-5);
same(new Rgb(0.5, 2, 0).withAlpha(0.2).toSrgb8(), [188, 255, 0, 51]);
sameJson([Rgb.ONE, Rgba.TRANSPARENT, Rgba.BLACK], [[1, 1, 1], [0, 0, 0, 0], [0, 0, 0, 1]]);

sameJson([...raycast([0.5, 0.5, 0.5], [2, 0, 0], { maxDistance: 1 })], [
  { cube: [0, 0, 0], face: "Within", t: 0 },
  { cube: [1, 0, 0], face: "NX", t: 0.25 },
]);
same([...raycast([-9, 2.5, 3.5], [1, 0, 0], { bounds: grid })].length, 2);
// With no limit, a ray goes on to the edge of the grid.
same([...raycast([2 ** 31 - 5001, 0, 0], [1, 0, 0])].length, 5000);
