// The sun's direct light: how much of it reaches a point, at any distance.
//
// Whatever casts a shadow is a box: a run of cubes, of voxels, or of a picture's pixels. The boxes
// are kept in a tree that is built only where rays go. Up to 32 rays, aimed at fixed places on the
// sun's disc, go through the tree together as the bits of one number, which gives soft shadows with
// no noise for little more than the price of one ray.
//
// It may import math/, _internal/, the public API of space/, and render's _look.ts and _shading.ts.
// All but of_space.ts also runs in workers, where there is only plain data.
export { casterOf, casterOfKind } from "./casters.ts";
export { prepareSunlight, sunlightOf } from "./of_space.ts";
export { Sunlight } from "./sunlight.ts";
export { type Box, Branch, type Caster, type Grid } from "./tree.ts";
