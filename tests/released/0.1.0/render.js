import assert from "node:assert/strict";
import { Rgb, Space } from "@cubespace/core";
import { ChunkTracker, meshRegion, renderImage } from "@cubespace/core/render";
import { box, paint, RED, same, sameJson, yard } from "./_support.js";

const space = yard();
space.evaluateLight(0);
const draw = async (options, scene = space) =>
  (await renderImage(scene, { width: 64, ...options })).data;

for (
  const [options, size] of [[undefined, [960, 540]], [{ width: 32 }, [32, 18]], [{ height: 9 }, [
    16,
    9,
  ]]]
) {
  const { width, height, data } = await renderImage(Space.emptyPositive(1, 1, 1), options);
  same([width, height, data.length], [...size, 4 * size[0] * size[1]]);
}

// Each default draws what its value draws, and another value draws something else.
const usual = await draw();
for (
  const [byDefault, other] of [
    [{ exposure: 1 }, { exposure: 2 }],
    [{ bloom: 1 }, { bloom: 0 }],
    [{ camera: { up: [0, 1, 0] } }, { camera: { up: [1, 0, 0] } }],
    [{ camera: { fov: 28 } }, { camera: { fov: 60 } }],
  ]
) {
  assert.ok(String(await draw(byDefault)) === String(usual), JSON.stringify(byDefault));
  assert.ok(String(await draw(other)) !== String(usual), JSON.stringify(other));
}

// The view is from above the +X, +Z corner, against the sky, with nothing transparent.
const corner = Space.builder(box([0, 0, 0], [2, 2, 2])).skyColor(new Rgb(1, 0.25, 0.25))
  .filledWith(paint(0, 0, 1)).build();
corner.set([1, 1, 1], paint(0, 1, 0));
corner.evaluateLight(0);
const brightest = (data, x, y) => {
  const rgb = [...data.subarray(4 * (64 * y + x), 4 * (64 * y + x) + 3)];
  return ["red", "green", "blue"][rgb.indexOf(Math.max(...rgb))];
};
const picture = await draw({}, corner);
same([brightest(picture, 32, 16), brightest(picture, 0, 0)], ["green", "red"]);
assert.ok(picture.every((byte, at) => at % 4 < 3 || byte === 255));
const camera = { position: [-6, 1.5, 1.5], target: [0, 1.5, 1.5] };
same(brightest(await draw({ camera }, corner), 32, 18), "blue");

// Meshes are in the space's coordinates, with merged faces.
const bar = Space.builder(box([10, 0, 0], [3, 1, 1])).lightPhysics({ type: "none" }).filledWith(RED)
  .build();
const { opaque, transparent } = meshRegion(bar, bar.bounds);
same([opaque.indices.length, transparent.indices.length], [36, 0]);
const xs = (mesh) => [...new Set(mesh.positions.filter((_, at) => at % 3 === 0))].sort();
same([xs(opaque), xs(meshRegion(bar, bar.bounds, { origin: [10, 0, 0] }).opaque)], [[10, 13], [
  0,
  3,
]]);
same([...opaque.colors.subarray(0, 4)], [1, 0, 0, 1]);
assert.ok(meshRegion(space, space.bounds).transparent.indices.length > 0);

// Chunks are 16 cubes long.
const long = Space.builder(box([-1, 0, 0], [21, 1, 1])).lightPhysics({ type: "none" }).filledWith(
  RED,
).build();
const tracker = new ChunkTracker(long);
same([...tracker.takeDirty()].map(({ key }) => key).sort(), ["-1,0,0", "0,0,0", "1,0,0"]);
long.set([8, 0, 0], paint(0, 1, 0));
sameJson([...tracker.takeDirty()].map(({ region }) => region), [{
  lower: [0, 0, 0],
  upper: [16, 1, 1],
}]);
tracker.dispose();
