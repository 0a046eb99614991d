// The names of three.js that the public API mentions. `deno doc --lint` takes another package's types
// for private ones of ours, unless they are marked like this.
import * as THREE from "three";

/** @internal */
export class Group extends THREE.Group {}
/** @internal */
export type Camera = THREE.Camera;
/** @internal */
export type Color = THREE.Color;
/** @internal */
export type DirectionalLight = THREE.DirectionalLight;
