// The arguments of this program are the words that start the command.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import process from "node:process";
import { Universe } from "@cubespace/core";
import { readUniverse, readVox } from "@cubespace/core/formats";
import { FIXTURE, glbJson, parse, RED, same, sameJson, voxFile, yard } from "./_support.js";

const folder = mkdtempSync(`${tmpdir()}/cubespace-`);
process.on("exit", () => rmSync(folder, { recursive: true }));
const write = (name, data) => writeFileSync(`${folder}/${name}`, data);
const read = (name) => readFileSync(`${folder}/${name}`);

function run(line, expectedStatus = 0) {
  const [program, ...words] = [...process.argv.slice(2), ...line.split(" ")];
  const result = spawnSync(program, words, { cwd: folder, encoding: "utf8" });
  same(
    result.status,
    expectedStatus,
    `cubespace ${line}: exit code ${result.status}\n${result.stderr}`,
  );
  return result;
}

const lit = new Universe();
lit.insert("yard", yard()).evaluateLight(0);
mkdirSync(`${folder}/in`);
write("in/dots.vox", voxFile([0, 0, 0], [2, 1, 3]));
write("v1.json", FIXTURE);
write("yard.json", JSON.stringify(lit));
write(
  "unmarked.json",
  JSON.stringify({ ...lit.toJSON({ lightScale: "0.10" }), cubespace: undefined }),
);

for (const line of ["--help", "-h", "help"]) {
  assert.match(run(line).stdout, /render[^]*convert[^]*info/);
}
for (const line of ["--version", "-V"]) assert.match(run(line).stdout, /^\d+\.\d+\.\d+\S*\n$/);
assert.match(run("info absent.vox", 1).stderr, /^cubespace: /);
run("info v1.json --no-such-option", 2);

// info
const info = (line) => JSON.parse(run(`info ${line} --json`).stdout);
const hasFields = (object, fields) =>
  Object.entries(fields).forEach(([key, value]) => same(object[key], value));
const described = info("v1.json");
hasFields(described, { file: "v1.json", format: "universe", bytes: FIXTURE.length });
same(described.members, { Space: 2, Block: 3, Character: 1 });
hasFields(described.spaces[0], {
  name: "world",
  role: "main",
  bounds: { lower: [0, 0, 0], upper: [40, 6, 6] },
  size: [40, 6, 6],
  volume: 1440,
  cells: 245,
  emissive: 2,
  translucent: 1,
  blocks: 5,
  light: "rays",
});
sameJson(info("v1.json --space 0").spaces.map(({ name, role }) => [name, role]), [[0, "voxels"]]);
same(info("in/dots.vox --max-volume 120").format, "vox");
run("info in/dots.vox --max-volume 119", 1);
assert.match(run("info v1.json --quiet --light-scale auto").stdout, /world/);

// convert
function convert(input, output, flags = "") {
  run(`convert ${input} ${output} ${flags}`.trim());
  return read(output);
}
const toUniverse = (input, flags) => convert(input, "out.alliscubesjson", flags);
const statusOf = async (bytes) =>
  (await readUniverse(bytes)).get("space").getLighting([0, 1, -1]).status;
const baked = toUniverse("in/dots.vox");
same([await statusOf(baked), parse(baked).cubespace.light_scale], ["visible", "0.9"]);
same(await statusOf(toUniverse("in/dots.vox", "--no-light")), "uninitialized");
const newer = toUniverse("in/dots.vox", "--output-light-scale 0.10 --threads 1");
same(parse(newer).cubespace.light_scale, "0.10");
const readAs = (scale) => String(toUniverse("unmarked.json", `--no-light --light-scale ${scale}`));
assert.ok(readAs("0.9") !== readAs("0.10"));
assert.ok(String(toUniverse("unmarked.json", "--no-light")) === readAs("0.10"));
same(parse(toUniverse("v1.json")).members.length, 6);
assert.ok((await readVox(convert("yard.json", "out.VOX"))).get([1, 2, 1]).equals(RED));
assert.ok((await readVox(convert("v1.json", "out.vox", "--space 0"))).bounds.size()[0] < 40);
assert.ok(glbJson(convert("in/dots.vox", "out.glb", "--max-volume 120 -q")).meshes.length > 0);
// A universe is baked in place.
convert("out.alliscubesjson", "out.alliscubesjson");

// render
const sizeOf = (png) => [String(png.subarray(1, 4)), png.readUint32BE(16), png.readUint32BE(20)];
assert.match(run("render in/dots.vox").stdout, /dots\.png/);
same(sizeOf(read("dots.png")), ["PNG", 960, 540]);
for (const quiet of ["-q", "--quiet"]) {
  const { stdout, stderr } = run(`render yard.json --output named.png --size 8x6 ${quiet}`);
  same([stdout, stderr, sizeOf(read("named.png"))], ["", "", ["PNG", 8, 6]]);
}
function draw(flags) {
  run(`render yard.json -o out.png --size 48x27 ${flags}`);
  return read("out.png");
}
const usual = draw("--threads 1 --space yard --light-scale 0.9 --max-volume 256");
assert.ok(draw("--exposure 1 --bloom 1 --up 0,1,0").equals(usual), "A default of render differs");
for (
  const flag of [
    "--direction -1,-0.2,1",
    "--position 20,9,-7",
    "--target 1,1,1",
    "--up 1,0,0",
    "--fov 60",
    "--exposure 2",
    "--bloom 0",
  ]
) assert.ok(!draw(flag).equals(usual), `${flag} changes nothing`);
