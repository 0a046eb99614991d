import process from "node:process";
import { printable } from "../_internal/describe.ts";

/** A standard stream whose `write` never throws. */
interface Stream {
  readonly isTTY: boolean;
  readonly columns: number;
  write(text: string): void;
}

const streams: { stdout?: Stream; stderr?: Stream } = {};

/** A closed pipe, as in `cubespace info a.vox | head -1`, is no error, nor is a lost stderr. */
export function openStream(name: "stdout" | "stderr"): Stream {
  const stream = process[name];
  const onError = (error: unknown): void => {
    if (name === "stderr" || codeOf(error) === "EPIPE") return;
    print("stderr", `cubespace: Cannot write to standard output: ${reasonOf(error)}`);
    process.exit(1);
  };
  if (!streams[name]) stream.on("error", onError);
  return streams[name] ??= {
    isTTY: stream.isTTY,
    get columns() {
      return stream.columns;
    },
    write(text) {
      try {
        stream.write(text);
      } catch (error) {
        onError(error); // Deno throws where the others emit an event.
      }
    },
  };
}

/** Writes lines in which unsafe characters are escaped, in a form that is also valid in JSON. */
export function print(stream: "stdout" | "stderr", lines: string | string[]): void {
  openStream(stream).write([lines].flat().map((line) => `${printable(line)}\n`).join(""));
}

const SYSTEM_ERRORS = new Map([
  ["EACCES", "permission denied"],
  ["EPERM", "permission denied"],
  ["ENOENT", "no such file or folder"],
  ["ENOTDIR", "part of the path is not a folder"],
  ["ENAMETOOLONG", "the name is too long"],
  ["ELOOP", "too many symbolic links"],
  ["ENOSPC", "the disk is full"],
  ["EFBIG", "the file is too large"],
  ["ERR_FS_FILE_TOO_LARGE", "the file is over 2 GiB"],
  ["EROFS", "the file system is read-only"],
]);

/** The code of a system error, such as `ENOENT`. */
function codeOf(error: unknown): string | undefined {
  return (error as { code?: string } | undefined)?.code;
}

/** Why something failed. Common system errors read the same in every runtime. */
export function reasonOf(error: unknown): string {
  return SYSTEM_ERRORS.get(codeOf(error) ?? "") ??
    (error instanceof Error ? error.message : String(error));
}

/** Runs `work`, and puts `context` before the reason if it fails. */
export async function explained<T>(context: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (cause) {
    throw new Error(`${context}: ${reasonOf(cause)}`, { cause });
  }
}
