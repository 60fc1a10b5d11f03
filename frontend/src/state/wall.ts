/** The real line on the wall, asked for each second while that page is shown. */

import { computed, effect, signal } from "@preact/signals";
import type { Alarm } from "../types";
import { Fetcher } from "./fetched";
import { chosen, page } from "./route";

const EVERY_MS = 1000;
const STALE_AFTER_MS = 4000;
const LINES_EVERY_BEATS = 5;

export interface Tile {
  platform: string;
  run_id: string | null;
  feed: "live" | "stale" | "waiting";
  problem: string | null;
  is_simulated: boolean;
  last_row: string | null;
  has_train: boolean;
  verdict: string | null;
  psds_open: number;
  train_doors_open: boolean;
  unknown: string[];
}

interface Wall {
  now: string;
  platforms: Tile[];
  alarms: Alarm[];
  count: number;
}

const [lines, present] = [new Fetcher<{ line: string; platforms: number }[]>(), new Fetcher<Wall>()];
const [beats, heardAt] = [signal(0), signal(0)];
const isShown = computed(() => page.value === "wall");

export const watchedLines = lines.answer;
export const wall = present.answer;
export const wallRefusal = computed(() => (wall.value ? null : present.failure.value));
/** The one in the address, or else the one with the most platforms. */
export const wallLine = computed(
  () => chosen("line") ?? lines.answer.value?.toSorted((a, b) => b.platforms - a.platforms)[0]?.line,
);
/** The server has stopped answering, so nothing on the wall can be trusted. */
export const isWallStale = computed(
  () => beats.value > 0 && wall.value !== undefined && performance.now() - heardAt.value > STALE_AFTER_MS,
);

effect(() => {
  if (!isShown.value) return;
  const timer = setInterval(() => beats.value++, EVERY_MS);
  return () => {
    clearInterval(timer);
    lines.forget();
  };
});

effect(() => {
  void (isShown.value && wallLine.value);
  return () => present.forget();
});

effect(() => {
  if (!isShown.value) return;
  lines.want("/walls", Math.floor(beats.value / LINES_EVERY_BEATS));
  if (wallLine.value) present.want(`/walls/${encodeURIComponent(wallLine.value)}`, beats.value);
});

effect(() => {
  if (wall.value) heardAt.value = performance.now();
});
