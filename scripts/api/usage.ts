// Writes a program that uses all that a release's types offer: it imports each name, calls each
// function with the most and the fewest arguments, and reads and writes each property. It is never
// run. If it compiles against a later checkout, so do the programs of that release's users.
import ts from "typescript";
import { type Directions, findDirections } from "./directions.ts";
import { distinctExports, hasModifier, isPublic, print, type PublicApi } from "./public_api.ts";

/** Those kinds of the union `Old` that `New` still has, with all their fields. */
const KEPT_KINDS = `type KeptKinds<Old, New> = Old extends unknown
  ? New extends Old ? keyof Old extends keyof New ? Old : never : never
  : never;`;

/** A union whose doc comment says this warns its users not to rely on knowing every kind. */
const OPEN_UNION = /may add kinds/;

/** What a member is used on: a class or an instance of it. */
interface Owner {
  readonly expression: string;
  readonly parameters: string[];
  readonly typeParameters: readonly ts.TypeParameterDeclaration[];
  /** What the type `this` stands for. */
  readonly type: string;
}

type Shape = ts.ClassDeclaration | ts.InterfaceDeclaration | ts.TypeAliasDeclaration;

const oneLine = (node: ts.Node): string => print(node).replace(/\s*\n\s*/g, " ");
const angled = (items: string[]): string => items.length ? `<${items.join(", ")}>` : "";
const typeArguments = (list: readonly ts.TypeParameterDeclaration[] = []): string =>
  angled(list.map(({ name }) => name.text));

function valueOwner(name: string): Owner {
  return { expression: name, parameters: [], typeParameters: [], type: name };
}

function instanceOwner({ name, typeParameters }: Shape): Owner {
  const type = name!.text + typeArguments(typeParameters);
  const parameters = [`it: ${type}`];
  return { expression: "it", parameters, typeParameters: typeParameters ?? [], type };
}

/** One line of the program: a function in which `body` must have the type `result`. */
function use(owner: Owner, parameters: string[], result: string, body: string): string {
  const head = angled(owner.typeParameters.map((p) => oneLine(p).replace(/ = .*/, "")));
  const list = [...owner.parameters, ...parameters].join(", ");
  const type = result === "void" ? "unknown" : result.replace(/\bthis\b/g, owner.type);
  return `void function ${head}(${list}): ${type} { return ${body}; };`;
}

/** An object's fields are spelled out, since only then is a field that has gone an error. */
function argument({ name, type, dotDotDotToken }: ts.ParameterDeclaration, index: number): string {
  const variable = ts.isIdentifier(name) ? name.text : `argument${index}`;
  if (!type || !ts.isTypeLiteralNode(type)) return (dotDotDotToken ? "..." : "") + variable;
  const fields = type.members.map(({ name }) => `${oneLine(name!)}: ${variable}.${oneLine(name!)}`);
  return `${variable} && { ${fields.join(", ")} }`;
}

function calls(owner: Owner, callee: string, signature: ts.SignatureDeclaration): string[] {
  const { parameters, typeParameters = [], type } = signature;
  const caller = { ...owner, typeParameters: [...owner.typeParameters, ...typeParameters] };
  const required = parameters.filter((p) => !p.questionToken && !p.dotDotDotToken);
  return [parameters, required].map((list) => {
    const declared = list.map((parameter, index) =>
      oneLine(parameter).replace(/^[{[].*?[}\]](?=\??:)/, `argument${index}`)
    );
    const body = `${callee}${typeArguments(typeParameters)}(${list.map(argument).join(", ")})`;
    return use(caller, declared, type ? oneLine(type) : owner.type, body);
  });
}

function memberUses(owner: Owner, member: ts.ClassElement | ts.TypeElement): string[] {
  const key = member.name ? oneLine(member.name) : "";
  const target = owner.expression + (/^[\w$]/.test(key) ? "." : "") + key;
  const write = (type: ts.TypeNode) =>
    use(owner, [`value: ${oneLine(type)}`], "unknown", `${target} = value`);

  if (ts.isSetAccessor(member)) return [write(member.parameters[0].type!)];
  if (ts.isGetAccessor(member)) return [use(owner, [], oneLine(member.type!), target)];
  if (ts.isPropertyDeclaration(member) || ts.isPropertySignature(member)) {
    const type = member.type ?? (member as ts.PropertyDeclaration).initializer!;
    const read = member.questionToken ? `(${oneLine(type)}) | undefined` : oneLine(type);
    const isWritable = !hasModifier(member, ts.ModifierFlags.Readonly);
    return [use(owner, [], read, target), ...isWritable ? [write(member.type!)] : []];
  }
  if (!ts.isFunctionLike(member) || ts.isIndexSignatureDeclaration(member)) return [];
  return calls(
    owner,
    "questionToken" in member && member.questionToken ? `${target}!` : target,
    member,
  );
}

