// The row of blocks to build with. The library draws their icons too.
import { type Block, Space } from "@cubespace/core";
import { renderImage } from "@cubespace/core/render";
import { blocks } from "./blocks.ts";
import { element } from "./page.ts";

const { planks, bricks, stone, log, glass, torch, lantern, blueLantern, amethyst } = blocks;
const SLOTS = [planks, bricks, stone, log, glass, torch, lantern, blueLantern, amethyst];
const ICON_SIZE = 96;

export class Hotbar {
  #chosen = 0;

  constructor() {
    for (const [slot, block] of SLOTS.entries()) {
      const button = element("hotbar").appendChild(document.createElement("button"));
      button.ariaLabel = block.evaluate().displayName;
      button.onpointerdown = () => this.#choose(slot);
      drawIcon(block, button.appendChild(document.createElement("canvas")));
    }
    addEventListener("keydown", ({ code }) => {
      if (/^Digit[1-9]$/.test(code)) this.#choose(Number(code.at(-1)) - 1);
    });
    addEventListener("wheel", ({ deltaY }) => this.#choose(this.#chosen + Math.sign(deltaY)));
    this.#choose(0);
  }

  get block(): Block {
    return SLOTS[this.#chosen];
  }

  #choose(slot: number): void {
    this.#chosen = (slot + SLOTS.length) % SLOTS.length;
    element("held").textContent = this.block.evaluate().displayName;
    for (const [slot, button] of [...element("hotbar").children].entries()) {
      button.ariaPressed = String(slot === this.#chosen);
    }
  }
}

async function drawIcon(block: Block, canvas: HTMLCanvasElement): Promise<void> {
  const space = Space.forBlock(1).filledWith(block).build();
  const size = { width: ICON_SIZE, height: ICON_SIZE };
  const { data } = await renderImage(space, { ...size, background: "transparent" });
  const image = new ImageData(new Uint8ClampedArray(data), ICON_SIZE);
  Object.assign(canvas, size).getContext("2d")!.putImageData(image, 0, 0);
}
