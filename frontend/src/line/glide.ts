/** Moves each train smoothly from its place in one frame to its place in the next. */

import { computed, effect, signal } from "@preact/signals";
import { GRID_S, isPlaying, playSpeed } from "../replay/player";
import { view } from "../state/focus";
import { frame, isReplay } from "../state/run";
import type { Frame, TrainState } from "../types";

const FRAME_MS = 100;
const LONGEST_MM = 200_000;

/** Between two frames. A jump on the timeline is no movement. */
const betweenMs = computed(() =>
  isPlaying.value ? Math.max(FRAME_MS, (GRID_S * 1000) / playSpeed.value) : isReplay.value ? 0 : FRAME_MS,
);
effect(() => document.body.style.setProperty("--glide", `${betweenMs.value * 1.1}ms`));

const share = signal(1);
let [before, latest]: (Frame | null)[] = [null, null];
let request = 0;

effect(() => {
  [before, latest] = [latest, frame.value];
  cancelAnimationFrame(request);
  const [began, glideMs] = [performance.now(), betweenMs.peek()];
  const glides = glideMs > 0 && ["line", "cab"].includes(view.peek()) && before?.t_s !== latest?.t_s;
  function advance() {
    share.value = glides ? Math.min(1, (performance.now() - began) / glideMs) : 1;
    if (share.peek() < 1) request = requestAnimationFrame(advance);
  }
  advance();
});

export function shownMm(id: string, train: TrainState): number {
  const was = before?.trains?.[id];
  const run_mm = was?.changed_ends === train.changed_ends ? train.position_mm - was.position_mm : 0;
  return train.position_mm - (run_mm && Math.abs(run_mm) < LONGEST_MM ? run_mm * (1 - share.value) : 0);
}
