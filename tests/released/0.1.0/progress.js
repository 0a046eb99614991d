import assert from "node:assert/strict";
import process from "node:process";
import { terminalProgress, timeSliced, yieldNow, YieldProgress } from "@cubespace/core/progress";
import { same } from "./_support.js";

const reports = [];
const progress = YieldProgress.builder()
  .progressUsing(({ fraction, label }) => reports.push(`${label}:${fraction}`)).build();
await progress.progress(0);
await (await progress.startAndCut(0.5, "a")).progress(0.5);
const [first, second] = progress.splitWeighted([1, 3]);
await first.finish();
for await (const _ of second.track(["x", "y", "z"]));
same(reports, [":0", "a:0", "a:0.25", ":0.625", ":0.625", ":0.75", ":0.875", ":1"]);

const reason = new Error("stop");
const aborted = new YieldProgress({ signal: AbortSignal.abort(reason) });
await assert.rejects(aborted.progress(0), (error) => error === reason);

// By default a checkpoint lets timers run, and `noop` never does.
let fired = false;
setTimeout(() => fired = true, 1);
for (const end = Date.now() + 20; Date.now() < end;) await YieldProgress.noop().progress(0);
same(fired, false);
const yielding = new YieldProgress();
for (const end = Date.now() + 10_000; !fired && Date.now() < end;) await yielding.progress(0);
same(fired, true);
await yieldNow();

let clock = 0;
const now = () => clock;

// A time slice is 4 ms.
const turns = [];
const yielder = timeSliced({ now, yielder: () => void turns.push(clock) });
for (const sliced = new YieldProgress({ yielder }); clock <= 9; clock += 0.5) {
  await sliced.progress(0);
}
same(turns, [4, 8]);

// A hiccup is a gap of over 100 ms.
const hiccups = [];
const watched = new YieldProgress({ now, yielder() {}, onHiccup: (h) => hiccups.push(h.duration) });
for (const gap of [100, 101]) {
  clock += gap;
  await watched.progress(0);
}
same(hiccups, [101]);

// A bar is redrawn every 100 ms, and a plain line for a new label every 5 s.
for (const [isTTY, interval] of [[true, 100], [false, 5000]]) {
  const times = [];
  const show = terminalProgress({ now, stream: { isTTY, write: () => times.push(clock) } });
  for (clock of [0, interval - 1, interval]) show({ fraction: 0, label: `${clock}` });
  same(times, [0, interval]);
}

// Both go to stderr.
const { write } = process.stderr;
let written = "";
process.stderr.write = (text) => written += text;
terminalProgress()({ fraction: 1, label: "Done" });
process.stderr.write = write;
assert.match(written, /100% Done/);
