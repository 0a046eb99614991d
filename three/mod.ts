/**
 * Draws a space in a three.js scene, with WebGL 2. Install `three` beside this package.
 *
 * @module
 */
export { SpaceView, type SpaceViewOptions, type ViewUpdate } from "./space_view.ts";
