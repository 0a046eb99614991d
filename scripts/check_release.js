// node scripts/check_release.js TAG: fails unless the checkout is fit to be published as TAG.
// A version on JSR can never be changed, so its text must be right the first time.
import { readdirSync, readFileSync } from "node:fs";
import process from "node:process";

const UNPUBLISHED = /not\s+(yet\s+published|published\s+yet)|once\s+it\s+is\s+on\s+JSR/i;

const [tag] = process.argv.slice(2);
const read = (path) => readFileSync(path, "utf8");
const manual = readdirSync("docs").filter((name) =>
  name.endsWith(".md") && name !== "releasing.md"
);

const faults = [
  ...["deno.json", "package.json"].flatMap((path) => {
    const { version } = JSON.parse(read(path));
    return tag === `v${version}` ? [] : [`${path} has the version ${version}`];
  }),
  ...["README.md", "mod.ts", ...manual.map((name) => `docs/${name}`)]
    .filter((path) => UNPUBLISHED.test(read(path)))
    .map((path) => `${path} says that the package is not published`),
];
for (const fault of faults) console.error(`Cannot release ${tag}: ${fault}`);
if (faults.length) process.exitCode = 1;