function classUses(declaration: ts.ClassDeclaration, isValue: boolean): string[] {
  const name = declaration.name!.text, instance = instanceOwner(declaration);
  const { members, heritageClauses = [] } = declaration;
  const maker = { ...instance, parameters: [] };
  const bases = heritageClauses.flatMap(({ types }) => [...types]);
  const hasImplicitConstructor = isValue && !members.some(ts.isConstructorDeclaration);
  return [
    ...bases.map((base) => use(instance, [], oneLine(base), "it")),
    ...hasImplicitConstructor ? [use(maker, [], instance.type, `new ${name}()`)] : [],
    ...members.filter(isPublic).flatMap((member) => {
      if (hasModifier(member, ts.ModifierFlags.Protected)) return [];
      if (ts.isConstructorDeclaration(member)) {
        return isValue ? calls(maker, `new ${name}`, member) : [];
      }
      if (!hasModifier(member, ts.ModifierFlags.Static)) return memberUses(instance, member);
      return isValue ? memberUses(valueOwner(name), member) : [];
    }),
  ];
}

/** Compares a type with a copy of its released form, in which other types are the later ones. */
function typeUses(declaration: Exclude<Shape, ts.ClassDeclaration>, ways: Directions): string[] {
  const name = declaration.name.text, instance = instanceOwner(declaration);
  const later = instance.type, released = `Released${later}`;
  const fits = (from: string, to: string) =>
    use({ ...instance, parameters: [] }, [`it: ${from}`], to, "it");
  const isPassed = ways.passed.has(name), isReceived = ways.received.has(name) || !isPassed;

  const lines = [oneLine(declaration).replace(` ${name}`, ` Released${name}`)];
  if (isPassed) lines.push(fits(released, later));
  if (isReceived && !OPEN_UNION.test(declaration.getFullText())) lines.push(fits(later, released));
  if (ts.isInterfaceDeclaration(declaration)) {
    lines.push(fits(`keyof ${released}`, `keyof ${later}`));
    if (isReceived) lines.push(...declaration.members.flatMap((m) => memberUses(instance, m)));
  } else if (isReceived) lines.push(fits(released, `KeptKinds<${released}, ${later}>`));
  return lines;
}

/** The imports from other packages, such as a base class, in the files of these declarations. */
function packageImports(declarations: ts.Statement[]): string[] {
  return declarations.flatMap((declaration) => [...declaration.getSourceFile().statements])
    .filter(ts.isImportDeclaration)
    .filter(({ moduleSpecifier }) => !moduleSpecifier.getText().startsWith('".'))
    .flatMap(({ importClause, moduleSpecifier }) => {
      const bindings = importClause!.namedBindings!;
      const parts = ts.isNamedImports(bindings)
        ? bindings.elements.map((element) => `{ ${oneLine(element).replace("type ", "")} }`)
        : [oneLine(bindings)];
      return parts.map((part) => `import type ${part} from ${oneLine(moduleSpecifier)};`);
    });
}

/** `locate` gives the path from which the program imports an entry point. */
export function usageProgram(api: PublicApi, locate: (entry: string) => string): string {
  const exports = distinctExports(api), ways = findDirections(exports);
  const imported = new Set<string>();
  const imports = [...api].flatMap(([entry, list], index) => [
    `import * as entry${index} from ${JSON.stringify(locate(entry))};`,
    ...list.flatMap(({ name, isValue }) => {
      const alias = imported.has(name) ? ` as ${name}_${index}` : "";
      imported.add(name);
      const line = `import { ${name}${alias} } from ${JSON.stringify(locate(entry))};`;
      return isValue ? [line, `entry${index}.${name};`] : [line];
    }),
  ]);
  const uses = exports.flatMap(({ name, declarations, isValue }) =>
    declarations.flatMap((node) => {
      if (ts.isClassDeclaration(node)) return classUses(node, isValue);
      if (ts.isFunctionDeclaration(node)) return calls(valueOwner(name), name, node);
      if (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) {
        return typeUses(node, ways);
      }
      const [{ type, initializer }] = (node as ts.VariableStatement).declarationList.declarations;
      return [use(valueOwner(name), [], oneLine(type ?? initializer!), name)];
    })
  );
  const others = packageImports(exports.flatMap(({ declarations }) => declarations));
  return [...new Set([...others, ...imports, KEPT_KINDS, ...uses])].join("\n");
}
