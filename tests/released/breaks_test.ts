// The check of released types, tried on a small package of its own.
import { assert, assertEquals } from "@std/assert";
import { join } from "node:path";
import { findBreaks } from "../../scripts/api/breaks.ts";
import { readPublicApi } from "../../scripts/api/public_api.ts";
import { inTemporaryFolder } from "../support/process.ts";

const RELEASED = `
export interface Options { readonly size?: number; readonly mode?: "a" | "b" }
export interface Result { readonly count: number; readonly note?: string }
export type Change = { type: "one" } | { type: "two"; extra?: number };
/** Later releases may add kinds. */
export type Part = { type: "p" } | { type: "q" };
export function make(name: string | number, options?: Options): Result { throw 0; }
export class Box<T> extends Error {
  static readonly ZERO: number = 0;
  label: string = "";
  constructor(value: T) { super(); }
  listen(listener: (change: Change) => void, options?: { once?: boolean }): this { throw 0; }
  part(): Part { throw 0; }
}`;

type Edit = [from: string, to: string];

const BREAKING: Record<string, Edit> = {
  "an export is removed": ["export function make", "function make"],
  "a type is removed": ["export type Part", "type Part"],
  "a method is removed": ["part()", "private part()"],
  "a static member is removed": ["ZERO", "NONE"],
  "a base class is removed": [" extends Error", " extends Object"],
  "a constructor is hidden": ["constructor", "private constructor"],
  "a property can no longer be written": ["label", "readonly label"],
  "a parameter accepts less": ["string | number", "string"],
  "an optional parameter is removed": [", options?: Options", ""],
  "an optional parameter is required": ["options?: Options", "options: Options"],
  "an option is removed": ["readonly size?: number;", ""],
  "an option is required": ["size?", "size"],
  "an option accepts less": ['"a" | "b"', '"a"'],
  "an option with no named type is removed": ["once?", "twice?"],
  "a result may be absent": ["): Result", "): Result | undefined"],
  "a result loses an optional field": ["readonly note?: string", ""],
  "a closed union gains a kind": ['{ type: "one" }', '{ type: "one" } | { type: "three" }'],
  "an open union loses a kind": [' | { type: "q" }', ""],
  "a kind loses an optional field": ["; extra?: number", ""],
};

const HARMLESS: Edit[] = [
  ["readonly size?: number;", "readonly size?: number | string; readonly more?: boolean;"],
  ["readonly count: number;", "readonly count: number; readonly total: number;"],
  ['{ type: "one" }', '{ type: "one"; at: number }'],
  ['{ type: "q" }', '{ type: "q" } | { type: "r" }'],
  ["options?: Options", "options?: Options, last?: number"],
  ["part()", "added(): void {}\n  part()"],
];

Deno.test("the check of types tells a break from an addition", (t) =>
  inTemporaryFolder(async (root) => {
    const write = (name: string, text: string) => Deno.writeTextFileSync(join(root, name), text);
    const compilerOptions = { strict: true, declaration: true, lib: ["es5"], types: [] };
    Deno.mkdirSync(join(root, "scripts"));
    write("scripts/tsconfig.npm.json", JSON.stringify({ compilerOptions }));
    write("deno.json", '{ "exports": { ".": "./mod.ts" } }');
    write("mod.ts", RELEASED);
    const released = readPublicApi(root);
    const breaksAfter = (edits: Edit[]) => {
      write("mod.ts", edits.reduce((text, [from, to]) => text.replace(from, to), RELEASED));
      return findBreaks(released, root);
    };

    assertEquals(breaksAfter(HARMLESS), []);
    for (const [name, edit] of Object.entries(BREAKING)) {
      await t.step(name, () => assert(breaksAfter([edit]).length > 0));
    }
  }));
