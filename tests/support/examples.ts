// Finds the examples in the manual and in doc comments. Those marked `ignore`, because they need a
// browser or a user's file, are left out.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import jsr from "../../deno.json" with { type: "json" };
import { ROOT } from "./process.ts";

/** A line such as `console.log(size); // [1, 2]`, whose comment holds only plain values. */
const SHOWN_RESULT =
  /^console\.log(\(.*\)); \/\/ ((?:[-\d.,[\] ]|true|false|undefined|"[^"\n]*")+)$/gm;

/** Stands in for `console.log` on such a line. It goes last, so that lines keep their numbers. */
const SHOWS = `
import { format as format_ } from "node:util";
function shows_(comment) {
  const bare = (text) => text.replace(/\\w+Array\\(\\d+\\)|[\\s,"']/g, "");
  return (...values) => {
    const shown = format_(...values);
    if (bare(shown) !== bare(comment)) throw new Error(\`It prints \${shown}, not \${comment}\`);
  };
}`;

const filesIn = (folder: string, extension: string) =>
  readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(extension)).sort()
    .map((name) => `${folder}/${name.replaceAll("\\", "/")}`);

/** The pages of the manual, from the root of the checkout. */
export const manualPages = () => filesIn("docs", ".md");

/** The source files in the folders that are published, from the root of the checkout. */
export const shippedSources = () =>
  jsr.publish.include.filter((name) => /^[_a-z]+$/.test(name))
    .flatMap((folder) => filesIn(folder, ".ts"))
    .filter((path) => !jsr.publish.exclude.some((excluded) => path.startsWith(excluded)));

/** The examples in a page or a source file. Each `name` can be that of a file. */
export function examplesOf(path: string) {
  let text = Deno.readTextFileSync(join(ROOT, path)).replaceAll("\r\n", "\n");
  if (path.endsWith(".ts")) text = text.replace(/^ +\* ?/gm, "");
  return [...text.matchAll(/^```(js|ts)\n([^]*?)^```/gm)].map(({ 1: language, 2: code, index }) => {
    const place = `${path}:${text.slice(0, index).split("\n").length}`;
    return { place, language, code, name: place.replace(/\W/g, "_") };
  });
}

/** An example that throws where it would print something else than its comment shows. */
export function checkingResults(code: string): string {
  const check = (_: string, values: string, comment: string) =>
    `shows_(${JSON.stringify(comment)})${values};`;
  return code.replace(SHOWN_RESULT, check) + SHOWS;
}
