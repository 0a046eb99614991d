// Draws a picture by tracing rays. The space is copied into a plain `Scene` (capture.ts), a view is
// chosen (side.ts), and bands of rows are painted (painter.ts), here and on workers (threads.ts).
//
// It may import math/, progress/, _internal/, the public API of space/, _sunlight/ and render's flat
// files. What worker.ts imports is also bundled into worker_source.ts, and must need only plain data:
// after changing any of that, run `npm run build:painter`.
export { checkImageArguments } from "./check.ts";
export { defaultDirection, draw } from "./draw.ts";
