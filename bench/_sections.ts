import type { Row } from "./_row.ts";

/** Each is loaded only when it runs. */
export const SECTIONS: Record<string, () => Promise<Row[]>> = {
  light: async () => (await import("./light.ts")).benchLight(),
  models: async () => (await import("./light.ts")).benchModels(),
  threads: async () => (await import("./light.ts")).benchThreads(),
  living: async () => (await import("./living.ts")).benchLiving(),
  farField: async () => (await import("./far_field.ts")).benchFarField(),
  scale: async () => (await import("./light.ts")).benchScale(),
  stalls: async () => (await import("./stalls.ts")).benchStalls(),
  storage: async () => (await import("./storage.ts")).benchStorage(),
  saving: async () => (await import("./saving.ts")).benchSaving(),
  edits: async () => (await import("./edits.ts")).benchEdits(),
  sparse: async () => (await import("./sparse.ts")).benchSparse(),
  streaming: async () => (await import("./streaming.ts")).benchStreaming(),
  raycast: async () => (await import("./raycast.ts")).benchRaycast(),
  vox: async () => (await import("./vox.ts")).benchVox(),
  command: async () => (await import("./command.ts")).benchCommand(),
  glb: async () => (await import("./glb.ts")).benchGlb(),
  meshing: async () => (await import("./meshing.ts")).benchMeshing(),
  view: async () => (await import("./view.ts")).benchView(),
  progress: async () => (await import("./progress.ts")).benchProgress(),
};

/** Measurements that need a new process each time. */
export const PROBES: Record<string, (...args: string[]) => Promise<unknown>> = {
  bake: async (scene, release, threads, setting) =>
    (await import("./light.ts")).probeBake(scene, release, threads, setting),
  stallsOf: async (scene) => (await import("./stalls.ts")).probeStalls(scene),
  rest: async (release) => (await import("./sparse.ts")).probeRest(release),
  walk: async (length, start, light) =>
    (await import("./streaming.ts")).probeWalk(+length, +start, light === "computed"),
  farApart: async () => (await import("./vox.ts")).probeFarApart(),
  convert: async (input, output) => (await import("./glb.ts")).probeConvert(input, output),
  render: async (input, output) => (await import("./command.ts")).probeRender(input, output),
};
