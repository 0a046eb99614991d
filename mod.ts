/**
 * Voxel worlds with bounced coloured light: everything in `/math`, `/space` and `/progress`.
 *
 * @module
 */
export * from "./math/mod.ts";
export * from "./progress/mod.ts";
export * from "./space/mod.ts";
