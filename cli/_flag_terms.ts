// The library's messages name its options. The command's users know those as flags.
import type { OnWarning } from "../_internal/warning.ts";
import { reasonOf } from "./_print.ts";
import type { Run } from "./_run.ts";

type Stage = "reading" | "writing";

/** An option, perhaps with a value; or else quoted text, which is the file's and must stay. */
const TERM =
  /\b(maxVolume|lightScale|keepPalette|(?:style|scale|exposure)(?=: ))\b(?:: "?([\w.]*\w)"?)?|"(?:\\.|[^"\\])*"/g;

export function withFlagNames(message: string, stage: Stage): string {
  return message.replace(TERM, (quoted, option?: string, value?: string) => {
    if (!option || (stage === "reading" && !/[A-Z]/.test(option))) return quoted;
    const name = option.replace(/[A-Z]/, (capital) => `-${capital.toLowerCase()}`);
    const prefix = option === "lightScale" && stage === "writing" ? "--output-" : "--";
    return `${prefix}${name}${value ? ` ${value}` : ""}`;
  });
}

/** Runs a reader or writer, whose warnings and errors reach the user in the command's terms. */
export async function inFlagTerms<T>(
  run: Run,
  stage: Stage,
  work: (onWarning: OnWarning) => Promise<T>,
): Promise<T> {
  try {
    return await work((message) => run.warn(withFlagNames(message, stage)));
  } catch (cause) {
    throw new Error(withFlagNames(reasonOf(cause), stage), { cause });
  }
}
