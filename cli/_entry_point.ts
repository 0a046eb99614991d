import { realpathSync } from "node:fs";
import { createRequire } from "node:module";
import process from "node:process";
import { fileURLToPath } from "node:url";

/** Whether a module is the one that the program was started with. */
export function isEntryPoint(meta: { url: string; main?: boolean }): boolean {
  if (meta.main !== undefined) return meta.main;
  // Node 20 has no `import.meta.main`, and npm starts a command through a symbolic link.
  try {
    const script = createRequire(meta.url).resolve(process.argv[1]);
    return realpathSync(script) === realpathSync(fileURLToPath(meta.url));
  } catch {
    return false; // Started with no script, as by `node --eval`.
  }
}
