// Compiles `kernel/` into `space/_light/wasm.ts`. With `--check`, fails if that file is out of date.
import asc from "assemblyscript/asc";
import { Buffer } from "node:buffer";

const TARGET = "space/_light/wasm.ts";

let wasm = new Uint8Array();
const { error, stderr } = await asc.main([
  "space/_light/kernel/mod.ts",
  ...["--outFile", "kernel.wasm", "--runtime", "stub", "--enable", "simd", "--noAssert"],
  // That warning is about vectors in exports, and none reaches the module's own.
  ...["--disableWarning", "112"],
  ...["--optimizeLevel", "3", "--shrinkLevel", "0", "--initialMemory", "256", "--use", "abort="],
], { writeFile: (_name, contents) => void (wasm = new Uint8Array(contents as Uint8Array)) });
if (error) {
  console.error(stderr.toString());
  Deno.exit(1);
}

const lines = Buffer.from(wasm).toString("base64").match(/.{1,100}/g)!;
const source = `// Compiled from \`kernel/\` by \`npm run build:kernel\`. Do not edit.
export const KERNEL_BASE64: string = \`
${lines.join("\n")}
\`;
`;
if (!Deno.args.includes("--check")) {
  Deno.writeTextFileSync(TARGET, source);
} else if (Deno.readTextFileSync(TARGET).replaceAll("\r\n", "\n") !== source) {
  console.error(`${TARGET} is out of date: run npm run build:kernel`);
  Deno.exit(1);
}
