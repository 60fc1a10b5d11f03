/** The newest events of the run on screen. A frame only says how many there are, so a skipped frame loses none. */

import { get } from "../api";
import type { RunEvent } from "../types";
import { useFollowed } from "./follow";
import { frame, runId } from "./run";

const KEPT = 200;
const EVERY_MS = 300;

export interface Filter {
  kind?: string;
  levels?: RunEvent["level"][];
  /** Platforms, trains and points. An empty list matches nothing. */
  owners?: string[];
}

/** Oldest first. */
export function useEvents({ kind, levels = [], owners }: Filter): RunEvent[] {
  const pairs = [...levels.map((level) => ["level", level]), ...(owners ?? []).map((owner) => ["owner", owner])];
  if (kind) pairs.push(["kind", kind]);
  const path = `/runs/${runId.value}/events?newest=true&limit=${KEPT}&${new URLSearchParams(pairs)}`;
  return useFollowed<RunEvent>(path, EVERY_MS, () => {
    let known = 0;
    return async (events) => {
      const count = frame.peek()?.event_count ?? 0;
      if (count <= known || owners?.length === 0) return events;
      const fresh = (await get<{ events: RunEvent[] }>(`${path}&after=${known}`)).events;
      // Events are stored before a frame counts them.
      known = Math.max(count, fresh.at(-1)?.seq ?? 0);
      return fresh.length ? [...events, ...fresh].slice(-KEPT) : events;
    };
  });
}
