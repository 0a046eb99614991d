// A type that users pass in may come to accept more, and one that they receive may come to hold
// more. So what counts as a break depends on the way that each type flows.
import ts from "typescript";
import { type Export, hasModifier, isPublic } from "./public_api.ts";

/** The names of the types that users pass in, and of those that they receive. */
export type Directions = Record<"passed" | "received", Set<string>>;

export function findDirections(exports: readonly Export[]): Directions {
  const found: Directions = { passed: new Set(), received: new Set() };
  const isType = (node: ts.Node) =>
    ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
  const types = new Map(exports.map((e) => [e.name, e.declarations.filter(isType)]));

  function visit(node: ts.Node, way: keyof Directions): void {
    if (ts.isClassElement(node) && !isPublic(node)) return;
    if (ts.isParameter(node)) way = way === "passed" ? "received" : "passed";
    if (ts.isPropertyDeclaration(node) && !hasModifier(node, ts.ModifierFlags.Readonly)) {
      node.forEachChild((child) => visit(child, "passed"));
    }
    if (ts.isTypeReferenceNode(node) || ts.isExpressionWithTypeArguments(node)) {
      const name = node.getFirstToken()!.getText();
      if (!found[way].has(name)) {
        found[way].add(name);
        types.get(name)?.forEach((declaration) => visit(declaration, way));
      }
    }
    node.forEachChild((child) => visit(child, way));
  }

  for (const declaration of exports.flatMap((e) => e.declarations)) {
    if (!isType(declaration)) visit(declaration, "received");
  }
  return found;
}
