// Compiles the library into `dist/` for npm. Plain JavaScript, since npm runs it with Node alone.
import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import process from "node:process";

const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
rmSync("dist", { recursive: true, force: true });
execFileSync(process.execPath, [tsc, "-p", "scripts/tsconfig.npm.json"], { stdio: "inherit" });
chmodSync("dist/cli.js", 0o755);

for (const name of readdirSync("dist", { recursive: true })) {
  if (!name.endsWith(".d.ts")) continue;
  // tsc leaves `.ts` in the imports of declarations, where Deno would not find them.
  let text = readFileSync(`dist/${name}`, "utf8").replace(
    /(from |import\()"(\.[^"]*)\.ts"/g,
    '$1"$2.js"',
  );
  // Users then need no `lib` setting for these types. JSR forbids this directive in the source.
  if (/Disposable\b|Symbol\.(asyncD|d)ispose/.test(text)) {
    text = `/// <reference lib="esnext.disposable" />\n${text}`;
  }
  writeFileSync(`dist/${name}`, text);
}

// Importing the command does nothing and gives nothing, so a browser's bundle needs none of it.
writeFileSync("dist/cli.browser.js", "export {};\n");
