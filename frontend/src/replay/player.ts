/** Moves the moment on screen: by hand, or as a playback of the record. */

import { computed, effect, signal } from "@preact/signals";
import { choose } from "../state/route";
import { isReplay, liveFrame, replayS, run } from "../state/run";

/** The record has a whole picture this often. */
export const GRID_S = 0.5;
const BEAT_MS = 100;

export const presentS = computed(() => Math.max(liveFrame.value?.t_s ?? 0, run.value?.branched_s ?? 0));
export const isPlaying = signal(false);
export const playSpeed = signal(1);

export function toPresent(): void {
  isPlaying.value = false;
  choose({ t: null });
}

export function seek(t_s: number): void {
  if (t_s >= presentS.peek()) toPresent();
  else choose({ t: String(Math.max(0, t_s)) });
}

export function togglePlaying(): void {
  if (!isReplay.value) seek(0);
  isPlaying.value = !isPlaying.value;
}

effect(() => {
  if (!isReplay.value) isPlaying.value = false;
  if (!isPlaying.value) return;
  let [exact_s, asked_s, before] = [0, Number.NaN, performance.now()];
  const timer = setInterval(() => {
    const now = performance.now();
    // Someone may have moved the moment by hand meanwhile.
    if (replayS.value !== asked_s) exact_s = asked_s = replayS.value ?? 0;
    exact_s += ((now - before) / 1000) * playSpeed.value;
    before = now;
    asked_s = Math.max(asked_s, Math.floor(exact_s / GRID_S) * GRID_S);
    if (asked_s !== replayS.value) seek(asked_s);
  }, BEAT_MS);
  return () => clearInterval(timer);
});
