// What is wrong with a file: an error, or a warning where its meaning is plain all the same.
import { grouped } from "../../_internal/describe.ts";
import { FormatError } from "../../space/mod.ts";

/** The error for a fault at a byte of a `.vox` file. */
export function voxError(offset: number, cause: string): FormatError {
  return new FormatError(`Cannot read .vox at byte ${offset}: ${cause}`, { offset });
}

/** Text from a file, made short and printable for a message. */
export function quote(text: string): string {
  return JSON.stringify(text.slice(0, 40)).replace(/[^ -~]/g, "?");
}

/** The rules that a file broke. An exporter repeats its mistake, so each kind is told once. */
export class Repairs {
  readonly #byRemedy = new Map<string, { first: string; count: number }>();

  /** Each distinct `remedy` is a kind, so it must hold nothing from the file. */
  note(offset: number, fault: string, remedy: string): void {
    const known = this.#byRemedy.get(remedy);
    if (known) known.count++;
    else this.#byRemedy.set(remedy, { first: `at byte ${offset}: ${fault}`, count: 1 });
  }

  warnings(): string[] {
    return [...this.#byRemedy].map(([remedy, { first, count }]) => {
      const repeats = count > 1 ? ` (and ${grouped(count - 1)} more like it)` : "";
      return `Fault in .vox ${first}; ${remedy}${repeats}`;
    });
  }
}
