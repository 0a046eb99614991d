#!/usr/bin/env node
/**
 * The `cubespace` command: renders, converts and describes `.vox` and universe files. It runs when
 * this module is the program's entry point; importing it does nothing.
 *
 * ```sh
 * deno run -A jsr:@cubespace/core/cli render scene.vox -o scene.png
 * ```
 *
 * @module
 */
import process from "node:process";
import { isEntryPoint } from "./cli/_entry_point.ts";
import { main } from "./cli/mod.ts";

if (isEntryPoint(import.meta)) main(process.argv.slice(2)).then((code) => process.exitCode = code);
