import { parseArgs } from "node:util";
import { GRID_MAX } from "../_internal/check.ts";
import {
  BACKGROUND,
  integer,
  NUMBER,
  oneOf,
  PICTURE_SIZE,
  POSITIVE_NUMBER,
  SKY,
  SUN,
  SWITCH,
  text,
  type Value,
  VECTOR,
  VOLUME,
} from "./_values.ts";

/** The command line itself is at fault. */
export class UsageError extends Error {}

const OPERANDS = { render: ["IN"], convert: ["IN", "OUT"], info: ["IN"] };
type Command = keyof typeof OPERANDS;

interface Option<T> extends Value<T> {
  /** Which commands take it; all if absent. */
  readonly commands?: readonly Command[];
  readonly short?: string;
}

function of<T>(value: Value<T>, ...commands: Command[]): Option<T> {
  return { ...value, commands };
}

const OPTIONS = {
  "output": { ...of(text("a file name"), "render"), short: "o" },
  "size": of(PICTURE_SIZE, "render"),
  "view": of(oneOf("overview", "spawn"), "render"),
  "direction": of(VECTOR, "render"),
  "position": of(VECTOR, "render"),
  "target": of(VECTOR, "render"),
  "up": of(VECTOR, "render"),
  "fov": of(NUMBER, "render"),
  "bloom": of(NUMBER, "render"),
  "background": of(BACKGROUND, "render"),
  "ground": of(SWITCH, "render"),
  "style": of(oneOf("lightmap", "vertex", "plain"), "convert"),
  "scale": of(POSITIVE_NUMBER, "convert"),
  "no-light": of(SWITCH, "convert"),
  "output-light-scale": of(oneOf("0.9", "0.10"), "convert"),
  "keep-palette": of(SWITCH, "convert"),
  "force": of(SWITCH, "convert"),
  "sun": of(SUN, "render", "convert"),
  "sky": of(SKY, "render", "convert"),
  "light-distance": of(integer(0, 255), "render", "convert"),
  "far-field": of(oneOf("on", "off"), "render", "convert"),
  "exposure": of(POSITIVE_NUMBER, "render", "convert"),
  "threads": of(integer(1, 256), "render", "convert"),
  "json": of(SWITCH, "info"),
  "space": text("a name"),
  "frame": integer(0, GRID_MAX),
  "light-scale": oneOf("auto", "0.9", "0.10"),
  "max-volume": VOLUME,
  "quiet": { ...SWITCH, short: "q" },
  "help": { ...SWITCH, short: "h" },
  "version": { ...SWITCH, short: "V" },
} satisfies Record<string, Option<unknown>>;

/** Every option, as in `--name`. */
export const OPTION_NAMES: string[] = Object.keys(OPTIONS);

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
