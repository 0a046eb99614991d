import { parseArgs } from "node:util";
import type { Vec3 } from "../math/mod.ts";

/** The command line itself is at fault. */
export class UsageError extends Error {}

const OPERANDS = { render: ["IN"], convert: ["IN", "OUT"], info: ["IN"] };
type Command = keyof typeof OPERANDS;

interface Option<T> {
  /** Which commands take it; all if absent. */
  readonly commands?: readonly Command[];
  readonly short?: string;
  /** What its value must be; a switch has none. */
  readonly expected?: string;
  /** The value, or `undefined` if the text is not what is expected. */
  parse(text: string): T | undefined;
}

function parseNumber(text: string): number | undefined {
  return text.trim() !== "" && Number.isFinite(Number(text)) ? Number(text) : undefined;
}

function integer(min: number, max: number): Option<number> {
  return {
    expected: `an integer from ${min} to ${max}`,
    parse(text) {
      const value = parseNumber(text) ?? NaN;
      return Number.isInteger(value) && value >= min && value <= max ? value : undefined;
    },
  };
}

function oneOf<const T extends string>(...choices: T[]): Option<T> {
  return {
    expected: `one of ${choices.join(", ")}`,
    parse: (text) => choices.find((choice) => choice === text),
  };
}

const SWITCH: Option<true> = { parse: () => true };
const PICTURE_NUMBER: Option<number> = {
  commands: ["render"],
  expected: "a number",
  parse: parseNumber,
};
const PICTURE_VECTOR: Option<Vec3> = {
  commands: ["render"],
  expected: "three numbers, such as 1,-0.5,2",
  parse(text) {
    const [x, y, z, ...rest] = text.split(",").map(parseNumber);
    if (x !== undefined && y !== undefined && z !== undefined && !rest.length) return [x, y, z];
  },
};
const MAX_PICTURE_SIDE = 16384;
const PICTURE_SIZE: Option<{ width: number; height: number }> = {
  commands: ["render"],
  expected: `two integers from 1 to ${MAX_PICTURE_SIDE}, such as 960x540`,
  parse(text) {
    const [width, height, ...rest] = text.split(/[x×]/i).map(integer(1, MAX_PICTURE_SIDE).parse);
    if (width && height && !rest.length) return { width, height };
  },
};

const OPTIONS = {
  "output": { commands: ["render"], short: "o", expected: "a file name", parse: String },
  "size": PICTURE_SIZE,
  "direction": PICTURE_VECTOR,
  "position": PICTURE_VECTOR,
  "target": PICTURE_VECTOR,
  "up": PICTURE_VECTOR,
  "fov": PICTURE_NUMBER,
  "exposure": PICTURE_NUMBER,
  "bloom": PICTURE_NUMBER,
  "no-light": { ...SWITCH, commands: ["convert"] },
  "output-light-scale": { ...oneOf("0.9", "0.10"), commands: ["convert"] },
  "threads": { ...integer(1, 256), commands: ["render", "convert"] },
  "json": { ...SWITCH, commands: ["info"] },
  "space": { expected: "a name", parse: String },
  "light-scale": oneOf("auto", "0.9", "0.10"),
  "max-volume": integer(0, Number.MAX_SAFE_INTEGER),
  "quiet": { ...SWITCH, short: "q" },
  "help": { ...SWITCH, short: "h" },
  "version": { ...SWITCH, short: "V" },
} satisfies Record<string, Option<unknown>>;

/** The options that were given, parsed. */
export type Flags = {
  readonly [Name in keyof typeof OPTIONS]?: ReturnType<(typeof OPTIONS)[Name]["parse"]>;
};

export type Invocation =
  | { readonly command: "help" }
  | { readonly command: "version" }
  | { readonly command: Command; readonly files: string[]; readonly flags: Flags };

/** @throws {UsageError} */
export function parseArguments(args: readonly string[]): Invocation {
  const options = new Map<string, Option<unknown>>(Object.entries(OPTIONS));
  // Not strict: that mode refuses `--direction -1,0,0`, and each runtime words its errors its own way.
  const { tokens, positionals: [name, ...files], values } = parseArgs({
    args: [...args],
    strict: false,
    tokens: true,
    options: Object.fromEntries([...options].map(([name, { expected, short }]) => [
      name,
      { type: expected ? "string" as const : "boolean" as const, ...short && { short } },
    ])),
  });
  if (values.help || name === "help") return { command: "help" };
  if (values.version) return { command: "version" };
  if (!Object.hasOwn(OPERANDS, name)) {
    const fault = name === undefined ? "Missing command" : `Unknown command "${name}"`;
    throw new UsageError(`${fault}: expected render, convert or info`);
  }
  const command = name as Command;

  const flags: Record<string, unknown> = {};
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const option = options.get(token.name);
    if (!option || option.commands?.includes(command) === false) {
      throw new UsageError(`Unknown option ${token.rawName} for ${command}`);
    }
    const isNextOption = !token.inlineValue && token.value?.startsWith("--");
    flags[token.name] = parseValue(token.rawName, option, isNextOption ? undefined : token.value);
  }

  const operands = OPERANDS[command];
  if (files.length !== operands.length) {
    const fault = files.length < operands.length
      ? `Missing ${operands[files.length]}`
      : `Unexpected argument "${files[operands.length]}"`;
    throw new UsageError(`${fault}: expected ${command} ${operands.join(" ")}`);
  }
  return { command, files, flags };
}

function parseValue(name: string, option: Option<unknown>, text: string | undefined): unknown {
  const isShapeRight = (text === undefined) === (option.expected === undefined);
  const value = isShapeRight ? option.parse(text ?? "") : undefined;
  if (value !== undefined) return value;
  const given = text === undefined ? "nothing" : `"${text}"`;
  throw new UsageError(`Option ${name} takes ${option.expected ?? "no value"}, got ${given}`);
}
