/**
 * The logic of the `cubespace` command. It is not part of the package's API.
 *
 * @module
 */
export { main } from "./main.ts";
export { renderToFile } from "./render.ts";
