// Runs one section or probe in this process, and prints its result as JSON.
import process from "node:process";
import { PROBES, SECTIONS } from "./_sections.ts";

const [name, ...args] = process.argv.slice(2);
console.log(JSON.stringify(await (name in PROBES ? PROBES[name](...args) : SECTIONS[name]())));
