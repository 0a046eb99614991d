import assert from "node:assert/strict";
import { Block, BlockDef, Space, Universe } from "@cubespace/core";
import {
  FormatError,
  readUniverse,
  readVox,
  writeGlb,
  writeUniverse,
  writeVox,
} from "@cubespace/core/formats";
import {
  FIXTURE,
  glbJson,
  GREY,
  parse,
  plain,
  RED,
  same,
  sameJson,
  unpack,
  voxFile,
  warningsOf,
  yard,
} from "./_support.js";

const savedLight = (json) => unpack(json.light).filter((_, at) => at % 4 < 3);
const member = (json, name) => json.members.find((m) => m.name.Specific === name).value;

// A file of version 1 opens whole, and says what it cannot show.
let universe;
const warnings = await warningsOf(async () => universe = await readUniverse(FIXTURE));
assert.match(warnings.join(), /text/i);
same(universe.entries().map(([name]) => name), [
  "world",
  "paint",
  "frosted",
  "label",
  "character",
  0,
]);
const world = universe.get("world");
sameJson(world.bounds, { lower: [0, 0, 0], upper: [40, 6, 6] });
same([world.physics.light.maximumDistance, world.spawn.eyePosition], [6, [1.5, 2.75, 3]]);
sameJson(world.getEvaluated([2, 1, 2]).lightEmission, [8, 6, 3]);
same(world.getEvaluated([4, 1, 2]).displayName, "Signalrot ✦");
assert.ok(universe.get("paint") instanceof BlockDef);
assert.ok(world.get([4, 1, 2]).equals(universe.get("paint").toBlock()));
same(universe.get("character").kind, "Character");
same([...world.readLight(world.bounds)], unpack(member(parse(FIXTURE), "world").light));

// Saved again, it is still version 1, with everything in it. Light that waits may be marked anew.
const unpacked = (bytes) =>
  JSON.parse(new TextDecoder().decode(bytes), (key, value) => {
    if (key === "light" && value?.Base64Gzip) return savedLight({ light: value });
    return key === "contents" ? unpack(value) : value;
  });
same(unpacked(await writeUniverse(universe, { onWarning() {} })), unpacked(FIXTURE));

// Light is saved on the scale of 0.9, and its scale is found on loading.
const lit = yard();
lit.evaluateLight(0);
const json = plain(lit), newer = plain(lit.toJSON({ lightScale: "0.10" }));
same([json.type, json.cubespace.version, json.cubespace.light_scale], ["SpaceV1", 1, "0.9"]);
same(plain(await lit.toJSONAsync()), json);
same(Space.fromJSON(json).readLight(lit.bounds), lit.readLight(lit.bounds));
assert.notDeepEqual(savedLight(newer), savedLight(json));
const lightOf = (...args) => Space.fromJSON(...args).readLight(lit.bounds);
same(lightOf(newer), lightOf(newer, { lightScale: "0.10" }));
const one = new Universe();
one.insert("yard", lit);
for (const saved of [plain(one), await one.toJSONAsync(), parse(await writeUniverse(one))]) {
  same([saved.type, saved.cubespace.version, saved.cubespace.light_scale], [
    "UniverseV1",
    1,
    "0.9",
  ]);
  assert.ok(Universe.fromJSON(saved).get("yard").get([1, 2, 1]).equals(RED));
}

// An explicit `maxVolume` counts the cubes within the bounds.
const vox = voxFile([0, 0, 0], [2, 1, 3]);
Space.fromJSON(json, { maxVolume: 256 });
assert.throws(() => Space.fromJSON(json, { maxVolume: 255 }), FormatError);
await readVox(vox, { maxVolume: 120 });
await assert.rejects(readVox(vox, { maxVolume: 119 }), FormatError);
// The default is above 2^27.
same((await readVox(voxFile([0, 0, 0], [510, 510, 510]))).bounds.size(), [513, 513, 513]);

// A `.vox` scene has Y up, air all round, daylight, queued light, and one block for each look.
const scene = await readVox(vox);
sameJson(scene.bounds, { lower: [-1, -1, -3], upper: [4, 5, 1] });
assert.ok(scene.get([0, 0, -1]).equals(RED) && scene.get([2, 3, -2]).equals(RED));
const haze = [0.25, 0.33, 0.5], blue = [0.72, 0.84, 1.05];
sameJson(scene.physics, {
  gravity: [0, -20, 0],
  sky: {
    type: "octants",
    colors: [haze, haze, blue, [2.4, 2.1, 1.6], haze, haze, blue, [1.05, 1, 0.92]],
  },
  light: { type: "rays", maximumDistance: 30 },
});
assert.ok(scene.evaluateLight(0) > 0);

const again = await readVox(await writeVox(lit));
sameJson(again.bounds, { lower: [-1, -1, -1], upper: [9, 4, 9] });
assert.ok(again.get([1, 2, 1]).equals(RED));
assert.ok(
  again.getEvaluated([5, 1, 5]).lightEmission.r > 1 && again.getEvaluated([5, 1, 2]).color.a < 1,
);
const detailed = yard();
detailed.set([0, 1, 0], Block.builder().voxelsFn(2, ([x]) => x ? RED : GREY).build());
assert.match((await warningsOf(() => writeVox(detailed))).join(), /voxel/i);

// glTF has its light in vertex colours, at one unit to a cube and an exposure of 1.
const glb = await writeGlb(lit), gltf = glbJson(glb);
same(glb, await writeGlb(lit, { exposure: 1 }));
assert.notDeepEqual(glb, await writeGlb(lit, { exposure: 0.5 }));
const attributes = gltf.meshes.flatMap((mesh) => mesh.primitives).map((p) => p.attributes);
assert.ok(attributes.every((a) => "COLOR_0" in a) && !gltf.images?.length);
assert.ok(gltf.materials.every((material) => material.extensions.KHR_materials_unlit));
const { min, max } = gltf.accessors[attributes[0].POSITION];
same(max.map((high, axis) => high - min[axis]), [8, 3, 8]);
assert.ok(gltf.nodes.every((node) => (node.scale ?? [1]).every((factor) => factor === 1)));
