// Fails if an import, a circle of imports or the size of a folder breaks `layout_rules.js`.
// With arguments, such as `space/_store`, it shows only the faults that mention one of them.
import { cruise } from "dependency-cruiser";
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { dirname } from "node:path";
import process from "node:process";
import { LAYOUT_RULES, MAX_FILES_IN_FOLDER, TRUE_CIRCLES } from "./layout_rules.js";

const SHIPPED = /^(mod\.ts$|cli\.ts$|(_internal|cli|formats|math|progress|render|space|three)\/)/;

/** The groups of modules in which each imports, directly or not, all the others. */
function findCircles(modules) {
  const imports = new Map(modules.map((m) => [m.source, m.dependencies.map((d) => d.resolved)]));
  const reach = new Map([...imports].map(([file, direct]) => {
    const reached = new Set(direct);
    for (const other of reached) imports.get(other)?.forEach((next) => reached.add(next));
    return [file, reached];
  }));
  return [...reach]
    .map(([file, reached]) => [...reached].filter((other) => reach.get(other)?.has(file)).sort())
    .filter((circle, i) => circle[0] === modules[i].source);
}

function circleFaults(circle) {
  const allowed = TRUE_CIRCLES.find(({ through, within }) =>
    circle.includes(through) && circle.every((file) => file.startsWith(within))
  );
  const limit = allowed?.maxFiles ?? 0;
  if (circle.length <= limit) return [];
  return [`A circle of ${circle.length} files, where ${limit} may be: ${circle.join(" ")}`];
}

function folderFaults(files) {
  const folders = files.map(dirname);
  return [...new Set(folders)].flatMap((folder) => {
    const count = folders.filter((other) => other === folder).length;
    if (count <= MAX_FILES_IN_FOLDER) return [];
    return [`${folder}/ has ${count} source files, where ${MAX_FILES_IN_FOLDER} may be`];
  });
}

function importFault({ rule, from, to }) {
  return `${from} -> ${to}: ${LAYOUT_RULES.find(({ name }) => name === rule.name).comment}`;
}

const files = execFileSync("git", ["ls-files", "-co", "--exclude-standard"], { encoding: "utf8" })
  .split("\n").filter((file) => /\.[jt]s$/.test(file) && existsSync(file));
const { output } = await cruise(files.filter((file) => SHIPPED.test(file)), {
  validate: true,
  ruleSet: { forbidden: LAYOUT_RULES },
  tsPreCompilationDeps: true,
  preserveSymlinks: true,
  doNotFollow: { path: "node_modules" },
}, { exportsFields: ["exports"], conditionNames: ["import", "default"] });

const circles = findCircles(output.modules);
const wanted = process.argv.slice(2);
const faults = [
  ...output.summary.violations.map(importFault),
  ...circles.flatMap(circleFaults),
  ...folderFaults(files),
].filter((fault) => !wanted.length || wanted.some((part) => fault.includes(part)));

for (const fault of faults) console.error(fault);
const sizes = circles.map((circle) => circle.length).join(", ");
console.log(`Layout: ${faults.length} faults; files in each circle: ${sizes}`);
if (faults.length) process.exitCode = 1;
