// `sideEffects: false` lets a bundler drop any module whose exports are unused. That is safe only
// if importing a module changes nothing outside it.
import { assertEquals, assertGreater } from "@std/assert";
import { join } from "node:path";
import ts from "typescript";
import { shippedSources } from "../support/examples.ts";
import { ROOT } from "../support/process.ts";

/** It changes only the class that is given to it. */
const HARMLESS = "logAsString(this);";

function rootOf(node: ts.Expression): ts.Expression {
  if (ts.isBinaryExpression(node)) return rootOf(node.left);
  const isAssign = ts.isCallExpression(node) && /^Object\.\w+$/.test(node.expression.getText());
  if (isAssign) return rootOf(node.arguments[0]);
  return "expression" in node ? rootOf(node.expression as ts.Expression) : node;
}

/** The statements that run at import and act on something that the module did not declare. */
function sideEffects(text: string): string[] {
  const source = ts.createSourceFile("module.ts", text, ts.ScriptTarget.Latest, true);
  const own = new Set(["this"]), found: string[] = [];
  function visit(node: ts.Node) {
    if (ts.isVariableDeclaration(node) || ts.isClassDeclaration(node)) {
      own.add(node.name!.getText());
    }
    if (ts.isFunctionLike(node)) return;
    const isForEffect = ts.isImportDeclaration(node)
      ? !node.importClause
      : ts.isExpressionStatement(node) && !own.has(rootOf(node.expression).getText());
    if (isForEffect && node.getText() !== HARMLESS) found.push(node.getText());
    node.forEachChild(visit);
  }
  visit(source);
  return found;
}

Deno.test("what a module does to others at import is found", () => {
  const effects = ["friend.make = 1;", "provide(this);", "Object.assign(globalThis, {});"];
  const own = "local = 1; Object.freeze(this);";
  const text = `import "./a.ts"; let local; class A { static { ${own} ${effects.join(" ")} } }`;
  assertEquals(sideEffects(text), ['import "./a.ts";', ...effects]);
});

Deno.test("no module of the library changes another at import", () => {
  const files = shippedSources();
  assertGreater(files.length, 100);
  const found = files.flatMap((path) =>
    sideEffects(Deno.readTextFileSync(join(ROOT, path))).map((text) => `${path}: ${text}`)
  );
  assertEquals(found, []);
});
