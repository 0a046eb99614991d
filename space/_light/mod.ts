// The light: what each cube holds, what must be computed again, and the solver with its kernels and
// workers. It reads the store, where it sees a block as a `Look`, and imports nothing else of
// `space/` but `PackedLight`, the physics and the light's options.
export { evaluateLight, evaluateLightAsync, evaluateLightUntil } from "./evaluate.ts";
export { LightField } from "./field.ts";
export { keepLit } from "./keep_lit.ts";
