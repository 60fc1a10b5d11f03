/** Reports are worked out from the record, so they follow the run in steps, and not frame by frame. */

import { computed } from "@preact/signals";
import { useFetched } from "../state/fetched";
import { isReplay, runSpeed, shownS, status } from "../state/run";
import type { Report } from "../types";

const STEP_S = 5;
const REST_MS = 1000;

export const reportS = computed(() => {
  const step_s = STEP_S * Math.max(1, (runSpeed.value ?? 1) / 2);
  return status.value === "running" && !isReplay.value ? Math.floor(shownS.value / step_s) * step_s : shownS.value;
});

export const useReport = (run: string | null | undefined, to_s: number | null) =>
  useFetched<Report>(run ? `/runs/${run}/report${to_s === null ? "" : `?t_s=${to_s}`}` : null, status.value, REST_MS);
