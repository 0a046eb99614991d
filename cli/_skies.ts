import { Rgb, type Vec3 } from "../math/mod.ts";
import type { Sky, Sun } from "../space/mod.ts";

/** A sky, and the sun that suits it. */
interface Weather {
  readonly sky: Sky;
  readonly sun: Sun | undefined;
}

function skyOf(above: Vec3, below: Vec3): Sky {
  const [up, down] = [new Rgb(...above), new Rgb(...below)];
  return { type: "octants", colors: [down, down, up, up, down, down, up, up] };
}

/** Each sun is placed for a view from the +X, +Z corner. */
export const SKIES = {
  day: {
    sky: skyOf([0.48, 0.56, 0.72], [0.14, 0.21, 0.37]),
    sun: { direction: [-0.58, 0.7, 0.48], color: new Rgb(1.3, 1.15, 0.84) },
  },
  overcast: { sky: skyOf([1.05, 1.08, 1.12], [0.4, 0.42, 0.45]), sun: undefined },
  dusk: {
    sky: skyOf([0.3, 0.28, 0.45], [0.2, 0.13, 0.17]),
    sun: { direction: [-0.6, 0.3, 0.75], color: new Rgb(1.4, 0.7, 0.3) },
  },
  night: {
    sky: skyOf([0.025, 0.035, 0.08], [0.008, 0.012, 0.03]),
    sun: { direction: [-0.5, 0.8, 0.45], color: new Rgb(0.05, 0.07, 0.12) },
  },
} satisfies Record<string, Weather>;

export type SkyName = keyof typeof SKIES;
