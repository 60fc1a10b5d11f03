/** A train's recent past. The record is exact to the tick but trails the run, so live frames fill the rest. */

import { useMemo } from "preact/hooks";
import { get } from "../api";
import type { Sample } from "../types";
import { useFollowed } from "./follow";
import { frame, isReplay, runId } from "./run";

const SPAN_S = 600;
const EVERY_MS = 500;
const RECORD_GROWS_MS = 2500;

function useRecorded(train: string): Sample[] {
  const path = `/runs/${runId.value}/trace?train=${encodeURIComponent(train)}`;
  return useFollowed<Sample>(path, EVERY_MS, () => {
    let [asked, askedAt, from_s] = ["", Number.NEGATIVE_INFINITY, 0];
    return async (samples) => {
      const { t_s = 0, status } = frame.peek() ?? {};
      const [moment, first_s] = [`${t_s} ${status}`, Math.max(0, t_s - SPAN_S)];
      // A replay that goes back needs what has been dropped.
      const kept = first_s < from_s ? [] : samples;
      const known_s = kept.at(-1)?.t_s ?? -1;
      const isTooSoon = status === "running" && !isReplay.peek() && performance.now() - askedAt < RECORD_GROWS_MS;
      if (moment === asked || t_s <= known_s || isTooSoon) return samples;
      const fresh = await get<Sample[]>(`${path}&to_s=${t_s}&span_s=${Math.min(SPAN_S, t_s - known_s)}`);
      [asked, askedAt, from_s] = [moment, performance.now(), first_s];
      return [...kept.filter((each) => each.t_s >= first_s), ...fresh.filter((each) => each.t_s > known_s)];
    };
  });
}

/** Oldest first. */
export function useTrace(train: string): Sample[] {
  const now = frame.value;
  const now_s = now?.t_s ?? 0;
  const recorded = useRecorded(train).filter(({ t_s }) => t_s <= now_s && t_s >= now_s - SPAN_S);
  const live = useMemo(() => ({ train, samples: [] as Sample[] }), [train]);
  const state = now?.trains?.[train];
  const from_s = Math.max(recorded.at(-1)?.t_s ?? -1, now_s - SPAN_S);
  if (now && state) {
    const sample = { t_s: now.t_s, train: state, platform: now.platforms?.[state.platform ?? ""] ?? null };
    live.samples = [...live.samples.filter((each) => each.t_s > from_s && each.t_s < now.t_s), sample];
  }
  return [...recorded, ...live.samples.filter((each) => each.t_s >= from_s && each.t_s <= now_s)];
}
