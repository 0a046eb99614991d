// Writes the report of the public types. With `--check`, fails if the committed one differs.
import { spawnSync } from "node:child_process";
import ts from "typescript";
import { distinctExports, isPublic, print, readPublicApi } from "./public_api.ts";

const REPORT = "tests/released/api-report.txt";

/** A private constructor stays, since without it the class would seem to have a public one. */
function printPublicPart(declaration: ts.Statement): string {
  if (!ts.isClassDeclaration(declaration)) return print(declaration);
  const members = declaration.members.filter((m) => isPublic(m) || ts.isConstructorDeclaration(m));
  const [head] = print(declaration).split("\n");
  return [head, ...members.map((member) => print(member).replace(/^/gm, "    ")), "}"].join("\n");
}

const api = readPublicApi(Deno.cwd());
const report = [
  "// The public types of @cubespace/core, written by `npm run api`.",
  ...[...api].map(([entry, exports]) =>
    [`// Entry point "${entry}"`, ...exports.map((e) => (e.isValue ? "" : "type ") + e.name)]
      .join("\n")
  ),
  ...distinctExports(api).flatMap(({ declarations }) => declarations.map(printPublicPart)),
].join("\n\n") + "\n";

if (!Deno.args.includes("--check")) {
  Deno.writeTextFileSync(REPORT, report);
} else if (Deno.readTextFileSync(REPORT).replaceAll("\r\n", "\n") !== report) {
  console.error(spawnSync("diff", ["-u", REPORT, "-"], { input: report, encoding: "utf8" }).stdout);
  console.error("The public types have changed. If that is meant, run npm run api");
  Deno.exit(1);
}
