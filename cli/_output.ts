import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fsync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFile,
} from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { explained } from "./_print.ts";
import type { Run } from "./_run.ts";

/** A file that a command will write. */
export interface Output {
  /** As the user gave it. */
  readonly path: string;
  /** Where it really is, so that a symbolic link is written through and not replaced. */
  readonly target: string;
  /** The permissions of the file it replaces. */
  readonly mode?: number;
}

/** Finds out before the long work whether `path` can be written. It creates nothing. */
export function checkOutput(path: string): Promise<Output> {
  return explained(`Cannot write ${path}`, () => {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) throw new Error("it is not a regular file");
    const target = existing ? realpathSync(path) : path;
    const folder = dirname(target);
    if (/[\\/]$/.test(path)) throw new Error("it names a folder");
    if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
      throw new Error(`the folder ${folder} does not exist`);
    }
    accessSync(folder, constants.W_OK);
    if (!existing) return { path, target };
    accessSync(target, constants.W_OK);
    return { path, target, mode: existing.mode & 0o777 };
  });
}

/** Writes through a temporary file and a rename, so the output is either whole or untouched. */
export function writeOutput(run: Run, output: Output, bytes: Uint8Array): Promise<void> {
  const temporary = join(dirname(output.target), `.cubespace-${crypto.randomUUID()}.tmp`);
  return explained(`Cannot write ${output.path}`, async () => {
    // Creating and renaming are synchronous, so that a signal handler always knows what exists.
    const file = openSync(temporary, "wx", output.mode);
    run.temporaryFiles.add(temporary);
    try {
      try {
        if (output.mode !== undefined) fchmodSync(file, output.mode);
        await promisify(writeFile)(file, bytes);
        await promisify(fsync)(file);
      } finally {
        closeSync(file);
      }
      renameSync(temporary, output.target);
    } finally {
      rmSync(temporary, { force: true });
      run.temporaryFiles.delete(temporary);
    }
  });
}
