import { join } from "node:path";
import ts from "typescript";
import { compilerOptions, entryPoints, type PublicApi } from "./public_api.ts";
import { usageProgram } from "./usage.ts";

/** Each use of the `released` types that does not compile against the checkout at `root`. */
export function findBreaks(released: PublicApi, root: string): string[] {
  const files = new Map(entryPoints(root));
  const text = usageProgram(released, (entry) => files.get(entry) ?? `missing entry ${entry}`);
  const path = join(root, "usage.ts").replaceAll("\\", "/");
  const options = {
    ...compilerOptions(root),
    noEmit: true,
    allowImportingTsExtensions: true,
    rewriteRelativeImportExtensions: false,
  };
  const host = ts.createCompilerHost(options);
  host.readFile = (name) => name === path ? text : ts.sys.readFile(name);

  const program = ts.createProgram([path], options, host);
  const source = program.getSourceFile(path)!, lines = text.split("\n");
  return [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)]
    .map(({ start = 0, messageText }) =>
      `${lines[source.getLineAndCharacterOfPosition(start).line]}\n  ` +
      ts.flattenDiagnosticMessageText(messageText, "\n  ")
    );
}
