// Reads what a checkout exports, as the declarations that its users' compilers see.
import { join } from "node:path";
import ts from "typescript";

/** One exported name. A type and a value may share it, so it can have several declarations. */
export interface Export {
  readonly name: string;
  readonly declarations: readonly ts.Statement[];
  /** False for a type, and for a class that is exported only as one. */
  readonly isValue: boolean;
}

/** The exports of each entry point, such as `"./math"`, in order of name. */
export type PublicApi = ReadonlyMap<string, readonly Export[]>;

/** The file of each entry point of the checkout at `root`. */
export function entryPoints(root: string): [entry: string, file: string][] {
  const { exports } = JSON.parse(Deno.readTextFileSync(join(root, "deno.json")));
  return Object.entries<string>(exports).map(([entry, file]) => [entry, join(root, file)]);
}

/** The settings with which the checkout at `root` is compiled for npm. */
export function compilerOptions(root: string): ts.CompilerOptions {
  const folder = join(root, "scripts");
  const { config } = ts.readConfigFile(join(folder, "tsconfig.npm.json"), ts.sys.readFile);
  return ts.parseJsonConfigFileContent(config, ts.sys, folder).options;
}

export function readPublicApi(root: string): PublicApi {
  const entries = entryPoints(root);
  const program = ts.createProgram(entries.map(([, file]) => file), compilerOptions(root));
  const checker = program.getTypeChecker();

  const emitted = new Map<ts.SourceFile, readonly ts.Statement[]>();
  function statementsOf(source: ts.SourceFile): readonly ts.Statement[] {
    const keep = (path: string, text: string) =>
      emitted.set(source, ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true).statements);
    if (!emitted.has(source)) program.emit(source, keep, undefined, true);
    return emitted.get(source)!;
  }

  function follow(exported: ts.Symbol): Export {
    let symbol = exported, isTypeOnly = false;
    while (symbol.flags & ts.SymbolFlags.Alias) {
      isTypeOnly ||= symbol.declarations!.some(ts.isTypeOnlyImportOrExportDeclaration);
      symbol = checker.getImmediateAliasedSymbol(symbol)!;
    }
    const declarations = statementsOf(symbol.declarations![0].getSourceFile())
      .filter((statement) => declaredName(statement) === exported.name);
    if (!declarations.length) throw new Error(`Cannot find ${exported.name} under that name`);
    const isValue = !isTypeOnly && !!(symbol.flags & ts.SymbolFlags.Value);
    return { name: exported.name, declarations, isValue };
  }

  return new Map(entries.map(([entry, file]) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(file)!)!;
    return [entry, checker.getExportsOfModule(module).map(follow).sort(byName)];
  }));
}

/** Each export once, in order of name. */
export function distinctExports(api: PublicApi): Export[] {
  const named = new Map([...api.values()].flat().map((item) => [item.name, item]));
  return [...named.values()].sort(byName);
}

/** Whether users can reach this member of a class or an interface. */
export function isPublic(member: ts.ClassElement | ts.TypeElement): boolean {
  return !hasModifier(member, ts.ModifierFlags.Private) &&
    !(member.name && ts.isPrivateIdentifier(member.name));
}

export function hasModifier(node: ts.Declaration, flag: ts.ModifierFlags): boolean {
  return !!(ts.getCombinedModifierFlags(node) & flag);
}

/** A node's text with no comments. */
export function print(node: ts.Node): string {
  return ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed })
    .printNode(ts.EmitHint.Unspecified, node, node.getSourceFile());
}

function declaredName(statement: ts.Statement): string | undefined {
  const declaration = ts.isVariableStatement(statement)
    ? statement.declarationList.declarations[0]
    : statement as ts.DeclarationStatement;
  return declaration.name?.getText();
}

function byName(a: Export, b: Export): number {
  return a.name < b.name ? -1 : 1;
}
