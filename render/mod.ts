/**
 * Pictures and meshes of a space, with its baked light.
 *
 * @module
 */
