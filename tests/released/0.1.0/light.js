// Light is compared within the tolerance that releases allow each other: 2 units of a packed byte.
import assert from "node:assert/strict";
import { PackedLight, Rgb, Space, Tick } from "@cubespace/core";
import { box, GREY, near, same, sameJson, yard } from "./_support.js";

function hasLight(space, cube, bytes) {
  const { packed, status } = space.getLighting(cube);
  same(status, "visible");
  packed.forEach((byte, channel) => near(byte, bytes[channel], 2));
}

same(PackedLight.STATUSES, ["uninitialized", "noRays", "opaque", "visible"]);
same(PackedLight.fromRgb(new Rgb(1, 2, 0)).packed, [128, 144, 0]);
sameJson(new PackedLight([128, 112, 0], "visible").value(), [1, 0.5, 0]);

// With no `threads`, no worker starts.
let workers = 0;
globalThis.Worker = class {
  constructor() {
    workers++;
  }
};

for (
  const settle of [
    (space) => space.evaluateLight(0),
    (space) => space.evaluateLightAsync(0),
    (space) => space.step(Tick.fromSeconds(0), Infinity),
  ]
) {
  const space = yard();
  await settle(space);
  hasLight(space, [2, 1, 6], [126, 125, 128]);
  hasLight(space, [4, 1, 5], [149, 139, 133]);
  hasLight(space, [2, 1, 1], [124, 120, 122]);
  same([[0, 0, 0], [4, 3, 4]].map((cube) => space.getLighting(cube).status), ["opaque", "noRays"]);
  // `readLight` gives all light, not a part of it.
  const bytes = [...space.readLight(box([2, 1, 6], [1, 1, 1]))];
  same(bytes, [...space.getLighting([2, 1, 6]).packed, 3]);
  same(space.evaluateLight(0), 0);
}
same(workers, 0);

// Rays end after 30 cubes, so a far roof casts no shadow and a near one does.
function underRoof(height) {
  const space = Space.emptyPositive(41, height + 1, 41);
  space.set([20, 0, 20], GREY);
  space.fillUniform(box([0, height, 0], [41, 1, 41]), GREY);
  space.evaluateLight(0);
  return space.getLighting([20, 1, 20]).packed[2];
}
near(underRoof(40), 128, 2);
assert.ok(underRoof(4) < 122);
