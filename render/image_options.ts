import type { Rgb } from "../math/mod.ts";
import type { YieldProgress } from "../progress/mod.ts";
import type { Camera } from "./camera.ts";

/** Options for `renderImage`. */
export interface RenderImageOptions {
  /** In pixels, from 1 to 16384. By default 960, or 16:9 with the `height` given. */
  readonly width?: number | undefined;
  /** In pixels, from 1 to 16384. By default 540, or 16:9 with the `width` given. */
  readonly height?: number | undefined;
  /** By default, a three-quarter view that frames the visible blocks. */
  readonly camera?: Camera | undefined;
  /** Multiplies all light: 2 is one stop brighter. Above 0, and 1 by default. */
  readonly exposure?: number | undefined;
  /** The strength of the halo round blocks that give off light: 0 for none, and 1 by default. */
  readonly bloom?: number | undefined;
  /**
   * What shows behind the blocks; the space's sky by default. A colour is shown exactly, whatever
   * the exposure. The sky lights the scene either way.
   */
  readonly background?: "sky" | "transparent" | Rgb | undefined;
  /** Stands the blocks on an endless floor, of which only the shadows show. Off by default. */
  readonly ground?: boolean | undefined;
  /**
   * How many threads draw, the calling one included; 1 by default, and up to 12 are used. The pixels
   * are the same for any number. Workers end with the call. If one fails, others do its share.
   */
  readonly threads?: number | undefined;
  /** Takes reports, decides how to yield, and can abort. Without it, the work still yields. */
  readonly progress?: YieldProgress | undefined;
}
