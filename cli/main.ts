import { parseArguments } from "./_arguments.ts";
import { HELP, VERSION } from "./_help.ts";
import { print } from "./_print.ts";
import { report, Run } from "./_run.ts";
import { convert } from "./convert.ts";
import { info } from "./info.ts";
import { render } from "./render.ts";

const COMMANDS = { render, convert, info };

/**
 * Runs the `cubespace` command, and returns its exit code: 0, 1 for a failure, or 2 for a bad
 * command line. Errors are printed, not thrown. SIGINT, SIGTERM and SIGHUP end the process.
 */
export async function main(args: readonly string[]): Promise<number> {
  try {
    const invocation = parseArguments(args);
    if (invocation.command === "help") print("stdout", HELP.split("\n"));
    else if (invocation.command === "version") print("stdout", VERSION);
    else {
      const { command, files, flags } = invocation;
      return await Run.execute(!!flags.quiet, (run) => COMMANDS[command](run, files, flags));
    }
    return 0;
  } catch (error) {
    return report(error);
  }
}
