import {
  accessSync,
  chmodSync,
  closeSync,
  constants,
  fsync,
  lstatSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  write,
} from "node:fs";
import { dirname, isAbsolute, sep } from "node:path";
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

/** No system writes 2 GiB in one call, and a signal waits for the call in hand. */
const BYTES_PER_WRITE = 2 ** 23;

/** Where the links that begin at `path` end, whether or not a file is there yet. */
function followLinks(path: string): string {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  const next = readlinkSync(path);
  // Not `join`, which would take ".." out of the text, though the folder before it may be a link.
  return followLinks(isAbsolute(next) ? next : `${dirname(path)}${sep}${next}`);
}

/** Whether two paths lead to one file. Inode numbers can be too large for a `number`. */
export function isSameFile(...paths: [string, string]): boolean {
  const [a, b] = paths.map((path) => statSync(path, { bigint: true, throwIfNoEntry: false }));
  if (!a?.isFile() || !b) return false;
  // Some file systems have no inode numbers.
  if (!a.ino) return realpathSync(paths[0]) === realpathSync(paths[1]);
  return a.dev === b.dev && a.ino === b.ino;
}

/** Finds out before the long work whether `path` can be written. It creates nothing. */
export function checkOutput(path: string): Promise<Output> {
  return explained(`Cannot write ${path}`, () => {
    // This refuses a circle of links.
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) throw new Error("it is not a regular file");
    const target = followLinks(path);
    const folder = dirname(target);
    if (/[\\/]$/.test(target)) throw new Error("it names a folder");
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
  const temporary = `${dirname(output.target)}${sep}.cubespace-${crypto.randomUUID()}.tmp`;
  return explained(`Cannot write ${output.path}`, async () => {
    // Creating and renaming are synchronous, so that a signal handler always knows what exists.
    const file = openSync(temporary, "wx", output.mode);
    run.temporaryFiles.add(temporary);
    try {
      try {
        if (output.mode !== undefined) chmodSync(temporary, output.mode);
        for (let at = 0; at < bytes.length;) {
          at += await writeSome(file, bytes.subarray(at, at + BYTES_PER_WRITE));
        }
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

/** Resolves to how many of the bytes the system took. */
function writeSome(file: number, bytes: Uint8Array): Promise<number> {
  return new Promise((resolve, reject) =>
    write(file, bytes, 0, bytes.length, null, (error, n) => error ? reject(error) : resolve(n))
  );
}
