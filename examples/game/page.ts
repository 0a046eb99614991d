// The menu and the clock.

export function element<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

export const isTouchScreen = matchMedia("(pointer: coarse)").matches;

export function isPaused(): boolean {
  return !element("menu").hidden;
}

/** Lets the player in. The menu comes back whenever the mouse is let go. */
export function enableMenu(canvas: HTMLCanvasElement, startAgain: () => void): void {
  const menu = element("menu"), play = element<HTMLButtonElement>("play");
  play.disabled = false;
  play.textContent = "Play";
  play.onclick = () => {
    if (isTouchScreen) menu.hidden = true;
    // Browsers refuse for a moment after Escape. The menu then stays, for another click.
    else canvas.requestPointerLock()?.catch(() => {});
  };
  document.onpointerlockchange = () => menu.hidden = document.pointerLockElement !== null;
  element("help").onclick = () => menu.hidden = false;
  element("reset").onclick = () => confirm("Forget all that you have built?") && startAgain();
}

export function showTime(hour: number): void {
  const time = new Date(hour * 3_600_000).toISOString().slice(11, 15) + "0";
  if (element("clock").textContent !== time) element("clock").textContent = time;
}
