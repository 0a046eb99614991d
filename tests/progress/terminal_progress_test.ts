import { assertEquals, assertThrows } from "@std/assert";
import { FakeTime } from "@std/testing/time";
import { terminalProgress } from "../../progress/mod.ts";
import { now } from "./_fake_time.ts";

const ERASE = "\r\x1b[K";
const drawn = (line: string) => `${ERASE}\x1b[?7l${line}\x1b[?7h`;

function screen(kind: { isTTY?: boolean; columns?: number }) {
  const writes: string[] = [];
  const bar = terminalProgress({ now, stream: { ...kind, write: (text) => writes.push(text) } });
  return { writes, bar, show: (fraction: number, label = "") => bar({ fraction, label }) };
}

Deno.test("a terminal gets a throttled bar with percent, time left and label", () => {
  using time = new FakeTime();
  const { writes, show } = screen({ isTTY: true });
  show(0, "Load");
  time.tick(99);
  show(0.1, "Load");
  time.tick(29_901);
  show(0.25, "Bake");
  show(1, "Bake");
  show(1, "Bake");
  assertEquals(writes, [
    drawn("[--------------------]   0% Load"),
    drawn("[#####---------------]  25% 1:30 left Bake"),
    drawn("[####################] 100% Bake") + "\n",
  ]);
});

Deno.test("the bar fits the terminal, and does not cut a character in two", () => {
  const { writes, show } = screen({ isTTY: true, columns: 31 });
  show(0, "a😀bcd");
  assertEquals(writes, [drawn("[--------------------]   0% a😀")]);
});

Deno.test("clear() erases only an unfinished bar", () => {
  const { writes, bar, show } = screen({ isTTY: true });
  bar.clear();
  show(0.5);
  bar.clear();
  bar.clear();
  show(1);
  bar.clear();
  assertEquals(writes.map((text) => text === ERASE), [false, true, false]);
});

Deno.test("a log gets a line a tenth, however the fraction and label jitter", () => {
  using _time = new FakeTime();
  const { writes, bar, show } = screen({});
  for (let i = 0; i < 1000; i++) {
    show(i / 1000, `item ${i}`);
    show(0);
  }
  bar.clear();
  assertEquals(writes.length, 10);
  assertEquals(writes[3], " 30% item 300\n");
});

Deno.test("a log gets a new label after a while, and a second job starts afresh", () => {
  using time = new FakeTime();
  const { writes, show } = screen({});
  show(0.29, "a");
  time.tick(5000);
  show(0.29, "a");
  show(0.29, "b");
  show(1);
  show(0);
  time.tick(1000);
  show(1 - 1e-15);
  assertEquals(writes, [" 29% a\n", " 29% b\n", "100%\n", "  0%\n", " 99% 0:01 left\n"]);
});

Deno.test("control characters in a label become spaces", () => {
  for (const isTTY of [true, false]) {
    const { writes, show } = screen({ isTTY });
    show(0, "a\x1b[2Jb\r\nc\x07\x7f\x9bd\u202e\u2028é");
    const text = "  0% a [2Jb  c   d  é";
    assertEquals(writes, [isTTY ? drawn(`[--------------------] ${text}`) : `${text}\n`]);
  }
});

Deno.test("terminalProgress() refuses bad options", () => {
  assertThrows(() => terminalProgress({ stream: {} as never }), TypeError, "as stream");
  assertThrows(() => terminalProgress({ interval: -1 }), RangeError, "-1 as interval");
});
