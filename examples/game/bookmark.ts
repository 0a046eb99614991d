// Where and when the player is, kept between visits. The streamer keeps the blocks.
import type { Vec3 } from "@cubespace/core";
import { clear } from "idb-keyval";
import { SEA } from "./land.ts";

const KEY = "cubespace game";

export interface Bookmark {
  readonly position: Vec3;
  readonly pitch: number;
  readonly yaw: number;
  readonly hour: number;
}

const START: Bookmark = { position: [21.5, SEA + 2, 0.5], pitch: 0.05, yaw: 1.9, hour: 10 };

export function readBookmark(): Bookmark {
  return { ...START, ...JSON.parse(localStorage.getItem(KEY) ?? "{}") };
}

/** Writes the bookmark whenever the page is hidden or left. */
export function keepBookmark(current: () => Bookmark): void {
  document.onvisibilitychange = () => localStorage.setItem(KEY, JSON.stringify(current()));
}

/** Forgets the bookmark and every edit. */
export async function startAgain(): Promise<void> {
  await clear();
  document.onvisibilitychange = null;
  localStorage.removeItem(KEY);
  location.reload();
}
