// The game: joins the parts, and runs them once a frame. `?distance=64` sets how far you see.
import { blocks } from "./blocks.ts";
import { keepBookmark, readBookmark, startAgain } from "./bookmark.ts";
import { aim, build, dig } from "./building.ts";
import { Controls } from "./controls.ts";
import { sunAt } from "./day.ts";
import { Hotbar } from "./hotbar.ts";
import { element, enableMenu, isPaused, isTouchScreen, showTime } from "./page.ts";
import { Player } from "./player.ts";
import { Stage } from "./stage.ts";
import { followPlayer, isLoaded, light, space, streamer } from "./world.ts";

const HOURS_PER_SECOND = { usual: 24 / 1200, hurried: 3 };
/** After a stall, the game goes on from where it was. */
const LONGEST_FRAME = 0.1;

const asked = Number(new URLSearchParams(location.search).get("distance"));
const distance = asked >= 16 && asked <= 512 ? asked : isTouchScreen ? 64 : 128;

const canvas = element<HTMLCanvasElement>("canvas");
const stage = new Stage(canvas, space, distance), player = new Player(space), hotbar = new Hotbar();
const controls = new Controls(canvas, {
  turn: (right, down) => player.turn(right, down),
  dig: () => dig(player),
  build: () => build(player, hotbar.block),
  fly: () => player.isFlying = !player.isFlying,
});

const bookmark = readBookmark(), clock = { hour: bookmark.hour };
player.placeAt(bookmark.position);
player.rotation.set(bookmark.pitch, bookmark.yaw, 0);
keepBookmark(() => {
  const { position, rotation } = player;
  return { position: position.toArray(), pitch: rotation.x, yaw: rotation.y, hour: clock.hour };
});

function play(seconds: number): void {
  const pace = HOURS_PER_SECOND[controls.isHurryingTime ? "hurried" : "usual"];
  clock.hour = (clock.hour + pace * seconds) % 24;
  // Whoever outruns the streamer waits for it, and does not end up inside a hill.
  const { x, z } = player.position;
  if ([-3, 3].every((dx) => isLoaded(x + dx, z - 3) && isLoaded(x + dx, z + 3))) {
    player.step(controls.intent, seconds);
  }
}

let lastFrame = 0;
function frame(now: number): void {
  if (!isPaused()) play(Math.min((now - lastFrame) / 1000, LONGEST_FRAME));
  lastFrame = now;

  followPlayer(player.eye);
  space.physics = { ...space.physics, sun: sunAt(clock.hour) }; // Equal physics changes nothing.
  stage.draw(player, clock.hour, aim(player)?.cube, hotbar.block === blocks.torch);
  showTime(clock.hour);
  requestAnimationFrame(frame);
}

// Start when the nearest tiles are there, and let the rest come in the background.
await followPlayer(player.eye);
streamer.radius = distance;
enableMenu(canvas, startAgain);
requestAnimationFrame(frame);

/** For the browser's console: try `game.clock.hour = 0`. */
export const game = { space, streamer, light, blocks, player, clock, stage };
Object.assign(globalThis, { game });
