// What a worker runs. scripts/build_painter.ts bundles it into worker_source.ts.
import type { Look } from "../_look.ts";
import { type Band, type Painted, Painter, type Shot } from "./painter.ts";
import type { Brick, Scene } from "./scene.ts";

/** A scene comes in parts, since copying all of it at once would stall the sender. */
export type Request = { readonly looks: Look[] } | { readonly bricks: Brick[] } | {
  readonly scene: Omit<Scene, "looks" | "bricks">;
  readonly shot: Shot;
} | Band;

/** "ready" answers the last part of the scene. */
export type Reply = "ready" | "failed" | Painted;

interface Port {
  postMessage(reply: Reply, transfer?: ArrayBuffer[]): void;
  addEventListener(type: "message", listener: (event: { data: Request }) => void): void;
}

export function serve(port: Port): void {
  const looks: Look[] = [], bricks: Brick[] = [];
  let painter: Painter;
  const answer = (data: Request): void => {
    if ("looks" in data) looks.push(...data.looks);
    else if ("bricks" in data) bricks.push(...data.bricks);
    else if ("scene" in data) {
      painter = new Painter({ ...data.scene, looks, bricks }, data.shot);
      port.postMessage("ready");
    } else {
      const painting = painter.paint(data);
      let step = painting.next();
      while (!step.done) step = painting.next();
      port.postMessage(step.value, [step.value.pixels.buffer, step.value.emitted.buffer]);
    }
  };
  port.addEventListener("message", ({ data }) => {
    try {
      answer(data);
    } catch {
      port.postMessage("failed");
    }
  });
}
