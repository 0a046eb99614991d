// Turns keys, the mouse and touches into what the player wants.
import { element, isPaused } from "./page.ts";
import type { Intent } from "./player.ts";

const RADIANS_PER_PIXEL = { mouse: 0.0025, touch: 0.006 };
/** How far a thumb moves for full speed, in pixels. */
const STICK_REACH = 40;

export interface Actions {
  turn(right: number, down: number): void;
  dig(): void;
  build(): void;
  fly(): void;
}

export class Controls {
  /** The codes of the keys that are down. A touch button stands for the key in its `data-key`. */
  readonly #held = new Set<string>();
  #stick = { right: 0, forward: 0 };

  constructor(canvas: HTMLCanvasElement, actions: Actions) {
    const press = (code: string) => {
      if (isPaused()) return;
      this.#held.add(code);
      if (code === "KeyF") actions.fly();
      if (code === "KeyQ") actions.dig();
      if (code === "KeyE") actions.build();
    };
    addEventListener("keydown", ({ code, repeat }) => repeat || press(code));
    addEventListener("keyup", ({ code }) => this.#held.delete(code));
    addEventListener("blur", () => this.#held.clear());
    for (const button of element("buttons").querySelectorAll("button")) {
      button.onpointerdown = () => press(button.dataset.key!);
      button.onpointerup = button.onpointerleave = () => this.#held.delete(button.dataset.key!);
    }

    document.oncontextmenu = (event) => event.preventDefault();
    canvas.onmousedown = ({ button }) => {
      if (document.pointerLockElement && button === 0) actions.dig();
      if (document.pointerLockElement && button === 2) actions.build();
    };
    canvas.onmousemove = ({ movementX, movementY }) => {
      const { mouse } = RADIANS_PER_PIXEL;
      if (document.pointerLockElement) actions.turn(mouse * movementX, mouse * movementY);
    };
    this.#followTouches(canvas, actions);
  }

  get intent(): Intent {
    const key = (...codes: string[]) => Number(codes.some((code) => this.#held.has(code)));
    return {
      right: this.#stick.right + key("KeyD", "ArrowRight") - key("KeyA", "ArrowLeft"),
      forward: this.#stick.forward + key("KeyW", "ArrowUp") - key("KeyS", "ArrowDown"),
      up: key("Space") - key("KeyC"),
      isRunning: key("ShiftLeft", "ShiftRight") > 0,
    };
  }

  get isHurryingTime(): boolean {
    return this.#held.has("KeyT");
  }

  /** A drag that starts on the left is a joystick, and one on the right looks round. */
  #followTouches(canvas: HTMLCanvasElement, { turn }: Actions): void {
    let thumb: PointerEvent | undefined, finger: PointerEvent | undefined;
    canvas.onpointerdown = (event) => {
      if (event.pointerType === "mouse") return;
      if (event.x < innerWidth / 2) thumb = event;
      else finger = event;
    };
    canvas.onpointermove = (event) => {
      const { pointerId, x, y } = event, { touch } = RADIANS_PER_PIXEL;
      if (pointerId === thumb?.pointerId) {
        this.#stick = { right: (x - thumb.x) / STICK_REACH, forward: (thumb.y - y) / STICK_REACH };
      } else if (pointerId === finger?.pointerId) {
        turn(touch * (x - finger.x), touch * (y - finger.y));
        finger = event;
      }
    };
    canvas.onpointerup = canvas.onpointercancel = ({ pointerId }) => {
      if (pointerId === thumb?.pointerId) this.#stick = { right: 0, forward: 0 };
    };
  }
}
